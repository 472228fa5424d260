package report

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const delaySteps = 200 // along the axis of the distribution

func isOfDownloads(m *metric.Metric) bool {
	return slices.Contains([]*metric.Metric{metric.MeanDelay, metric.P95Delay, metric.Offload, metric.DownloadHandovers, metric.MaxBusy}, m)
}

// downloadFinding is empty if downloads take no time.
func (s *study) downloadFinding(p result.Point) []string {
	order := ranking(p, metric.MeanDelay)
	if len(order) == 0 {
		return nil
	}
	fastest := order[len(order)-1]
	return []string{fmt.Sprintf("%s has the shortest mean delay, %s s; its 95th percentile is %s s, and cells send %s of the bytes.",
		clip(p.SchemeNames()[fastest], nameLength), number(mean(p, fastest, metric.MeanDelay)), number(mean(p, fastest, metric.P95Delay)), percent(mean(p, fastest, metric.Offload)))}
}

func (s *study) downloadSection() section {
	out := section{ID: "downloads", Title: "Downloads", Intro: s.at(s.focus)}
	r := s.bestSchemes(maxRows)
	out.Figures = []*figure{s.delayDistribution()}
	for _, m := range ownCharts(r.Point) {
		if isOfDownloads(m) {
			out.Figures = append(out.Figures, r.bars(m))
		}
	}
	out.Figures = nonNil(out.Figures...)
	return out
}

// delayDistribution is the mean over replications of each one's distribution function.
func (s *study) delayDistribution() *figure {
	r := s.bestSchemes(chart.Distinct)
	low, high := math.Inf(1), 0.0
	for run := range r.Finished() {
		for _, i := range r.schemes {
			if delays := run.Schemes[i].Delays; len(delays) > 2 {
				low, high = min(low, delays[1]), max(high, delays[len(delays)-2])
			}
		}
	}
	if low > high || high == 0 {
		return nil
	}
	low, high = 0.9*low, 1.1*high
	curves := chart.Curves{
		X: chart.Axis{Label: "delay (s)", Tight: true, Log: low > 0 && high > 50*low},
		Y: chart.Axis{Label: "downloads complete", Share: true, Include: []float64{0, 1}},
	}
	if named := s.Presentation.LogAxes; named != nil {
		curves.X.Log = low > 0 && slices.Contains(named, metric.MeanDelay.Name)
	}
	for step := range delaySteps + 1 {
		part := float64(step) / delaySteps
		if curves.At = append(curves.At, part*high); curves.X.Log {
			curves.At[step] = low * math.Pow(high/low, part)
		}
	}
	for row, style := range s.styles(r.names) {
		series := chart.Series{Name: r.names[row], Style: style}
		for _, delay := range curves.At {
			share := r.Over(func(run *result.Run) float64 { return shareWithin(run.Schemes[r.schemes[row]].Delays, delay) })
			series.Values = append(series.Values, chart.Exactly(share.Mean))
		}
		curves.Series = append(curves.Series, series)
	}
	return &figure{
		Name: "delay-distribution", Title: "Distribution of delay", chart: curves,
		Caption: "The share of downloads that end within a time of their request, as a mean over replications. Higher is better. The axis may leave out the slowest 1%." + r.leftOut,
	}
}

// shareWithin interpolates between evenly spaced quantiles. It is NaN if there are none.
func shareWithin(quantiles []float64, x float64) float64 {
	above := sort.Search(len(quantiles), func(i int) bool { return quantiles[i] > x })
	switch {
	case len(quantiles) == 0:
		return math.NaN()
	case above == 0:
		return 0
	case above == len(quantiles):
		return 1
	}
	return (float64(above) - (quantiles[above]-x)/(quantiles[above]-quantiles[above-1])) / float64(len(quantiles)-1)
}
