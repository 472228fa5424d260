package sim

import "slices"

// A reachCache works out what one user reaches at this instant, and no more than is
// asked for: many requests are misses wherever they are made.
type reachCache struct {
	user               *user
	hasAll, hasNearest bool
	hasRanked          bool
	// byHandover takes the nearest cell from the last handover. At its very instant two
	// cells are equally near, and a waiting request must look into the new one.
	byHandover   bool
	all, nearest reach
	nearestCell  [1]int32
	ranked       []int32
	distances    []float64
}

func (c *reachCache) moveTo(u *user) {
	c.user, c.hasAll, c.hasNearest, c.hasRanked = u, false, false, false
}

// reachOf is the cells that a scheme reaches, in no stated order.
func (r *Run) reachOf(s *scheme) *reach {
	c, u := &r.reach, r.reach.user
	if !s.Nearest {
		if !c.hasAll {
			c.all.set(u.inRange)
			c.hasAll = true
		}
		return &c.all
	}
	if !c.hasNearest {
		if n := len(u.inRange); c.byHandover && u.nearest != None {
			c.nearestCell[0] = u.nearest
			c.nearest.set(c.nearestCell[:])
		} else if u.placed && n > 1 {
			c.nearestCell[0] = r.plan.Field.Nearest(u.leg.At(r.now), u.inRange)
			c.nearest.set(c.nearestCell[:])
		} else {
			c.nearest.set(u.inRange[max(0, n-1):])
		}
		c.hasNearest = true
	}
	return &c.nearest
}

// rankedReach is reachOf, nearest first.
func (r *Run) rankedReach(s *scheme) []int32 {
	c := &r.reach
	if s.Nearest {
		return r.reachOf(s).cells
	}
	if !c.hasRanked {
		c.ranked, c.hasRanked = r.rank(c.user, c.ranked), true
	}
	return c.ranked
}

// rank lists a user's cells by distance and then by number. Without positions, the
// one entered last comes first.
func (r *Run) rank(u *user, buf []int32) []int32 {
	cells := append(buf[:0], u.inRange...)
	if !u.placed || len(cells) < 2 {
		slices.Reverse(cells)
		return cells
	}
	area, sites, point := r.plan.Field.Area(), r.plan.Field.Cells(), u.leg.At(r.now)
	distances := r.reach.distances[:0]
	for i, j := range cells {
		way := area.Displacement(point, sites[j].Position)
		d := way.Dot(way)
		distances = append(distances, d)
		for ; i > 0 && (d < distances[i-1] || d == distances[i-1] && j < cells[i-1]); i-- {
			cells[i], distances[i] = cells[i-1], distances[i-1]
		}
		cells[i], distances[i] = j, d
	}
	r.reach.distances = distances
	return cells
}
