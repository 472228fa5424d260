package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// An axis is one line of a sweep: a key, or several that move together.
type axis struct {
	keys    []*override // each with as many values
	steps   *valueRange // if it is a range; its values are listed once the limit is checked
	stride  int         // points between one value and the next
	lostKey bool        // it has lost a key, so rows may repeat
}

func (x *axis) len() int {
	if x.steps != nil {
		return x.steps.count
	}
	return len(x.keys[0].values)
}

// remove also removes the label, which no longer describes the rows.
func (x *axis) remove(unwanted func(*override) bool) {
	if slices.ContainsFunc(x.keys, unwanted) {
		x.keys, x.lostKey = slices.DeleteFunc(x.keys, func(o *override) bool { return unwanted(o) || o.isLabel() }), true
	}
}

func (a address) isLabel() bool { return a == address{key: result.LabelKey} }

func (x *axis) row(i int) *tomltree.Node {
	if len(x.keys) == 1 {
		return x.keys[0].values[i]
	}
	row := tomltree.NewList()
	for _, o := range x.keys {
		row.Items = append(row.Items, o.values[i])
	}
	return row
}

func (x *axis) dropRepeats() {
	seen, kept := map[string]bool{}, 0
	for i := range x.len() {
		if row := x.row(i).String(); !seen[row] {
			seen[row] = true
			for _, o := range x.keys {
				o.values[kept] = o.values[i]
			}
			kept++
		}
	}
	for _, o := range x.keys {
		o.values = o.values[:kept]
	}
}

func (e *Experiment) readSweep(sweep *tomltree.Node, from *source) error {
	if sweep.Kind != tomltree.Table {
		return from.errorf(sweep.Line, `sweep must be one table, headed [sweep], with lines such as "cells.capacity" = [2, 5, 10]`)
	}
	lines := flatten("", sweep)
	slices.SortStableFunc(lines, func(a, b tomltree.Entry) int { return cmp.Compare(a.Value.Offset, b.Value.Offset) })
	for _, line := range lines {
		if err := e.readAxis(line.Key, line.Value, from); err != nil {
			return err
		}
	}
	return nil
}

// flatten undoes the nesting that TOML makes of dotted keys without quotes.
func flatten(prefix string, table *tomltree.Node) (lines []tomltree.Entry) {
	for _, entry := range table.Entries {
		key, n := join(prefix, entry.Key), entry.Value
		isValue := n.Get("from") != nil || n.Get("to") != nil || n.Get("always") != nil || !slices.ContainsFunc(n.Entries, func(e tomltree.Entry) bool {
			return e.Value.Kind == tomltree.List || e.Value.Kind == tomltree.Table
		}) && !isTable(key)
		if isValue || n.Kind != tomltree.Table {
			lines = append(lines, tomltree.Entry{Key: key, Value: n})
		} else {
			lines = append(lines, flatten(key, n)...)
		}
	}
	return lines
}

// readAxis reads one line of a sweep. One from --set takes the place of the
// line that has its first key.
func (e *Experiment) readAxis(text string, n *tomltree.Node, from *source) error {
	x := &axis{}
	for _, dotted := range e.splitKeys(text) {
		a, err := e.locate(dotted)
		same := func(o *override) bool { return o.address == a }
		switch {
		case e.namesReplacedEntry(dotted, from, err):
			e.warnf("the scenario's sweep over %s is left out, since --set replaced what it names", text)
			return nil
		case err != nil:
			return from.errorf(n.Line, "in the sweep: %v", err)
		case a.key == "name" || a.table == "" && a.key != "seed" && !a.isLabel(), findTable(a.table).changes == changesNothing:
			return from.errorf(n.Line, "%s cannot be swept: it is the same at every point", a)
		case slices.ContainsFunc(x.keys, same), from.flag == "" && slices.ContainsFunc(e.overrides(), same):
			return from.errorf(n.Line, "%s is swept twice", a)
		}
		x.keys = append(x.keys, &override{address: a, rank: swept, from: from, line: n.Line, axis: x})
	}
	if always := n.Get("always"); always != nil && len(n.Entries) == 1 && len(x.keys) == 1 {
		e.force(&override{address: x.keys[0].address, rank: forced, from: from, line: n.Line, values: []*tomltree.Node{always}})
		return nil
	}
	if len(x.keys) == 1 && x.keys[0].isLabel() {
		return from.errorf(n.Line, `label names the rows of other keys, so it shares their line, as in "label,cells.count" = [["sparse", 10], ["dense", 40]]`)
	}
	if err := x.readValues(n); err != nil {
		return from.errorf(n.Line, "the sweep over %s %v", tomltree.Shorten(text), err)
	}
	at := slices.IndexFunc(e.axes, func(old *axis) bool { return old.keys[0].address == x.keys[0].address })
	for _, o := range x.keys {
		e.removeOverrides(o.address)
	}
	if at < 0 || at > len(e.axes) {
		at = len(e.axes)
	}
	e.axes = slices.Insert(e.axes, at, x)
	return nil
}

func (x *axis) readValues(n *tomltree.Node) (err error) {
	switch {
	case n.Kind == tomltree.Table && len(x.keys) == 1:
		x.steps, err = readValueRange(n)
		return err
	case len(n.Items) == 0 && len(x.keys) == 1:
		return fmt.Errorf("must be a list of one or more values, as [2, 5, 10], or a range, as { from = 5, to = 40, step = 5 }, not %s", n.Brief())
	case len(x.keys) == 1:
		x.keys[0].values = slices.Clone(n.Items)
		return nil
	case len(n.Items) == 0:
		return fmt.Errorf("must be a list of rows with a value for each key, as [[10, 300], [40, 150]], not %s", n.Brief())
	}
	for i, row := range n.Items {
		if len(row.Items) != len(x.keys) {
			return fmt.Errorf("needs a list of %d values in each row, one for each key, but row %d is %s", len(x.keys), i+1, row.Brief())
		}
		for j, o := range x.keys {
			o.values = append(o.values, row.Items[j])
		}
	}
	return nil
}

// expandSweep numbers the points, the first axis slowest, and lists the ranges.
func (e *Experiment) expandSweep() error {
	replications := e.replications()
	e.points = 1
	for _, x := range slices.Backward(e.axes) {
		if x.lostKey {
			x.dropRepeats()
		}
		if float64(e.points)*float64(x.len())*replications > limit.Runs {
			return x.keys[0].errorf("the sweep (%s) times %.0f replications is past the limit of %d runs; take fewer values or replications",
				e.shape(), replications, limit.Runs)
		}
		x.stride = e.points
		e.points *= x.len()
	}
	for _, x := range e.axes {
		if x.steps != nil {
			x.keys[0].values, x.steps = x.steps.list(), nil
		}
	}
	return nil
}

// replications reads that key early, so that too large a sweep is refused before
// it is listed. A bad value is refused later, when the first point is read.
func (e *Experiment) replications() float64 {
	count := float64(withDefaults[header]().Replications)
	if s := e.sections[""][0].find("replications"); s != nil {
		count = s.value.Number
	}
	for _, o := range e.forced {
		if o.address == (address{key: "replications"}) {
			count = o.values[0].Number
		}
	}
	if count >= 1 && count <= limit.Runs {
		return count
	}
	return 1
}

func (e *Experiment) shape() string {
	var sizes []string
	for _, x := range e.axes {
		sizes = append(sizes, fmt.Sprintf("%d of %s", x.len(), x.keys[0]))
	}
	return strings.Join(sizes, " × ")
}
