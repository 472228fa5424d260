package text

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

const positionPrefix = "column "

// Position is the value of Dialect.Columns that means a table's nth column,
// counting from 1. Position 0 switches a column off. A unit may follow, as in
// "column 1 (ms)".
func Position(n int) string { return positionPrefix + strconv.Itoa(n) }

// PositionOf undoes Position, and passes over any unit.
func PositionOf(value string) (n int, ok bool) {
	digits, ok := strings.CutPrefix(value, positionPrefix)
	digits, _, _ = strings.Cut(digits, " (")
	n, err := strconv.Atoi(digits)
	return n, ok && err == nil && IsWhole(digits)
}

// Maps reports whether the key columns gives a heading or position for any of the columns.
func (d Dialect) Maps(columns ...string) bool {
	return slices.ContainsFunc(columns, func(name string) bool { return d.Columns[name] != "" && d.Columns[name] != Position(0) })
}

// findByPosition takes a first row of words for the header, and else numbers the columns.
func (m *matcher) findByPosition(s *Sample) header {
	if len(s.Rows) == 0 {
		return header{}
	}
	row := s.titleRows() - 1
	if row < 0 && m.namesColumns(s.Rows[0]) {
		row = 0
	}
	if row >= 0 && len(s.Rows[row]) >= s.Width {
		h := m.matchNames(s.Rows[row], s.Separator)
		h.skip = s.lines[row]
		return h
	}
	names := s.commentHeadings()
	if names == nil {
		for place := range s.Width {
			names = append(names, Position(place+1))
		}
	}
	h := m.matchNames(names, s.Separator)
	h.skip, h.absent = s.lines[min(row+1, len(s.lines)-1)], true
	return h
}

// namesColumns reports whether a row that may be data is a header all the same.
func (m *matcher) namesColumns(row []string) bool {
	for c, column := range m.columns {
		for place, field := range row {
			h := newHeading([]byte(field))
			named := slices.ContainsFunc(append([]string{column.Name}, column.Aliases...), func(name string) bool { return fold(name) == h.name }) ||
				m.isMapped(c) && m.mapped[c].written == h.written
			if named && len(h.name) > 1 && (m.positions[c] == place+1 || !slices.ContainsFunc(row, isValue)) {
				return true
			}
		}
	}
	return false
}

// A Layout is a known order of columns in tables that have no header.
type Layout struct {
	Columns string // their names in order, with - for one that is not read
	Source  string // what writes such tables; may be empty
	Fits    func(*Sample) bool
}

// Guess gives a table with no header the columns of the one layout that fits it,
// with a warning. It reports false if the file has a header, the key columns
// says where the columns are, or not exactly one layout fits.
func (f *File) Guess(layouts []Layout, columns ...Column) bool {
	if f.dialect.Maps(slices.Collect(maps.Keys(f.dialect.Columns))...) {
		return f.guessed
	}
	m, err := newMatcher(f.name, columns, f.dialect.Columns)
	if err != nil || m.find(f).complete {
		return false
	}
	s := NewSample(f).WithoutTitles()
	if len(s.Rows) == 0 || s.titleRows() > 0 || m.namesColumns(s.Rows[0]) {
		return false
	}
	fitting := slices.DeleteFunc(slices.Clone(layouts), func(l Layout) bool { return s.Width < len(strings.Fields(l.Columns)) || !l.Fits(s) })
	if len(fitting) != 1 {
		return false
	}
	guess := map[string]string{}
	for place, name := range strings.Fields(fitting[0].Columns) {
		if name != "-" {
			guess[name] = Position(place + 1)
		}
	}
	maps.Copy(guess, f.dialect.Columns)
	f.dialect.Columns, f.guessed = guess, true
	source := ""
	if fitting[0].Source != "" {
		source = ", as in " + fitting[0].Source
	}
	f.Warn("has no header, so it is read with %s%s; set that key to confirm or change it", spellColumns(guess), source)
	return true
}

// spellColumns writes the key columns as TOML, positions first and in their order.
func spellColumns(columns map[string]string) string {
	names := slices.Sorted(maps.Keys(columns))
	slices.SortStableFunc(names, func(a, b string) int {
		first, _ := PositionOf(columns[a])
		second, _ := PositionOf(columns[b])
		return first - second
	})
	for i, name := range names {
		names[i] = fmt.Sprintf("%s = %q", name, columns[name])
		if n, ok := PositionOf(columns[name]); ok && columns[name] == Position(n) {
			names[i] = fmt.Sprintf("%s = %d", name, n)
		}
	}
	return "columns = {" + strings.Join(names, ", ") + "}"
}

// Advice spells the key columns as it stands, with some names mapped anew. It
// takes pairs of a name and a heading or Position.
func (t *Table) Advice(pairs ...string) string {
	columns := map[string]string{}
	maps.Copy(columns, t.file.dialect.Columns)
	for i := 0; i < len(pairs); i += 2 {
		columns[pairs[i]] = pairs[i+1]
	}
	return spellColumns(columns)
}

// adviseUnit is Advice that gives a unit to a column, and to any that goes with it and has none.
func (t *Table) adviseUnit(col int, unit string) string {
	var pairs []string
	for i, c := range t.columns {
		if i != col && (c.place < 0 || c.unit.Of != "" || !t.sameUnit(col, i)) {
			continue
		}
		name := t.header.headings[c.place].written
		if h := newHeading([]byte(name)); h.unit != "" || h.name == "" {
			name = Position(c.place + 1)
		}
		pairs = append(pairs, t.wanted[i].Name, name+" ("+unit+")")
	}
	return t.Advice(pairs...)
}

func (t *Table) sameUnit(a, b int) bool {
	return t.wanted[a].SameUnitAs == t.wanted[b].Name || t.wanted[b].SameUnitAs == t.wanted[a].Name
}
