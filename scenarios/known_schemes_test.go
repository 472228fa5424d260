package scenarios_test

import "math"

func planningCases() []knownCase {
	const (
		// Alone in reach, A serves 0.4 of the requests, or 0.55 with soft hits; B 0.3 or 0.4; and D 0.1 or 0.7.
		abcd = `catalog.file="abcd.csv"; relations.file="abcd-related.csv"; `
		// Two cells stand at one place, with q = 0.2. Taken as independent, they get the same content.
		twins  = walk + abcd + `cells.positions=[[500,500],[500,500]]; cells.range=100; `
		xyz    = oneCell + `catalog.file="xyz.csv"; cells.capacity=2; `
		tastes = xyz + `relations.file="tastes.csv"; users.positions=[[0,0],[0,0]]; schemes.serving="deliver"; `
		shifts = oneCell + abc + hard + `schemes.policy="popular"; requests.file="shifting.csv"; time.duration=290; catalog.mean_size=10; `
	)
	cases := []knownCase{
		{"run", twins + greedy, `schemes.objective="independent"`, want(is("expected", 0.2*0.7))},
		{"run", twins + greedy, `schemes.plan_with_relations=false`, want(is("expected", 0.2*0.8))},
		{"run", twins + greedy, `schemes.coverage_knowledge="uniform"`, want(is("expected", 0.2*0.7))},
		// The user starts out of range, so nothing gains, and both cells get A.
		{"run", twins + greedy, `schemes.coverage_knowledge="snapshot"`, want(is("expected", 0.2*0.55))},
		// The cells overlap almost wholly, so they get D and A. But each user is in only one.
		{"run", abcd + greedy + `cells.positions=[[490,500],[510,500]]; cells.capacity=1; users.positions=[[295,500],[705,500]]`,
			`schemes.coverage_knowledge="analytic"`, want(is("expected", (0.7+0.55)/2))},
		// The survey sees only requests for A, and the window only requests for B.
		{"run", oneCell + greedy + hard + `requests.file="aabbb.csv"`, `time.survey=50`, want(is("requests", 3), is("hard_hits", 0))},
		// Beside X, Y adds 0.1; but by its mean it adds nothing, and A adds 0.05.
		{"run", tastes, `schemes.utility_knowledge="mean"`, want(is("expected", 0.85))},
		{"run", tastes + `schemes.utility_knowledge="mean"`, `schemes.utility_knowledge="distribution"`, want(is("expected", 0.9))},
		// Greedy takes Z and then X. The best is X and Y, and one step does not find it.
		{"run", xyz + `relations.file="halves.csv"; ` + greedy, `schemes.policy="anneal"`, want(is("expected", 1))},
		{"run", xyz + `relations.file="halves.csv"; schemes.policy="anneal"`, `schemes.steps=1`, want(is("expected", 0.8))},
		{"run", oneCell + takesC + greedy, `schemes.policy="popular"; analysis.bound=true`,
			want(is("expected", 3./7), within("upper_bound", 4.5/7, 1e-6), within("gap", 1-3/4.5, 1e-6))},
		{"run", oneCell + abc + hard + `replications=30`, `schemes.policy="random"`, want(about("expected", 1./3))},
		// With popularity 2 to 1 and μ = 0.8π, b_0 - b_1 = ln(2)/μ.
		{"run", hard + `cells.count=2000; cells.range=20; cells.capacity=1; users.positions=[[0,0]]; catalog.count=2; catalog.exponent=1`, `schemes.policy="geographic"`,
			want(meanOf("holding content 1", each("detail/0-0/placement.csv", "content", math.Abs), (1-math.Ln2/(0.8*math.Pi))/2))},
		// One user is in range and one is not, so a sample of one gives 0 or twice the truth.
		{"run", oneCell + takesC + `users.positions=[[0,0],[900,900]]; schemes.preset="Femto"`, `analysis.paper_sample_users=1`,
			want(figure("the error of paper_expected", func(f *folder) float64 { return math.Abs(f.summary("paper_expected", "mean") - 3./14) }, 3./14, 1e-9))},
		// The cell holds A, and from 100 s on B. At 200 s, B leads C by 4 to 2, or with fading trails by 1.75 to 2.
		{"run", shifts, `schemes.replan=100`, want(is("hard_hits", 1), is("pushed", 1), is("backhaul", 7+1), is("backhaul_bytes", 80))},
		{"run", shifts + `schemes.replan=100; time.duration=140`, `time.warmup=150`, want(is("requests", 2), is("pushed", 0))},
		{"run", shifts + `schemes.replan=100`, `schemes.half_life=50`, want(is("hard_hits", 3), is("pushed", 2), is("backhaul", 5+2))},
	}
	for _, p := range []struct {
		preset, held    string
		expected, paper float64
	}{
		{"Single", "A,A", 0.2 * 0.4, 0.2 * 0.4},
		{"SingleSCH", "A,A", 0.2 * 0.55, 0.2 * 0.55},
		{"SingleSCH*", "D,A", 0.2 * 0.7, 0.2 * 0.7},
		{"Femto", "A,A", 0.2 * 0.4, 0.4 * 0.36},
		{"FemtoSCH", "A,A", 0.2 * 0.55, 0.4*0.36 + 0.3*0.19},
		{"FemtoSCH*", "D,D", 0.2 * 0.7, 0.6*0.36 + 0.4*0.0975},
		{"Exact", "A,B", 0.2 * 0.7, 0.2 * 0.7},
		{"ExactSCH", "A,B", 0.2 * 0.8, 0.4*0.2 + 0.3*0.28 + 0.2*0.1},
		{"ExactSCH*", "D,A", 0.2, 0.4*0.24 + 0.3*0.28 + 0.3*0.2},
	} {
		cases = append(cases, knownCase{"run", twins + `requests.interval=0.2`, `schemes.preset="` + p.preset + `"`, want(column("detail/0-0/placement.csv", "content", p.held),
			is("expected", p.expected), is("paper_expected", p.paper), within("hit_ratio", p.expected, 4*math.Sqrt(0.2*0.8/5000)))})
	}
	return cases
}

