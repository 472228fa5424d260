package spec

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A table is one section at one point, while its settings are stored in the
// structs that declare them. The first error is kept in the reading. After the
// reading the table does not change, and other points may share it.
type table struct {
	*section
	reading *reading
	uses    []settingUse
	bound   []binding

	textOnce sync.Once
	text     []byte // its part of the fingerprint
}

// A settingUse records whether a setting is used, and if not, why.
type settingUse struct {
	*setting
	stored    bool    // in a struct
	unusedWhy *reason // unless it is disabled, a later struct may still store it
	disabled  bool
	agrees    bool // it says what is true anyway, so it is no error if unused
}

// A binding is a key that has a meaning here, and the struct that holds it.
type binding struct {
	key    *keys.Key
	target any
	plugin *plugin  // nil for one of the table's own keys
	from   *setting // nil for a default
}

// A reason says why settings have no meaning.
type reason struct {
	why     func(key string) string // continues "KEY has no meaning"
	causes  []*setting              // the settings that make it so; some may be nil
	lenient bool                    // one of commonDefaults may stay
}

func because(why string, lenient bool, causes ...*setting) *reason {
	return &reason{func(string) string { return why }, causes, lenient}
}

// open applies the point's overrides to a section.
func (r *reading) open(s *section) *table {
	t := &table{section: s, reading: r, uses: make([]settingUse, 0, len(s.settings)+len(s.overrides)+5), bound: make([]binding, 0, 16)}
	for _, st := range s.settings {
		t.uses = append(t.uses, settingUse{setting: st})
	}
	for _, o := range s.overrides {
		st, c := o.at(r.point), t.useOf(o.key)
		if o.part != "" {
			st.value = withPart(t.get(o.key), o.part, st.value)
		} else if c != nil {
			r.usage.recordReplaced(st, c.setting)
		}
		if c == nil {
			t.uses = append(t.uses, settingUse{setting: st})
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

// useOf returns the use of a key's setting, or nil if there is none or it is disabled.
func (t *table) useOf(key string) *settingUse {
	for i := range t.uses {
		if c := &t.uses[i]; c.key == key && !c.disabled {
			return c
		}
	}
	return nil
}

// get returns a key's setting, or nil.
func (t *table) get(key string) *setting {
	if c := t.useOf(key); c != nil {
		return c.setting
	}
	return nil
}

// imply gives a key a value that follows from another setting, unless it has one.
func (t *table) imply(key string, value *tomltree.Node, via *setting) {
	if t.get(key) == nil {
		t.uses = append(t.uses, settingUse{setting: &setting{key: key, value: value, from: via.from, via: via}})
	}
}

// disable takes away a key's meaning. If it is already bound, its field keeps the value.
func (t *table) disable(why *reason, key string) {
	if c := t.useOf(key); c != nil {
		c.unusedWhy, c.disabled = why, true
	}
	t.bound = slices.DeleteFunc(t.bound, func(b binding) bool { return b.key.Name == key })
}

// leaveToFiles reports whether a bound key is not given. If so, an input file may
// decide it, and it stays out of the resolved scenario, where it would count as given.
func (t *table) leaveToFiles(key string) bool {
	if t.get(key) != nil {
		return false
	}
	t.bound = slices.DeleteFunc(t.bound, func(b binding) bool { return b.key.Name == key })
	return true
}

// reset disables some of the table's own keys that are bound, and undoes their settings.
func (t *table) reset(why *reason, which func(*keys.Key) bool) {
	for i := len(t.bound) - 1; i >= 0; i-- {
		if b := t.bound[i]; b.plugin == nil && which(b.key) {
			if b.key.SetDefault(b.target); b.key.ZeroIfUnused {
				b.key.SetZero(b.target)
			}
			t.disable(why, b.key.Name)
			i = min(i, len(t.bound)) // a plug-in may have bound the same key
		}
	}
}

// unmet resets the keys that need a condition which does not hold.
func (t *table) unmet(c condition, why *reason) {
	t.reset(why, func(k *keys.Key) bool { return slices.Contains(k.When, string(c)) })
}

// explainUnused gives the reason for some settings, in case nothing stores them.
func (t *table) explainUnused(why *reason, has func(key string) bool) {
	for i := range t.uses {
		if c := &t.uses[i]; !c.stored && c.unusedWhy == nil && has(c.key) {
			c.unusedWhy = why
		}
	}
}

// explainUnusedKeys is explainUnused for the keys of a struct that is not in use.
func (t *table) explainUnusedKeys(why *reason, target any) {
	t.explainUnused(why, func(key string) bool { return keys.Find(keysOf(target), key) != nil })
}

// bind stores settings in the fields of a struct that holds its defaults.
func (t *table) bind(target any) { t.bindPlugin(nil, target) }

func (t *table) bindPlugin(p *plugin, target any) {
	var taken []*keys.Key
	if p == nil || !p.outside {
		taken = t.outsideKeys()
	}
	for _, k := range keysOf(target) {
		if keys.Find(taken, k.Name) != nil {
			continue
		}
		b := binding{key: k, target: target, plugin: p}
		if c := t.useOf(k.Name); c != nil {
			c.stored, b.from = true, c.setting
			if err := k.Set(target, c.value, c.from.dir); err != nil {
				t.failf(k.Name, "%v", err)
			}
		}
		t.bound = append(t.bound, b)
	}
}

// check calls a struct's Check method, if it has one.
func (t *table) check(target any) {
	checker, ok := target.(interface{ Check() error })
	if !ok || t.reading.err != nil {
		return
	}
	if err := checker.Check(); err != nil {
		t.reading.fail(t.errorAt(t.mentioned(err.Error()), "%s: %v", t.label(""), err))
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

// failf fails the reading at a key's line. The message continues the key's name.
func (t *table) failf(key, format string, args ...any) {
	t.reading.fail(t.errorf(key, format, args...))
}

func (t *table) errorf(key, format string, args ...any) error {
	return t.errorAt(t.get(key), "%s %s", t.label(key), fmt.Sprintf(format, args...))
}

func (t *table) errorAt(s *setting, format string, args ...any) error {
	if s == nil {
		return t.from.errorf(t.line, format, args...)
	}
	return s.errorf(format, args...)
}

// close records in the log whether each setting was used.
func (t *table) close(usage *usageLog) {
	for _, c := range t.uses {
		switch {
		case c.stored && !c.disabled, c.isEmpty():
			usage.recordUsed(c.setting)
		case c.by != nil:
			usage.recordUnusedOverride(c)
		case c.rank == written && !c.agrees && !t.mayStayUnused(c):
			usage.recordUnusedKey(c, t.section)
		}
	}
}

// mayStayUnused reports whether a written setting is no error although it has no
// meaning: an override took that away, or it only repeats a common default.
func (t *table) mayStayUnused(c settingUse) bool {
	return c.unusedWhy.lenient && t.isCommonDefault(c.setting) || slices.ContainsFunc(c.unusedWhy.causes, func(cause *setting) bool {
		return cause != nil && cause.origin().by != nil
	})
}

// isCommonDefault reports whether the scenario writes out one of commonDefaults.
func (t *table) isCommonDefault(s *setting) bool {
	if s == nil || s.rank != written || !hasWord(commonDefaults[t.table], s.key) {
		return false
	}
	return t.reading.registry.defaultOf(t.decl, s.key).String() == s.value.String()
}
