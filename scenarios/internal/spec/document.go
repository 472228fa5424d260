package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// readDocument sorts a file's keys into sections, and refuses those that are
// unknown. Values are judged later, once it is known what takes them.
func (e *Experiment) readDocument(root *tomltree.Node, from *source) error {
	if n := root.Get("format"); n != nil && n.Number > format {
		return from.errorf(n.Line, "this scenario is in format %s, and this softhit reads only format %d; install a newer softhit", n.Brief(), format)
	}
	top := tomltree.NewTable()
	for _, entry := range root.Entries {
		if entry.Key != "sweep" && !slices.Contains(tableNames, entry.Key) {
			top.Entries = append(top.Entries, entry)
		}
	}
	if err := e.readTables("", top, from); err != nil {
		return err
	}
	for _, table := range tableNames {
		n := root.Get(table)
		if n == nil && table == "schemes" {
			n = tomltree.NewList()
			for _, name := range presetNames() {
				n.Items = append(n.Items, tomltree.NewString(name))
			}
		} else if n == nil {
			n = tomltree.NewTable()
		}
		if err := e.readTables(table, n, from); err != nil {
			return err
		}
	}
	return nil
}

// readTables replaces all the sections of one name.
func (e *Experiment) readTables(table string, n *tomltree.Node, from *source) error {
	items := []*tomltree.Node{n}
	if isListed(table) && n.Kind == tomltree.List {
		items = n.Items
	}
	most := limit.Groups
	if table == "schemes" {
		most = limit.Schemes
	}
	if len(items) == 0 || len(items) > most {
		return from.errorf(n.Line, "%s has %d entries; it must have at least 1, and the limit is %d", table, len(items), most)
	}
	e.sections[table] = nil
	for i, item := range items {
		s, err := e.readSection(table, item, from)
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

func (e *Experiment) readSection(table string, n *tomltree.Node, from *source) (*section, error) {
	s := &section{table: table, from: from, line: n.Line}
	if table == "schemes" && n.Kind == tomltree.String {
		n = tomltree.NewTable(tomltree.Entry{Key: "preset", Value: n})
	}
	switch {
	case n.Kind == tomltree.List && !isListed(table):
		return nil, from.errorf(n.Line, "%s must be one table, headed [%[1]s] with single brackets", table)
	case n.Kind != tomltree.Table:
		return nil, from.errorf(n.Line, "%s must be a table, headed %s, not %s", table, heading(table), n.Brief())
	}
	for _, entry := range n.Entries {
		switch key, value := entry.Key, entry.Value; {
		case e.words.has(table, key):
			s.settings = append(s.settings, &setting{key: key, value: value, rank: written, from: from})
		case isListed(table) && value.Kind == tomltree.Table && keys.Nearest(key, e.words.names(table)) == "":
			return nil, from.errorf(value.Line, "unknown key %q; to give a name, head the table %s and write name = %q in it",
				tomltree.Shorten(join(table, key)), heading(table), tomltree.Shorten(key))
		default:
			return nil, from.errorf(value.Line, "%s", e.words.unknown(table, key))
		}
	}
	s.name = nameOf(table, s.find)
	return s, nil
}

// nameOf names a group or scheme from its settings. Their faults are found later.
func nameOf(table string, find func(key string) *setting) string {
	if !isListed(table) {
		return ""
	}
	if s := find("name"); !s.isEmpty() {
		name, _ := keys.Text(s.value)
		return name
	}
	if table == "users" {
		return ""
	}
	if p := findPreset(find("preset").word()); p != nil {
		return p.name
	}
	if policy := find("policy").word(); policy != "" {
		return policy
	}
	return defaultScheme.PolicyName
}
