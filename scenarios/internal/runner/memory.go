package runner

import (
	"fmt"
	"math"
	"sync"

	"github.com/softhit-sim/softhit/scenarios/internal/replication"
)

// availableMemory is the bytes that this process may take; +Inf if that is not known.
var availableMemory = sync.OnceValue(func() float64 {
	if bytes := memoryLimit(); bytes > 0 {
		return bytes
	}
	return math.Inf(1)
})

// A smallRun fits wherever softhit starts, so it need not wait for the system to be asked.
const smallRun = 64 << 20

// tooLarge describes a run that cannot fit, or is empty. The margin is for the estimate's error.
func tooLarge(c replication.Resources) string {
	const margin = 1.25
	if c.Bytes < smallRun || c.Bytes <= margin*availableMemory() {
		return ""
	}
	return fmt.Sprintf("one run would take about %.1f GiB of memory, and this machine allows %.1f GiB; lower %s", c.Bytes/(1<<30), availableMemory()/(1<<30), c.Blame)
}

// memoryPerWorker is what the runs under way may take together, for each worker.
const memoryPerWorker = 512 << 20

// runsAtOnce is how many runs go at once. Whole runs in parallel waste no core on a
// run's serial steps, but each takes its own memory.
func runsAtOnce(workers, runs int, largest replication.Resources) int {
	if min(workers, runs) <= 1 {
		return 1
	}
	fit := min(float64(workers)*memoryPerWorker, availableMemory()) / max(1.5*largest.Bytes, 1)
	return max(1, int(min(float64(workers), float64(runs), fit)))
}
