package caching_test

import (
	"math/rand/v2"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// A randomField is random waypoint users among random cells of range 200.
type randomField struct {
	side         float64
	cells, users int
	seconds      float64 // 0 for static users
	sampled      int     // the users whose q_ij is kept; 0 for all
	nearest      bool
	seed         uint64
}

var defaultField = randomField{side: 1000, cells: 20, users: 50, seconds: 24 * 3600}

func (w randomField) problem(t testing.TB, catalog *recommender.Catalog, capacity float64) *caching.Problem {
	t.Helper()
	area := mobility.Area{Width: w.side, Height: w.side}
	src := rand.NewPCG(w.seed, 2)
	cells := make([]mobility.Cell, w.cells)
	for j := range cells {
		cells[j] = mobility.Cell{Position: area.RandomPoint(src), Range: 200}
	}
	group := mobility.Group{Model: mobility.RandomWaypoint{Speed: mobility.Range{Low: 0.5, High: 1.5}}, Count: w.users, Seed: w.seed}
	if w.seconds == 0 {
		group.Model = mobility.Static{}
	}
	coverage, err := mobility.NewField(area, cells).Measure(t.Context(), group, mobility.Survey{
		To: max(1, w.seconds), Nearest: w.nearest, Workers: 1,
		KeepRow: func(user int) bool { return w.sampled == 0 || user < w.sampled },
	})
	if err != nil {
		t.Fatal(err)
	}
	var users []caching.User
	for _, row := range coverage.Rows {
		users = append(users, caching.User{Weight: 1 / float64(len(coverage.Rows)), Cells: row.Cells, Q: row.Q})
	}
	p := fieldOf(catalog, w.cells, capacity, coverage.Sets, users)
	p.Area, p.Cells = area, cells
	return p
}

// synthetic is a Zipf 0.8 catalog with random relations.
func synthetic(t testing.TB, contents int, degree, utility float64) *recommender.Catalog {
	t.Helper()
	model := recommender.Random{Links: recommender.Links{Degree: degree, Utility: utility}}
	relations, err := model.Relate(contents, rand.NewPCG(1, 3))
	if err != nil {
		t.Fatal(err)
	}
	return &recommender.Catalog{Popularity: recommender.Zipf{Exponent: 0.8}.Weights(contents, nil), Relations: relations}
}
