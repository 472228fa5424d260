package runner

import (
	"syscall"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// memoryLimit is the least of the machine's memory and swap, the limit of the control
// group, as under Slurm or in a container, and ulimit -v.
func memoryLimit() float64 {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return 0
	}
	bytes := (float64(info.Totalram) + float64(info.Totalswap)) * float64(info.Unit)
	if group, err := memlimit.FromCgroup(); err == nil {
		bytes = min(bytes, float64(group))
	}
	var addresses syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) == nil {
		bytes = min(bytes, float64(addresses.Cur))
	}
	return bytes
}
