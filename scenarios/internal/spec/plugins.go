package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

// NewRegistry holds the built-in plug-ins, with their defaults.
func NewRegistry() *Registry {
	r := &Registry{
		layouts:   family{table: "cells", selector: "layout"},
		models:    family{table: "users", selector: "model"},
		laws:      family{table: "catalog", selector: "popularity"},
		relations: family{table: "relations", selector: "model"},
		policies:  family{table: "schemes", selector: "policy"},
		servings:  family{table: "schemes", selector: "serving"},
	}
	r.addLayouts()
	r.addModels()
	r.addDemand()
	r.addSchemes()
	return r
}

// builtIn names a plug-in whose defaults are a value. ignores lists the keys of
// its table that mean nothing to it.
func builtIn[T any](f *family, kind, name, help string, defaults T, ignores ...string) {
	f.members = append(f.members, &plugin{
		kind: kind, name: name, help: help, keys: keysOf(&defaults), ignores: ignores,
		new: func() any { return new(defaults) },
	})
}

type (
	counted   func(count int) mobility.Layout // a layout of cells.count cells
	listed    struct{}                        // the layout of cells.positions
	unrelated struct{}                        // no relations at all
)

func (r *Registry) addLayouts() {
	f := &r.layouts
	for _, l := range []struct {
		name, help string
		layout     counted
	}{
		{"poisson-fixed", "a Poisson field with exactly count cells, as in the paper", func(n int) mobility.Layout { return mobility.PoissonFixed{Count: n} }},
		{"poisson", "a Poisson field with count cells on average", func(n int) mobility.Layout { return mobility.Poisson{Count: n} }},
		{"grid", "count cells in evenly spaced rows", func(n int) mobility.Layout { return mobility.Grid{Count: n} }},
		{"hex", "count cells in staggered rows", func(n int) mobility.Layout { return mobility.Hex{Count: n} }},
	} {
		builtIn(f, KindLayout, l.name, l.help, l.layout, "positions")
	}
	builtIn(f, KindLayout, "list", "cells at the given positions", listed{}, "count")
	builtIn(f, KindLayout, "file", "cells from a table of sites", trace.SiteFile{}, "count", "positions")
}

func (r *Registry) addModels() {
	f, walk := &r.models, mobility.Range{Low: 0.5, High: 1.5}
	builtIn(f, KindModel, "random-waypoint", "straight to one uniform point after another",
		mobility.RandomWaypoint{Speed: walk}, "positions")
	builtIn(f, KindModel, "static", "users stand still, at uniform points or the given positions", mobility.Static{})
	builtIn(f, KindModel, "random-direction", "straight flights in uniform directions",
		mobility.RandomDirection{Speed: walk, Flight: mobility.Range{Low: 100, High: 500}}, "positions")
	builtIn(f, KindModel, "gauss-markov", "speed and direction drift smoothly",
		mobility.GaussMarkov{Speed: walk, Memory: 0.75, Step: 10, Deviation: 45}, "positions")
	builtIn(f, KindModel, "manhattan", "along a grid of streets",
		mobility.Manhattan{Speed: walk, Block: 100, Turn: 0.5}, "positions")
	builtIn(f, KindModel, "levy", "a truncated Lévy walk: many short flights and a few long ones",
		mobility.Levy{Speed: walk, Flight: mobility.Range{Low: 10, High: 1000}, Exponent: 1.5}, "positions")
	builtIn(f, KindModel, "hotspots", "between a home and a few favourite places, so that q_ij differs by user",
		mobility.Hotspots{Speed: walk, Pause: mobility.Range{Low: 600, High: 3600}, Hotspots: 10, Favourites: 3, Radius: 50, Return: 0.5}, "positions")
	builtIn(f, KindModel, "streets", "shortest paths on an OpenStreetMap map", trace.Streets{Speed: walk}, "positions")
	builtIn(f, KindModel, "trace", "recorded movement from a file",
		trace.File{MaxGap: trace.DefaultMaxGap, MaxSpeed: trace.DefaultMaxSpeed}, "count", "positions")
}

