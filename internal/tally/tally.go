// Package tally owns the count of what a reader drops, so that each cause makes
// one warning however often it occurs.
package tally

import (
	"cmp"
	"fmt"
)

// A Tally counts by cause. The zero value is empty.
type Tally struct {
	entries []entry // in order of first occurrence
	dropped int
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

// Drop is At for a row that is left out.
func (t *Tally) Drop(cause, file string, line int) {
	t.At(cause, file, line)
	t.dropped++
}

// Omit counts rows as left out, for which the caller words its own warning.
func (t *Tally) Omit(rows int) { t.dropped += rows }

// Dropped counts the rows left out.
func (t *Tally) Dropped() int { return t.dropped }

// Merge adds the counts of another Tally.
func (t *Tally) Merge(other *Tally) {
	for _, e := range other.entries {
		own := t.find(e.cause)
		own.count, own.first = own.count+e.count, cmp.Or(own.first, e.first)
	}
	t.dropped += other.dropped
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
