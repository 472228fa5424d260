package text

import (
	"bytes"
	"cmp"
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
	Informative  bool
	Typical      bool   // it is named in examples, although it is not required
	AlsoMappedAs string // a second name for it in Dialect.Columns
	// IfUnread says what follows if the file has the column but the reader leaves
	// it unread, which then gets a warning.
	IfUnread string
	// SameUnitAs names a column that is expected to have the same unit as this one.
	SameUnitAs string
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
	skip      int  // lines above it
	absent    bool // the headings are not on a line of the table, so the rows begin after skip
	separator byte
	headings  []heading
	places    []int // for each column, its index in headings, or -1
	found     int
	complete  bool  // it has a column, and all that are required or mapped
	ambiguity error // two headings fit one column equally well
}

// A matcher finds columns in headers.
type matcher struct {
	columns   []Column
	names     [][]string // of each column, folded, best first
	mapped    []heading  // the file's name for each column, if Dialect.Columns gives it
	positions []int      // from 1, where it gives a position instead; else 0
}

func newMatcher(file string, columns []Column, mapping map[string]string) (*matcher, error) {
	m := &matcher{columns: columns, names: make([][]string, len(columns)), mapped: make([]heading, len(columns)), positions: make([]int, len(columns))}
	off := make([]bool, len(columns))
	for _, ours := range slices.Sorted(maps.Keys(mapping)) {
		c := slices.IndexFunc(columns, func(c Column) bool { return ours != "" && (c.Name == ours || c.AlsoMappedAs == ours) })
		if c < 0 {
			return nil, input.At(file, 0, `columns maps %q, which this table does not have: write columns = {OURS = "the file's"}, where OURS is one of %s`,
				ours, m.list(func(int) bool { return true }))
		}
		if m.mapped[c] = newHeading([]byte(mapping[ours])); !m.isMapped(c) {
			return nil, input.At(file, 0, "columns maps %s to an empty name: give the file's name for it, its position, or 0 to switch it off", ours)
		}
		if n, ok := PositionOf(mapping[ours]); ok && n == 0 {
			if m.mapped[c], off[c] = (heading{}), true; columns[c].Required {
				return nil, input.At(file, 0, "columns switches off %s, which this table needs: give its name or position", ours)
			}
		} else if ok {
			m.positions[c] = n
		}
	}
	for c, column := range columns {
		if !column.MappedOnly && !m.isMapped(c) && !off[c] {
			for _, name := range append([]string{column.Name}, column.Aliases...) {
				m.names[c] = append(m.names[c], fold(name))
			}
		}
	}
	return m, nil
}

func (m *matcher) isMapped(c int) bool { return m.mapped[c].written != "" }

func (m *matcher) isTypical(c int) bool { return m.columns[c].Required || m.columns[c].Typical }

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
	names := make([]string, len(r.fields))
	for i := range names {
		names[i] = string(r.field(i))
	}
	return m.matchNames(names, r.separator)
}

func (m *matcher) matchNames(names []string, separator byte) header {
	h := header{separator: separator, places: slices.Repeat([]int{-1}, len(m.columns)), complete: true}
	for _, name := range names {
		h.headings = append(h.headings, newHeading([]byte(name)))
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
	h.complete = h.complete && h.found > 0
	return h
}

func (m *matcher) place(c int, h *header) {
	if n := m.positions[c]; n > 0 {
		if n <= len(h.headings) {
			h.places[c], h.headings[n-1].unit = n-1, cmp.Or(m.mapped[c].unit, h.headings[n-1].unit)
		}
		return
	}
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
		h.ambiguity = fmt.Errorf("columns %d (%q) and %d (%q) could both be %s: rename one, or choose with columns = {%[5]s = %[1]d} or columns = {%[5]s = %[3]d}",
			place+1, h.headings[place].written, tied+1, h.headings[tied].written, m.columns[c].Name)
	}
}

// find finds the header, or what stands in for it, without using up any text.
func (m *matcher) find(f *File) header {
	if slices.Max(append(m.positions, 0)) > 0 {
		return m.findByPosition(NewSample(f))
	}
	head := f.Peek(headerBytes)
	h := m.findLine(head, f.dialect.separator())
	if start := Trim(head); len(start) == 0 || !isCommentLine(start[:min(len(start), 100)]) {
		return h
	}
	s := NewSample(f)
	if names := s.commentHeadings(); names != nil && (h.found == 0 || h.skip < s.lines[0]) {
		if commented := m.matchNames(names, s.Separator); commented.found >= h.found {
			commented.skip, commented.absent = s.lines[0], true
			return commented
		}
	}
	return h
}

// findLine picks the line and separator that show the most columns, the earliest
// if several do. Spaces count as separators only if nothing else works, since
// titles have them too.
func (m *matcher) findLine(head []byte, separator byte) header {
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
			if ok, _ := r.read(&File{buf: head, stop: io.EOF}); !ok || r.emptyFrom(0) || separator == ' ' && string(r.field(0)) == "#" {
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
		switch {
		case h.places[c] >= 0:
		case m.positions[c] > 0:
			return fmt.Errorf("columns maps %s to position %d, but the rows have only %s: lower it, or set separator", column.Name, m.positions[c], Count(len(h.headings), "field"))
		case IsWhole(m.mapped[c].written):
			return fmt.Errorf("columns maps %s to the heading %q, which the file lacks: for a position, write the number without quotes", column.Name, m.mapped[c].written)
		case m.isMapped(c):
			return fmt.Errorf("columns maps %s to %q, but the header has only %s", column.Name, m.mapped[c].written, has)
		}
	}
	for c, column := range m.columns {
		if h.places[c] < 0 && column.Required && h.found > 0 {
			return fmt.Errorf("no column %s among %s: rename one, or map it with columns = {%[1]s = \"NAME\"}", column.Name, has)
		}
	}
	example := map[string]string{}
	for c, column := range m.columns {
		if m.isTypical(c) {
			example[column.Name] = Position(len(example) + 1)
		}
	}
	return fmt.Errorf("no header with the columns %s, only %s: add a header, or give each column's name or position, as in %s", m.list(m.isTypical), has, spellColumns(example))
}
