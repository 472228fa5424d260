package analytic

import (
	"math"
	"slices"
	"sync"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/integrate/quad"
)

// discCorner is the area of the disc of radius r round (0, 0) that lies in the
// rectangle from (0, 0) to (x, y), with the sign of x·y.
func discCorner(x, y, r float64) float64 {
	sign := math.Copysign(1, x) * math.Copysign(1, y)
	x, y = min(math.Abs(x), r), min(math.Abs(y), r)
	if x*x+y*y <= r*r {
		return sign * x * y
	}
	// Two right triangles, and the sector between them.
	top, side := halfChord(y, r), halfChord(x, r)
	return sign * (top*y + x*side + r*r*(math.Atan2(y, top)-math.Atan2(side, x))) / 2
}

func halfChord(offset, r float64) float64 { return math.Sqrt((r - offset) * (r + offset)) }

// A quadratureRule is Gauss-Legendre quadrature on [0, 1].
type quadratureRule struct{ nodes, weights [16]float64 }

var legendre = sync.OnceValue(func() *quadratureRule {
	var r quadratureRule
	quad.Legendre{}.FixedLocations(r.nodes[:], r.weights[:], 0, 1)
	return &r
})

func (r *quadratureRule) integrate(from, to float64, f func(float64) float64) float64 {
	if !(from < to) {
		return 0
	}
	sum := 0.0
	for i, node := range r.nodes {
		sum += r.weights[i] * f(from+node*(to-from))
	}
	return sum * (to - from)
}

// overDisc integrates f over the part of the disc round (0, 0) that lies in the
// box, in vertical strips. Putting x = r·sin φ, and cutting where the circle
// meets the box, leaves smooth pieces, on which Gauss's rule converges fast.
func overDisc(r float64, box r2.Rect, f func(r2.Point) float64) float64 {
	if !(r > 0) {
		return 0
	}
	angleOf := func(x float64) float64 { return math.Asin(min(max(x/r, -1), 1)) }
	first, last := angleOf(box.X.Lo), angleOf(box.X.Hi)
	cuts := []float64{first, last}
	for _, y := range [...]float64{math.Abs(box.Y.Lo), math.Abs(box.Y.Hi)} {
		if y < r {
			cut := math.Acos(y / r)
			cuts = append(cuts, min(max(cut, first), last), min(max(-cut, first), last))
		}
	}
	slices.Sort(cuts)
	gauss, sum := legendre(), 0.0
	for i := 1; i < len(cuts); i++ {
		sum += gauss.integrate(cuts[i-1], cuts[i], func(φ float64) float64 {
			sin, cos := math.Sincos(φ)
			x, half := r*sin, r*cos
			return half * gauss.integrate(max(-half, box.Y.Lo), min(half, box.Y.Hi), func(y float64) float64 {
				return f(r2.Point{X: x, Y: y})
			})
		})
	}
	return sum
}