func onlineCases() []knownCase {
	const (
		evicts = oneCell + hard + `cells.capacity=2; requests.file="evicts.csv"; `
		// User 0 is in cell 0 and user 2 in cell 1. User 1 is in both, and nearer to cell 1.
		overlap = hard + `cells.positions=[[100,0],[400,0]]; cells.capacity=2; users.positions=[[0,0],[290,0],[500,0]]; schemes.policy="lru"; `
		two     = oneCell + hard + `catalog.count=2; catalog.exponent=1; `
		abba    = oneCell + abc + `relations.file="b-takes-a.csv"; requests.file="abba.csv"; `
	)
	// Che's time T solves h_0 + h_1 = 1, for popularity 2/3 and 1/3.
	che := func(h0 float64) check { return within("che", h0*2/3+(1-h0)/3, 1e-6) }
	return []knownCase{
		{"run", evicts, `schemes.policy="lru"`, want(is("hard_hits", 3), is("backhaul", 6))},
		{"run", evicts, `schemes.policy="fifo"`, want(is("hard_hits", 2))},
		{"run", evicts, `schemes.policy="lfu"`, want(is("hard_hits", 4))},
		{"run", evicts + `schemes.policy="lru"`, `time.warmup=0.5`, want(is("requests", 8), is("hard_hits", 3), is("backhaul", 5))},
		// In a cycle of three, a miss is followed by one hit if the right one of two was evicted.
		{"run", evicts + `requests.file="cycle.csv"; replications=10`, `schemes.policy="random-evict"`, want(about("hit_ratio", 1./3))},
		// The second request of a pair hits if the first inserted.
		{"run", oneCell + hard + `requests.file="pairs.csv"; replications=10`, `schemes.policy="qlru"; schemes.q=0.4`, want(about("hit_ratio", 0.4/2))},
		{"run", abba, `schemes.policy="lru"`, want(is("hard_hits", 1), is("soft_hits", 1), is("backhaul", 3))},
		{"run", abba + `schemes.policy="popular"; cells.capacity="100B"`, `catalog.sizes="file"`, want(is("soft_hits", 2), is("byte_hit_ratio", 1), is("backhaul_bytes", 0))},
		{"run", abba, `schemes.policy="sim-lru"`, want(is("hard_hits", 1), is("soft_hits", 2), is("backhaul", 1))},
		{"run", two, `schemes.policy="lru"`, want(che(math.Phi - 1))},
		{"run", two, `schemes.policy="fifo"`, want(che(2 - math.Sqrt2))},
		// User 1 fetches A, B and C. User 2 then asks for A and B, and user 0 for C.
		{"run", overlap + `requests.file="inserts.csv"`, ``, want(is("hard_hits", 2), is("backhaul", 4))},
		{"run", overlap + `requests.file="inserts.csv"`, `schemes.update="all"`, want(is("hard_hits", 3), is("backhaul", 6))},
		{"run", overlap + `requests.file="inserts.csv"; cells.positions=[[700,0],[0,0]]; users.positions=[[600,0],[890,0],[100,0]]`, `area.edge="torus"`, want(is("hard_hits", 2))},
		// A and B fit together, and C not at all: the misses fetch A, B and C twice.
		{"run", evicts + abc + `schemes.policy="lru"; catalog.sizes="file"`, `cells.capacity="300B"`, want(is("hard_hits", 5), is("backhaul_bytes", 100+200+2*600))},
		// Each first request fills the cache at its deadline, which serves those that came 10 s and 20 s later.
		{"run", oneCell + hard + `schemes.policy="lru"; requests.file="aabbb.csv"`, `requests.patience=100`, want(is("hard_hits", 3), is("mean_wait", (100+90+100+90+80)/5.))},
		// Both cells hold A. It outlasts B in cell 1 only if user 1's hit refreshes it there.
		{"run", overlap + `requests.file="copies.csv"`, ``, want(is("hard_hits", 2))},
		{"run", overlap + `requests.file="copies.csv"`, `schemes.update="lazy"`, want(is("hard_hits", 1))},
		// A miss that is settled at 550 s fills cell 1, which has become the nearer.
		{"run", walk + hard + `schemes.policy="lru"; requests.file="handover.csv"`, ``, want(is("hard_hits", 1))},
		{"run", walk + hard + `schemes.policy="lru"; requests.file="late.csv"`, `requests.patience=100`, want(is("hard_hits", 1), is("mean_wait", 200./3))},
	}
}

