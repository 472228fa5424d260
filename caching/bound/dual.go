package bound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/recommender"
)

// A dual is the bound's formula for one batch of pools, with its multipliers.
type dual struct {
	rule    rule
	catalog *recommender.Catalog
	groups  []*group
	cells   []cell

	maxWorth []float64 // by content: the most that it is worth to any pool, under any lines
	order    []int32   // the contents worth anything, by that worth over their size, descending

	nonsmooth bool // the bound is far from smooth: some utility below 1 is delivered or cut

	offerCache offerCache
	work       int
}

func newDual(p *caching.Problem, r rule, groups []*group, known caching.Placement) *dual {
	d := &dual{rule: r, catalog: p.Catalog, groups: groups, cells: make([]cell, len(p.Capacities))}
	d.offerCache = offerCache{rule: r, lists: make([][]offer, len(p.Popularity))}
	d.rankContents(len(p.Popularity))
	for _, g := range groups {
		g.levels, g.surplus = make([]float32, len(d.maxWorth)), make([]float32, len(d.maxWorth))
		if r.offers > 0 {
			g.cuts = make([]float32, len(d.maxWorth))
		}
		for _, m := range g.members {
			d.cells[m.cell].weight += g.weight * m.share
		}
	}
	for j := range d.cells {
		c := &d.cells[j]
		c.capacity = p.Capacities[j]
		if p.Catalog.Sizes == nil {
			c.capacity = math.Floor(c.capacity)
		}
		if j < len(known) && c.weight > 0 {
			for _, n := range known[j] {
				if d.maxWorth[n] > 0 {
					c.items = append(c.items, item{content: n, size: d.catalog.Size(n), held: 1, extrapolated: 1})
				}
			}
		}
	}
	return d
}

func (d *dual) rankContents(contents int) {
	d.maxWorth = make([]float64, contents)
	for i, g := range d.groups {
		if i > 0 && g.pool == d.groups[i-1].pool {
			continue
		}
		profile := &g.pool.profile
		for n := range int32(contents) {
			worth, row := profile.Popularity[n], profile.Relations.StandsInFor(n)
			for i, k := range row.Contents {
				u := profile.Utility(k, n, row.Utilities[i]) / d.rule.maxUtility
				worth += profile.Popularity[k] * u
				d.nonsmooth = d.nonsmooth || u < 1 && (!d.rule.smooth || d.rule.offers > 0)
			}
			d.maxWorth[n] = max(d.maxWorth[n], worth)
		}
	}
	for n, worth := range d.maxWorth {
		if worth > 0 {
			d.order = append(d.order, int32(n))
		}
	}
	slices.SortFunc(d.order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(d.density(b), d.density(a)), cmp.Compare(a, b))
	})
}

func (d *dual) density(n int32) float64 { return d.maxWorth[n] / d.catalog.Size(n) }

// worth is c_Gn.
func (d *dual) worth(g *group, n int32) float64 {
	offers, sum := d.offerCache.of(g.pool, n), 0.0
	d.work += len(offers)
	if g.cuts != nil {
		return d.cutWorth(g, offers)
	}
	lines, levels := d.rule.lines, g.levels
	for i := range offers {
		o := &offers[i]
		sum += o.demand * lines.at(levels[o.requested]).worth(o)
	}
	return sum
}

// blockSize is how many contents evaluate prices at once, while a group's lines are
// in the processor's cache.
const blockSize = 32

// evaluate is the bound for the present multipliers: all that its validity rests
// on. It leaves each cell's best contents in its shortlist.
func (d *dual) evaluate(ctx context.Context) (float64, error) {
	bound := 0.0
	for _, g := range d.groups {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		bound += g.weight * d.constant(g)
	}
	for j := range d.cells {
		d.cells[j].shortlist.reset(d.cells[j].capacity)
	}
	prices := make([][blockSize]float64, len(d.cells))
	for contents := range slices.Chunk(d.order, blockSize) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if !d.price(contents, prices) {
			break
		}
		for j := range d.cells {
			for i, n := range contents {
				d.cells[j].shortlist.consider(n, d.catalog.Size(n), prices[j][i])
			}
		}
	}
	for j := range d.cells {
		bound += d.cells[j].shortlist.knapsack()
	}
	return bound, nil
}

// constant is Σ_k p_k·a_Gk + Σ_n s_Gn·c_Gn.
func (d *dual) constant(g *group) float64 {
	sum := 0.0
	for k, p := range g.pool.profile.Popularity {
		sum += p * d.rule.lines.at(g.levels[k]).base
		if s := g.surplus[k]; s > 0 {
			sum += float64(s) * d.worth(g, int32(k))
		}
	}
	for k, cut := range g.cuts {
		sum += g.pool.profile.Popularity[k] * float64(d.rule.offers) * float64(cut)
	}
	d.work += len(g.levels)
	return sum
}

// price sets what a block of contents is worth to each cell. It leaves 0 where
// the block, and so all later ones, cannot reach the cell's shortlist, and
// returns false if that is so for all cells.
func (d *dual) price(contents []int32, prices [][blockSize]float64) (open bool) {
	clear(prices)
	d.offerCache.forget()
	density := d.density(contents[0])
	isOpen := func(m member) bool { c := &d.cells[m.cell]; return c.weight*density > c.shortlist.floor }
	for _, g := range d.groups {
		if !slices.ContainsFunc(g.members, isOpen) {
			continue
		}
		open = true
		var worths [blockSize]float64
		for i, n := range contents {
			worths[i] = g.weight * (1 - float64(g.surplus[n])) * d.worth(g, n)
		}
		for _, m := range g.members {
			if row := &prices[m.cell]; isOpen(m) {
				for i := range row {
					row[i] += m.share * worths[i]
				}
				d.work += blockSize
			}
		}
	}
	return open
}

// An offerCache remembers the offers of the contents that one pool was lately asked about.
type offerCache struct {
	rule   rule
	pool   *pool
	lists  [][]offer // by content
	listed []int32
	buffer []offer
}

func (c *offerCache) of(p *pool, n int32) []offer {
	if p != c.pool {
		c.forget()
		c.pool = p
	}
	if c.lists[n] == nil {
		start := len(c.buffer)
		c.buffer = c.rule.appendOffers(c.buffer, &p.profile, n)
		c.lists[n], c.listed = c.buffer[start:], append(c.listed, n)
	}
	return c.lists[n]
}

func (c *offerCache) forget() {
	for _, n := range c.listed {
		c.lists[n] = nil
	}
	c.listed, c.buffer = c.listed[:0], c.buffer[:0]
}
