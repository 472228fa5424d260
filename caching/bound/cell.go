package bound

import (
	"cmp"
	"math"
	"slices"
)

// A cell holds shares of the few contents that the search is trying there.
type cell struct {
	capacity  float64
	weight    float64 // Σ w(G) over the sets with this cell
	items     []item
	shortlist shortlist
	roomPrice float64 // the multiplier of the capacity in the last step
}

type item struct {
	content      int32
	size, price  float64
	held         float64 // x_jn
	extrapolated float64 // where x_jn would be after another step like the last
}

// renew swaps the contents that the cell does not hold for its shortlist.
func (c *cell) renew() {
	c.items = slices.DeleteFunc(c.items, func(it item) bool { return it.held == 0 })
	for _, b := range c.shortlist.candidates {
		c.items = append(c.items, item{content: b.content, size: b.size})
	}
	slices.SortFunc(c.items, func(a, b item) int { return cmp.Or(cmp.Compare(a.content, b.content), cmp.Compare(b.held, a.held)) })
	c.items = slices.CompactFunc(c.items, func(a, b item) bool { return a.content == b.content })
}

// ascend moves the shares towards the contents of higher price, each by a step
// scaled by its maxWorth, and finds the roomPrice at which they fit in the cell.
func (c *cell) ascend(maxWorth []float64, stepSize float64) {
	if len(c.items) == 0 {
		return
	}
	stepSize /= c.weight
	share := func(it *item) (held, slope float64) {
		step := stepSize / maxWorth[it.content]
		held = it.held + step*(it.price-c.roomPrice*it.size)
		if held <= 0 {
			return 0, 0
		}
		if held >= 1 {
			return 1, 0
		}
		return held, step * it.size
	}
	// Newton's method from the last price, kept inside a bracket.
	low, high := 0.0, math.Inf(1)
	for range 60 {
		excess, falls := -c.capacity, 0.0
		for i := range c.items {
			held, slope := share(&c.items[i])
			excess, falls = excess+held*c.items[i].size, falls+slope*c.items[i].size
		}
		if math.Abs(excess) <= 1e-4*c.capacity || excess < 0 && c.roomPrice == 0 {
			break
		}
		if excess > 0 {
			low = c.roomPrice
		} else {
			high = c.roomPrice
		}
		if c.roomPrice = max(0, c.roomPrice+excess/falls); c.roomPrice >= high || c.roomPrice <= low && low > 0 {
			c.roomPrice = min((low+high)/2, 2*low+c.weight/c.capacity)
		}
	}
	for i := range c.items {
		it := &c.items[i]
		held, _ := share(it)
		it.held, it.extrapolated, it.price = held, 2*held-it.held, 0
	}
}
