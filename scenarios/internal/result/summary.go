package result

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An Estimate is a mean over N replications with its 95% Student-t interval.
// Low and High are NaN if N is below 2, and so is Mean if N is 0.
type Estimate struct {
	Mean, Low, High float64
	N               int
}

// Mean estimates the mean of the values that are not NaN.
func Mean(values []float64) Estimate {
	known := make([]float64, 0, len(values))
	for _, v := range values {
		if !math.IsNaN(v) {
			known = append(known, v)
		}
	}
	e := Estimate{Mean: math.NaN(), Low: math.NaN(), High: math.NaN(), N: len(known)}
	if e.N > 0 {
		e.Mean = stat.Mean(known, nil)
	}
	if e.N > 1 {
		half := studentT(e.N-1) * stat.StdErr(stat.StdDev(known, nil), float64(e.N))
		e.Low, e.High = e.Mean-half, e.Mean+half
	}
	return e
}

// quantiles remembers studentT, which a large sweep asks for a million times.
var quantiles [1024]atomic.Uint64

// studentT is the factor of a two-sided 95% interval.
func studentT(freedom int) float64 {
	if freedom < len(quantiles) && quantiles[freedom].Load() != 0 {
		return math.Float64frombits(quantiles[freedom].Load())
	}
	t := distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(0.975)
	if freedom < len(quantiles) {
		quantiles[freedom].Store(math.Float64bits(t))
	}
	return t
}

// Over estimates the mean of a figure over the point's finished runs. Identical
// runs count as one.
func (p Point) Over(figure func(*Run) float64) Estimate {
	values, once := make([]float64, 0, len(p.Runs)), p.Identical()
	for _, run := range p.Runs {
		if run != nil && !(once && len(values) > 0) {
			values = append(values, figure(run))
		}
	}
	return Mean(values)
}

// Identical reports whether several runs of `softhit coverage` finished, and all
// gave the same figures, as they do when neither paths nor cells are drawn.
// Their spread of 0 then says nothing of the figures' precision.
func (p Point) Identical() bool {
	var first *Run
	several := false
	for _, run := range p.Runs {
		switch {
		case run == nil:
		case len(run.Schemes) > 0:
			return false
		case first == nil:
			first = run
		case run.Coverage != first.Coverage || !sameFigures(run.Verdict, first.Verdict) || !sameCollected(run.Collected, first.Collected):
			return false
		default:
			several = true
		}
	}
	return several
}

// IdenticalNote tells a reader of Identical.
const IdenticalNote = "Replications that came out identical, as when neither paths nor cells are drawn, count as one."

func sameFigures(a, b *Verdict) bool {
	if a == nil || b == nil {
		return a == b
	}
	return slices.EqualFunc(a.Figures, b.Figures, func(f, g Figure) bool { return cmp.Compare(f.Value, g.Value) == 0 }) // NaN equals NaN
}

func sameCollected(a, b []Collected) bool {
	return slices.EqualFunc(a, b, func(c, d Collected) bool { return cmp.Compare(c.Value, d.Value) == 0 })
}

// Finished yields the point's runs that have finished.
func (p Point) Finished() iter.Seq[*Run] {
	return func(yield func(*Run) bool) {
		for _, run := range p.Runs {
			if run != nil && !yield(run) {
				return
			}
		}
	}
}

// SchemeNames lists the point's schemes, or nothing if no run has finished.
func (p Point) SchemeNames() []string {
	var names []string
	for _, run := range p.Runs {
		if run != nil {
			for _, scheme := range run.Schemes {
				names = append(names, scheme.Name)
			}
			break
		}
	}
	return names
}

// Estimate is a metric of one scheme, by its place in SchemeNames.
func (p Point) Estimate(scheme int, metric func(*Scheme) float64) Estimate {
	return p.Over(func(r *Run) float64 { return metric(&r.Schemes[scheme]) })
}

// Difference is the paired difference of a metric between two schemes. They
// share their random streams, so its interval is far tighter than their own.
func (p Point) Difference(scheme, baseline int, metric func(*Scheme) float64) Estimate {
	return p.Over(func(r *Run) float64 { return metric(&r.Schemes[scheme]) - metric(&r.Schemes[baseline]) })
}
