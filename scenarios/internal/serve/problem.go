package serve

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/planner"
	"github.com/softhit-sim/softhit/internal/setmix"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// A problem is what a planner knows. The caller gets its heading at once, and asks for
// the tables that it needs: relations can run to millions.
type problem struct {
	Type        string    `json:"type"`
	Scheme      string    `json:"scheme"`
	Point       int       `json:"point"`
	Replication int       `json:"replication"`
	Seed        uint32    `json:"seed"`
	Capacities  []float64 `json:"capacities"`
	Pools       int       `json:"pools"`

	known *caching.Problem
}

// An askedPolicy is an external scheme's policy in one run.
type askedPolicy struct {
	session            *session
	scheme             string
	point, replication int
}

func (a *askedPolicy) describe(kind string, p *caching.Problem, src rand.Source) *problem {
	return &problem{kind, a.scheme, a.point, a.replication, uint32(src.Uint64()), p.Capacities, len(p.Pools), p}
}

// Place asks the caller.
func (a *askedPolicy) Place(ctx context.Context, known *caching.Problem, src rand.Source) (placement caching.Placement, err error) {
	s, p := a.session, a.describe("place", known, src)
	s.asking.Lock()
	defer s.asking.Unlock()
	send(s.conn, p)
	err = s.await(ctx, func(m *message) (_ bool, err error) {
		if m.Type != "placement" {
			return false, s.tell(p, m, `"placement"`)
		}
		placement, err = p.read(m, p.Capacities, known.Catalog)
		return true, err
	})
	return placement, err
}

// read refuses a placement that does not fit the cells or the catalog.
func (p *problem) read(m *message, capacities []float64, catalog *recommender.Catalog) (placement caching.Placement, err error) {
	if json.Unmarshal(m.Placement, &placement) != nil || bytes.Contains(m.Placement, []byte("null")) {
		return nil, fmt.Errorf(`scheme %q: "placement" must be a list, for each cell, of the numbers of its contents`, p.Scheme)
	}
	for j := 0; m.Trim && j < min(len(placement), len(capacities)); j++ {
		placement[j] = thoseThatFit(placement[j], capacities[j], catalog)
	}
	if err := (&planner.World{Capacities: capacities, Catalog: catalog}).CheckPlacement(placement); err != nil {
		return nil, fmt.Errorf("scheme %q: %w", p.Scheme, err)
	}
	return placement, nil
}

// thoseThatFit takes contents in their order. It keeps any that is unknown, to be refused.
func thoseThatFit(contents []int32, room float64, catalog *recommender.Catalog) (fitting []int32) {
	for _, k := range contents {
		size := 0.0
		if k >= 0 && int(k) < catalog.Len() {
			size = catalog.Size(k)
		}
		if size <= room {
			fitting, room = append(fitting, k), room-size
		}
	}
	return fitting
}

type answer struct {
	Type  string `json:"type"`
	Value field  `json:"value,omitempty"`
}

// tell answers a question about the problem. Any other line should have been the one wanted.
func (c *conn) tell(p *problem, m *message, wanted string) error {
	switch m.Type {
	case "value":
		// A marginal gain may be taken in a cell that is full.
		placement, err := p.read(m, slices.Repeat([]float64{math.Inf(1)}, len(p.Capacities)), p.known.Catalog)
		if err == nil {
			send(c, answer{"value", number(p.known.Value(placement))})
		}
		return err
	case "get":
		pool, err := p.pool(m.Pool)
		if err == nil {
			err = c.sendTable(m.Table, p.known, pool)
		}
		return err
	}
	return unexpected(m, wanted+`, "get" or "value"`)
}

// pool is one of the problem's, or for nil all users together, with the mean of their utilities.
func (p *problem) pool(number *int) (all caching.Pool, err error) {
	pools := p.known.Pools
	switch {
	case number != nil && (*number < 0 || *number >= len(pools)):
		return all, fmt.Errorf("there is no pool %d: the problem has %d, counted from 0", *number, len(pools))
	case number != nil:
		return pools[*number], nil
	case len(pools) == 1:
		return pools[0], nil
	}
	all.Profile = &recommender.Profile{Popularity: p.known.Popularity}
	for _, pool := range p.known.Knowing(caching.MeanUtility).Pools {
		if pool.Profile.Relations != nil {
			all.Profile.Relations = pool.Profile.Relations
		}
	}
	var parts []setmix.Part
	for _, pool := range pools {
		parts, all.Users = append(parts, setmix.Part{Sets: pool.Sets, Weight: 1}), append(all.Users, pool.Users...)
	}
	all.Sets = setmix.Sum(parts)
	return all, nil
}

func (c *conn) sendTable(name string, p *caching.Problem, pool caching.Pool) error {
	var t *table
	switch profile := pool.Profile; name {
	case "contents":
		t = c.newTable(name, "id", "popularity", "size")
		for k, popularity := range profile.Popularity {
			t.add(text(p.Catalog.ID(int32(k))), number(popularity), number(p.Catalog.Size(int32(k))))
		}
	case "candidates":
		t = c.newTable(name, "content")
		for _, k := range candidates(p) {
			t.add(whole(k))
		}
	case "cells":
		t = c.newTable(name, "x", "y", "range")
		for _, cell := range p.Cells {
			if cell == (mobility.Cell{}) { // of a table of contacts
				t.add(null, null, null)
				continue
			}
			t.add(number(cell.Position.X), number(cell.Position.Y), number(cell.Range))
		}
	case "relations":
		t = c.newTable(name, "requested", "offered", "utility")
		for k := int32(0); profile.Relations != nil && int(k) < len(profile.Popularity); k++ {
			row := profile.Relations.Substitutes(k)
			for i, n := range row.Contents {
				t.add(whole(k), whole(n), number(profile.Utility(k, n, row.Utilities[i])))
			}
		}
	case "sets":
		t = c.newTable(name, "cells", "share")
		for _, set := range pool.Sets {
			cells, _ := json.Marshal(append([]int32{}, set.Cells...)) // any numbers can be
			t.add(cells, number(set.Share))
		}
	case "users":
		t = c.newTable(name, "weight")
		for _, user := range pool.Users {
			t.add(number(user.Weight))
		}
	case "q":
		t = c.newTable(name, "user", "cell", "q")
		for u, user := range pool.Users {
			for i, cell := range user.Cells {
				t.add(whole(u), whole(cell), number(user.Q[i]))
			}
		}
	default:
		return fmt.Errorf("there is no table %.40q; ask for contents, candidates, cells, relations, sets, users or q", name)
	}
	t.flush()
	send(c, answer{Type: "got"})
	return nil
}

// candidates lists the contents that may be placed, in the order that breaks ties.
func candidates(p *caching.Problem) []int32 {
	if p.Candidates != nil {
		return p.Candidates
	}
	all := make([]int32, p.Catalog.Len())
	for k := range all {
		all[k] = int32(k)
	}
	return all
}
