package spec

import (
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// These checks hold one table against another, once all are read.

func (r *reading) tableOf(name string, i int) *table { return r.s.tables[r.sections[name][i].index] }

func (r *reading) checkUsers() error {
	total, traced := 0, false
	for i, g := range r.s.Users {
		traced = traced || g.Trace != nil
		if total += g.Count; total > limit.Users {
			return r.tableOf("users", i).errorf("count", "brings the users to %d, past the limit of %d", total, limit.Users)
		}
	}
	if total == 0 && !traced {
		return r.tableOf("users", 0).errorf("count", "is 0, so there are no users; it must be at least 1 in some group")
	}
	return nil
}

func (r *reading) checkCapacity(t *table) error {
	cells, catalog := &r.s.Cells, &r.s.Catalog
	if cells.Capacity.Bytes && catalog.Sizes == "equal" && catalog.MeanSize == 0 {
		return t.errorf("capacity", `is in bytes, but the contents have no size; set catalog.mean_size, as "100MB", or catalog.sizes`)
	}
	if slots := float64(cells.Count) * min(cells.Capacity.Low, float64(catalog.Count)); !cells.Capacity.Bytes && slots > limit.Slots {
		return t.errorf("capacity", "times cells.count makes room for %.0f contents, past the limit of %d", slots, limit.Slots)
	}
	return nil
}

// checkUtility holds relations.utility against what each scheme takes it to be.
func (r *reading) checkUtility(t *table) error {
	u := r.s.Relations.Utility
	for _, scheme := range r.s.Schemes {
		switch serving := scheme.Serving.(type) {
		case *recommender.Recommend:
			if u > 1 {
				return t.errorf("utility", `is %s, but scheme %q recommends, so it is a probability and must be at most 1; serving "deliver" allows up to its max_utility`,
					tomltree.NewNumber(u), scheme.Name)
			}
		case *recommender.Deliver:
			if u > serving.MaxUtility && r.s.Relations.ModelName != "none" {
				return t.errorf("utility", "is %s, above the max_utility of scheme %q, which is %s; lower the one or raise the other",
					tomltree.NewNumber(u), scheme.Name, tomltree.NewNumber(serving.MaxUtility))
			}
		}
	}
	return nil
}

func (r *reading) checkReplans() error {
	for i, s := range r.s.Schemes {
		if span := r.s.Time.Warmup + r.s.Time.Duration; s.Replan > 0 && span/s.Replan > limit.Replans {
			return r.tableOf("schemes", i).errorf("replan", "places %.0f times in one run, past the limit of %d; make it longer", span/s.Replan, limit.Replans)
		}
	}
	return nil
}
