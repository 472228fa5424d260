package spec

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A table is one section at one point, while its settings are dealt out to the
// structs that take them. The first error is kept in the reading. Once that is
// over, the table stays as it is, and other points may share it.
type table struct {
	*section
	reading *reading
	claims  []claim
	bound   []binding

	digest sync.Once
	text   []byte // its share of the fingerprint
}

// A claim is a setting, and what has become of it.
type claim struct {
	*setting
	taken  bool
	void   *reason // why it has no meaning; it may yet be taken, unless final
	final  bool
	agrees bool // it says what is so anyway, and may stay without meaning
}

// A binding is a key that has a meaning here, and the struct that holds it.
type binding struct {
	key    *keys.Key
	target any
	from   *setting // nil for a default
}

// A reason says why settings have no meaning.
type reason struct {
	why     func(key string) string // goes on from "KEY has no meaning"
	causes  []*setting              // those that bring it about; some may be nil
	lenient bool                    // a default that is spelt out may stay
}

func because(why string, lenient bool, causes ...*setting) *reason {
	return &reason{func(string) string { return why }, causes, lenient}
}

// open lays the overrides of the point over a section.
func (r *reading) open(s *section) *table {
	t := &table{section: s, reading: r, claims: make([]claim, 0, len(s.settings)+len(s.overrides)+5), bound: make([]binding, 0, 16)}
	for _, st := range s.settings {
		t.claims = append(t.claims, claim{setting: st})
	}
	for _, o := range s.overrides {
		st, c := o.at(r.point), t.claim(o.key)
		if o.part != "" {
			st.value = withPart(t.get(o.key), o.part, st.value)
		} else if c != nil {
			r.audit.beat(st, c.setting)
		}
		if c == nil {
			t.claims = append(t.claims, claim{setting: st})
		} else {
			c.setting = st
		}
	}
	return t
}

func withPart(old *setting, part string, value *tomltree.Node) *tomltree.Node {
	n := &tomltree.Node{Kind: tomltree.Table, Line: value.Line}
	if old != nil {
		n.Entries = slices.DeleteFunc(slices.Clone(old.value.Entries), func(e tomltree.Entry) bool { return e.Key == part })
	}
	n.Entries = append(n.Entries, tomltree.Entry{Key: part, Value: value})
	return n
}

// claim returns the claim on a key that still stands, or nil.
func (t *table) claim(key string) *claim {
	for i := range t.claims {
		if c := &t.claims[i]; c.key == key && !c.final {
			return c
		}
	}
	return nil
}

// get returns a key's setting, or nil.
func (t *table) get(key string) *setting {
	if c := t.claim(key); c != nil {
		return c.setting
	}
	return nil
}

// imply gives a key a value that follows from another setting, unless it has one.
func (t *table) imply(key string, value *tomltree.Node, via *setting) {
	if t.get(key) == nil {
		t.claims = append(t.claims, claim{setting: &setting{key: key, value: value, from: via.from, via: via}})
	}
}

// void takes their meaning from keys. Call it before they are bound.
func (t *table) void(why *reason, names ...string) {
	for _, name := range names {
		if c := t.claim(name); c != nil {
			c.void, c.final = why, true
		}
		t.bound = slices.DeleteFunc(t.bound, func(b binding) bool { return b.key.Name == name })
	}
}

// leave gives the reason for any keys of a list that nothing takes.
func (t *table) leave(why *reason, has func(key string) bool) {
	for i := range t.claims {
		if c := &t.claims[i]; !c.taken && c.void == nil && has(c.key) {
			c.void = why
		}
	}
}

// leaveKeys is leave for the keys of a struct that is not in use.
func (t *table) leaveKeys(why *reason, target any) {
	t.leave(why, func(key string) bool { return keys.Find(keysOf(target), key) != nil })
}

// bind deals settings to the fields of a struct that holds its defaults.
func (t *table) bind(target any) { t.bindKeys(keysOf(target), target) }

func (t *table) bindKeys(list []*keys.Key, target any) {
	for _, k := range list {
		b := binding{key: k, target: target}
		if c := t.claim(k.Name); c != nil {
			c.taken, b.from = true, c.setting
			if err := k.Set(target, c.value, c.from.dir); err != nil {
				t.failf(k.Name, "%v", err)
			}
		}
		t.bound = append(t.bound, b)
	}
}

// unbind voids keys that are already bound, and puts back what defaults holds.
func (t *table) unbind(why *reason, defaults any, names ...string) {
	for _, b := range t.bound {
		if slices.Contains(names, b.key.Name) {
			b.key.Copy(b.target, defaults)
		}
	}
	t.void(why, names...)
}

// check asks a struct, if it can tell, whether its keys agree.
func (t *table) check(target any) {
	checker, ok := target.(interface{ Check() error })
	if !ok || t.reading.err != nil {
		return
	}
	if err := checker.Check(); err != nil {
		t.reading.fail(t.blame(t.mentioned(err.Error()), "%s: %v", t.label(""), err))
	}
}

// mentioned returns the setting whose key comes first in a message, or nil.
func (t *table) mentioned(message string) *setting {
	for word := range strings.FieldsFuncSeq(message, func(r rune) bool { return strings.ContainsRune(` .,:;="`, r) }) {
		if s := t.get(word); s != nil {
			return s
		}
	}
	return nil
}

// failf blames a key; the message goes on from its name.
func (t *table) failf(key, format string, args ...any) {
	t.reading.fail(t.errorf(key, format, args...))
}

func (t *table) errorf(key, format string, args ...any) error {
	return t.blame(t.get(key), "%s %s", t.label(key), fmt.Sprintf(format, args...))
}

func (t *table) blame(s *setting, format string, args ...any) error {
	if s == nil {
		return t.from.errorf(t.line, format, args...)
	}
	return s.errorf(format, args...)
}

// close tells the audit what became of each setting.
func (t *table) close(a *audit) {
	for _, c := range t.claims {
		switch {
		case c.taken && !c.final, c.isEmpty():
			a.use(c.setting)
		case c.by != nil:
			a.waste(c)
		case c.rank == written && !c.agrees && !c.void.excuses(t.table, c.setting):
			a.suspect(c, t.section)
		}
	}
}

// excuses reports whether a written setting may stand without meaning: an
// override took that away, or it only spells out a default.
func (r *reason) excuses(table string, s *setting) bool {
	return r.lenient && s.spellsDefault(table) || slices.ContainsFunc(r.causes, func(cause *setting) bool {
		return cause != nil && cause.origin().by != nil
	})
}
