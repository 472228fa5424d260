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

// errorf makes an error that names a line of the file, or the flag.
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

// A section is one table of the scenario as it was written: [cells], or one of
// the [[users]], or the keys at the top.
type section struct {
	table    string // "" at the top
	decl     *tableDecl
	given    bool   // the scenario has the table, even if it is empty
	name     string // of an entry of a list
	number   int    // of an entry of a list, from 1; 0 if it is the only one
	from     *source
	line     int
	settings []*setting

	overrides []*override // those that apply to it, the weakest first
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

// isAbsent reports whether the section stands for an optional table that nothing asks for.
func (s *section) isAbsent() bool {
	return s.decl.optional && s.decl.list == nil && !s.given && len(s.overrides) == 0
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
		return fmt.Sprintf("%s (%s %d)", join(s.table, key), s.decl.list.noun, s.number)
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
