// Package tally owns the count of what a reader drops, so that each cause makes
// one warning however often it occurs.
package tally

import "fmt"

// A Tally counts by cause. The zero value is empty.
type Tally struct {
	entries []entry // in order of first occurrence
}

type entry struct {
	cause, first string
	count        int
}

// Add counts n cases of a cause, a plural phrase such as "fixes dropped".
func (t *Tally) Add(cause string, n int) {
	if n > 0 {
		t.find(cause).count += n
	}
}

// At counts one case, and keeps the place of the first. Line 0 is a whole file.
func (t *Tally) At(cause, file string, line int) {
	e := t.find(cause)
	e.count++
	switch {
	case e.first != "":
	case line == 0:
		e.first = file
	default:
		e.first = fmt.Sprintf("%s:%d", file, line)
	}
}

func (t *Tally) find(cause string) *entry {
	for i := range t.entries {
		if t.entries[i].cause == cause {
			return &t.entries[i]
		}
	}
	t.entries = append(t.entries, entry{cause: cause})
	return &t.entries[len(t.entries)-1]
}

// Warnings has a line for each cause, which starts with the name of the input.
func (t *Tally) Warnings(name string) []string {
	var lines []string
	for _, e := range t.entries {
		line := fmt.Sprintf("%s: %s: %d", name, e.cause, e.count)
		if e.first != "" {
			line += " (the first: " + e.first + ")"
		}
		lines = append(lines, line)
	}
	return lines
}
