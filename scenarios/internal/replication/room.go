package replication

import (
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// Room draws a replication's catalog and capacities, which are in the unit of its sizes.
func (in *Inputs) Room(s *spec.Scenario, replication int) ([]float64, *recommender.Catalog, error) {
	set, err := in.prepare(s, true)
	if err != nil {
		return nil, nil, err
	}
	w := set.newWorld(Job{Replication: replication})
	if err := w.addDemand(); err != nil {
		return nil, nil, err
	}
	return w.capacities, w.catalog.Catalog, nil
}
