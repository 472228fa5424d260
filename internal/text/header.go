package text

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/unit"
)

// A Column is one that a reader can use. Names match whatever their case,
// spaces, punctuation and unit; Name wins over Aliases, and an earlier alias
// over a later one.
type Column struct {
	Name       string
	Aliases    []string
	Required   bool
	MappedOnly bool // used only if Dialect.Columns names it
	// Informative columns change no result, so of two that fit the first is taken.
	Informative bool
}

// The header is looked for this far into a file.
const (
	headerLines = 50
	headerBytes = 32 << 10
)

// A heading is one name in a header.
type heading struct {
	written     string
	nameAndUnit string // folded: "timems" for "Time (ms)"
	name        string // folded, without its unit: "time"
	unit        string
}

func fold(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, s)
}

func newHeading(field []byte) heading {
	h := heading{written: string(Trim(field))}
	h.nameAndUnit = fold(h.written)
	h.name = h.nameAndUnit
	if i := strings.IndexAny(h.written, "(["); i > 0 {
		h.name, h.unit = fold(h.written[:i]), strings.Trim(h.written[i:], "()[] ")
	} else if i := strings.LastIndexAny(h.written, "_ /"); i > 0 && unit.IsSuffix(h.written[i+1:]) {
		h.name, h.unit = fold(strings.TrimSuffix(h.written[:i], " in")), h.written[i+1:]
	}
	return h
}

// A header is a line that may be the table's, read with one separator.
type header struct {
	skip      int // lines above it
	separator byte
	headings  []heading
	places    []int // for each column, its index in headings, or -1
	found     int
	complete  bool  // no column that is required or mapped is missing
	ambiguity error // two headings fit one column equally well
}

// A matcher finds columns in headers.
type matcher struct {
	columns []Column
	names   [][]string // of each column, folded, best first
	mapped  []heading  // the file's name for each column, if Dialect.Columns gives it
}

func newMatcher(file string, columns []Column, mapping map[string]string) (*matcher, error) {
	m := &matcher{columns: columns, names: make([][]string, len(columns)), mapped: make([]heading, len(columns))}
	for _, ours := range slices.Sorted(maps.Keys(mapping)) {
		c := slices.IndexFunc(columns, func(c Column) bool { return c.Name == ours })
		if c < 0 {
			return nil, input.At(file, 0, `columns maps %q, which this table does not have: write columns = {OURS = "the file's"}, where OURS is one of %s`,
				ours, m.list(func(int) bool { return true }))
		}
		if m.mapped[c] = newHeading([]byte(mapping[ours])); !m.isMapped(c) {
			return nil, input.At(file, 0, "columns maps %s to an empty name: give the file's name for it", ours)
		}
	}
	for c, column := range columns {
		if !column.MappedOnly && !m.isMapped(c) {
			for _, name := range append([]string{column.Name}, column.Aliases...) {
				m.names[c] = append(m.names[c], fold(name))
			}
		}
	}
	return m, nil
}

func (m *matcher) isMapped(c int) bool { return m.mapped[c].written != "" }

func (m *matcher) list(include func(c int) bool) string {
	var names []string
	for c, column := range m.columns {
		if include(c) {
			names = append(names, column.Name)
		}
	}
	return strings.Join(names, ", ")
}

// rank is lower the better h fits column c, and negative if it does not.
func (m *matcher) rank(c int, h heading) int {
	if !m.isMapped(c) {
		return slices.IndexFunc(m.names[c], func(name string) bool { return name == h.nameAndUnit || name == h.name })
	}
	want := m.mapped[c]
	if h.written == want.written {
		return 0
	}
	if h.name == "" {
		return -1
	}
	addsUnit := h.unit == "" && h.nameAndUnit == want.name && strings.ContainsAny(want.written, "([")
	return slices.Index([]bool{false, h.nameAndUnit == want.nameAndUnit, h.name == want.nameAndUnit, addsUnit}, true)
}

func (m *matcher) match(r *record) header {
	h := header{separator: r.separator, places: slices.Repeat([]int{-1}, len(m.columns)), complete: true}
	for i := range r.fields {
		h.headings = append(h.headings, newHeading(r.field(i)))
	}
	// A heading that the user has mapped is no longer free for its usual meaning.
	for _, mapped := range [...]bool{true, false} {
		for c, column := range m.columns {
			if mapped != m.isMapped(c) {
				continue
			}
			if m.place(c, &h); h.places[c] >= 0 {
				h.found++
			} else if mapped || column.Required {
				h.complete = false
			}
		}
	}
	return h
}

