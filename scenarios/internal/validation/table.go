package validation

import (
	"math"
	"slices"
	"strconv"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A Section is the figures on one assumption.
type Section struct {
	Title string
	Rows  []Row
}

// A Row is one figure of a point. Its interval is over replications if
// Estimate.N is above 1, and else over users, where the figure has one.
type Row struct {
	Name     string // the metric in summary.csv
	Label    string
	Estimate result.Estimate
	style    style
}

type style int

const (
	plain    style = iota
	signed         // a difference
	relative       // a ratio less 1, shown in per cent
)

// Format writes the row's mean, or an end of its interval, for a reader.
func (r Row) Format(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	decimals, unit, size := 4, "", math.Abs(r.Estimate.Mean)
	if half := r.Estimate.High - r.Estimate.Mean; half > size {
		size = half
	}
	if r.style == relative {
		value, decimals, unit = 100*value, 1, "%"
	} else if size > 1e-7 {
		decimals = min(max(2-int(math.Floor(math.Log10(size))), 0), 7)
	}
	text := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64) + unit
	switch {
	case math.Abs(value) < 0.5*math.Pow10(-decimals):
		return text
	case value < 0:
		return "-" + text
	case r.style != plain:
		return "+" + text
	}
	return text
}

// layout names every figure, in the order of summary.csv. The names are a contract.
func layout() []Section {
	row := func(name, label string, s style) Row { return Row{Name: name, Label: label, style: s} }
	errorsOf := func(name string, more ...Row) []Row {
		return append([]Row{
			row(name+"_q_bias", "bias", signed),
			row(name+"_q_cell_rms", "RMS error of a cell's mean over users", plain),
			row(name+"_q_rms", "RMS error of one user's q_ij", plain),
			row(name+"_q_worst", "worst error of one user's q_ij", plain),
		}, more...)
	}
	return []Section{
		{"Measured q_ij", []Row{
			row("q_mean", "mean over users and cells", plain),
			row("q_cell_noise", "sampling noise in a cell's mean over users", plain),
			row("q_user_spread", "RMS spread of users round a cell's mean", plain),
			row("q_lasting_share", "share of its variance that the survey also showed", plain),
		}},
		{"Uniform q = πr²/area, less measured", errorsOf("uniform")},
		{"q of the disc clipped by the area, less measured", errorsOf("clipped")},
		{"q from the stationary density, less measured", errorsOf("stationary")},
		{"q_ij of the survey, less measured", errorsOf("survey",
			row("survey_unseen", "share of time by users that the survey missed", plain))},
		{"Number of cells in range", []Row{
			row("independent_covered_error", "independent cells: error in the share covered", signed),
			row("independent_count_distance", "independent cells: distance from the measured counts", plain),
			row("poisson_covered_error", "Poisson field: error in the share covered", signed),
			row("poisson_count_distance", "Poisson field: distance from the measured counts", plain),
		}},
		{"Contacts of moving users", []Row{
			row("mean_speed", "mean speed v, in m/s", plain),
			row("contacts_per_hour", "cells entered in an hour", plain),
			row("contacts_per_hour_formula", "cells entered in an hour by 2rvλ", plain),
			row("contact_rate_error", "error of 2rvλ", relative),
			row("mean_stay", "mean stay, in seconds", plain),
			row("mean_stay_formula", "mean stay by πr/2v", plain),
			row("mean_stay_error", "error of πr/2v", relative),
		}},
	}
}

// Table lists the figures that apply to a point: none if it has no verdict.
func Table(p result.Point) []Section {
	sections := layout()
	for s := range sections {
		rows := sections[s].Rows
		for r := range rows {
			rows[r].Estimate = Estimate(p, rows[r].Name)
		}
		sections[s].Rows = slices.DeleteFunc(rows, func(r Row) bool { return r.Estimate.N == 0 })
	}
	return slices.DeleteFunc(sections, func(s Section) bool { return len(s.Rows) == 0 })
}

// Estimate is a figure's mean over the replications that have it. If only one
// does, the interval is the one over its users.
func Estimate(p result.Point, name string) result.Estimate {
	var last result.Figure
	e := p.Over(func(run *result.Run) float64 {
		if run.Verdict != nil {
			for _, f := range run.Verdict.Figures {
				if f.Name == name && !math.IsNaN(f.Value) {
					last = f
					return f.Value
				}
			}
		}
		return math.NaN()
	})
	if e.N == 1 {
		e.Low, e.High = last.Low, last.High
	}
	return e
}

// Counts is the share of time with 0, 1, ... cells in range, as a mean over
// the point's replications.
func Counts(p result.Point) []result.Count {
	var sums []result.Count
	runs := 0.0
	for _, run := range p.Runs {
		if run == nil || run.Verdict == nil || len(run.Verdict.Counts) == 0 {
			continue
		}
		runs++
		for k, n := range run.Verdict.Counts {
			if k == len(sums) {
				sums = append(sums, result.Count{})
			}
			sums[k] = addCount(sums[k], n, 1)
		}
	}
	for k, sum := range sums {
		sums[k] = addCount(result.Count{}, sum, 1/runs)
	}
	return sums
}

func addCount(to, n result.Count, weight float64) result.Count {
	return result.Count{
		Measured:    to.Measured + weight*n.Measured,
		Independent: to.Independent + weight*n.Independent,
		Poisson:     to.Poisson + weight*n.Poisson,
	}
}
