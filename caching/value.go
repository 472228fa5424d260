package caching

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/caching/internal/objective"
	"github.com/softhit-sim/softhit/internal/input"
)

// Value is the mean satisfaction of a request under the problem's objective and
// serving model, for a placement with an entry for each cell. It is NaN where no
// formula holds: Independent knows only Hard, Recommend and Deliver.
//
// With limited offers, Eq. 12 is read as it stands: each copy of a content is in
// reach by itself with probability q_ij, and the best few in reach are offered.
func (p *Problem) Value(placement Placement) float64 {
	value, _ := p.ValueContext(context.Background(), placement)
	return value
}

// ValueContext is Value, but gives up once ctx is done. That is its only error.
func (p *Problem) ValueContext(ctx context.Context, placement Placement) (float64, error) {
	model, err := p.model()
	if err != nil {
		return math.NaN(), nil
	}
	return model.Value(ctx, placement)
}

func (p *Problem) model() (*objective.Model, error) {
	if p.Objective != Sets && p.Objective != Independent {
		return nil, input.Errorf("objective %q is unknown; use %q or %q", p.Objective, Sets, Independent)
	}
	setting := objective.Setting{
		Cells:       len(p.Capacities),
		Contents:    len(p.Popularity),
		Independent: p.Objective == Independent,
		Serving:     p.Serving,
		Laws:        p.laws,
	}
	for _, cell := range p.Cells {
		setting.Positions = append(setting.Positions, cell.Position)
	}
	if setting.Copies = floats.Sum(p.Capacities); p.Catalog != nil && p.Catalog.Sizes != nil {
		setting.Copies /= stat.Mean(p.Catalog.Sizes, nil)
	}
	for _, pool := range p.Pools {
		setting.Pools = append(setting.Pools, objective.Pool{Profile: pool.Profile, Views: pool.views(p.Objective)})
	}
	model, ok := objective.New(setting)
	switch {
	case ok:
		return model, nil
	case p.Serving == nil:
		return nil, input.Errorf("the serving model gives no value to plan for; set plan_with_relations = false")
	}
	return nil, input.Errorf("objective %q has a formula only for serving hard, recommend and deliver; "+
		"set objective = %q, or plan_with_relations = false", Independent, Sets)
}

func (pool Pool) views(of Objective) []objective.View {
	if of == Independent {
		views := make([]objective.View, len(pool.Users))
		for i, user := range pool.Users {
			views[i] = objective.View(user)
		}
		return views
	}
	views := make([]objective.View, len(pool.Sets))
	for i, set := range pool.Sets {
		views[i] = objective.View{Weight: set.Share, Cells: set.Cells}
	}
	return views
}
