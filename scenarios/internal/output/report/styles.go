package report

import (
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
)

// styles gives a scheme the same look in every chart, unless there are too many,
// and lets a preset keep its own under the user's label.
func (s *study) styles(labels []string) []chart.Style {
	all := labels
	if len(s.schemes) <= chart.Distinct && !slices.ContainsFunc(labels, func(label string) bool { return !slices.Contains(s.schemes, label) }) {
		all = s.schemes
	}
	names, places := make([]string, len(all)), make([]int, len(labels))
	for i, label := range all {
		names[i] = s.schemeName(label)
	}
	for i, label := range labels {
		places[i] = slices.Index(all, label)
	}
	return pick(styles(names), places)
}

// styles tells schemes apart. A preset looks the same in every report: X, XSCH
// and XSCH* share a colour and a shape for X, and a fill and dashes for the
// ending. Other schemes take the colours that are left.
func styles(names []string) []chart.Style {
	all, free := make([]chart.Style, len(names)), sequence(chart.Colours)
	var others []int
	for i, name := range names {
		if style, ok := presetStyle(name); ok {
			all[i], free = style, slices.DeleteFunc(free, func(colour int) bool { return colour == style.Colour })
		} else {
			others = append(others, i)
		}
	}
	for n, i := range others {
		all[i] = chart.Nth(n)
		all[i].Colour = free[n%len(free)]
	}
	return all
}

func presetStyle(name string) (chart.Style, bool) {
	for colour, family := range []string{"Single", "Femto", "Exact"} {
		if step := slices.Index([]string{family + "SCH*", family + "SCH", family}, name); step >= 0 {
			return chart.Style{Colour: colour, Shape: colour + 4*[...]int{0, 2, 1}[step], Dashes: step}, true
		}
	}
	return chart.Style{}, false
}
