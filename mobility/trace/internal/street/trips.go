package street

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// A hub is a central node. With h(a) the distance from it to a, no trip from a
// to b is longer than h(a) + h(b), and most are not much shorter.
type hub struct {
	distances, cumulative []float64
}

func (r *Router) findHub() *hub {
	points := r.net.points
	values := make([]float64, len(points))
	median := func(of func(r2.Point) float64) float64 {
		for i, p := range points {
			values[i] = of(p)
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	middle := r2.Point{X: median(func(p r2.Point) float64 { return p.X }), Y: median(func(p r2.Point) float64 { return p.Y })}
	for i, p := range points {
		values[i] = track.Metres(p, middle)
	}
	distances := r.distances(floats.MinIdx(values))
	return &hub{distances: distances, cumulative: floats.CumSum(values, distances)}
}

// RandomNode draws a node uniformly.
func (r *Router) RandomNode(src rand.Source) int32 { return uniformIndex(len(r.net.points), src) }

// OtherNode draws uniformly from all nodes but one.
func (r *Router) OtherNode(but int32, src rand.Source) int32 {
	node := uniformIndex(len(r.net.points)-1, src)
	if node >= but {
		node++
	}
	return node
}

func uniformIndex(n int, src rand.Source) int32 { return int32(stream.Unit(src.Uint64()) * float64(n)) }

// MeanBound is the mean of h(a) + h(b) over trips, in metres.
func (r *Router) MeanBound() float64 {
	cumulative := r.hub().cumulative
	return 2 * cumulative[len(cumulative)-1] / float64(len(cumulative))
}

// Propose draws a trip with a chance in proportion to h(a) + h(b), and a uniform
// distance along it below that bound. Where the distance is also below the trip's
// length, the two make a uniform point of a length-biased trip. That happens
// with the chance (mean length)/MeanBound.
func (r *Router) Propose(src rand.Source) (from, to int32, metres float64) {
	hub := r.hub()
	last := len(hub.cumulative) - 1
	node, _ := slices.BinarySearch(hub.cumulative[:last], stream.Unit(src.Uint64())*hub.cumulative[last])
	from = int32(node)
	to = r.OtherNode(from, src)
	if uniformIndex(2, src) == 0 {
		from, to = to, from
	}
	return from, to, stream.Unit(src.Uint64()) * (hub.distances[from] + hub.distances[to])
}

// exactMeans is the most nodes for which MeanTrip looks at every trip.
const exactMeans = 500

// MeanTrip is the mean length and number of segments of a trip between two
// different nodes. Above exactMeans nodes it takes the trips from a sample of
// nodes, evenly spaced by their distance from the hub.
func (r *Router) MeanTrip() (metres, segments float64) { return r.means() }

func (r *Router) measureTrips() (metres, segments float64) {
	count := len(r.net.points)
	byHub := ascending(r.hub().distances)
	sources := min(count, max(12, exactMeans*exactMeans/count))
	hops := make([]float64, count)
	for i := range sources {
		distances := r.distances(byHub[(2*i+1)*count/(2*sources)])
		next := r.tree(distances)
		outward := ascending(distances)
		hops[outward[0]] = 0
		for _, node := range outward[1:] {
			hops[node] = hops[next[node]] + 1
		}
		metres += floats.Sum(distances)
		segments += floats.Sum(hops)
	}
	trips := float64(sources) * float64(count-1)
	return metres / trips, segments / trips
}

// ascending lists the nodes by distance.
func ascending(distances []float64) []int {
	nodes := make([]int, len(distances))
	for i := range nodes {
		nodes[i] = i
	}
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Or(cmp.Compare(distances[a], distances[b]), a-b) })
	return nodes
}
