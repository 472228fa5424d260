// Package tally owns the count of what a reader drops, so that each cause makes
// one warning however often it occurs.
package tally

import (
	"cmp"
	"fmt"
	"strings"
)

// A Tally counts by cause. The zero value is empty.
type Tally struct {
	entries []entry // in order of first occurrence
	dropped int
	faults  int
	fault   error // the first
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

// Fault is Drop for a row that is malformed. Only a few may be; see Check. So that
// a large file that is wrong throughout is not read to its end, Fault gives Check's error
// once the faults are many, and more than the good rows so far.
func (t *Tally) Fault(cause, file string, line, good int, err error) error {
	const many = 100_000
	t.Drop(cause, file, line)
	if t.faults, t.fault = t.faults+1, cmp.Or(t.fault, err); t.faults > max(many, good) {
		return t.fault
	}
	return nil
}

// Check gives the error of the first Fault, unless the faults are Few beside the
// good rows. More of them show that the file is broken or misunderstood.
func (t *Tally) Check(good int) error {
	if Few(t.faults, t.faults+good) {
		return nil
	}
	return t.fault
}

// Few reports whether some rows are at most 5% of all, or one of at least four.
func Few(some, all int) bool { return all >= 4 && some <= max(1, all/20) }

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

// WhyEmpty lists the counts in brackets, for the error that nothing is left.
func (t *Tally) WhyEmpty(name string) string {
	if len(t.entries) == 0 {
		return ""
	}
	return " (" + strings.Join(t.Warnings(name), "; ") + ")"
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
