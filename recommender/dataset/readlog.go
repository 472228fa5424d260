package dataset

import (
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/tally"
	"github.com/softhit-sim/softhit/internal/text"
)

// A readLog collects what a reader read, skipped, dropped and guessed.
type readLog struct {
	warnings []string
	counts   tally.Tally
	columns  string // of the first file
	sheet    string // likewise
	rows     int    // kept and dropped
	noted    int    // files that have had warnings
}

func (l *readLog) add(file, format string, args ...any) {
	l.warnings = append(l.warnings, file+": "+fmt.Sprintf(format, args...))
}

// count warns of n things, if there are any; format has one %s for them.
func (l *readLog) count(file string, n int, thing, format string) {
	if n > 0 {
		l.add(file, format, text.Count(n, thing))
	}
}

// drop is count for rows that are left out.
func (l *readLog) drop(file string, n int, thing, format string) {
	l.count(file, n, thing, format)
	l.counts.Omit(n)
}

// unusedUtility is for a file that gives the utilities: a sweep of
// relations.utility would be flat. 0 and 1 are what callers leave it at.
func (l *readLog) unusedUtility(file string, o Options) {
	if o.Utility != 0 && o.Utility != 1 {
		l.add(file, "the file gives the utilities, so relations.utility has no effect")
	}
}

func (l *readLog) members(path string) ([]string, error) {
	files, skipped, err := text.Members(path)
	l.warnings = append(l.warnings, skipped...)
	return files, err
}

// mostFiles keeps a folder of a thousand like files from making a thousand warnings.
const mostFiles = 5

// eachRow calls row for every row of t, until one fails; see Table.Each.
func (l *readLog) eachRow(t *text.Table, row func() error) error {
	err := t.Each(func() error {
		l.rows++
		return row()
	})
	if err == errStopReading {
		err, l.rows = nil, l.rows-1
	}
	if warnings := t.Warnings(); len(warnings) > 0 {
		if l.noted++; l.noted <= mostFiles {
			l.warnings = append(l.warnings, warnings...)
		}
	}
	if l.counts.Merge(&t.Counts); l.columns == "" {
		l.columns, l.sheet = t.Columns(), t.Sheet()
	}
	return err
}

func (l *readLog) list(name string) []string {
	warnings := slices.Concat(l.warnings, l.counts.Warnings(name))
	if l.noted > mostFiles {
		warnings = append(warnings, fmt.Sprintf("%s: and warnings of those kinds for %s", name, text.Count(l.noted-mostFiles, "more file")))
	}
	return warnings
}

func (l *readLog) summary(name, format string, facts ...string) string {
	dropped := l.counts.Dropped()
	return text.Summary(name, append([]string{format, l.columns, text.Kept(l.rows-dropped, dropped, "row")}, facts...)...)
}
