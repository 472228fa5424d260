package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

// tables declares every table, in the order in which they are read.
var tables = []*tableDecl{
	&topTable, &cellsTable, &requestsTable, &usersTable, &areaTable, &timeTable,
	&catalogTable, &relationsTable, &analysisTable, &schemesTable, &collectorsTable, &assumptionsTable, &linksTable, &reportTable,
}

// A tableDecl declares a table of the scenario.
type tableDecl struct {
	name      string    // "" at the top
	structs   []any     // at their defaults; their keys stand in it, beside those of its plug-ins
	changes   effect    // of its keys, unless their own tag says otherwise
	dependsOn []string  // the other tables that read looks at; they must be read earlier
	list      *listDecl // nil unless there may be several tables of this name

	// An optional table is neither read nor printed unless the scenario has it,
	// or an override sets one of its keys.
	optional bool

	read  func(r *reading, sections []*section) // made by single or each
	check func(r *reading) error                // compares it with other tables once all are read; may be nil
}

// A listDecl declares what is particular to a list of tables, such as [[users]].
type listDecl struct {
	noun      string   // for one entry, in messages
	limit     int      // on the number of entries
	shorthand string   // the key that a bare string in the list stands for, if any
	defaults  []string // in shorthand, the entries if the scenario has none; nil for one empty table, or none if optional

	// nameOf gives the name by which overrides address an entry, or "". It need
	// not check the settings.
	nameOf func(find func(key string) *setting) string
	// numbered entries are named "NOUN-N" where a sweep would vary their name.
	numbered bool
	// If namesMayRepeat, an override cannot address an entry whose name is repeated.
	namesMayRepeat bool
}

// An effect is what a key changes. Movement and the catalog change results too.
type effect string

const (
	changesResults  effect = ""
	changesNothing  effect = "nothing"
	changesMovement effect = "movement"
	changesCatalog  effect = "catalog"
)

// A condition is what some keys need to have a meaning, worded as in their
// "when" tag. The function that reads a table calls unmet if one does not hold.
type condition string

// withDefaults returns a struct whose keys have the values of their "default" tags.
func withDefaults[T any]() T {
	var value T
	keys.SetDefaults(&value)
	return value
}

// single reads a table of which there is one.
func single(read func(*reading, *table)) func(*reading, []*section) {
	return func(r *reading, sections []*section) {
		r.readTable(sections[0], func(t *table) { read(r, t) })
	}
}

// each reads a list of tables into a field of the Scenario.
func each[T any](field func(*Scenario) *[]T, read func(*reading, *table, *T)) func(*reading, []*section) {
	return func(r *reading, sections []*section) {
		list := field(&r.s)
		*list = resized(*list, len(sections))
		for i, s := range sections {
			r.readTable(s, func(t *table) { read(r, t, &(*list)[i]) })
		}
	}
}

// givenName is the value of an entry's key "name".
func givenName(find func(key string) *setting) (name string) {
	if s := find("name"); !s.isEmpty() {
		name, _ = keys.Text(s.value)
	}
	return name
}

// findTable returns nil for a name that is no table.
func findTable(name string) *tableDecl {
	for _, d := range tables {
		if d.name == name {
			return d
		}
	}
	return nil
}

// tableNames lists all tables but the top, in the order in which they are printed.
func tableNames() []string {
	names := slices.Clone(releasedTables)
	for _, d := range tables {
		if d.name != "" && !slices.Contains(names, d.name) {
			names = append(names, d.name)
		}
	}
	return names
}

func isTable(name string) bool { return name != "" && findTable(name) != nil }

// isList reports whether a scenario may have several tables of this name.
func isList(table string) bool { return isTable(table) && findTable(table).list != nil }

func heading(table string) string {
	if isList(table) {
		return "[[" + table + "]]"
	}
	return "[" + table + "]"
}

// ownKeys lists the keys that are the table's whatever plug-in is chosen.
func (d *tableDecl) ownKeys() (all []*keys.Key) {
	for _, target := range d.structs {
		all = append(all, keysOf(target)...)
	}
	return all
}
