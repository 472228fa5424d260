package scenarios_test

func learnerCases() []knownCase {
	const (
		evicts = oneCell + hard + `cells.capacity=2; requests.file="evicts.csv"; `
		// Two cells stand at one place, and each holds one content.
		twins = hard + `cells.positions=[[0,0],[0,0]]; cells.capacity=1; users.positions=[[0,0]]; `
	)
	return []knownCase{
		// Of AABCABACA, only the second A is still listed when it comes.
		{"run", evicts, `schemes.policy="2-lru"`, want(is("hard_hits", 3), is("backhaul", 6), column("detail/0-0/load.csv", "fetched", "1"))},
		{"run", twins + `schemes.policy="2-lru"; requests.file="aabbb.csv"`, `schemes.update="all"`, want(is("hard_hits", 1), is("backhaul", 1+2+1+2))},
		// The second request of a pair hits if either cell inserted at the first.
		{"run", twins + `requests.file="pairs.csv"; replications=10`, `schemes.policy="qlru-delta"; schemes.q=0.4`, want(about("hit_ratio", (1-0.6*0.6)/2))},
		// Nobody asks for X and Y, but together they serve everybody.
		{"run", oneCell + `catalog.file="xyz.csv"; relations.file="halves.csv"; cells.capacity=2; requests.interval=1; time.warmup=1000; schemes.serving="deliver"`,
			`schemes.policy="marginal-lfu"`, want(is("satisfaction", 1), is("hard_hits", 0), is("backhaul", 0))},
		// Only A is asked for. The first step is √2, so its fraction is 1 at once.
		{"run", oneCell + hard + `catalog.file="only-a.csv"; requests.interval=10`, `schemes.policy="gradient"`, want(is("backhaul", 1), column("detail/0-0/load.csv", "fetched", "1"))},
		// The miss at 250 s meets cell 0 and then cell 1, so both fetch the content when it gives up at 650 s.
		{"run", walk + hard + `schemes.policy="qlru-delta"; schemes.q=1; requests.file="at-250.csv"`, `requests.patience=400`, want(is("backhaul", 2))},
		// Only A is asked for, by one user in each of two cells. LRU comes to 1, and the files give 0.5 and 0.8.
		{"run", `cells.positions=[[0,0],[900,0]]; cells.capacity=1; users.positions=[[0,0],[900,0]]; catalog.file="only-a.csv"; relations.file="a-equal.csv"; relations.utility=0.5; time.duration=1000; requests.interval=10; time.warmup=500`,
			`schemes=[{policy="lru"},{name="worse",policy="file",file="hold-a.csv"},{policy="file",file="held.csv",scheme="c-c",serving="deliver",max_utility=0.625}]`, want(is("share_of_planned", 1/0.8))},
	}
}
