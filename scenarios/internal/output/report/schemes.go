package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A roster is the schemes of one point that a chart has room for.
type roster struct {
	result.Point
	schemes []int // in the scenario's order
	names   []string
	best    int    // the scheme with the highest score
	leftOut string // a sentence, if not all have room
}

// roster keeps the best schemes of the focus; none if no request was made.
func (s *study) roster(limit int) roster {
	r := roster{Point: s.Points[s.focus]}
	r.schemes = ranking(r.Point, s.score.Metric)
	if len(r.schemes) > 0 {
		r.best = r.schemes[0]
	}
	if len(r.schemes) > limit {
		r.leftOut = bestOf(limit, len(r.schemes))
		r.schemes = r.schemes[:limit]
	}
	slices.Sort(r.schemes)
	names := r.SchemeNames()
	for _, i := range r.schemes {
		r.names = append(r.names, clipMiddle(names[i], nameLength))
	}
	return r
}

func bestOf(shown, all int) string {
	return fmt.Sprintf(" Only the best %d of %s are shown.", shown, count(all, "scheme"))
}

// series has one value for each scheme; it reports whether any is known.
func (r roster) series(name string, style chart.Style, of func(scheme int) chart.Value) (chart.Series, bool) {
	series := chart.Series{Name: name, Style: style}
	for _, i := range r.schemes {
		series.Values = append(series.Values, of(i))
	}
	return series, anyKnown(series)
}

func anyKnown(series chart.Series) bool {
	return slices.ContainsFunc(series.Values, func(v chart.Value) bool { return finite(v.Mean) })
}

func (s *study) schemeSection() section {
	out := section{ID: "schemes", Title: "Schemes", Intro: s.at(s.focus)}
	r := s.roster(maxRows)
	if len(r.schemes) == 0 {
		return out
	}
	if s.score.Name == satisfaction.Name {
		out.Figures = append(out.Figures, r.bars(satisfaction, "A hard hit or an accepted recommendation counts 1, a delivered substitute its share of the greatest utility, and a miss 0."))
	}
	out.Figures = append(out.Figures, r.hits(), r.behindBest(s.score))
	for _, q := range s.costs(r.Point) {
		out.Figures = append(out.Figures, r.bars(q, costCaptions(q)))
	}
	out.Figures = present(out.Figures...)
	return out
}

// costs lists the quantities that tell more at this point than the hit ratio does.
func (s *study) costs(p result.Point) []quantity {
	var wait, sized, fetched bool
	for i := range firstRun(p).Schemes {
		wait = wait || mean(p, i, result.MeanWait) > 0
		sized = sized || math.Abs(mean(p, i, result.ByteHitRatio)-mean(p, i, result.HitRatio)) > 1e-9
		misses := result.Metric{Of: func(s *result.Scheme) float64 { return float64(s.Misses) }}
		fetched = fetched || math.Abs(mean(p, i, result.Backhaul)-mean(p, i, misses)) > 1e-9
	}
	var list []quantity
	if wait {
		list = append(list, quantity{result.Wait, meanWait.label, false})
	}
	if sized {
		list = append(list, byteHitRatio, backhaulBytes)
	} else if fetched {
		list = append(list, backhaul)
	}
	return list
}

func costCaptions(q quantity) string {
	switch q.Name {
	case meanWait.Name:
		return "Time from a request until it was settled, misses included."
	case byteHitRatio.Name:
		return "Bytes asked for by requests that hit, over all bytes asked for."
	}
	return "Fetched in the measured window: for misses, to fill online caches, and pushed by replanning."
}

func (r roster) hits() *figure {
	f := r.bars(hitRatio, "Share of requests served from a cell: with the content asked for (hard), or with a related one (soft).")
	bars := f.chart.(chart.Bars)
	bars.Parts = []string{hardHits.label, softHits.label}
	for row, i := range r.schemes {
		bars.Bars[row].First = mean(r.Point, i, result.HardHitRatio)
	}
	f.chart = bars
	return f
}

// bars is nil if no scheme has the quantity.
func (r roster) bars(q quantity, caption string) *figure {
	series, ok := r.series("", chart.Style{}, func(i int) chart.Value { return value(r.Estimate(i, q.Metric)) })
	if !ok {
		return nil
	}
	bars := chart.Bars{Axis: chart.Axis{Label: q.label, Share: q.share}}
	for row, v := range series.Values {
		text := number(v.Mean)
		if q.share {
			text = percent(v.Mean)
		} else if v.Mean >= 1e9 && v.Mean < 1e15 { // as on the axis
			unit := math.Pow10(int(math.Log10(v.Mean)) - 2)
			text = chart.Short(unit * math.Round(v.Mean/unit))
		}
		bars.Bars = append(bars.Bars, chart.Bar{Label: r.names[row], Text: text, Total: v})
	}
	return &figure{Name: fileName(q.Name), Title: capital(q.label), Caption: caption + intervals(r.Point, overReplications) + r.leftOut, chart: bars}
}

func (r roster) behindBest(score quantity) *figure {
	if len(r.schemes) < 2 {
		return nil
	}
	series, _ := r.series("paired difference", chart.Nth(0), func(i int) chart.Value { return inPoints(r.Difference(i, r.best, score.Metric)) })
	return &figure{
		Name: "differences", Title: "Difference from " + r.names[slices.Index(r.schemes, r.best)],
		Caption: "All schemes of a run see the same cells, paths and requests, so they are compared run by run." +
			intervals(r.Point, "A 95% interval that crosses 0 leaves the order open.") + r.leftOut,
		chart: chart.Dots{Axis: chart.Axis{Label: score.label + " minus the best (percentage points)"}, Labels: r.names, Series: []chart.Series{series}, ZeroLine: true},
	}
}
