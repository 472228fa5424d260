package spec

import (
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// An implication is a key whose presence chooses a plug-in.
type implication struct{ key, word string }

var (
	layoutImplications   = []implication{{"file", "file"}, {"positions", "list"}}
	modelImplications    = []implication{{"file", "trace"}, {"positions", "static"}}
	relationImplications = []implication{{"file", "file"}}
)

// follow lets a file or positions choose among a family, unless the family's own
// key is as strong. It returns the settings that had a say.
func (t *table) follow(f *family, implications []implication) (causes []*setting) {
	chosen := t.get(f.selector)
	var lead *setting
	var word string
	for _, i := range implications {
		s := t.get(i.key)
		causes = append(causes, s)
		if s.isEmpty() || s.by != nil && s.by.narrow && !f.takes(chosen.word(), s.key) {
			continue
		}
		if lead == nil || s.rank > lead.rank || s.rank == lead.rank && f.takes(chosen.word(), s.key) {
			lead, word = s, i.word
		}
	}
	t.reading.audit.contest(append(causes, chosen)...)
	if lead != nil && !f.takes(chosen.word(), lead.key) && (chosen == nil || lead.rank > chosen.rank || chosen.spellsDefault(t.table)) {
		t.void(because(fmt.Sprintf("beside %s, which implies %q", t.label(lead.key), word), true, lead), f.selector)
		t.imply(f.selector, tomltree.NewString(word), lead)
	}
	return causes
}

// choose makes the named member of a family, binds its keys, and leaves those of
// the other members without meaning. The table's own keys that it ignores go back
// to what defaults holds. After an error it returns nil.
func (t *table) choose(f *family, name string, defaults any, lenient bool, causes ...*setting) any {
	p := f.find(name)
	if p == nil {
		t.failf(f.selector, "%v", keys.NotAmong(name, f.names()))
	}
	if t.reading.err != nil {
		return nil
	}
	why := &reason{lenient: lenient, causes: append(slices.Clip(causes), t.get(f.selector)), why: func(key string) string {
		return fmt.Sprintf("for %s %q; it is for %s", f.selector, name, keys.Choices(f.takers(key)))
	}}
	t.unbind(why, defaults, p.ignores...)
	value := p.new()
	t.bindKeys(p.keys, value)
	t.leave(why, f.declares)
	t.check(value)
	return value
}

// declares reports whether any member has the key.
func (f *family) declares(key string) bool {
	return slices.ContainsFunc(f.members, func(p *plugin) bool { return keys.Find(p.keys, key) != nil })
}

// giveWay drops the scenario's own choice of something synthetic, if an override
// has brought a file in its place.
func (t *table) giveWay(selector string, file *setting, hadFile bool) {
	chosen := t.get(selector)
	// Both are swept, but the choice by the scenario, and the file by --set.
	sweptOver := chosen != nil && !hadFile && chosen.rank == swept && file.rank == swept && !isFlagged(chosen) && isFlagged(file)
	switch {
	case chosen == nil || hadFile && file.rank == forced:
	case sweptOver && slices.ContainsFunc(file.by.values, func(n *tomltree.Node) bool { return n.Text == "" }):
		t.reading.fail(file.errorf(`the scenario sweeps %s, which "" needs but which would replace the files' own; `+
			`run "" apart from the files, or give the whole sweep with --set 'sweep={...}'`, t.label(selector)))
	case sweptOver, chosen.rank < file.rank && (chosen.by == nil || chosen.from.flag == ""):
		why := because("beside a file that brings its own", false, file)
		t.void(why, selector)
		t.reading.audit.retire(chosen.by, why)
	case file.rank == swept:
		t.reading.audit.contest(chosen, file)
	}
}

// needFile demands the file of the plug-in that a key has chosen.
func (t *table) needFile(selector string) {
	if t.get("file").isEmpty() {
		t.failf(selector, "is %q, but %s.file is missing", t.get(selector).word(), t.table)
	}
}

// file binds the keys of a file if the table names one, and reports whether it does.
func (t *table) file(target any) bool {
	if file := t.get("file"); file.isEmpty() {
		t.leaveKeys(because("without "+t.table+".file", false, file), target)
		return false
	}
	t.bind(target)
	t.check(target)
	return true
}
