package runner

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A warningLog passes warnings on, and notes those that one step gives.
type warningLog struct {
	pass  func(string)
	mu    sync.Mutex
	heard []string
}

func (l *warningLog) warn(warning string) {
	l.pass(warning)
	l.mu.Lock()
	defer l.mu.Unlock()
	if !slices.Contains(l.heard, warning) {
		l.heard = append(l.heard, warning)
	}
}

// take returns the warnings since it was last called. It leaves out the folders of
// the files, so that the warnings are short, and the same on every machine.
func (l *warningLog) take(files []string) (warnings []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	warnings, l.heard = l.heard, nil
	files = slices.SortedFunc(slices.Values(files), func(a, b string) int { return len(filepath.Dir(b)) - len(filepath.Dir(a)) })
	for _, file := range files {
		if dir := filepath.Dir(file); dir != filepath.Dir(dir) {
			for i := range warnings {
				warnings[i] = strings.ReplaceAll(warnings[i], dir+string(filepath.Separator), "")
			}
		}
	}
	return warnings
}