func servingCases() []knownCase {
	const (
		held  = walk + takesC + `schemes.policy="file"; schemes.file="held.csv"; requests.interval=0.1; `
		aAndC = held + `schemes.scheme="a-c"; `
		// Only A is asked for, and the cell holds its substitutes of utility 0.5 and 0.4.
		substitutes = oneCell + `catalog.file="only-a.csv"; relations.file="a-unequal.csv"; cells.capacity=2; schemes.policy="file"; schemes.file="hold-bc.csv"; requests.interval=0.1; `
		noise       = 4 * 0.005 // of a share of 10,000 requests
	)
	gives := func(value float64) []check { return want(is("expected", value), within("satisfaction", value, noise)) }
	return []knownCase{
		{"run", walk + takesC, `schemes.policy="file"; schemes.file="held.csv"; schemes.scheme="c-c"`, want(is("expected", 2.7/7), is("paper_expected", 0.44))},
		{"run", held + `schemes.scheme="c-c"`, `schemes.serving="deliver"`, append(gives(2.7/7), is("paper_expected", 2.88/7), within("hit_ratio", 0.6, noise))},
		{"run", aAndC, ``, append(gives(2.7/7), is("paper_expected", 2.76/7), within("hard_hit_ratio", 2./7, noise), within("soft_hit_ratio", 0.1, noise))},
		{"run", aAndC, `schemes.association="nearest"`, gives(0.3*3/7 + 0.3*4.5/7)},
		{"run", aAndC, `requests.patience=100`, gives(3.3 / 7)},
		// The two misses wait 100 s each, and the hits 30 s, not at all, and 60 s.
		{"run", walk + abc + hard + `schemes.policy="file"; schemes.file="held.csv"; schemes.scheme="a-c"; requests.file="waits.csv"`, `requests.patience=100`,
			want(is("hard_hits", 3), is("mean_wait", 290./5))},
		{"run", substitutes, ``, gives(0.7)},
		{"run", substitutes, `schemes.offers=1`, gives(0.5)},
		{"run", substitutes, `schemes.serving="hard"`, gives(0)},
		{"run", substitutes, `schemes.serving="deliver"; schemes.max_utility=2`, want(is("expected", 0.25), is("satisfaction", 0.25), is("soft_hit_ratio", 1))},
		{"run", substitutes, `schemes.soft_hours=["18:00-19:00"]; time.clock="17:50"`, gives(0.7 * 400 / 1000)},
		{"run", substitutes + `time.clock="23:55"`, `schemes.soft_hours=["23:58-00:05"]`, gives(0.7 * 420 / 1000)},
		// The greater of two utilities that are uniform in 0.5 ± 0.3 has the mean 0.6.
		{"run", substitutes + `relations.file="a-equal.csv"; schemes.serving="deliver"; requests.interval=100; users.positions=[[0,0],[0,1],[0,2],[0,3],[0,4]]; replications=20`,
			`relations.spread=0.3`, want(about("expected", 0.6), about("satisfaction", 0.6))},
	}
}
