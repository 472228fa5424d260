package text

import "fmt"

// A lineCount counts rows of one kind, for a warning.
type lineCount struct{ rows, first int }

func (t *lineCount) add(line int) {
	if t.rows++; t.rows == 1 {
		t.first = line
	}
}

// Warnings counts what was skipped or guessed so far, the File's included.
func (t *Table) Warnings() []string {
	warnings := t.file.Warnings()
	for _, w := range [...]struct {
		lineCount
		format string
	}{
		{t.titles, "skipped %s above the header"},
		{t.repeats, "skipped %s repeating the header"},
		{t.comments, "skipped %s of comment"},
		{t.short, "found %s with fewer fields than the header, and took the last fields as empty"},
	} {
		if w.rows > 0 {
			warnings = append(warnings, fmt.Sprintf("%s:%d: "+w.format, t.file.name, w.first, Count(w.rows, "line")))
		}
	}
	for col, c := range t.columns {
		if c.looksLikeDays() {
			warnings = append(warnings, fmt.Sprintf(`%s: read column %q as seconds, but its numbers look like a spreadsheet's days; if they are, set columns = {%s = "%[2]s (d)"}`, t.file.name, t.Heading(col), t.wanted[col].Name))
		}
		if c.numeric && c.unknownUnit {
			warnings = append(warnings, fmt.Sprintf("%s: the unit of column %q is not known, so its numbers are taken as they stand", t.file.name, t.Heading(col)))
		}
	}
	return warnings
}

// Count words a number of things for a message: "1 line", "2 lines".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
