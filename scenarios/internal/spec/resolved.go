package spec

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A line is one key of the resolved scenario, gathered over all points.
type line struct {
	tomltree.Entry
	given  bool // someone wrote it, so it stays even if only some points use it
	points int  // at which it has this value
}

// formatResolved writes the resolved scenario. A default that differs from point to point
// is left out, so that each point finds its own again.
func (e *Experiment) formatResolved() string {
	lines := make([][]line, len(e.first.tables))
	for point := range e.points {
		s, _ := e.Point(point) // all were checked
		for i, t := range s.tables {
			if point == 0 || t.varies {
				lines[i] = e.gather(lines[i], t, point)
			}
		}
	}
	var b strings.Builder
	for i, t := range e.first.tables {
		if t.isAbsent() {
			continue
		}
		if t.table != "" {
			fmt.Fprintf(&b, "\n%s\n", heading(t.table))
		}
		if t.table == "users" && e.sweepsMovementOfGroups() {
			lines[i] = e.movementAsWritten(t.section, lines[i])
		}
		slices.SortStableFunc(lines[i], func(a, b line) int { return t.order(a.Key) - t.order(b.Key) })
		for _, l := range lines[i] {
			if l.given || !t.varies || l.points == e.points {
				fmt.Fprintln(&b, l.Entry)
			}
		}
	}
	e.formatSweep(&b)
	return b.String()
}

// sweepsMovementOfGroups reports whether the keys that choose a model must stay
// just as they were given: those of one group decide whether a file or positions
// for all groups apply to another.
func (e *Experiment) sweepsMovementOfGroups() bool {
	return len(e.sections["users"]) > 1 && slices.ContainsFunc(e.swept(), (*override).choosesModel)
}

func (o *override) choosesModel() bool {
	return o.table == "users" && slices.Contains(modelKeys, o.key)
}

var modelKeys = []string{"model", "file", "positions"}

func (e *Experiment) movementAsWritten(s *section, lines []line) []line {
	lines = slices.DeleteFunc(lines, func(l line) bool { return slices.Contains(modelKeys, l.Key) })
	for _, key := range modelKeys {
		if st := s.find(key); st != nil {
			if _, value, _ := e.words.accept(s.table, key, st.value, st.from.dir); value != nil {
				lines = append(lines, line{Entry: tomltree.Entry{Key: key, Value: value}, given: true})
			}
		}
	}
	return lines
}

// order keeps the keys of the first point in their order, before any others.
func (t *table) order(key string) int {
	if i := slices.IndexFunc(t.bound, func(b binding) bool { return b.key.Name == key }); i >= 0 {
		return i
	}
	return len(t.bound)
}

func (e *Experiment) gather(lines []line, t *table, point int) []line {
	for i, b := range t.bound {
		if t.order(b.key.Name) != i || b.from != nil && (b.from.rank == swept || e.winsOverSweep[b.from.by]) {
			continue
		}
		at := slices.IndexFunc(lines, func(l line) bool { return l.Key == b.key.Name })
		given := b.from != nil && b.from.rank != implied
		if at >= 0 && lines[at].given || !given && (point > 0 && at < 0 || b.isNewerKey(t.table)) {
			continue
		}
		value := b.key.Get(b.target)
		if t.table == "" && b.key.Name == "name" {
			value = tomltree.NewString(e.Name)
		}
		switch l := (line{tomltree.Entry{Key: b.key.Name, Value: value}, given, 1}); {
		case value == nil:
		case at < 0:
			lines = append(lines, l)
		case given:
			lines[at] = l
		case value.Equal(lines[at].Value):
			lines[at].points++
		}
	}
	return lines
}

func (e *Experiment) formatSweep(b *strings.Builder) {
	if len(e.axes) > 0 {
		b.WriteString("\n[sweep]\n")
	}
	for _, x := range e.axes {
		portable := &axis{}
		var names []string
		for _, o := range x.keys {
			portable.keys, names = append(portable.keys, &override{values: e.portable(o)}), append(names, o.String())
		}
		rows := tomltree.NewList()
		for i := range x.len() {
			rows.Items = append(rows.Items, portable.row(i))
		}
		fmt.Fprintln(b, tomltree.Entry{Key: strings.Join(names, ","), Value: rows})
	}
	for _, o := range e.forced {
		if e.winsOverSweep[o] || o.choosesModel() && e.sweepsMovementOfGroups() {
			always := tomltree.NewTable(tomltree.Entry{Key: "always", Value: e.portable(o)[0]})
			fmt.Fprintln(b, tomltree.Entry{Key: o.String(), Value: always})
		}
	}
}

// portable returns an override's values as they would stand in a file anywhere.
func (e *Experiment) portable(o *override) []*tomltree.Node {
	values := slices.Clone(o.values)
	for i, value := range values {
		if o.part != "" {
			text, _ := keys.Text(value)
			if values[i] = tomltree.NewString(text); o.key == "columns" && value.Kind == tomltree.Integer {
				values[i] = tomltree.NewInt(value.Int)
			}
		} else if k, normal, _ := e.words.accept(o.table, o.key, value, o.from.dir); normal != nil && (k.IsFile() || value.Typed != "") {
			values[i] = normal
		}
	}
	return values
}

// column formats a swept key's values for its column.
func (e *Experiment) column(o *override) []string {
	labels, isFile := make([]string, len(o.values)), false
	for i, value := range e.portable(o) {
		if k, _, _ := e.words.accept(o.table, o.key, value, o.from.dir); k != nil {
			value, isFile = k.WithoutUnits(value), k.IsFile()
		}
		if labels[i] = value.Text; value.Kind != tomltree.String {
			labels[i] = value.String()
		}
	}
	if isFile {
		shortenPaths(labels)
	}
	return labels
}

// shortenPaths drops the folders that all paths share, so that a column is the
// same wherever the files lie.
func shortenPaths(paths []string) {
	shared, started := "", false
	for i, path := range paths {
		if paths[i] = filepath.ToSlash(path); path != "" && !started {
			shared, started = paths[i], true
		}
		for path != "" && shared != "" && !(strings.HasSuffix(shared, "/") && strings.HasPrefix(paths[i], shared)) {
			shared = shared[:strings.LastIndex(shared[:len(shared)-1], "/")+1]
		}
	}
	for i, path := range paths {
		if paths[i] = strings.TrimPrefix(path, shared); path == "" {
			paths[i] = "none"
		}
	}
}
