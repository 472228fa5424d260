package metric

// A VerdictGroup is the figures on one analytic assumption.
type VerdictGroup struct {
	Title   string
	Figures []VerdictFigure
}

// A VerdictFigure is a figure that package validation computes under its name.
type VerdictFigure struct {
	Info
	Style Style
}

// A Style says how a verdict's figure is written.
type Style int

// The styles.
const (
	Unsigned Style = iota
	Signed         // a difference
	Relative       // a ratio less 1, shown in per cent
)

// VerdictGroups declares every figure of a verdict, in the order of summary.csv.
// own names the scenario's own assumptions.
func VerdictGroups(own ...string) []VerdictGroup {
	figure := func(name, label string, s Style) VerdictFigure {
		return VerdictFigure{Info{Name: name, Label: label}, s}
	}
	errorsOf := func(name string, more ...VerdictFigure) []VerdictFigure {
		return append([]VerdictFigure{
			figure(name+"_q_bias", "bias", Signed),
			figure(name+"_q_cell_rms", "RMS error of a cell's mean over users", Unsigned),
			figure(name+"_q_rms", "RMS error of one user's q_ij", Unsigned),
			figure(name+"_q_worst", "worst error of one user's q_ij", Unsigned),
		}, more...)
	}
	var groups []VerdictGroup
	costs := VerdictGroup{Title: "Hit ratio lost by planning on"}
	for _, name := range own {
		groups = append(groups, VerdictGroup{`q of "` + name + `", less measured`, errorsOf(name)})
		costs.Figures = append(costs.Figures, figure(name+"_hits_lost", `"`+name+`"`, Signed))
	}
	costs.Figures = append(costs.Figures,
		figure("uniform_hits_lost", "the uniform q", Signed),
		figure("clipped_hits_lost", "the q of the clipped disc", Signed),
		figure("stationary_hits_lost", "the stationary density", Signed),
		figure("survey_hits_lost", "the survey, against hindsight", Signed),
		figure("independent_hits_lost", "independent cells", Signed))
	return append(append(groups, costs), []VerdictGroup{
		{"Measured q_ij", []VerdictFigure{
			figure("q_mean", "mean over users and cells", Unsigned),
			figure("q_cell_noise", "sampling noise in a cell's mean over users", Unsigned),
			figure("q_user_spread", "RMS spread of users round a cell's mean", Unsigned),
			figure("q_lasting_share", "share of its variance that the survey also showed", Unsigned),
		}},
		{"Uniform q = πr²/area, less measured", errorsOf("uniform")},
		{"q of the disc clipped by the area, less measured", errorsOf("clipped")},
		{"q from the stationary density, less measured", errorsOf("stationary")},
		{"q_ij of the survey, less measured", errorsOf("survey",
			figure("survey_unseen", "share of time by users that the survey missed", Unsigned))},
		{"Number of cells in range", []VerdictFigure{
			figure("independent_covered_error", "independent cells: error in the share covered", Signed),
			figure("independent_count_distance", "independent cells: distance from the measured counts", Unsigned),
			figure("poisson_covered_error", "Poisson field: error in the share covered", Signed),
			figure("poisson_count_distance", "Poisson field: distance from the measured counts", Unsigned),
		}},
		{"Contacts of moving users", []VerdictFigure{
			figure("mean_speed", "mean speed v, in m/s", Unsigned),
			figure("contacts_per_hour", "cells entered in an hour", Unsigned),
			figure("contacts_per_hour_formula", "cells entered in an hour by 2rvλ", Unsigned),
			figure("contact_rate_error", "error of 2rvλ", Relative),
			figure("mean_stay", "mean stay, in seconds", Unsigned),
			figure("mean_stay_formula", "mean stay by πr/2v", Unsigned),
			figure("mean_stay_error", "error of πr/2v", Relative),
		}},
	}...)
}
