package replication

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/recommender"
)

// A cohort is consecutive users of one group who share a profile.
type cohort struct {
	group   int
	users   mobility.Group
	profile *recommender.Profile
	drift   *recommender.Drift // nil if popularity is steady
}

// addDemand draws the catalog, and splits the groups where users differ.
func (w *world) addDemand() (err error) {
	if w.catalog, err = w.catalogOf(w.job.Replication); err != nil {
		return err
	}
	if w.daily, err = recommender.NewDaily(w.Requests.Daily); err != nil {
		return input.Errorf("requests.daily: %w", err)
	}
	w.daily = w.daily.From(w.Time.Clock)
	w.fitCapacities()
	common := recommender.Shares(w.catalog.Popularity)
	alike := map[bool]*recommender.Profile{ // by whether they take substitutes
		false: {Popularity: common},
		true:  {Popularity: common, Relations: w.catalog.Relations},
	}
	singled := w.singledOut()
	w.cohorts = nil
	for g, group := range w.Users {
		profile := alike[group.Substitutes]
		if group.Exponent != nil || group.Ranking != recommender.Same {
			taste := recommender.Taste{Ranking: group.Ranking}
			if group.Exponent != nil {
				taste.Zipf = &recommender.Zipf{Exponent: *group.Exponent}
			}
			profile = &recommender.Profile{Popularity: taste.Popularity(w.catalog.Popularity, w.seed.For("ranking").At(g).Source()), Relations: profile.Relations}
		}
		if err := w.addCohorts(g, profile, singled); err != nil {
			return err
		}
	}
	w.addDrift()
	return nil
}

// singledOut lists, in order, the users that have rows of their own in a file.
func (w *world) singledOut() (numbers []int) {
	if len(w.tableUsers) <= limit.Profiles {
		numbers = slices.Clone(w.tableUsers)
	} else {
		w.note("The request table names too many users to weigh each by its rows, so planners weigh only groups by theirs.")
	}
	for _, id := range slices.AppendSeq(slices.Collect(maps.Keys(w.catalog.userPopularity)), maps.Keys(w.catalog.userRelations)) {
		number, _ := w.userIndex.number(id)
		numbers = append(numbers, number)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

func (w *world) addCohorts(g int, profile *recommender.Profile, singled []int) error {
	first, end := w.userIndex.first(g), w.userIndex.first(g+1)
	spread := w.Relations.Spread > 0 && w.Users[g].Substitutes
	for number := first; number < end; {
		c := cohort{group: g, users: w.group(g), profile: profile}
		c.users.First, c.users.Count = number-first, end-number
		switch i, own := slices.BinarySearch(singled, number); {
		case own || spread:
			c.users.Count, c.profile = 1, w.ownProfile(g, number, profile)
		case i < len(singled):
			c.users.Count = min(end, singled[i]) - number
		}
		number += c.users.Count
		if w.cohorts = append(w.cohorts, c); len(w.cohorts) > 2*limit.Profiles+limit.Groups {
			return input.Errorf("more than %d users have rows of their own in the catalog or relations; put users who are alike in groups", limit.Profiles)
		}
	}
	return nil
}

// ownProfile is the group's profile itself, if the user does not differ from it.
func (w *world) ownProfile(g, number int, group *recommender.Profile) *recommender.Profile {
	id, takes, profile := w.userIndex.id(number), w.Users[g].Substitutes, *group
	weights, ownDemand := w.catalog.userPopularity[id]
	if ownDemand {
		profile.Popularity = recommender.Shares(weights)
	}
	if relations, ok := w.catalog.userRelations[id]; ok && takes {
		profile.Relations = relations
	}
	if w.Relations.Spread > 0 && takes {
		top, _ := utilityRange(w.Schemes)
		if top == math.MaxFloat64 {
			top = 1 // no scheme takes substitutes
		}
		seed := w.seed.For("utilities").At(g).At(number - w.userIndex.first(g))
		profile.Spread = recommender.Spread{Width: w.Relations.Spread, Max: top, Seed: uint64(seed)}
	}
	if !ownDemand && profile.Relations == group.Relations && profile.Spread == group.Spread {
		return group
	}
	return &profile
}

func (w *world) addDrift() {
	if w.Catalog.ShotNoise == nil {
		return
	}
	lifetime := w.Catalog.ShotNoise.Lifetime
	w.note(fmt.Sprintf("Under shot noise, about %.0f of the %d contents are alive at a time: the catalog is born over the whole run, so a run that ends later has fewer.",
		float64(w.catalog.Len())*lifetime/(lifetime+w.measured.to), w.catalog.Len()))
	births := w.Catalog.ShotNoise.Births(w.catalog.Len(), w.measured.to, w.seed.For("births").Source())
	drifts := map[*float64]*recommender.Drift{} // profiles often share their popularity
	for i := range w.cohorts {
		weights := w.cohorts[i].profile.Popularity
		if drifts[&weights[0]] == nil {
			drifts[&weights[0]] = births.Drift(weights)
		}
		w.cohorts[i].drift = drifts[&weights[0]]
	}
}
