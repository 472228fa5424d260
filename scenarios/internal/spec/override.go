package spec

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// An override is a key of --set, with one value, or of a sweep, with many.
type override struct {
	address
	rank   rank
	from   *source
	line   int
	values []*tomltree.Node
	axis   *axis // if it is swept

	// impliesNothing is set for a file or positions that are meant for a model or
	// layout that the scenario already has, in some group or at some point.
	impliesNothing bool
}

// at is the value at one point.
func (o *override) at(point int) *setting {
	value := o.values[0]
	if o.axis != nil {
		value = o.values[point/o.axis.stride%len(o.values)]
	}
	return &setting{key: o.key, value: value, rank: o.rank, from: o.from, by: o}
}

func (o *override) errorf(format string, args ...any) error {
	return o.from.errorf(o.line, format, args...)
}

// An assignment is one --set.
type assignment struct {
	key   string
	value *tomltree.Node
	from  *source
}

func parseFlags(sets []string) ([]assignment, error) {
	flags := make([]assignment, len(sets))
	for i, set := range sets {
		dir, err := filepath.Abs(".")
		if err != nil {
			return nil, err
		}
		from := &source{flag: cmp.Or(set, `""`), dir: dir}
		key, typed, ok := strings.Cut(set, "=")
		if key = strings.TrimSpace(key); !ok || key == "" {
			return nil, from.errorf(0, "write KEY=VALUE, as in --set cells.capacity=10")
		}
		value, err := tomltree.ParseValue(typed)
		if err != nil {
			return nil, from.errorf(0, "%v", err)
		}
		flags[i] = assignment{key, value, from}
	}
	return flags, nil
}

// readOverrides reads the file's sweep, and then each --set in turn. Lists
// of tables are replaced first, since the rest may name their entries.
func (e *Experiment) readOverrides(sweep *tomltree.Node, file *source, flags []assignment) error {
	for _, f := range flags {
		if isList(f.key) {
			if err := e.readTables(f.key, f.value, f.from); err != nil {
				return err
			}
		}
	}
	if sweep != nil {
		if err := e.readSweep(sweep, file); err != nil {
			return err
		}
	}
	for _, f := range flags {
		if err := e.readFlag(f); err != nil {
			return err
		}
	}
	return e.expandSweep()
}

func (e *Experiment) readFlag(f assignment) error {
	sweptKey, isSwept := strings.CutPrefix(f.key, "sweep.")
	switch {
	case isList(f.key):
		return nil
	case f.key == "sweep":
		e.axes = nil
		return e.readSweep(f.value, f.from)
	case isSwept:
		if len(sweptKey) > 2 && strings.ContainsAny(sweptKey[:1], `"'`) {
			sweptKey = strings.Trim(sweptKey, sweptKey[:1])
		}
		return e.readAxis(sweptKey, f.value, f.from)
	case isTable(f.key) && f.value.Kind == tomltree.Table:
		e.sections[f.key][0].given = true
		for _, entry := range f.value.Entries {
			if err := e.readFlag(assignment{f.key + "." + entry.Key, entry.Value, f.from}); err != nil {
				return err
			}
		}
		return nil
	}
	a, err := e.locate(f.key)
	if err != nil {
		return f.from.errorf(0, "%v", err)
	}
	e.force(&override{address: a, rank: forced, from: f.from, values: []*tomltree.Node{f.value}})
	return nil
}

func (e *Experiment) force(o *override) {
	e.removeOverrides(o.address)
	e.forced = append(e.forced, o)
}

// removeOverrides removes what has so far been forced or swept at an address.
func (e *Experiment) removeOverrides(a address) {
	same := func(o *override) bool { return o.address == a }
	e.forced = slices.DeleteFunc(e.forced, same)
	for _, x := range e.axes {
		x.remove(same)
	}
	e.axes = slices.DeleteFunc(e.axes, func(x *axis) bool { return len(x.keys) == 0 })
}

func (e *Experiment) overrides() []*override {
	var all []*override
	for _, x := range e.axes {
		all = append(all, x.keys...)
	}
	return append(all, e.forced...)
}

// assignOverrides gives each section the overrides that apply to it. One that names
// an entry of a list wins over one of the same rank for all entries.
func (e *Experiment) assignOverrides() {
	all := e.overrides()
	strength := func(o *override) int {
		if o.entry != nil {
			return 2*int(o.rank) + 1
		}
		return 2 * int(o.rank)
	}
	slices.SortStableFunc(all, func(a, b *override) int { return strength(a) - strength(b) })
	for table, sections := range e.sections {
		for _, s := range sections {
			s.overrides = nil
			for _, o := range all {
				if o.table == table && (o.entry == nil || o.entry == s) {
					s.overrides = append(s.overrides, o)
				}
			}
		}
	}
	for _, o := range all {
		o.impliesNothing = e.fitsChosenPlugin(o)
	}
}

