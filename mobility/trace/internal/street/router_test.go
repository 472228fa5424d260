package street

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/floats"
)

// town is a crooked grid with some streets missing and two nodes in one place.
func town(side int) *network {
	random := rand.New(rand.NewPCG(1, 2))
	var points []r2.Point
	var segments []segment
	for i := range side * side {
		points = append(points, r2.Point{X: (float64(i%side) + random.Float64()) / 1000, Y: (float64(i/side) + random.Float64()) / 1000})
		if i%side > 0 {
			segments = append(segments, segment{int32(i - 1), int32(i)})
		}
		if i >= side && (i%side == 0 || random.Float64() < 0.4) {
			segments = append(segments, segment{int32(i - side), int32(i)})
		}
	}
	points[1] = points[0]
	return newNetwork(points, segments)
}

func floydWarshall(net *network) [][]float64 {
	d := make([][]float64, len(net.points))
	for a := range d {
		for b := range d {
			metres, joined := net.Weight(int64(a), int64(b))
			if !joined {
				metres = math.Inf(1)
			}
			d[a] = append(d[a], metres)
		}
	}
	for via := range d {
		for a := range d {
			for b := range d {
				d[a][b] = min(d[a][b], d[a][via]+d[via][b])
			}
		}
	}
	return d
}

func TestTreesAndAStarFindShortestWays(t *testing.T) {
	net := town(9)
	want := floydWarshall(net)
	for _, keepTrees := range []bool{true, false} {
		router := newRouter(net, keepTrees)
		for from := range int32(len(want)) {
			for to := range int32(len(want)) {
				route, metres := router.Route(from, to, nil), 0.0
				for i := 1; i < len(route); i++ {
					metres += router.Length(route[i-1], route[i])
				}
				if route[0] != from || route[len(route)-1] != to || math.Abs(metres-want[from][to]) > 1e-6 {
					t.Fatalf("trees %v: %v from %d to %d is %g m, want %g", keepTrees, route, from, to, metres, want[from][to])
				}
			}
		}
	}
}

func TestMeanTripIsExactOnSmallMapsAndCloseOnLarge(t *testing.T) {
	for side, tolerance := range map[int]float64{9: 1e-12, 28: 0.01} {
		router := newRouter(town(side), false)
		nodes, want := side*side, 0.0
		for from := range nodes {
			want += floats.Sum(router.distances(from)) / float64(nodes*(nodes-1))
		}
		if got, _ := router.MeanTrip(); math.Abs(got/want-1) > tolerance {
			t.Errorf("%d nodes: the mean trip is %g m, want %g", nodes, got, want)
		}
	}
}

func BenchmarkRoute(b *testing.B) {
	for name, side := range map[string]int{"1024 nodes": 32, "10000 nodes": 100, "100000 nodes": 316} {
		b.Run(name, func(b *testing.B) {
			router := newRouter(town(side), side*side <= smallMap)
			src := rand.NewPCG(1, 2)
			route := router.Route(0, 1, nil)
			for b.Loop() {
				route = router.Route(router.RandomNode(src), router.RandomNode(src), route)
			}
		})
	}
}
