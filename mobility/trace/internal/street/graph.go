// Package street owns street maps: reading OpenStreetMap files into a graph, and
// the shortest ways through it.
package street

import (
	"cmp"
	"slices"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/traverse"

	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// A segment is a straight piece of street between two nodes.
type segment [2]int32

// network is an undirected graph for gonum's searches. Unlike gonum's own it
// lists neighbours in a fixed order, so that ties between equally short ways
// always break alike, and it takes a few tens of bytes a segment.
type network struct {
	points     []r2.Point   // longitude and latitude
	first      []int32      // node i's neighbours are first[i] to first[i+1]-1
	neighbours []graph.Node // ascending for each node
	lengths    []float64    // metres, one a neighbour
}

// shortestSegment, in metres, keeps every step of a route a step forward where
// two nodes coincide.
const shortestSegment = 1e-3

func newNetwork(points []r2.Point, segments []segment) *network {
	arcs := make([]segment, 0, 2*len(segments))
	for _, s := range segments {
		arcs = append(arcs, s, segment{s[1], s[0]})
	}
	slices.SortFunc(arcs, func(a, b segment) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	arcs = slices.Compact(arcs)
	n := &network{
		points:     points,
		first:      make([]int32, len(points)+1),
		neighbours: make([]graph.Node, len(arcs)),
		lengths:    make([]float64, len(arcs)),
	}
	for i, arc := range arcs {
		n.first[arc[0]+1]++
		n.neighbours[i] = simple.Node(arc[1])
		n.lengths[i] = max(shortestSegment, track.Metres(points[min(arc[0], arc[1])], points[max(arc[0], arc[1])]))
	}
	for i := range points {
		n.first[i+1] += n.first[i]
	}
	return n
}

// From lists a node's neighbours.
func (n *network) From(id int64) graph.Nodes {
	return iterator.NewOrderedNodes(n.neighbours[n.first[id]:n.first[id+1]])
}

// Edge is nil unless a segment joins the nodes.
func (n *network) Edge(from, to int64) graph.Edge {
	if _, joined := n.Weight(from, to); !joined {
		return nil
	}
	return simple.Edge{F: simple.Node(from), T: simple.Node(to)}
}

// Weight is the length of the segment between two nodes.
func (n *network) Weight(from, to int64) (float64, bool) {
	for i := n.first[from]; i < n.first[from+1]; i++ {
		if n.neighbours[i].ID() == to {
			return n.lengths[i], true
		}
	}
	return 0, from == to
}

// largestComponent lists its nodes in ascending order. Of two that are equally
// large it takes the one with the lowest node.
func (n *network) largestComponent() []int32 {
	var largest, current []int32
	search := traverse.BreadthFirst{Visit: func(node graph.Node) { current = append(current, int32(node.ID())) }}
	for i := range n.points {
		if node := simple.Node(i); !search.Visited(node) {
			current = nil
			search.Walk(n, node, nil)
			if len(current) > len(largest) {
				largest = current
			}
		}
	}
	slices.Sort(largest)
	return largest
}

// restrict keeps the given nodes, which ascend, and the segments among them.
func restrict(points []r2.Point, segments []segment, nodes []int32) ([]r2.Point, []segment) {
	kept := make([]r2.Point, len(nodes))
	for i, node := range nodes {
		kept[i] = points[node]
	}
	var among []segment
	for _, s := range segments {
		a, hasA := slices.BinarySearch(nodes, s[0])
		b, hasB := slices.BinarySearch(nodes, s[1])
		if hasA && hasB {
			among = append(among, segment{int32(a), int32(b)})
		}
	}
	return kept, among
}
