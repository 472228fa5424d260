package spec

import (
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
		layouts:    newPluginSet(&cellsTable, "layout"),
		models:     newPluginSet(&usersTable, "model"),
		laws:       newPluginSet(&catalogTable, "popularity"),
		relations:  newPluginSet(&relationsTable, "model"),
		policies:   newPluginSet(&schemesTable, "policy"),
		servings:   newPluginSet(&schemesTable, "serving"),
		collectors: newPluginSet(&collectorsTable, "kind"),
	}
	r.addLayouts()
	r.addModels()
	r.addDemand()
	r.addSchemes()
	return r
}

// builtIn adds a plug-in whose defaults are a value.
func builtIn[T any](f *pluginSet, kind, name, help string, defaults T) *plugin {
	p := &plugin{kind: kind, name: name, help: help, set: f, keys: keysOf(&defaults), new: func() any { return new(defaults) }}
	f.plugins = append(f.plugins, p)
	return p
}

type (
	countedLayout func(count int) mobility.Layout // a layout of cells.count cells
	listLayout    struct{}                        // the layout of cells.positions
	unrelated     struct{}                        // no relations at all
)

func (r *Registry) addLayouts() {
	f := &r.layouts
	for _, l := range []struct {
		name, help string
		layout     countedLayout
	}{
		{"poisson-fixed", "a Poisson field with exactly count cells, as in the paper", func(n int) mobility.Layout { return mobility.PoissonFixed{Count: n} }},
		{"poisson", "a Poisson field with count cells on average", func(n int) mobility.Layout { return mobility.Poisson{Count: n} }},
		{"grid", "count cells in evenly spaced rows", func(n int) mobility.Layout { return mobility.Grid{Count: n} }},
		{"hex", "count cells in staggered rows", func(n int) mobility.Layout { return mobility.Hex{Count: n} }},
	} {
		builtIn(f, KindLayout, l.name, l.help, l.layout)
	}
	builtIn(f, KindLayout, "list", "cells at the given positions", listLayout{})
	builtIn(f, KindLayout, "file", "cells from a table of sites", trace.SiteFile{})
}

func (r *Registry) addModels() {
	f, walk := &r.models, mobility.Range{Low: 0.5, High: 1.5}
	builtIn(f, KindModel, "random-waypoint", "straight to one uniform point after another",
		mobility.RandomWaypoint{Speed: walk})
	builtIn(f, KindModel, "static", "users stand still, at uniform points or the given positions", mobility.Static{})
	builtIn(f, KindModel, "random-direction", "straight flights in uniform directions",
		mobility.RandomDirection{Speed: walk, Flight: mobility.Range{Low: 100, High: 500}})
	builtIn(f, KindModel, "gauss-markov", "speed and direction drift smoothly",
		mobility.GaussMarkov{Speed: walk, Memory: 0.75, Step: 10, Deviation: 45})
	builtIn(f, KindModel, "manhattan", "along a grid of streets",
		mobility.Manhattan{Speed: walk, Block: 100, Turn: 0.5})
	builtIn(f, KindModel, "levy", "a truncated Lévy walk: many short flights and a few long ones",
		mobility.Levy{Speed: walk, Flight: mobility.Range{Low: 10, High: 1000}, Exponent: 1.5})
	builtIn(f, KindModel, "hotspots", "between a home and a few favourite places, so that q_ij differs by user",
		mobility.Hotspots{Speed: walk, Pause: mobility.Range{Low: 600, High: 3600}, Hotspots: 10, Favourites: 3, Radius: 50, Return: 0.5})
	builtIn(f, KindModel, "streets", "shortest paths on an OpenStreetMap map", trace.Streets{Speed: walk})
	builtIn(f, KindModel, "trace", "recorded movement from a file",
		trace.File{MaxGap: trace.DefaultMaxGap, MaxSpeed: trace.DefaultMaxSpeed})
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
	builtIn(f, KindRelations, "embeddings", "contents whose vectors are alike: u = max(0, (cosine - threshold)/(1 - threshold))", dataset.Embeddings{Threshold: 0.8})
}

func (r *Registry) addSchemes() {
	f := &r.policies
	builtIn(f, KindPolicy, "greedy", "adds the content with the highest marginal gain: the paper's Algorithms 1 and 2", caching.Greedy{}).class = optimizingPolicy
	builtIn(f, KindPolicy, "anneal", "improves on greedy by swaps, and never ends worse", caching.Anneal{}).class = optimizingPolicy
	builtIn(f, KindPolicy, "popular", "every cell holds the most popular contents", caching.Popular{}).class = simplePolicy
	builtIn(f, KindPolicy, "random", "every cell holds contents drawn at random", caching.Random{}).class = simplePolicy
	builtIn(f, KindPolicy, "geographic", "each cell draws its contents with the probabilities that are best for a Poisson field", caching.Geographic{}).class = simplePolicy
	builtIn(f, KindPolicy, "file", "the placement in a table", caching.File{})
	builtIn(f, KindPolicy, "external", "a function or an agent in another program, such as Python", external{}).class = optimizingPolicy

	builtIn(f, KindOnline, "lru", "evicts the content that was used longest ago", online.LRU{}).class = onlinePolicy
	builtIn(f, KindOnline, "fifo", "evicts the content that came first", online.FIFO{}).class = onlinePolicy
	builtIn(f, KindOnline, "lfu", "evicts the content that was used least often since it came", online.LFU{}).class = onlinePolicy
	builtIn(f, KindOnline, "random-evict", "evicts a content at random", online.RandomEvict{}).class = onlinePolicy
	builtIn(f, KindOnline, "qlru", "LRU that inserts with probability q", online.QLRU{Q: 0.1}).class = onlinePolicy
	builtIn(f, KindOnline, "sim-lru", "LRU in which a soft hit refreshes the substitute and inserts nothing", online.SimLRU{}).class = onlinePolicy
	builtIn(f, KindOnline, "2-lru", "LRU that inserts only what an LRU list of names has seen lately", online.TwoLRU{}).class = onlinePolicy

	builtIn(f, KindJoint, "marginal-lfu", "holds the contents that add most to what the cells in reach serve, soft hits included", online.MarginalLFU{})
	builtIn(f, KindJoint, "qlru-delta", "qLRU that refreshes and inserts a copy by what it adds to a request", online.QLRUDelta{Q: 0.1})
	builtIn(f, KindJoint, "gradient", "online gradient ascent on fractions of contents, which has no regret", online.Gradient{})

	f = &r.servings
	builtIn(f, KindServing, "recommend", "offers related contents, best first; each is taken with probability u", recommender.Recommend{})
	builtIn(f, KindServing, "deliver", "hands over the related content with the highest u", recommender.Deliver{MaxUtility: 1})
	builtIn(f, KindServing, "hard", "no substitutes", recommender.Hard{})
}
