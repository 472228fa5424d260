package text

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/unit"
)

// A lineCount counts rows of one kind, for a warning.
type lineCount struct{ rows, first int }

func (t *lineCount) add(line int) {
	if t.rows++; t.rows == 1 {
		t.first = line
	}
}

// Warnings counts what was skipped or guessed so far, the File's included, but
// not what is in Counts.
func (t *Table) Warnings() []string {
	warnings := t.file.Warnings()
	if t.style.unreadClock != "" {
		warnings = append(warnings, t.style.unreadClock)
	}
	for _, w := range [...]struct {
		lineCount
		format string
	}{
		{t.titles, "skipped %s above the header"},
		{t.repeats, "skipped %s repeating the header"},
		{t.comments, "skipped %s of comment"},
		{t.short, "found %s with fewer fields than the header, and took the last fields as empty"},
		{t.long, "found %s with more fields than most, whose columns may be shifted; put quotes round any text that holds the separator"},
	} {
		if w.rows > 0 {
			warnings = append(warnings, fmt.Sprintf("%s:%d: "+w.format, t.file.name, w.first, Count(w.rows, "line")))
		}
	}
	for col, c := range t.columns {
		if c.place >= 0 && !c.wasRead() && !c.redundant && !t.fixed && t.anyRead() {
			warnings = append(warnings, t.unread(col)...)
		}
		if c.looksLikeDays() {
			warnings = append(warnings, fmt.Sprintf(`%s: read column %q as seconds, but its numbers look like a spreadsheet's days; if they are, set %s`, t.file.name, t.Heading(col), t.adviseUnit(col, "d")))
		}
		if c.numeric && c.unit.Of == unit.Bytes {
			if name := t.header.headings[c.place].unit; unit.MayBeBits(name) {
				warnings = append(warnings, fmt.Sprintf("%s: read column %q as bytes, although %s may mean bits; say which with %s or %s",
					t.file.name, t.Heading(col), name, t.adviseUnit(col, strings.TrimSuffix(name, "b")+"B"), t.adviseUnit(col, name+"it")))
			}
		}
		warnings = append(warnings, t.clashes(col)...)
		if c.numeric && c.unknownUnit {
			warnings = append(warnings, fmt.Sprintf("%s: the unit of column %q is not known, so its numbers are taken as they stand", t.file.name, t.Heading(col)))
		}
	}
	return warnings
}

// clashes warns of a column that was read from the same field as another, or that
// lacks the unit of one that it goes with.
func (t *Table) clashes(col int) (warnings []string) {
	c, name := t.columns[col], t.wanted[col].Name
	for i, other := range t.columns {
		if i < col && c.wasRead() && other.wasRead() && c.place >= 0 && c.place == other.place {
			warnings = append(warnings, fmt.Sprintf("%s: column %q is read both as %s and as %s; check the key columns", t.file.name, t.Heading(col), t.wanted[i].Name, name))
		}
		if factor, _ := other.unit.Convert(1); t.sameUnit(col, i) && factor != 1 && other.numeric && c.numeric && c.unit.Of == "" {
			theirs := t.header.headings[other.place].unit
			warnings = append(warnings, fmt.Sprintf("%s: %s is in %s, but %s has no unit and is not converted; if it has the same, set %s", t.file.name, t.wanted[i].Name, theirs, name, t.adviseUnit(col, theirs)))
		}
	}
	return warnings
}

func (t *Table) anyRead() bool {
	return slices.ContainsFunc(t.columns, func(c column) bool { return c.wasRead() })
}

// unread warns of a column that was not read, if that may change the meaning of
// the rows or if the user asked for it.
func (t *Table) unread(col int) []string {
	column := t.wanted[col]
	switch {
	case column.IfUnread != "":
		return []string{fmt.Sprintf("%s: column %q is not read, so %s; if that is right, set %s", t.file.name, t.Heading(col), column.IfUnread, t.Advice(column.Name, Position(0)))}
	case t.Mapped(col) && !t.file.guessed:
		return []string{fmt.Sprintf("%s: columns maps %s, but this scenario has no use for it, so it is not read", t.file.name, column.Name)}
	}
	return nil
}

// Count words a number of things for a message: "1 line", "2 lines".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
