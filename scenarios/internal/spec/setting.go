package spec

import (
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A source is where settings were written: a scenario file, or one --set.
type source struct {
	file string
	flag string // KEY=VALUE; empty for a file
	dir  string // where relative paths start
}

// errorf blames a line of a file, or a flag.
func (s *source) errorf(line int, format string, args ...any) error {
	if s.flag != "" {
		return input.Errorf("--set %s: %s", tomltree.Shorten(s.flag), fmt.Sprintf(format, args...))
	}
	return input.At(s.file, line, format, args...)
}

// A rank decides between settings that disagree: the higher wins.
type rank int

const (
	implied rank = iota // by a preset, a file or positions
	written             // in the scenario's own table
	swept
	forced // by --set
)

// A setting is one value for one key.
type setting struct {
	key   string
	value *tomltree.Node
	rank  rank
	from  *source
	by    *override // if it is swept or forced
	via   *setting  // if it is implied: by which
}

// origin is the setting that someone wrote and s follows from; nil for nil.
func (s *setting) origin() *setting {
	for s != nil && s.via != nil {
		s = s.via
	}
	return s
}

func (s *setting) errorf(format string, args ...any) error {
	s = s.origin()
	return s.from.errorf(s.value.Line, format, args...)
}

// isEmpty reports whether s is missing, or says "none" with "" or [].
func (s *setting) isEmpty() bool {
	return s == nil || s.value.Kind == tomltree.String && s.value.Text == "" || s.value.Kind == tomltree.List && len(s.value.Items) == 0
}

// word is a setting's text; "" if it is missing or no string.
func (s *setting) word() string {
	if s == nil {
		return ""
	}
	return s.value.Text
}

// spelt holds the defaults that people spell out, as the full example of a
// scenario does. These may stay where one more line leaves them without meaning.
var spelt = map[string]string{
	"cells.layout": `"poisson-fixed"`, "cells.count": "20",
	"users.count": "50", "users.model": `"random-waypoint"`, "users.speed": "[0.5, 1.5]", "users.pause": "0", "users.ranking": `"same"`,
	"catalog.count": "2000", "catalog.popularity": `"zipf"`, "catalog.exponent": "0.8", "catalog.lifetime": "0",
	"relations.model": `"random"`, "relations.degree": "5", "relations.utility": "1", "relations.min_utility": "0", "relations.spread": "0",
	"requests.interval": "216",
	"schemes.objective": `"sets"`, "schemes.plan_with_relations": "true", "schemes.coverage_knowledge": `"measured"`,
	"schemes.utility_knowledge": `"user"`, "schemes.offers": `"all"`,
}

func (s *setting) spellsDefault(table string) bool {
	return s != nil && s.rank == written && spelt[table+"."+s.key] == s.value.String()
}

// A section is one table of the scenario as it was written: [cells], or one of
// the [[users]], or the keys at the top.
type section struct {
	table    string // "" at the top
	name     string // of a group or scheme
	number   int    // of a group or scheme, from 1; 0 if it is the only one
	from     *source
	line     int
	settings []*setting

	overrides []*override // those that reach it, the weakest first
	index     int         // among a Scenario's tables
	varies    bool        // from point to point
}

func (s *section) find(key string) *setting {
	for _, st := range s.settings {
		if st.key == key {
			return st
		}
	}
	return nil
}

func (s *section) isSwept() bool {
	return slices.ContainsFunc(s.overrides, func(o *override) bool { return o.rank == swept })
}

// label names one of the section's keys for a message, or with "" the section.
func (s *section) label(key string) string {
	switch {
	case s.table == "":
		return key
	case s.number > 0 && s.name != "":
		return join(s.table, s.name, key)
	case s.number > 0:
		return fmt.Sprintf("%s (group %d)", join(s.table, key), s.number)
	}
	return join(s.table, key)
}

// join makes a dotted key of the parts that are not empty.
func join(parts ...string) (dotted string) {
	for _, part := range parts {
		if dotted != "" && part != "" {
			dotted += "."
		}
		dotted += part
	}
	return dotted
}
