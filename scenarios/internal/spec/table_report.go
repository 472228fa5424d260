package spec

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

var reportTable = tableDecl{
	name: "report", structs: []any{new(withDefaults[Report]())}, changes: changesNothing, optional: true,
	read: single((*reading).readReport),
}

// Report is how figures and tables look. It is zero if the scenario has no such table.
type Report struct {
	Width     printWidth `key:"width" default:"3.5in" help:"of the files in charts/ and tables/"`
	FontSize  float64    `key:"font_size" default:"8" min:"4" max:"48" help:"of their text, in points"`
	Labels    labels     `key:"labels" help:"your own words for swept keys, swept words, schemes and metrics, as {\"ExactSCH*\" = \"Ours\"}"`
	LogAxes   nameList   `key:"log_axes" help:"the swept keys and metrics that get a log axis; if left out, keys whose values span decades"`
	MapScheme string     `key:"map_scheme" help:"the scheme whose misses and load are mapped; the best if left out"`
}

// A chart needs so many times its font size for its labels and some data.
const leastWidthInEms = 20

func (r *reading) readReport(t *table) {
	report := &r.s.Report
	*report = withDefaults[Report]()
	t.bind(report)
	if least := leastWidthInEms * report.FontSize; report.Width.points < least {
		key := "width"
		if t.get(key) == nil {
			key = "font_size"
		}
		t.failf(key, `leaves no room for a chart: text of %g pt needs a width of "%gpt" or more; raise width or lower font_size`, report.FontSize, least)
	}
}

// A printWidth is a length on paper.
type printWidth struct {
	points  float64
	written string
}

func (w *printWidth) Read(n *tomltree.Node) error {
	for name, points := range map[string]float64{"in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pt": 1} {
		number, hasUnit := strings.CutSuffix(strings.TrimSpace(n.Text), name)
		if x, err := strconv.ParseFloat(strings.TrimSpace(number), 64); hasUnit && err == nil && x > 0 && x*points <= 50*72 {
			*w = printWidth{x * points, strconv.FormatFloat(x, 'f', -1, 64) + name}
			return nil
		}
	}
	return fmt.Errorf(`must be a length with its unit, such as "3.5in", "8.9cm", "89mm" or "252pt", and at most "50in", not %s`, n.Brief())
}

func (w *printWidth) Node() *tomltree.Node { return tomltree.NewString(w.written) }
func (*printWidth) Takes() string          { return "length in in, cm, mm or pt" }

// labels are texts by name. A name with dots may stand without quotes.
type labels map[string]string

func (l *labels) Read(n *tomltree.Node) error {
	if n.Kind != tomltree.Table {
		return fmt.Errorf(`must be a table, as { "cells.capacity" = "Cache size" }, not %s`, n.Brief())
	}
	*l = labels{}
	return l.add("", n)
}

func (l labels) add(name string, n *tomltree.Node) (err error) {
	if n.Kind == tomltree.Table {
		for _, entry := range n.Entries {
			if err := l.add(join(name, entry.Key), entry.Value); err != nil {
				return err
			}
		}
		return nil
	}
	if l[name], err = keys.Text(n); err != nil {
		return fmt.Errorf("(%q) %w; a label with a backslash goes in single quotes", tomltree.Shorten(name), err)
	} else if strings.TrimSpace(l[name]) == "" {
		return fmt.Errorf("(%q) is empty; give a label, or leave the name out", tomltree.Shorten(name))
	}
	return nil
}

func (l *labels) Node() *tomltree.Node {
	if len(*l) == 0 {
		return nil
	}
	n := tomltree.NewTable()
	for _, name := range slices.Sorted(maps.Keys(*l)) {
		n.Entries = append(n.Entries, tomltree.Entry{Key: name, Value: tomltree.NewString((*l)[name])})
	}
	return n
}

func (*labels) Takes() string { return "table of text" }

// A nameList is nil if unset, which differs from empty.
type nameList []string

func (l *nameList) Read(n *tomltree.Node) error {
	items := n.Items
	if n.Kind != tomltree.List {
		items = []*tomltree.Node{n}
	}
	*l = nameList{}
	for _, item := range items {
		if item.Kind != tomltree.String {
			return fmt.Errorf(`must be a list of names, as ["cells.capacity", "backhaul"], not %s`, n.Brief())
		}
		*l = append(*l, item.Text)
	}
	return nil
}

func (l *nameList) Node() *tomltree.Node {
	if *l == nil {
		return nil
	}
	n := tomltree.NewList()
	for _, name := range *l {
		n.Items = append(n.Items, tomltree.NewString(name))
	}
	return n
}

func (*nameList) Takes() string { return "list of text" }
