package replication

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// readPlacement takes no planner, so a file may name any content of the catalog.
func (w *world) readPlacement(ctx context.Context, name string, file *caching.File) (caching.Placement, error) {
	problem := &caching.Problem{Cells: w.field.Cells(), Capacities: w.capacities, Catalog: w.catalog.Catalog, Replication: w.job.Replication}
	placement, err := file.Place(ctx, problem, nil)
	if err != nil || w.job.Replication == 0 {
		return placement, err
	}
	// Only a table without a replication column has rows for a replication that does not exist.
	problem.Replication = -1
	if _, err := file.Place(ctx, problem, nil); err != nil {
		return placement, ctx.Err()
	}
	drawn, err := w.drawnAnew()
	if len(drawn) > 0 {
		w.note(fmt.Sprintf("Scheme %q holds the same placement in every replication, but these are drawn anew in each: %s. That is unfair to a placement "+
			"made for one draw; give the file a replication column with a placement for each, or set replications = 1.", name, strings.Join(drawn, ", ")))
	}
	return placement, err
}

// drawnAnew names what a placement depends on and differs from replication 0.
func (w *world) drawnAnew() (names []string, err error) {
	first := w.newWorld(Job{})
	catalog, err := w.catalogOf(0)
	if err != nil {
		return nil, err
	}
	cellsDiffer := func(same func(a, b mobility.Cell) bool) bool {
		return !slices.EqualFunc(first.field.Cells(), w.field.Cells(), same)
	}
	anyGroup := func(is func(spec.Group) bool) bool { return slices.ContainsFunc(w.Users, is) }
	for _, part := range []struct {
		name    string
		differs bool
	}{
		{"the cells' positions", cellsDiffer(func(a, b mobility.Cell) bool { return a.Position == b.Position })},
		{"the cells' ranges", w.Cells.Range.Low < w.Cells.Range.High && cellsDiffer(func(a, b mobility.Cell) bool { return a.Range == b.Range })},
		{"the cells' capacities", w.Cells.Capacity.Low < w.Cells.Capacity.High && !slices.Equal(first.room, w.room)},
		{"the users' places", anyGroup(func(g spec.Group) bool {
			return g.ModelName == "hotspots" || g.ModelName == "static" && g.Positions == nil
		})},
		{"the contents' popularity", !slices.Equal(catalog.Popularity, w.catalog.Popularity) || w.Catalog.ShotNoise != nil ||
			anyGroup(func(g spec.Group) bool { return g.Ranking == recommender.Shuffled })},
		{"the contents' sizes", !slices.Equal(catalog.Sizes, w.catalog.Sizes)},
		{"the relations", w.Relations.Model != nil && w.catalog.Relations.Len() > 0},
		{"the users' utilities", w.Relations.Spread > 0},
	} {
		if part.differs {
			names = append(names, part.name)
		}
	}
	return names, nil
}
