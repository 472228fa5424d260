package result

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An Estimate is a mean over N replications with its 95% Student-t interval.
// If N is 1, Low and High are from so many Batches of the run, or NaN. Mean is NaN if N is 0.
type Estimate struct {
	Mean, Low, High float64
	N, Batches      int
}

// HasInterval reports whether Low and High are known.
func (e Estimate) HasInterval() bool { return !math.IsNaN(e.Low) }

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

// Over estimates the mean of a figure over the point's finished runs. If they have the
// same coverage and the figure is the same in all, they count as one.
func (p Point) Over(figure func(*Run) float64) Estimate {
	return p.over(figure, func() bool { return true })
}

// over counts the runs as one only if repeated also says so.
func (p Point) over(figure func(*Run) float64, repeated func() bool) Estimate {
	values, first, same := make([]float64, 0, len(p.Runs)), p.First(), true
	for run := range p.Finished() {
		values = append(values, figure(run))
		same = same && run.Coverage == first.Coverage && values[0] == values[len(values)-1]
	}
	if len(values) > 1 && same && repeated() {
		values = values[:1]
	}
	return Mean(values)
}

// ofSchemes estimates a figure of two schemes. Runs with different requests are
// separate evidence even for a count that is the same in all, such as no soft hit.
// A formula that gives the same on the same coverage is one computation repeated.
func (p Point) ofSchemes(a, b int, figure func(a, b *Scheme) float64) Estimate {
	first := p.First()
	e := p.over(func(r *Run) float64 { return figure(&r.Schemes[a], &r.Schemes[b]) }, func() bool {
		counted := !math.IsNaN(figure(first.Schemes[a].counts().scheme(), first.Schemes[b].counts().scheme()))
		return !counted || p.repeats(a) && p.repeats(b)
	})
	if e.N == 1 {
		return withBatches(e, &first.Schemes[a], &first.Schemes[b], figure)
	}
	return e
}

// repeats reports whether a scheme has the same counts in all runs.
func (p Point) repeats(scheme int) bool {
	first := &p.First().Schemes[scheme]
	for run := range p.Finished() {
		if s := &run.Schemes[scheme]; s.counts() != first.counts() || !slices.Equal(s.Batches, first.Batches) {
			return false
		}
	}
	return true
}

// Identical reports whether several runs finished, and all gave the same figures, as
// they do when nothing is drawn. Their spread of 0 then says nothing of precision.
func (p Point) Identical() bool {
	first := p.First()
	sameScheme := func(a, b Scheme) bool { return a.counts() == b.counts() && slices.Equal(a.Values, b.Values) }
	for run := range p.Finished() {
		if run.Coverage != first.Coverage || !sameFigures(run.Verdict, first.Verdict) ||
			!sameCollected(run.Collected, first.Collected) || !slices.EqualFunc(run.Schemes, first.Schemes, sameScheme) {
			return false
		}
	}
	return p.CountFinished() > 1
}

func sameFigures(a, b *Verdict) bool {
	if a == nil || b == nil {
		return a == b
	}
	return slices.EqualFunc(a.Figures, b.Figures, func(f, g Figure) bool { return cmp.Compare(f.Value, g.Value) == 0 }) // NaN equals NaN
}

func sameCollected(a, b []Collected) bool {
	return slices.EqualFunc(a, b, func(c, d Collected) bool { return cmp.Compare(c.Value, d.Value) == 0 })
}

// Estimate is a metric of one scheme, by its place in SchemeNames.
func (p Point) Estimate(scheme int, metric func(*Scheme) float64) Estimate {
	return p.ofSchemes(scheme, scheme, func(s, _ *Scheme) float64 { return metric(s) })
}

// Difference is the paired difference of a metric between two schemes. They
// share their random streams, so its interval is far tighter than their own.
func (p Point) Difference(scheme, baseline int, metric func(*Scheme) float64) Estimate {
	return p.ofSchemes(scheme, baseline, func(a, b *Scheme) float64 { return metric(a) - metric(b) })
}

// Change is a scheme's metric at one point less that at another, with the two means. It
// pairs the replications that have both, since each has the same random streams at every point.
func Change(from, to Point, scheme string, metric func(*Scheme) float64) (change Estimate, before, after float64) {
	a, b := slices.Index(from.SchemeNames(), scheme), slices.Index(to.SchemeNames(), scheme)
	var befores, afters, changes []float64
	for i, run := range from.Runs[:min(len(from.Runs), len(to.Runs))] {
		if a < 0 || b < 0 || run == nil || to.Runs[i] == nil {
			continue
		}
		if x, y := metric(&run.Schemes[a]), metric(&to.Runs[i].Schemes[b]); !math.IsNaN(y - x) {
			befores, afters, changes = append(befores, x), append(afters, y), append(changes, y-x)
		}
	}
	change = Mean(changes)
	if change.N > 0 && slices.Min(changes) == slices.Max(changes) && from.Estimate(a, metric).N == 1 && to.Estimate(b, metric).N == 1 {
		change = Mean(changes[:1])
		x, y := &from.First().Schemes[a], &to.First().Schemes[b]
		if slices.EqualFunc(x.Batches, y.Batches, func(x, y Batch) bool { return x.Requests == y.Requests }) {
			change = withBatches(change, x, y, func(x, y *Scheme) float64 { return metric(y) - metric(x) })
		}
	}
	return change, Mean(befores).Mean, Mean(afters).Mean
}