func (r *Registry) addDemand() {
	f := &r.laws
	builtIn(f, KindPopularity, "zipf", "p_k in proportion to k^-exponent", recommender.Zipf{Exponent: 0.8})
	builtIn(f, KindPopularity, "zipf-values", "each content draws its popularity from a Zipf law on [1, max], as in the paper", recommender.ZipfValues{Exponent: 2, Max: 400})
	builtIn(f, KindPopularity, "uniform", "all contents are equally popular", recommender.Uniform{})

	f, links := &r.relations, recommender.Links{Degree: 5, Utility: 1, UtilityLaw: "constant"}
	builtIn(f, KindRelations, "random", "each pair is related with the same probability", recommender.Random{Links: links})
	builtIn(f, KindRelations, "preferential", "a few contents are related to very many", recommender.Preferential{Links: links, Skew: 1})
	builtIn(f, KindRelations, "clusters", "groups of contents that are all related to each other", recommender.Clusters{Links: links})
	builtIn(f, KindRelations, "none", "no content is related to another", unrelated{})
	builtIn(f, KindRelations, "file", "relations from a table", dataset.RelationsFile{})
}

// The keys of a scheme that only some policies heed.
var (
	fixedIgnores  = []string{"update"}
	blindIgnores  = []string{"update", "objective", "plan_with_relations", "coverage_knowledge", "utility_knowledge"}
	onlineIgnores = []string{"replan", "half_life", "objective", "plan_with_relations", "coverage_knowledge", "utility_knowledge"}
)

func (r *Registry) addSchemes() {
	f := &r.policies
	builtIn(f, KindPolicy, "greedy", "adds the content with the highest marginal gain: the paper's Algorithms 1 and 2", caching.Greedy{}, fixedIgnores...)
	builtIn(f, KindPolicy, "anneal", "improves on greedy by swaps, and never ends worse", caching.Anneal{}, fixedIgnores...)
	builtIn(f, KindPolicy, "popular", "every cell holds the most popular contents", caching.Popular{}, blindIgnores...)
	builtIn(f, KindPolicy, "random", "every cell holds contents drawn at random", caching.Random{}, blindIgnores...)
	builtIn(f, KindPolicy, "geographic", "each cell draws its contents with the probabilities that are best for a Poisson field", caching.Geographic{}, blindIgnores...)
	builtIn(f, KindPolicy, "file", "the placement in a table", caching.File{}, slices.Concat(blindIgnores, []string{"replan", "half_life"})...)

	builtIn(f, KindOnline, "lru", "evicts the content that was used longest ago", online.LRU{}, onlineIgnores...)
	builtIn(f, KindOnline, "fifo", "evicts the content that came first", online.FIFO{}, onlineIgnores...)
	builtIn(f, KindOnline, "lfu", "evicts the content that was used least often since it came", online.LFU{}, onlineIgnores...)
	builtIn(f, KindOnline, "random-evict", "evicts a content at random", online.RandomEvict{}, onlineIgnores...)
	builtIn(f, KindOnline, "qlru", "LRU that inserts with probability q", online.QLRU{Q: 0.1}, onlineIgnores...)
	builtIn(f, KindOnline, "sim-lru", "LRU in which a soft hit refreshes the substitute and inserts nothing", online.SimLRU{}, onlineIgnores...)

	f = &r.servings
	builtIn(f, KindServing, "recommend", "offers related contents, best first; each is taken with probability u", recommender.Recommend{})
	builtIn(f, KindServing, "deliver", "hands over the related content with the highest u", recommender.Deliver{MaxUtility: 1})
	builtIn(f, KindServing, "hard", "no substitutes", recommender.Hard{}, "soft_hours")
}
