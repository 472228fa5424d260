package bound

import (
	"math"
	"slices"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

// A field is 20 cells a km² of range 200 m, with walkers among them.
type field struct {
	cells, users      int
	capacity, seconds float64
	spread            float64 // if above 0, each user is a pool with utilities of its own
}

var defaultField = field{cells: 20, users: 50, capacity: 5, seconds: 24 * 3600}

func (f field) problem(t testing.TB, catalog *recommender.Catalog, serving recommender.Valuer, replication int) *caching.Problem {
	t.Helper()
	seed, side := stream.Root(1, replication), 1000*math.Sqrt(float64(f.cells)/20)
	p := &caching.Problem{
		Area: mobility.Area{Width: side, Height: side}, Capacities: slices.Repeat([]float64{f.capacity}, f.cells),
		Catalog: catalog, Popularity: recommender.Shares(catalog.Popularity), Serving: serving, Objective: caching.Sets,
	}
	for _, site := range (mobility.PoissonFixed{Count: f.cells}).Sites(p.Area, seed.For("cells").Source()) {
		p.Cells = append(p.Cells, mobility.Cell{Position: site, Range: 200})
	}
	walkers := mobility.Group{Model: mobility.RandomWaypoint{Speed: mobility.Range{Low: 0.5, High: 1.5}}, Count: f.users, Seed: uint64(seed)}
	if f.spread > 0 {
		walkers.Count = 1
	}
	for cells := mobility.NewField(p.Area, p.Cells); walkers.First < f.users; walkers.First += walkers.Count {
		coverage, err := cells.Measure(t.Context(), walkers, mobility.Survey{To: f.seconds, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		for i := range coverage.Sets {
			coverage.Sets[i].Share *= float64(walkers.Count) / float64(f.users)
		}
		spread := recommender.Spread{Width: f.spread, Max: 1, Seed: uint64(walkers.First)}
		profile := &recommender.Profile{Popularity: p.Popularity, Relations: catalog.Relations, Spread: spread}
		p.Pools = append(p.Pools, caching.Pool{Profile: profile, Sets: coverage.Sets})
	}
	return p
}

func readCatalog(t testing.TB, name string, minUtility float64) *recommender.Catalog {
	t.Helper()
	data, err := dataset.CatalogFile{File: testenv.Path(t, "data/"+name)}.Read(dataset.RelationsFile{}, dataset.Options{Utility: 1, MinUtility: minUtility})
	if err != nil {
		t.Fatal(err)
	}
	return data.Catalog
}

func zipfCatalog(t testing.TB, contents int, links recommender.Links) *recommender.Catalog {
	t.Helper()
	relations, err := recommender.Random{Links: links}.Relate(contents, stream.Seed(1).Source())
	if err != nil {
		t.Fatal(err)
	}
	return &recommender.Catalog{Popularity: recommender.Zipf{Exponent: 0.8}.Weights(contents, nil), Relations: relations}
}

func place(t testing.TB, policy caching.Policy, p *caching.Problem) caching.Placement {
	t.Helper()
	placement, err := policy.Place(t.Context(), p, stream.Seed(1).Source())
	if err != nil {
		t.Fatal(err)
	}
	return placement
}
