package scenarios_test

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func experimentCases() []knownCase {
	return []knownCase{
		{"run", oneCell + takesC, `name="toy"; description="three contents"; schemes.name="mine"`, want(prints("toy: three contents"), column("runs.csv", "scheme", "mine"))},
		{"run", oneCell + takesC + greedy, `--set=sweep.label,cells.capacity=[["x",1],["y",2]]`, want(column("runs.csv", "label", "x,y"))},
		// Release b0a3b9a put the cell here.
		{"coverage", `cells.count=1; users.positions=[[0,0]]`, `seed=7`, want(column(cellsCSV, "x", "350.83710635020594"))},
		// Student's t for two degrees of freedom is 0.95·√(2/(1 - 0.95²)).
		{"run", oneCell + takesC + greedy + `requests.interval=10`, `replications=3`, want(column("runs.csv", "replication", "0,1,2"), func(f *folder) error {
			mean, deviation := stat.MeanStdDev(f.byRun("hit_ratio"), nil)
			half := 0.95 * math.Sqrt(2/(1-0.95*0.95)) * deviation / math.Sqrt(3)
			got := []float64{f.summary("hit_ratio", "ci_low"), f.summary("hit_ratio", "ci_high"), f.summary("hit_ratio", "n")}
			return compare("the error of the interval", floats.Distance(got, []float64{mean - half, mean + half, 3}, 1), 0, 1e-9)
		})},
		// Single holds A, and LRU hits each repeat. The timeline counts each request once for each scheme.
		{"run", oneCell + abc + `relations.model="none"; requests.file="aabbb.csv"; schemes=["Single",{policy="lru"}]`, ``, want(
			column("differences.csv", "mean", "0.2,0.2"), column("differences.csv", "baseline", "Single,Single"),
			figure("requests in the timeline", sum("timeline.csv", "requests"), 10, 0), figure("hits in the timeline", sum("timeline.csv", "hard_hits"), 5, 0))},
	}
}

func sum(file, name string) func(*folder) float64 {
	return func(f *folder) float64 { return floats.Sum(f.numbers(file, name)) }
}

