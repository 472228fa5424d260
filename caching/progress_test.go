package caching_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/bound"
)

func TestLongWorkReportsProgressAndStopsAtOnceWhenCancelled(t *testing.T) {
	place := func(policy caching.Policy) func(context.Context, *caching.Problem) error {
		return func(ctx context.Context, p *caching.Problem) error {
			_, err := policy.Place(ctx, p, rand.NewPCG(1, 2))
			return err
		}
	}
	p := randomField{side: 600, cells: 8, users: 5, seconds: 600}.problem(t, synthetic(t, 100, 3, 0.5), 5)
	for name, work := range map[string]func(context.Context, *caching.Problem) error{
		"greedy": place(caching.Greedy{}),
		"anneal": place(caching.Anneal{Steps: 500}),
		"bound": func(ctx context.Context, p *caching.Problem) error {
			_, err := bound.Upper(ctx, p, nil)
			return err
		},
	} {
		var reports []float64
		p.Progress = func(done float64) { reports = append(reports, done) }
		if err := work(t.Context(), p); err != nil || len(reports) < 4 || !slices.IsSorted(reports) || reports[0] < 0 || slices.Max(reports) > 1 {
			t.Fatalf("%s reported %v; error %v", name, reports, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		left := len(reports) * 3 / 4
		p.Progress = func(float64) {
			if left--; left == 0 {
				cancel()
			}
		}
		if err := work(ctx, p); !errors.Is(err, context.Canceled) || left != 0 {
			t.Errorf("%s made %d more reports once cancelled, and returned %v", name, -left, err)
		}
		cancel()
	}
}

func TestValueStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, p := range []*caching.Problem{walk(0.4, 0.2), with(walk(0.4, 0.2), caching.Independent, deliver)} {
		if _, err := p.ValueContext(ctx, caching.Placement{{contentA}, {contentC}}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", p.Objective, err)
		}
	}
}