// choices lists the words that a key of a section takes over all points.
func (s *section) choices(key string) []string {
	for _, o := range slices.Backward(s.overrides) {
		if o.key == key {
			words := make([]string, len(o.values))
			for i, value := range o.values {
				words[i] = value.Text
			}
			return words
		}
	}
	return []string{s.find(key).word()}
}

// fitsChosenPlugin reports whether o is a file or positions that the plug-in of
// some group or point already uses.
func (e *Experiment) fitsChosenPlugin(o *override) bool {
	for _, f := range []*pluginSet{&e.registry.layouts, &e.registry.models, &e.registry.relations} {
		if f.table != o.table || o.key != "file" && o.key != "positions" {
			continue
		}
		for _, s := range e.sections[o.table] {
			if slices.Contains(s.overrides, o) && slices.ContainsFunc(s.choices(f.selector), func(word string) bool { return f.uses(word, o.key) }) {
				return true
			}
		}
	}
	return false
}

// writeImpliedModels writes out the model that a file implies for one group of
// several, so that an override of every group's file finds that group.
func (e *Experiment) writeImpliedModels() {
	for _, s := range e.sections["users"] {
		for _, i := range modelImplications {
			if from := s.find(i.key); s.number > 0 && !from.isEmpty() && s.find("model") == nil {
				s.settings = append(s.settings, &setting{key: "model", value: tomltree.NewString(i.word), rank: written, from: s.from})
			}
		}
	}
}

// assignNames gives the entries of a list their final names, the same at all points.
func (e *Experiment) assignNames(table string) error {
	list, count := findTable(table).list, map[string]int{}
	for i, s := range e.sections[table] {
		varies := false
		s.name = list.nameOf(func(key string) *setting {
			for _, o := range slices.Backward(s.overrides) {
				if o.key == key {
					varies = varies || o.rank == swept
					return o.at(0)
				}
			}
			return s.find(key)
		})
		if varies && list.numbered {
			s.name = fmt.Sprint(list.noun, "-", i+1)
		} else if varies {
			s.name = ""
		}
		if count[s.name]++; s.name != "" && count[s.name] > 1 && !list.namesMayRepeat {
			return s.from.errorf(s.line, "two of the %s are named %q; give each its own name", heading(table), tomltree.Shorten(s.name))
		}
	}
	for _, o := range e.overrides() {
		switch {
		case o.entry == nil || o.table != table:
		case o.entry.name == "":
			return o.errorf("the %s that it names must keep a name", list.noun)
		case count[o.entry.name] > 1:
			return o.errorf("%q names several of the %s; set the key in its table, or in all of them with %s", o.entry.name, heading(table), join(table, o.key))
		}
	}
	return nil
}

// checkValues refuses an override's value that no plug-in would take, even if it
// is never used.
func (e *Experiment) checkValues(o *override) error {
	for _, value := range o.values {
		if o.part != "" {
			value = tomltree.NewTable(tomltree.Entry{Key: o.part, Value: value})
		}
		if _, _, err := e.words.accept(o.table, o.key, value, o.from.dir); err != nil {
			return o.from.errorf(cmp.Or(value.Line, o.line), "%s %v%s", o, err, o.commaHint())
		}
	}
	return nil
}

// commaHint is for a refused --set that joins several keys or values by commas.
func (o *override) commaHint() string {
	_, typed, _ := strings.Cut(o.from.flag, "=")
	switch {
	case o.rank != forced || !strings.Contains(typed, ",") || strings.ContainsAny(typed, "[{"):
		return ""
	case strings.Contains(typed, "="):
		return "\n  give each key a --set of its own"
	}
	return fmt.Sprintf("\n  to try several values, write --set 'sweep.%s=[%s]'", o, tomltree.Shorten(typed))
}

// namesReplacedEntry reports whether the scenario's own sweep names an entry of a list that
// --set has replaced.
func (e *Experiment) namesReplacedEntry(dotted string, from *source, err error) bool {
	table, _, _ := strings.Cut(dotted, ".")
	return from.flag == "" && errors.Is(err, errNoSuchName) && e.replaced[table]
}