func (m *matcher) place(c int, h *header) {
	best, place, tied := 0, -1, -1
	for i, heading := range h.headings {
		rank := m.rank(c, heading)
		switch {
		case rank < 0 || !m.isMapped(c) && slices.Contains(h.places, i):
		case place < 0 || rank < best:
			best, place, tied = rank, i, -1
		case rank == best:
			tied = i
		}
	}
	h.places[c] = place
	if place >= 0 && h.headings[place].unit == "" { // {time = "ts (ms)"} gives ts the unit that it lacks
		h.headings[place].unit = m.mapped[c].unit
	}
	if tied >= 0 && h.ambiguity == nil && !m.columns[c].Informative {
		h.ambiguity = fmt.Errorf("columns %d (%q) and %d (%q) could both be %s: rename one, or choose with columns = {%[5]s = \"NAME\"}",
			place+1, h.headings[place].written, tied+1, h.headings[tied].written, m.columns[c].Name)
	}
}

// find picks the line and separator that show the most columns, the earliest
// if several do. Spaces count as separators only if nothing else works, since
// titles have them too.
func (m *matcher) find(head []byte, separator byte) header {
	if separator == 0 {
		separator = declaredSeparator(head)
	}
	if separator != 0 {
		return m.search(head, separator)
	}
	best := m.search(head, ',', ';', '\t', '|')
	if best.found < 2 {
		if spaced := m.search(head, ' '); spaced.complete && spaced.found >= 2 && !spaced.hasPunctuation() {
			return spaced
		}
	}
	return best
}

func (h *header) hasPunctuation() bool {
	return slices.ContainsFunc(h.headings, func(h heading) bool { return strings.ContainsAny(h.written, ",;(") })
}

// declaredSeparator reads the line "sep=;" that Excel understands.
func declaredSeparator(head []byte) byte {
	line, _, _ := bytes.Cut(head, []byte("\n"))
	line = bytes.ToLower(bytes.TrimLeft(line, `"`))
	if rest, ok := bytes.CutPrefix(line, []byte("sep=")); ok && len(rest) > 0 {
		return Dialect{Separator: string(rest[:1])}.separator()
	}
	return 0
}

func (m *matcher) search(head []byte, separators ...byte) header {
	var best header
	var r record
	for skip, tried := 0, 0; len(head) > 0 && tried < headerLines && best.found < len(m.columns); skip++ {
		line, rest, _ := bytes.Cut(head, []byte("\n"))
		for i, separator := range separators {
			if i > 0 && !bytes.ContainsAny(line, `"`+string(separator)) {
				continue // the first separator has tried the line as one field
			}
			r.separator = separator
			if ok, _ := r.read(&File{buf: head, stop: io.EOF}); !ok || r.emptyFrom(0) {
				continue
			}
			if h := m.match(&r); h.isBetterThan(&best, skip) {
				best, best.skip = h, skip
			}
		}
		if head = rest; len(Trim(line)) > 0 {
			tried++
		}
	}
	return best
}

func (h *header) isBetterThan(best *header, skip int) bool {
	switch {
	case best.headings == nil:
		return true
	case h.found != best.found:
		return h.found > best.found
	}
	return skip == best.skip && len(h.headings) > len(best.headings)
}

// missing explains why h is not the header of the table.
func (m *matcher) missing(h header) error {
	var written []string
	for _, heading := range h.headings[:min(len(h.headings), 20)] {
		written = append(written, Quote([]byte(heading.written)))
	}
	has := strings.Join(written, ", ")
	for c, column := range m.columns {
		if h.places[c] < 0 && m.isMapped(c) {
			return fmt.Errorf("columns maps %s to %q, but the header has only %s", column.Name, m.mapped[c].written, has)
		}
	}
	for c, column := range m.columns {
		if h.places[c] < 0 && column.Required && h.found > 0 {
			return fmt.Errorf("no column %s among %s: rename one, or map it with columns = {%[1]s = \"NAME\"}", column.Name, has)
		}
	}
	return fmt.Errorf("no header with the columns %s, only %s: add a header, or map the file's names with columns = {%s = \"NAME\"}",
		m.list(func(c int) bool { return !m.columns[c].MappedOnly }), has, m.columns[0].Name)
}
