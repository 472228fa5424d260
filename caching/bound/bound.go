// Package bound owns the upper bound on what any placement achieves under the
// Sets objective, which says how far from optimal a given placement can be.
//
// The bound is a Lagrangian dual. Put a line above the value of a request for
// content k in coverage set G, as a function of the contents R within reach:
//
//	value(R) <= a_Gk + Σ_{n in R} b_Gk(u_kn),   with u_kk = 1.
//
// Then c_Gn = Σ_k p_k·b_Gk(u_kn) is what n is worth in G. It counts once however
// many cells of G hold it, and for any s_Gn in [0, 1],
//
//	[n in R] <= s_Gn + (1 - s_Gn)·Σ_{j in G} x_jn.
//
// What is left is linear in x, and falls apart into one knapsack a cell:
//
//	f <= Σ_G w(G)·(Σ_k p_k·a_Gk + Σ_n s_Gn·c_Gn) + Σ_j knapsack_j(Σ_{G with j} w(G)·(1 - s_Gn)·c_Gn).
//
// This holds whatever lines and s are chosen. The search for good ones decides
// only how tight the bound is, never whether it is valid.
package bound

import (
	"context"
	"errors"

	"github.com/softhit-sim/softhit/caching"
)

// ErrNoBound is the answer for a serving model other than Hard, Recommend and
// Deliver: its Value alone does not say how to bound it.
var ErrNoBound = errors.New("an upper bound is known only for serving hard, recommend and deliver")

// rounding is added to the bound, as a share of it, to cover the error of its sums.
const rounding = 1e-9

// Upper returns a value of the Sets objective that no placement within the
// capacities exceeds, whatever p.Objective is. The search starts from known,
// which may be nil, and stops by counting its work, so the result is reproducible.
func Upper(ctx context.Context, p *caching.Problem, known caching.Placement) (float64, error) {
	return upper(ctx, p, known, defaultBudget)
}

func upper(ctx context.Context, p *caching.Problem, known caching.Placement, b budget) (float64, error) {
	rule, ok := ruleOf(p.Serving)
	if !ok {
		return 0, ErrNoBound
	}
	// Batches of pools are bounded apart, as if each could have its own placement.
	batches, sum := b.batches(poolsOf(p, rule)), 0.0
	for i, pools := range batches {
		progress := func(done float64) {
			if p.Progress != nil {
				p.Progress((float64(i) + done) / float64(len(batches)))
			}
		}
		value, err := newDual(p, rule, b.groups(ctx, pools, len(p.Capacities)), known).minimise(ctx, b.work/len(batches), progress)
		if err != nil {
			return 0, err
		}
		sum += value
	}
	return sum * (1 + rounding), nil
}
