package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// An address is what a dotted key of --set or a sweep points to.
type address struct {
	table string
	entry *section // one entry of a list; nil for all
	key   string
	part  string // of a key that is itself a table, as in columns.time
}

func (a address) String() string {
	if a.entry != nil {
		return join(a.table, a.entry.name, a.key, a.part)
	}
	return join(a.table, a.key, a.part)
}

var errNoSuchName = errors.New("there is no")

// locate reads a dotted key. Names may hold dots and spaces, so the known ones
// are tried in turn.
func (e *Experiment) locate(dotted string) (address, error) {
	table, rest, _ := strings.Cut(dotted, ".")
	if !isTable(table) {
		if e.words.has("", dotted) {
			return address{key: dotted}, nil
		}
		return address{}, errors.New(e.words.unknown("", table))
	}
	if len(e.sections[table]) == 0 {
		return address{}, fmt.Errorf("%w %s table whose keys could be set; add one, or give them all with --set '%s=[...]'", errNoSuchName, heading(table), table)
	}
	for _, s := range e.sections[table] {
		if s.name == "" {
			continue
		}
		for _, name := range []string{s.name, strings.Replace(s.name, "*", "-opt", 1), `"` + s.name + `"`, `'` + s.name + `'`} {
			if tail, ok := strings.CutPrefix(rest, name+"."); ok {
				if a, ok := e.locateKey(table, tail); ok {
					a.entry = s
					return a, nil
				}
			}
		}
	}
	if a, ok := e.locateKey(table, rest); ok {
		return a, nil
	}
	return address{}, e.badKeyError(table, rest)
}

func (e *Experiment) locateKey(table, dotted string) (address, bool) {
	key, part, _ := strings.Cut(dotted, ".")
	if part == "" {
		return address{table: table, key: key}, e.words.has(table, dotted)
	}
	k, _, _ := e.words.accept(table, key, tomltree.NewTable(), "")
	return address{table: table, key: key, part: part}, k != nil
}

// badKeyError says what is wrong with a dotted key of a known table.
func (e *Experiment) badKeyError(table, rest string) error {
	dot := strings.LastIndex(rest, ".")
	if rest == "" {
		return fmt.Errorf("%s is a table; name one of its keys: %s", table, strings.Join(e.words.names(table), ", "))
	}
	if dot < 0 || !isList(table) {
		return errors.New(e.words.unknown(table, rest))
	}
	var names []string
	for _, s := range e.sections[table] {
		if s.name != "" {
			names = append(names, s.name)
		}
	}
	name, key := rest[:dot], rest[dot+1:]
	switch {
	case !e.words.has(table, key):
		return errors.New(e.words.unknown(table, key))
	case names == nil:
		return fmt.Errorf("%w %s named %q, as no %[2]s has a name; %[4]s.%s sets all", errNoSuchName, findTable(table).list.noun, tomltree.Shorten(name), table, key)
	}
	return fmt.Errorf("%w such name in %s: it %v", errNoSuchName, heading(table), keys.NotAmong(name, names))
}

// splitKeys splits "cells.count,cells.range". A comma inside a name is
// followed by no table, so it stays.
func (e *Experiment) splitKeys(text string) (dotted []string) {
	if _, err := e.locate(text); err == nil && !strings.Contains(text, ".columns.") {
		return []string{text}
	}
	for _, piece := range strings.Split(text, ",") {
		table, _, _ := strings.Cut(strings.TrimSpace(piece), ".")
		last := len(dotted) - 1
		if last >= 0 && !isTable(table) && !e.words.has("", table) && e.endsInsideName(dotted[last]) {
			dotted[last] += "," + piece
		} else {
			dotted = append(dotted, piece)
		}
	}
	for i := range dotted {
		dotted[i] = strings.TrimSpace(dotted[i])
	}
	return dotted
}

func (e *Experiment) endsInsideName(dotted string) bool {
	table, rest, _ := strings.Cut(strings.TrimSpace(dotted), ".")
	return slices.ContainsFunc(e.sections[table], func(s *section) bool { return strings.HasPrefix(s.name, rest+",") })
}
