package spec

import (
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// An implication is a key whose presence chooses a plug-in.
type implication struct{ key, word string }

// inferPlugin lets a file or positions choose a plug-in, unless the selector has
// as high a rank. It returns the settings that it considered.
func (t *table) inferPlugin(f *pluginSet, implications []implication) (causes []*setting) {
	chosen := t.get(f.selector)
	var strongest *setting
	var word string
	for _, i := range implications {
		s := t.get(i.key)
		causes = append(causes, s)
		if s.isEmpty() || s.by != nil && s.by.impliesNothing && !f.uses(chosen.word(), s.key) {
			continue
		}
		if strongest == nil || s.rank > strongest.rank || s.rank == strongest.rank && f.uses(chosen.word(), s.key) {
			strongest, word = s, i.word
		}
	}
	t.reading.usage.recordConflict(append(causes, chosen)...)
	if strongest != nil && !f.uses(chosen.word(), strongest.key) && (chosen == nil || strongest.rank > chosen.rank || t.isCommonDefault(chosen)) {
		t.disable(because(fmt.Sprintf("beside %s, which implies %q", t.label(strongest.key), word), true, strongest), f.selector)
		t.imply(f.selector, tomltree.NewString(word), strongest)
	}
	return causes
}

// choose makes the named plug-in and binds its keys. Those of the others have no
// meaning, and the table's own keys that it ignores are reset.
// After an error it returns nil.
func (t *table) choose(f *pluginSet, name string, lenient bool, causes ...*setting) any {
	p := f.find(name)
	if p == nil {
		t.failf(f.selector, "%v", keys.NotAmong(name, f.names()))
	}
	if t.reading.err != nil {
		return nil
	}
	why := &reason{lenient: lenient, causes: append(slices.Clip(causes), t.get(f.selector)), why: func(key string) string {
		return fmt.Sprintf("for %s %q; it is for %s", f.selector, name, keys.Choices(f.namesUsing(key)))
	}}
	t.reset(why, func(k *keys.Key) bool { return slices.Contains(f.restricted, k) && p.ignores(k) })
	value := p.new()
	t.bindPlugin(p, value)
	t.explainUnused(why, f.declares)
	t.check(value)
	return value
}

// dropChoiceForFile disables the scenario's own choice of a synthetic model, if an
// override has given a file that replaces it.
func (t *table) dropChoiceForFile(selector string, file *setting, hadFile bool) {
	chosen := t.get(selector)
	// Both are swept, but the choice by the scenario, and the file by --set.
	sweptOver := chosen != nil && !hadFile && chosen.rank == swept && file.rank == swept && !isFromFlag(chosen) && isFromFlag(file)
	switch {
	case chosen == nil || hadFile && file.rank == forced:
	case sweptOver && slices.ContainsFunc(file.by.values, func(n *tomltree.Node) bool { return n.Text == "" }):
		t.reading.fail(file.errorf(`the scenario sweeps %s, which "" needs but which would replace the files' own; `+
			`run "" apart from the files, or give the whole sweep with --set 'sweep={...}'`, t.label(selector)))
	case sweptOver, chosen.rank < file.rank && (chosen.by == nil || chosen.from.flag == ""):
		why := because("beside a file that brings its own", false, file)
		t.disable(why, selector)
		t.reading.usage.recordDropped(chosen.by, why)
	case file.rank == swept:
		t.reading.usage.recordConflict(chosen, file)
	}
}

// requireFile fails unless the table names the file that its plug-in needs.
func (t *table) requireFile(selector string) {
	if t.get("file").isEmpty() {
		t.failf(selector, "is %q, but %s.file is missing", t.get(selector).word(), t.table)
	}
}

// bindFile binds the keys of a file if the table names one, and reports whether it does.
func (t *table) bindFile(target any) bool {
	if file := t.get("file"); file.isEmpty() {
		t.explainUnusedKeys(because("without "+t.table+".file", false, file), target)
		return false
	}
	t.bind(target)
	t.check(target)
	return true
}
