package planner

import (
	"context"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
)

// knownCoverage is each cohort's coverage as the planner knows it.
func (w *World) knownCoverage(ctx context.Context, k Knowledge, seen History) ([]*mobility.Coverage, error) {
	v := View{From: seen.From, To: seen.To, Nearest: k.Nearest, Patience: w.Patience}
	switch k.Coverage {
	case "analytic":
		return w.sameWithinGroups(func(g int) mobility.Coverage { return w.analyticCoverage(g, k.Nearest) }), nil
	case "uniform":
		return w.sameWithinGroups(func(int) mobility.Coverage { return w.uniformCoverage() }), nil
	case "snapshot":
		at := seen.To
		if seen.Hindsight {
			at = seen.From
		}
		v = View{From: at, To: at + 1, Nearest: k.Nearest, Frozen: true}
	default:
		if v.Patience > 0 && !seen.Hindsight {
			// A survey cannot tell which cells its last requests would have met.
			v.Horizon, v.To = v.To, max(v.To-v.Patience, (v.From+v.To)/2)
		}
	}
	if seen.Survey != nil {
		return seen.Survey.Measure(ctx, v)
	}
	return w.Measure(ctx, v)
}

// sameWithinGroups gives each cohort the coverage that is assumed of its group, whose one
// row stands for all its users.
func (w *World) sameWithinGroups(ofGroup func(g int) mobility.Coverage) []*mobility.Coverage {
	coverage := make([]*mobility.Coverage, len(w.Cohorts))
	var group mobility.Coverage
	for i, c := range w.Cohorts {
		if i == 0 || c.Group != w.Cohorts[i-1].Group {
			group = ofGroup(c.Group)
		}
		row := group.Rows[0]
		row.User, row.Present = c.Users.First, float64(c.Users.Count)
		coverage[i] = &mobility.Coverage{Present: row.Present, Sets: group.Sets, Rows: []mobility.Row{row}}
	}
	return coverage
}

func (w *World) analyticCoverage(g int, nearest bool) mobility.Coverage {
	spread := w.Spread(g)
	sets := analytic.Sets(w.Field, spread, nearest)
	var row mobility.Row
	row.Cells, row.Q = marginals(sets)
	if !nearest {
		for i, j := range row.Cells {
			row.Q[i] = min(1, spread.Q(w.Field.Cells()[j]))
		}
	}
	return mobility.Coverage{Sets: sets, Rows: []mobility.Row{row}}
}

// uniformCoverage gives every cell the mean of πr²/area. One q says nothing of
// overlaps, so its sets only weigh the cells.
func (w *World) uniformCoverage() mobility.Coverage {
	cells, q := w.Field.Cells(), 0.0
	for _, c := range cells {
		q += analytic.Spread{Area: w.Area}.UniformQ(c) / float64(len(cells))
	}
	row := mobility.Row{Cells: make([]int32, len(cells)), Q: slices.Repeat([]float64{min(1, q)}, len(cells))}
	sets := make([]mobility.Set, len(cells))
	for j := range cells {
		row.Cells[j] = int32(j)
		sets[j] = mobility.Set{Cells: row.Cells[j : j+1], Share: 1 / float64(len(cells))}
	}
	return mobility.Coverage{Sets: sets, Rows: []mobility.Row{row}}
}

// Visited is the rectangle round all that a planner has seen of a group's paths, less
// the positions outside plausible, which are strays.
func Visited(area mobility.Area, users mobility.Group, seen History, plausible r2.Rect) r2.Rect {
	visited, plausible := r2.EmptyRect(), plausible.ExpandedByMargin(1e-3) // for rounding
	for user := range users.Count {
		path := users.Path(area, users.First+user)
		for leg, ok := path.Next(); ok && leg.Start < seen.To; leg, ok = path.Next() {
			for _, p := range [...]r2.Point{leg.At(max(leg.Start, seen.From)), leg.At(min(leg.End, seen.To))} {
				if leg.End > seen.From && plausible.ContainsPoint(p) {
					visited = visited.AddPoint(p)
				}
			}
		}
	}
	return visited
}
