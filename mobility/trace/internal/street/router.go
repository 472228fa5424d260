package street

import (
	"math"
	"slices"
	"sync"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
)

// A Router finds shortest ways in a connected map of two nodes or more. It is
// safe for concurrent use, and its answers never depend on earlier questions.
//
// A small map keeps a tree of shortest ways to each destination, made when first
// needed. A large one runs A* for each trip, bounded by distances to landmarks.
type Router struct {
	net       *network
	trees     []func() []int32 // nil for a large map
	landmarks func() [][landmarkCount]float64
	hub       func() *hub
	means     func() (metres, segments float64)
}

const (
	// smallMap is the most nodes for which trees are kept. A tree costs as much as
	// some tens of trips by A*, so on a larger map few would be used often enough.
	smallMap      = 1024
	landmarkCount = 12
)

func newRouter(net *network, keepTrees bool) *Router {
	r := &Router{net: net}
	r.landmarks = sync.OnceValue(r.placeLandmarks)
	r.hub = sync.OnceValue(r.findHub)
	r.means = sync.OnceValues(r.measureTrips)
	if keepTrees {
		r.trees = make([]func() []int32, len(net.points))
		for to := range r.trees {
			r.trees[to] = sync.OnceValue(func() []int32 { return r.tree(r.distances(to)) })
		}
	}
	return r
}

// Points holds each node's longitude and latitude. It must not be changed.
func (r *Router) Points() []r2.Point { return r.net.points }

// Route lists the nodes of a shortest way, both ends included, in buf's memory.
func (r *Router) Route(from, to int32, buf []int32) []int32 {
	route := buf[:0]
	if r.trees != nil {
		next := r.trees[to]()
		for node := from; node != to; node = next[node] {
			route = append(route, node)
		}
		return append(route, to)
	}
	landmarks := r.landmarks()
	// By the triangle inequality, d(a, b) >= |d(a, L) - d(b, L)| for any L.
	atLeast := func(a, b graph.Node) (bound float64) {
		toA, toB := &landmarks[a.ID()], &landmarks[b.ID()]
		for i := range toA {
			if d := math.Abs(toA[i] - toB[i]); d > bound {
				bound = d
			}
		}
		return bound
	}
	ways, _ := path.AStar(simple.Node(from), simple.Node(to), r.net, atLeast)
	nodes, _ := ways.To(int64(to))
	for _, node := range nodes {
		route = append(route, int32(node.ID()))
	}
	return route
}

// Length is the length of a segment of a route, in metres.
func (r *Router) Length(from, to int32) float64 {
	metres, _ := r.net.Weight(int64(from), int64(to))
	return metres
}

// distances gives the length of the shortest way from a node to each node.
func (r *Router) distances(from int) []float64 {
	ways := path.DijkstraFrom(simple.Node(from), r.net)
	metres := make([]float64, len(r.net.points))
	for node := range metres {
		metres[node] = ways.WeightTo(int64(node))
	}
	return metres
}

// tree gives each node's next node on the way to where the distances are from.
func (r *Router) tree(distances []float64) []int32 {
	next := make([]int32, len(distances))
	for node := range next {
		least := math.Inf(1)
		for i := r.net.first[node]; i < r.net.first[node+1]; i++ {
			neighbour := r.net.neighbours[i].ID()
			if d := distances[neighbour] + r.net.lengths[i]; d < least {
				next[node], least = int32(neighbour), d
			}
		}
	}
	return next
}

// placeLandmarks puts each landmark as far as can be from those before it, and
// returns every node's distances to them.
func (r *Router) placeLandmarks() [][landmarkCount]float64 {
	table := make([][landmarkCount]float64, len(r.net.points))
	toNearest := slices.Clone(r.hub().distances)
	for landmark := range landmarkCount {
		for node, metres := range r.distances(floats.MaxIdx(toNearest)) {
			table[node][landmark] = metres
			if landmark == 0 || metres < toNearest[node] {
				toNearest[node] = metres
			}
		}
	}
	return table
}
