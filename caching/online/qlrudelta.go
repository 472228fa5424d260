package online

import (
	"math/rand/v2"

	"github.com/softhit-sim/softhit/recommender"
)

// QLRUDelta is our reading of qLRU-Δ. Each copy in reach is refreshed with the
// probability that equals what the request would lose without it. Each cell in reach
// then inserts the requested content with probability Q × what the request would gain.
type QLRUDelta struct {
	// Q is 0.1 by default. A smaller one learns more slowly, and ends nearer the optimum.
	Q float64 `key:"q" above:"0" max:"1" help:"the probability of an insertion that would gain a whole hit"`
}

// Supports needs a recommender.Valuer.
func (QLRUDelta) Supports(serving recommender.Serving, _ bool) error { return needValuer(serving) }

// NewLearner starts one run.
func (p QLRUDelta) NewLearner(setting Setting, src rand.Source) (Learner, error) {
	m, err := newMarginals(setting, src)
	if err != nil {
		return nil, err
	}
	l := &qlruDeltaLearner{marginals: m, q: p.Q, orders: make([]lruCache, m.caches.NumCells())}
	for cell := range l.orders {
		l.orders[cell].evictionQueue = newEvictionQueue(m.caches.Capacity(int32(cell)))
	}
	return l, nil
}

type qlruDeltaLearner struct {
	marginals
	q      float64
	orders []lruCache // each cell's contents, in order of eviction
}

func (l *qlruDeltaLearner) Observe(r *Request) error {
	l.evaluate(r)
	for _, loss := range l.losses {
		if l.random.Float64() < loss.value {
			l.orders[loss.cell].Refresh(loss.content)
		}
	}
	for _, cell := range r.Met {
		if l.random.Float64() < l.q*(1-l.value) {
			if err := l.insert(cell, r.Content); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *qlruDeltaLearner) insert(cell, content int32) error {
	order, size := &l.orders[cell], l.caches.Size(content)
	if size > l.caches.Capacity(cell) {
		return nil
	}
	for !l.caches.Fits(cell, content) {
		l.caches.Evict(cell, order.entries[order.first()].content)
		order.evict(order.first())
	}
	order.link(order.newEntry(content, size), order.last())
	return l.caches.Insert(cell, content)
}
