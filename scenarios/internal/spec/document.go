package spec

import (
	"cmp"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// readDocument sorts a file's keys into sections, and refuses those that are
// unknown. Values are checked later, once the plug-ins are known.
func (e *Experiment) readDocument(root *tomltree.Node, from *source) error {
	if n := root.Get("format"); n != nil && n.Number > formatVersion {
		return from.errorf(n.Line, "this scenario is in format %s, and this softhit reads only format %d; install a newer softhit", n.Brief(), formatVersion)
	}
	top := tomltree.NewTable()
	for _, entry := range root.Entries {
		if entry.Key != "sweep" && !isTable(entry.Key) {
			top.Entries = append(top.Entries, entry)
		}
	}
	if err := e.readTables("", top, from); err != nil {
		return err
	}
	for _, table := range tableNames() {
		n := root.Get(table)
		if err := e.readTables(table, cmp.Or(n, findTable(table).ifLeftOut()), from); err != nil {
			return err
		}
		for _, s := range e.sections[table] {
			s.given = n != nil
		}
	}
	return nil
}

// ifLeftOut is what stands for a table that the scenario does not have.
func (d *tableDecl) ifLeftOut() *tomltree.Node {
	if d.list == nil || d.list.defaults == nil && !d.optional {
		return tomltree.NewTable()
	}
	n := tomltree.NewList()
	for _, word := range d.list.defaults {
		n.Items = append(n.Items, tomltree.NewString(word))
	}
	return n
}

// nameKey is the key that names an entry of a list.
func (d *tableDecl) nameKey() string {
	if keys.Find(d.ownKeys(), "name") != nil {
		return "name"
	}
	return d.list.shorthand
}

// readTables replaces all the sections of one name.
func (e *Experiment) readTables(table string, n *tomltree.Node, from *source) error {
	d, items := findTable(table), []*tomltree.Node{n}
	if d.list != nil && n.Kind == tomltree.List {
		switch items = n.Items; {
		case d.optional && len(items) > d.list.limit:
			return from.errorf(n.Line, "%s has %d entries; the limit is %d", table, len(items), d.list.limit)
		case !d.optional && (len(items) == 0 || len(items) > d.list.limit):
			return from.errorf(n.Line, "%s has %d entries; it must have at least 1, and the limit is %d", table, len(items), d.list.limit)
		}
	}
	e.sections[table], e.replaced[table] = nil, from.flag != ""
	for i, item := range items {
		s, err := e.readSection(d, item, from)
		if err != nil {
			return err
		}
		if len(items) > 1 {
			s.number = i + 1
		}
		e.sections[table] = append(e.sections[table], s)
	}
	return nil
}

func (e *Experiment) readSection(d *tableDecl, n *tomltree.Node, from *source) (*section, error) {
	table := d.name
	s := &section{table: table, decl: d, from: from, line: n.Line}
	if d.list != nil && d.list.shorthand != "" && n.Kind == tomltree.String {
		n = tomltree.NewTable(tomltree.Entry{Key: d.list.shorthand, Value: n})
	}
	switch {
	case n.Kind == tomltree.List && !isList(table):
		return nil, from.errorf(n.Line, "%s must be one table, headed [%[1]s] with single brackets", table)
	case n.Kind != tomltree.Table:
		return nil, from.errorf(n.Line, "%s must be a table, headed %s, not %s", table, heading(table), n.Brief())
	}
	for _, entry := range n.Entries {
		switch key, value := entry.Key, entry.Value; {
		case e.words.has(table, key):
			s.settings = append(s.settings, &setting{key: key, value: value, rank: written, from: from})
		case isList(table) && value.Kind == tomltree.Table && keys.Nearest(key, e.words.names(table)) == "":
			return nil, from.errorf(value.Line, "unknown key %q; to give a name, head the table %s and write %s = %q in it",
				tomltree.Shorten(join(table, key)), heading(table), d.nameKey(), tomltree.Shorten(key))
		default:
			return nil, from.errorf(value.Line, "%s", e.words.unknown(table, key))
		}
	}
	if d.list != nil {
		s.name = d.list.nameOf(s.find)
	}
	return s, nil
}
