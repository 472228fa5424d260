// Outside is softhit with a policy, a movement model and a serving model of its
// own. It uses only what any other module can import.
package main

import (
	"context"
	"errors"
	"log"
	"math/rand/v2"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios"
)

// Pinned holds one content in every cell.
type Pinned struct {
	Content int `key:"content" help:"the number of the content to hold"`
}

func (p Pinned) Place(_ context.Context, problem *caching.Problem, _ rand.Source) (caching.Placement, error) {
	placement := make(caching.Placement, len(problem.Cells))
	for j := range placement {
		placement[j] = []int32{int32(p.Content)}
	}
	return placement, nil
}

// Shuttle goes to and fro along the middle of the area.
type Shuttle struct {
	Speed float64 `key:"speed" unit:"speed" above:"0" help:"metres a second"`
}

func (s Shuttle) Path(area mobility.Area, _ int, _ rand.Source) mobility.Path {
	crossing := area.Width / s.Speed
	return &shuttling{mobility.Leg{End: crossing, From: r2.Point{Y: area.Height / 2}, Velocity: r2.Point{X: s.Speed}}}
}

type shuttling struct{ next mobility.Leg }

func (s *shuttling) Next() (mobility.Leg, bool) {
	leg := s.next
	s.next = mobility.Leg{Start: leg.End, End: 2*leg.End - leg.Start, From: leg.At(leg.End), Velocity: leg.Velocity.Mul(-1)}
	return leg, true
}

// Picky takes the best substitute for sure, if it is good enough.
type Picky struct {
	Threshold float64 `key:"threshold" max:"1" help:"the lowest utility that is taken"`
}

func (p Picky) Serve(round recommender.Round, _ rand.Source) (int32, float64, bool) {
	if fresh := round.Offers[round.Fresh:]; p.Value(fresh) > 0 {
		return fresh[0].Content, 1, true
	}
	return 0, 0, false
}

// Value lets the planner optimise for Picky, and gives the column `expected`.
func (p Picky) Value(offers []recommender.Offer) float64 {
	if len(offers) > 0 && offers[0].Utility >= p.Threshold {
		return 1
	}
	return 0
}

func main() {
	registry := scenarios.NewRegistry()
	if err := errors.Join(
		registry.AddPolicy("pinned", "one content everywhere", func() caching.Policy { return &Pinned{} }),
		registry.AddModel("shuttle", "to and fro", func() mobility.Model { return &Shuttle{Speed: 1} }),
		registry.AddServing("picky", "only good substitutes", func() recommender.Serving { return &Picky{Threshold: 0.5} }),
	); err != nil {
		log.Fatal(err)
	}
	cmd.Main(registry)
}
