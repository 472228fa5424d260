package scenarios_test

import (
	"errors"
	"math"
)

func verdictCases() []knownCase {
	// Cell 0 is half outside the area. One user is in both cells, one in cell 1, and two in none.
	const standing = `cells.positions=[[0,500],[300,500]]; users.positions=[[150,500],[400,500],[900,900],[900,100]]; `
	q := [][]float64{{1, 1}, {0, 1}, {0, 0}, {0, 0}}
	disc := 0.04 * math.Pi
	variance := (0.25*0.75 + 0.5*0.5) / 2
	none := math.Exp(-2 * disc) // in a Poisson field, whose shares of one and two cells are below those measured
	return []knownCase{
		{"coverage", standing, ``, want(is("q_mean", 3./8), is("q_user_spread", math.Sqrt(variance)), is("q_cell_noise", math.Sqrt(variance/3)),
			formulaErrors("uniform", []float64{disc, disc}, q, 1e-9), formulaErrors("clipped", []float64{disc / 2, disc}, q, 1e-9),
			is("poisson_covered_error", 1-none-0.5), is("poisson_count_distance", 1-0.5-none*(2*disc+2*disc*disc)))},
		// The stationary q of random waypoint at these two cells is known to three digits.
		{"coverage", `cells.positions=[[500,500],[100,100]]; users.count=2`, ``, want(func(f *folder) error {
			q := f.numbers("detail/0-0/q.csv", "q")
			return formulaErrors("stationary", []float64{0.251, 0.042}, [][]float64{q[:2], q[2:]}, 1e-3)(f)
		})},
		// The area of the formulas is 1000 m by one range, so λ = 1e-5.
		{"coverage", walk, ``, want(is("independent_covered_error", 0.04), is("independent_count_distance", 0.08), is("mean_speed", 1),
			is("contacts_per_hour", 7.2), is("contacts_per_hour_formula", 14.4), is("contact_rate_error", 1),
			is("mean_stay", 400), is("mean_stay_formula", 100*math.Pi), is("mean_stay_error", math.Pi/4-1),
			column("in_range.csv", "measured", "0.4,0.4,0.2"), column("in_range.csv", "independent", "0.36,0.48,0.16"))},
		{"coverage", `cells.positions=[[0,0]]; users.file="habits.csv"`, `time.survey=1000`, want(
			is("survey_q_bias", 0.125), is("survey_q_rms", 0.25), is("survey_q_worst", 0.5), is("survey_q_cell_rms", 0.5-0.3), is("survey_unseen", 0.2),
			is("q_lasting_share", (0.375-0.5*0.375)/(0.3125-0.375*0.375)))},
		// The density is 2x/width², so a disc inside the area has q = 2πr²x/width³, and a half disc at x = 0 has 4r³/(3·width³).
		{"coverage", standing + `assumptions.density="x"`, `assumptions.name="slope"`, want(formulaErrors("slope", []float64{4 * 0.008 / 3, 0.6 * disc}, q, 1e-6))},
		{"coverage", standing + `assumptions.name="slope"`, `assumptions.density="x"`, want(formulaErrors("slope", []float64{4 * 0.008 / 3, 0.6 * disc}, q, 1e-6))},
		{"coverage", standing + `assumptions.name="mine"`, `assumptions.q="(x+r)/cells/width"`, want(formulaErrors("mine", []float64{0.1, 0.25}, q, 1e-9))},
		{"coverage", standing + `assumptions.name="mine"`, `assumptions.file="assumed.csv"; assumptions.columns={q="guess"}`, want(formulaErrors("mine", []float64{0, 0.75}, q, 1e-9))},
		// The only user is in both cells, so the best is A and B, 5/7. On q = 0.126, A in both cells
		// seems better; with a q of 0, both fall back on it.
		{"coverage", `cells.positions=[[400,500],[600,500]]; cells.capacity=1; users.positions=[[500,500]]; time.survey=100; relations.model="none"; ` + abc +
			`assumptions.name="mine"; assumptions.q="0"`, `analysis.cost=true`, want(
			is("mine_hits_lost", 2./7), is("uniform_hits_lost", 2./7), is("clipped_hits_lost", 2./7), is("survey_hits_lost", 0), is("independent_hits_lost", 0))},
		{"coverage", `cells.positions=[[0,0]]; users.file="habits.csv"`, `time.survey=1000`, want(
			column("detail/0-0/survey-sets.csv", "share", "0.5,0.5"), column("detail/0-0/survey-q.csv", "q", "1,1"))},
		{"coverage", standing, `analysis.analytic=false`, want(column("summary.csv", "metric", "covered,mean_cells,independent_covered,present_hours"))},
	}
}

// formulaErrors checks a formula's four figures by their definitions, given q by user and cell.
func formulaErrors(name string, formula []float64, q [][]float64, tolerance float64) check {
	users, cells := float64(len(q)), float64(len(formula))
	var bias, squares, cellSquares, worst float64
	for j, predicted := range formula {
		cellError := 0.0
		for _, row := range q {
			e := predicted - row[j]
			cellError, squares, worst = cellError+e/users, squares+e*e/users/cells, max(worst, math.Abs(e))
		}
		bias, cellSquares = bias+cellError/cells, cellSquares+cellError*cellError/cells
	}
	return func(f *folder) error {
		return errors.Join(within(name+"_q_bias", bias, tolerance)(f), within(name+"_q_rms", math.Sqrt(squares), tolerance)(f),
			within(name+"_q_cell_rms", math.Sqrt(cellSquares), tolerance)(f), within(name+"_q_worst", worst, tolerance)(f))
	}
}