func demandCases() []knownCase {
	const (
		popular = oneCell + hard + `schemes.policy="popular"; `
		holdsA  = oneCell + abc + hard + `schemes.policy="file"; schemes.file="hold-a.csv"; `
		ratings = `catalog.file="ratings.csv"; `
	)
	utilities := sum("relations.csv", "utility")
	cases := []knownCase{
		{"run", holdsA, `requests.interval=0.1`, want(within("requests", 1e4, 4*100), within("hit_ratio", 3./7, 4*0.005))},
		{"run", holdsA + `requests.interval=1`, `users.interval=0.1`, want(within("requests", 1e4, 4*100))},
		// The afternoon has 3/2 of the mean rate.
		{"run", holdsA + `requests.interval=0.15`, `requests.daily=[1,3]; time.clock="12:00"`, want(within("requests", 1e4, 4*100))},
		{"run", holdsA + `requests.interval=0.1`, `users.exponent=1`, want(is("expected", 6./11), within("hit_ratio", 6./11, 4*0.005))},
		{"run", holdsA + `requests.interval=0.1`, `users.ranking="reversed"`, want(is("expected", 2./7), within("hit_ratio", 2./7, 4*0.005))},
		{"run", holdsA + `replications=30`, `users.ranking="shuffled"`, want(about("expected", 1./3))},
		{"run", holdsA, `requests.file="aabbb.csv"`, want(is("requests", 5), is("hard_hits", 2), is("misses", 3), is("hit_ratio", 0.4), is("backhaul", 3))},
		{"run", holdsA + `requests.file="aabbb.csv"`, `catalog.mean_size="2kB"`, want(is("backhaul_bytes", 3*2000))},
		{"run", holdsA + `requests.file="aabbb.csv"; cells.capacity="100B"`, `catalog.sizes="file"`, want(is("backhaul_bytes", 3*200), is("byte_hit_ratio", 200./800))},
		{"run", popular + abc + `catalog.sizes="file"; cells.capacity="100B"`, `cells.capacity="350B"`, want(is("expected", 5./7))},
		{"run", popular + abc, `catalog.sizes="file"`, want(is("expected", 5./7))}, // the mean size has room for A and B
		{"run", popular + abc + `catalog.mean_size=100`, `cells.capacity="290B"`, want(is("expected", 5./7))},
		// Two mean sizes still have no room for C.
		{"run", popular + abc + `catalog.sizes="file"; cells.capacity=0`, `cells.capacity=2`, want(is("expected", 5./7))},
		{"run", holdsA + `time.duration=480`, `time.warmup=100`, want(figure("the steps' mean start", func(f *folder) float64 {
			return stat.Mean(f.numbers("timeline.csv", "start"), nil)
		}, 100+235, 1e-9))},
		{"run", popular, `catalog.count=3; catalog.exponent=1; cells.capacity=2`, want(is("expected", 9./11))},
		{"run", popular + `catalog.count=3`, `catalog.popularity="uniform"`, want(is("expected", 1./3))},
		// Values of 1 and 2 have the mean 4/3 and the standard deviation 0.47.
		{"run", popular + `catalog.count=3000`, `catalog.popularity="zipf-values"; catalog.exponent=1; catalog.max=2`,
			want(within("expected", 2./4000, 2./4000*4*0.47/(4./3)/math.Sqrt(3000)))},
		{"catalog", `relations.model="none"`, `catalog.sizes="lognormal"; catalog.mean_size="1MB"; catalog.size_sigma=0.5`, want(
			meanOf("size", each("catalog.csv", "size", math.Abs), 1e6), meanOf("its logarithm", each("catalog.csv", "size", math.Log), math.Log(1e6)-0.5*0.5/2))},
		// The only content is alive for half of the window on average, and nothing else is asked for.
		{"run", popular + `catalog.count=1; requests.interval=10; replications=30`, `catalog.lifetime=1000`, want(about("requests", 50))},
		// After an instant's survey the cell holds a content at its peak. The pulse then has an area
		// of (1 - peak)·lifetime/2 left, and all pulses sum to count/4.
		{"run", popular + `catalog.count=200; catalog.popularity="uniform"; catalog.lifetime=1000; time.survey=1; requests.interval=0.2; replications=10`,
			`catalog.peak=0.6`, want(about("hit_ratio", 0.4/2/50))},
		{"run", popular, `catalog.file="abc.csv"; catalog.limit=2`, want(is("expected", 3./5))},
		// The file looks like a table with views 4 and 1. As ratings, each movie has one.
		{"run", popular + `catalog.file="one-user.csv"; catalog.component="all"`, `catalog.format="movielens"`, want(is("expected", 0.5))},
		{"catalog", `catalog.file="abcd.csv"; relations.file="takes-c.csv"`, `catalog.component="largest"`, want(column("catalog.csv", "content", "A,B,C"))},
		// The cosines are 1, 0.5 and 0.5. Filling gives the first movie (2, -2, -2/3).
		{"catalog", ratings, `catalog.neighbours=1`, want(figure("all utility", utilities, 1+1+0.5, 1e-6))},
		{"catalog", ratings, `catalog.fill=true`, want(figure("all utility", utilities, 2*(0.5+(8+16./3)/math.Sqrt(8*76./9)), 1e-6))},

		{"run", oneCell + abc + greedy, `relations.file="takes-c.csv"`, want(is("expected", 4.5/7))},
		{"run", oneCell + abc + `relations.file="b-takes-a.csv"; schemes.policy="file"; schemes.file="hold-b.csv"`, `relations.symmetric=true`, want(is("expected", 5./7))},
		{"run", oneCell + takesC + greedy, `relations.min_utility=0.6`, want(is("expected", 3./7))},
		{"run", oneCell + takesC + greedy, `users.substitutes=false`, want(is("expected", 3./7))},
		{"run", oneCell + greedy + `catalog.count=3; catalog.exponent=0`, `relations.utility=0.5`, want(is("expected", 2./3))},
		{"run", oneCell + greedy + `catalog.count=3; catalog.exponent=0`, `relations.model="none"`, want(is("expected", 1./3))},
		{"run", oneCell + greedy + `catalog.count=30; catalog.exponent=0; cells.capacity=7; relations.degree=2`, `relations.model="clusters"`, want(is("expected", 21./30))},
		// Over seeds, the skew of 2,000 contents has a standard deviation of about 0.03.
		{"catalog", `relations.degree=8`, `relations.model="preferential"; relations.skew=1.5`, want(figure("skew", func(f *folder) float64 {
			degrees := map[string]float64{}
			for _, content := range f.texts("relations.csv", "requested") {
				degrees[content]++
			}
			mean, deviation := stat.MeanStdDev(append(slices.Collect(maps.Values(degrees)), make([]float64, 2000-len(degrees))...), nil)
			return deviation / mean
		}, 1.5, 4*0.03))},
	}
	for _, model := range []string{"random", "preferential", "clusters"} {
		// 3,000 pairs, each in two rows. An exponential law exceeds twice its mean with probability 1/e².
		cases = append(cases, knownCase{"catalog", `relations.utility=0.1; relations.model="` + model + `"`, `relations.degree=3; relations.utility_law="exponential"`, want(
			figure("relations", func(f *folder) float64 { return float64(len(f.texts("relations.csv", "utility"))) }, 6000, 4*2*math.Sqrt(3000)),
			figure("the share of utilities over 0.2", func(f *folder) float64 {
				return stat.Mean(each("relations.csv", "utility", func(u float64) float64 { return indicator(u > 0.2) })(f), nil)
			}, math.Exp(-2), 4*math.Sqrt(0.135*0.865/3000)))})
	}
	return cases
}

func fileCases() []knownCase {
	const popular = oneCell + hard + `schemes.policy="popular"; `
	const dated = `cells.positions=[[0,0]]; users.positions=[[0,0]]; schemes.policy="lru"; requests.file="dates.csv"; `
	return []knownCase{
		{"catalog", `catalog.file="cyrillic.csv"`, `catalog.encoding="windows-1251"`, want(column("catalog.csv", "content", "Ж"))},
		{"run", popular + `catalog.file="colons.csv"`, `catalog.separator=":"`, want(is("expected", 0.75))},
		{"run", popular + `catalog.file="commas.csv"`, `catalog.decimal="comma"`, want(is("expected", 0.75))},
		{"run", popular + `catalog.file="abc.csv"`, `catalog.columns={popularity="size"}`, want(is("expected", 600./900))},
		{"run", dated, `requests.date_order="mdy"; requests.columns={time="when",content="what"}`, want(is("requests", 2),
			figure("the window's end", func(f *folder) float64 { return floats.Max(f.numbers("timeline.csv", "end")) }, 31*86400, 1e-3))},
		{"coverage", `cells.file="sites-renamed.csv"; users.file="walk-renamed.csv"`, `cells.columns={x="p",y="r"}; users.columns={x="p",y="r"}`, want(is("covered", 0.6))},
		{"run", oneCell + abc + greedy + `relations.file="takes-c-renamed.csv"`, `relations.columns={requested="p",offered="r"}; relations.utility=0.5`, want(is("expected", 4.5/7))},
		{"run", oneCell + abc + hard + `schemes.policy="file"; schemes.file="hold-renamed.csv"`, `schemes.columns={cell="p",content="r"}`, want(is("expected", 2./7))},
	}
}
