package sim

import "slices"

// A reachCache works out what one user reaches at this instant, and no more than is
// asked for: many requests are misses wherever they are made.
type reachCache struct {
	asked              float64 // when the request was made
	user               *user
	hasAll, hasNearest bool
	hasRanked          bool
	all, nearest       reach
	nearestCell        [1]int32
	distances          []float64
}

func (c *reachCache) moveTo(u *user, asked float64) {
	c.user, c.asked, c.hasAll, c.hasNearest, c.hasRanked = u, asked, false, false, false
}

// inRange lists a user's cells, reusing buf. A request that does not wait needs no
// crossings: if its user has a position, the field says what is in range there.
func (r *Run) inRange(u *user, buf []int32) []int32 {
	if u.placed && u.present && r.plan.Patience == 0 {
		return r.plan.Field.InRange(u.leg.At(r.now), buf)
	}
	return append(buf[:0], u.inRange...)
}

// reachOf is the cells that a scheme reaches, in no stated order.
func (r *Run) reachOf(s *scheme) *reach {
	c, u := &r.reach, r.reach.user
	if r.plan.Dwell > 0 {
		return r.reachByStays(s)
	}
	if !c.hasAll {
		c.all.set(r.inRange(u, c.all.cells))
		c.hasAll = true
	}
	if !s.Nearest {
		return &c.all
	}
	if !c.hasNearest {
		if n := len(c.all.cells); r.plan.Patience > 0 && u.nearest != None {
			c.nearestCell[0] = u.nearest // at a handover two are equally near, and a waiting request must see the new one
			c.nearest.set(c.nearestCell[:])
		} else if u.placed && n > 1 {
			c.nearestCell[0] = r.plan.Field.Nearest(u.leg.At(r.now), c.all.cells)
			c.nearest.set(c.nearestCell[:])
		} else if u.placed || n == 0 {
			c.nearest.set(c.all.cells)
		} else {
			c.nearest.set(u.inRange[n-1:])
		}
		c.hasNearest = true
	}
	return &c.nearest
}

// reachByStays is reachOf under a dwell.
func (r *Run) reachByStays(s *scheme) *reach {
	c, u := &r.reach, r.reach.user
	complete := func(since float64) bool { return max(since, c.asked)+r.plan.Dwell <= r.now }
	if s.Nearest {
		c.nearestCell[0] = u.nearest
		c.nearest.set(c.nearestCell[:])
		if u.nearest == None || !complete(u.nearestSince) {
			c.nearest.set(nil)
		}
		return &c.nearest
	}
	if !c.hasAll {
		cells := c.all.cells[:0]
		for i := 0; i < len(u.inRange) && complete(u.entered[i]); i++ {
			cells = append(cells, u.inRange[i])
		}
		c.all.set(cells)
		c.hasAll = true
	}
	return &c.all
}

// rankedReach is reachOf, nearest first.
func (r *Run) rankedReach(s *scheme) []int32 {
	c, cells := &r.reach, r.reachOf(s).cells
	if !s.Nearest && !c.hasRanked {
		c.hasRanked = true
		r.rank(c.user, cells)
	}
	return cells
}

// rank sorts a user's cells by distance and then by number. Without positions, the
// one entered last comes first.
func (r *Run) rank(u *user, cells []int32) []int32 {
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
