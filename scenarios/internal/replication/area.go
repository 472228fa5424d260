package replication

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// areaRect is where cells and users are drawn.
func (set *setting) areaRect() r2.Rect {
	return r2.RectFromPoints(set.corner, set.corner.Add(r2.Point{X: set.Area.Width, Y: set.Area.Height}))
}

// fitArea takes the area from the files, if the scenario gives none and they lie
// well outside the default. users holds the movement that comes from files.
func (set *setting) fitArea(users r2.Rect) {
	data := users
	if set.sites != nil {
		data = data.Union(set.sites.Bounds(set.projection))
	}
	margin := r2.Point{X: set.Area.Width, Y: set.Area.Height}.Mul(0.25)
	if !set.DrawsInArea() || set.contacts != nil || set.Area.Torus || set.areaRect().Expanded(margin).Contains(data) {
		return
	}
	if !set.AreaFromFiles {
		if set.Cells.Layout != nil && !set.areaRect().Expanded(margin).Contains(users) {
			set.in.warnOf(fmt.Sprintf("the cells are drawn in [area], %s, but the users of the files move in %s; leave out area.width and area.height to take the area from them",
				describeRect(set.areaRect()), describeRect(users)))
		}
		return
	}
	data = data.ExpandedByMargin(set.Cells.Range.Mean())
	set.fitted, set.corner, set.Area.Width, set.Area.Height = true, data.Lo(), data.X.Length(), data.Y.Length()
	set.in.warnOf(fmt.Sprintf("[area] is not given and the files lie well outside its default, so it is taken from them: %s; area.width and area.height overrule that", describeRect(data)))
	for g, group := range set.Users {
		if group.IsDrawn() {
			set.models[g] = movedModel{set.models[g], set.corner}
		}
	}
}

func describeRect(r r2.Rect) string {
	return fmt.Sprintf("%.0f m by %.0f m from x = %.0f, y = %.0f", r.X.Length(), r.Y.Length(), r.X.Lo, r.Y.Lo)
}

// warnOfUnreachableCells counts the given cells whose range lies wholly outside
// the area, if all users keep to that.
func (set *setting) warnOfUnreachableCells() {
	if set.Area.Torus || slices.ContainsFunc(set.Users, func(g spec.Group) bool { return !g.IsDrawn() }) {
		return
	}
	positions, name, area, unreachable := set.Cells.Positions, "cells.positions", set.areaRect(), 0
	if set.sites != nil {
		positions, name = set.sites.Positions(set.projection), set.sites.Name
	}
	for j, p := range positions {
		reach := set.Cells.Range.High
		if set.sites != nil && set.sites.Ranges != nil {
			reach = set.sites.Ranges[j]
		}
		if area.ClampPoint(p).Sub(p).Norm() > reach {
			unreachable++
		}
	}
	if unreachable > 0 && set.fitted {
		set.in.warnOf(fmt.Sprintf("%s: %d of the %d cells can never be met, since the area leaves out positions far from all the rest; correct or remove their rows", name, unreachable, len(positions)))
	} else if unreachable > 0 {
		set.in.warnOf(fmt.Sprintf("%s: %d of the %d cells can never be met, since the users keep to the area, %s; enlarge it with area.width and area.height, or leave those out",
			name, unreachable, len(positions), describeRect(area)))
	}
}

// standInArea is the rectangle that formulas take for the area, given where real users go
// and whether others are drawn in the area itself. It is the zero Rect if the area will do.
func (set *setting) standInArea(bounds r2.Rect, drawn bool) r2.Rect {
	if set.fitted {
		return set.areaRect()
	}
	if bounds.IsEmpty() || set.Area.Torus {
		return r2.Rect{}
	}
	if drawn {
		bounds = bounds.Union(set.areaRect())
	}
	// Users on one line, or at one spot, still need an area for the formulas.
	short := r2.Point{X: max(0, set.Cells.Range.High-bounds.X.Length()), Y: max(0, set.Cells.Range.High-bounds.Y.Length())}
	return bounds.Expanded(short.Mul(0.5))
}

// region is where formulas take the users to be, given the rectangle that stands in for the area.
func (set *setting) region(bounds r2.Rect) analytic.Spread {
	if bounds == (r2.Rect{}) {
		return analytic.Spread{Area: set.Area}
	}
	return analytic.Within(bounds)
}

// ground is the area that formulas take the users to be spread over.
func (set *setting) ground() mobility.Area { return set.region(set.bounds).Area }

// A movedModel is a model in an area whose corner is not at (0, 0).
type movedModel struct {
	model  mobility.Model
	corner r2.Point
}

func (m movedModel) Path(area mobility.Area, user int, src rand.Source) mobility.Path {
	return movedPath{m.model.Path(area, user, src), m.corner}
}

func (m movedModel) Origin() r2.Point                     { return m.corner }
func (m movedModel) LegRate(area mobility.Area) float64   { return legRate(m.model, area) }
func (m movedModel) MeanSpeed(area mobility.Area) float64 { return meanSpeed(m.model, area) }

func (m movedModel) Density(area mobility.Area) func(r2.Point) float64 {
	spread, _ := analytic.Stationary(area, m.model)
	return spread.Density
}

type movedPath struct {
	path   mobility.Path
	corner r2.Point
}

func (p movedPath) Next() (mobility.Leg, bool) {
	leg, ok := p.path.Next()
	leg.From = leg.From.Add(p.corner)
	return leg, ok
}
