package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Squares are merged until they hold so many requests on average, since a share of fewer is mostly noise.
const requestsPerSquare = 40

// loadSection maps the misses and the load of one scheme.
func (s *study) loadSection() section {
	out := section{ID: "where", Title: "Where"}
	if s.sample == nil || s.sample.Load == nil {
		return out
	}
	load := s.sample.Load
	order := slices.DeleteFunc(ranking(s.Points[s.focus], s.score), func(i int) bool { return i >= len(load.Schemes) })
	if len(order) == 0 {
		return out
	}
	run := s.Points[s.focus].Runs[s.sampled]
	shown := order[max(0, slices.IndexFunc(order, func(i int) bool { return s.schemeName(run.Schemes[i].Name) == s.Presentation.MapScheme }))]
	tally, scheme := run.Schemes[shown], load.Schemes[shown]
	name := clip(tally.Name, nameLength)
	corner, size := r2.Point{X: load.X, Y: load.Y}, r2.Point{X: float64(load.Columns), Y: float64(len(load.Requests) / load.Columns)}
	bounds := r2.RectFromPoints(corner, corner.Add(size.Mul(load.Side)))
	out.Intro = s.at(s.focus) + fmt.Sprintf("All %s requests of replication %d, as %s served them.", tables.Whole(tally.Requests), s.sampled, name)
	if outside := tally.Requests - total(load.Requests); outside > 0 {
		out.Intro += fmt.Sprintf(" Beyond the maps’ edges lie %s of them, of which %s missed.",
			tables.Whole(outside), tables.Whole(tally.Misses-total(scheme.Misses)))
	}
	drawn := slices.DeleteFunc(slices.Clone(s.sample.Cells), func(c result.ReplayCell) bool { return !bounds.ContainsPoint(r2.Point{X: c.X, Y: c.Y}) })
	if len(drawn) < run.Coverage.Cells {
		out.Intro += fmt.Sprintf(" The maps have %s.", someOf(len(drawn), run.Coverage.Cells, "cell"))
	}
	if len(order) > 1 {
		out.Intro += " report.map_scheme chooses another scheme, and load.csv has them all."
	}
	squares, side := missSquares(load, scheme.Misses)
	hits := s.sites(func(cell int) float64 { return float64(scheme.Hits[cell]) })
	out.Figures = []*figure{{
		Name: "miss-map", Title: "Where requests miss",
		Caption: fmt.Sprintf("A square for each %s m: the darker, the greater the share that missed; the smaller, the fewer requests were made there.", number(side)),
		chart:   chart.Map{Bounds: bounds, Scale: chart.Axis{Label: "requests missed", Share: true}, Squares: squares, Sites: hits},
	}, {
		Name: "load-map", Title: "Load on each cell", Caption: "A hit counts for the nearest cell that held the content taken.",
		chart: chart.Map{Bounds: bounds, Scale: chart.Axis{Label: "hits served", Step: 1, Include: []float64{0}}, Sites: hits},
	}}
	if scheme.Busy != nil {
		out.Figures = append(out.Figures, &figure{
			Name: "busy-map", Title: "Busy share of each cell",
			Caption: fmt.Sprintf("The share of time in which a cell was sending; %s for the busiest.", percent(slices.Max(scheme.Busy))),
			chart:   chart.Map{Bounds: bounds, Scale: chart.Axis{Label: "time busy", Share: true, Include: []float64{0}}, Sites: s.sites(func(cell int) float64 { return scheme.Busy[cell] })},
		})
	}
	startOwnRows(out.Figures)
	return out
}

func total(counts []int64) (sum int64) {
	for _, n := range counts {
		sum += n
	}
	return sum
}

// sites has a value for each cell of the sample. On a torus a cell also has its
// images, whose ranges reach over the edges.
func (s *study) sites(value func(cell int) float64) (spots []chart.Spot) {
	steps := []float64{0}
	if s.sample.Torus {
		steps = []float64{0, -1, 1}
	}
	for i, cell := range s.sample.Cells {
		for _, right := range steps {
			for _, up := range steps {
				spots = append(spots, chart.Spot{At: r2.Point{X: cell.X + right*s.sample.Width, Y: cell.Y + up*s.sample.Height}, Size: cell.Range, Value: value(i)})
			}
		}
	}
	return spots
}

// missSquares have the share of requests that missed. Their area follows the number
// of requests, up to that of the busiest fifth, which fill their side.
func missSquares(load *result.LoadMap, misses []int64) (squares []chart.Spot, side float64) {
	for merge := 1; ; merge++ {
		columns := (load.Columns + merge - 1) / merge
		asked, missed := make([]int64, len(misses)), make([]int64, len(misses))
		for i := range misses {
			to := i/load.Columns/merge*columns + i%load.Columns/merge
			asked[to] += load.Requests[i]
			missed[to] += misses[i]
		}
		used := slices.DeleteFunc(slices.Sorted(slices.Values(asked)), func(n int64) bool { return n == 0 })
		if total(used) < int64(requestsPerSquare*len(used)) && merge < 5 {
			continue
		}
		squares, side = []chart.Spot{}, float64(merge)*load.Side
		for i, n := range asked {
			if n > 0 {
				squares = append(squares, chart.Spot{
					At:    r2.Point{X: load.X + (float64(i%columns)+0.5)*side, Y: load.Y + (float64(i/columns)+0.5)*side},
					Size:  side * min(max(math.Sqrt(float64(n)/float64(used[len(used)*4/5])), 0.25), 1),
					Value: float64(missed[i]) / float64(n),
				})
			}
		}
		return squares, side
	}
}
