package store

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
)

const modulePath = "github.com/softhit-sim/softhit"

// Build names the running program, plug-ins included: softhit's version, then an
// id that changes whenever the code does, with or without version control.
var Build = sync.OnceValues(func() (string, error) {
	id, err := executableID()
	if err != nil {
		return "", fmt.Errorf("cannot read the running program, to tell its runs from another build's: %w", err)
	}
	return fmt.Sprintf("%s, build %s", version(), id[:16]), nil
})

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == modulePath && module.Version != "" {
				return module.Version
			}
		}
	}
	return "(devel)"
}

// OpenExecutable opens the running program; on Linux, even if it has been rebuilt since.
func OpenExecutable() (*os.File, error) {
	if file, err := os.Open("/proc/self/exe"); err == nil {
		return file, nil
	}
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.Open(path)
}

func executableID() (string, error) {
	file, err := OpenExecutable()
	if err != nil {
		return "", err
	}
	defer file.Close()
	head := make([]byte, 32<<10)
	n, _ := io.ReadFull(file, head) // a short or failed read falls to the full hash
	if id := goBuildID(head[:n]); id != nil {
		return hashBytes(id), nil
	}
	return hashFile(file.Name())
}

// goBuildID finds the four hashes of source and output that the go command puts
// near the start of an executable: in a note for ELF, else at the start of the
// code. It is nil if they are absent, or were replaced through -ldflags=-buildid.
func goBuildID(head []byte) []byte {
	const parts, partLength = 4, 20
	const length = parts*partLength + parts - 1
	for _, mark := range []string{"\x04\x00\x00\x00Go\x00\x00", "\xff Go build ID: \""} {
		_, rest, _ := bytes.Cut(head, []byte(mark))
		if len(rest) >= length && bytes.Count(rest[:length], []byte("/")) == parts-1 && rest[partLength] == '/' {
			return rest[:length]
		}
	}
	return nil
}
