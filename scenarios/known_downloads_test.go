package scenarios_test

import "maps"

func init() {
	maps.Copy(knownFiles, map[string]string{
		"a-at-600.csv": "time,content\n600,A\n",
		"a-at-200.csv": "time,content\n200,A\n",
		"a-twice.csv":  "time,content\n400,A\n410,A\n",
	})
}

func downloadCases() []knownCase {
	const (
		// The user is in range during [300, 700], and the cell holds A, of 100 MB.
		holdsA = walk + abc + hard + `cells.positions=[[500,500]]; schemes.policy="file"; schemes.file="hold-a.csv"; `
		slow   = `links.rate="4Mbit/s"; links.macro_rate="1Mbit/s"`
		events = "detail/0-0/events.csv"
	)
	return []knownCase{
		{"run", holdsA + `requests.file="a-at-600.csv"; time.start=550; time.duration=100; --events`, slow, want(
			is("hard_hits", 1), is("mean_delay", 500), is("p95_delay", 500), is("offload", 0.5), is("download_handovers", 1), is("max_busy", 0.5),
			column(events, "event", "appear,enter,request,hard_hit,download_start,leave,vanish,download_switch,download_end"),
			column(events, "time", "550,550,600,600,600,650,650,700,1100"), column(events, "cell", ",0,,0,0,0,,,"))},
		{"run", holdsA + `requests.file="a-at-200.csv"`, slow, want(is("misses", 1), is("mean_delay", 275), is("offload", 0.875))},
		// Each has the cell to itself for 10 s, and shares it for 80 s.
		{"run", holdsA + `requests.file="a-twice.csv"; catalog.mean_size="50MB"`, `links.rate="1MB/s"`, want(is("mean_delay", 90), is("max_busy", 0.1))},
		{"run", holdsA + `requests.file="a-twice.csv"; links.rate="16 Mbps"`, `links.sharing=false`, want(is("mean_delay", 50))},
		// From 100 m: 50 s at 2 Mbit/s, 100 s at 4 Mbit/s, and the other 300 Mbit at 2 Mbit/s.
		{"run", holdsA + `requests.file="a-twice.csv"; time.duration=405`, `links.rate=[[50,"4Mbit/s"],[60,"2Mbit/s"]]`, want(is("mean_delay", 300))},
		// 48 m from the cell counts as 45 m, which is 128.64 Mbit/s.
		{"run", oneCell + abc + hard + `users.positions=[[48,0]]; schemes.policy="popular"; requests.file="a-at-600.csv"`, `links.rate="pico"`, want(within("mean_delay", 800/128.64, 1e-3))},
		// A request made during [300 + 50 - 120, 700 - 50] is served.
		{"run", holdsA + `requests.patience=120`, `requests.dwell=50`, want(is("expected", 0.42*3/7), is("paper_expected", 0.42*3/7))},
		{"run", holdsA + `requests.file="a-at-600.csv"; ` + slow, `requests.dwell=50`, want(is("hard_hits", 1), is("mean_wait", 50), is("mean_delay", 50+50+600))},
		{"run", oneCell + abc + hard + `schemes.policy="popular"; requests.interval=4; time.duration="1d"; requests.daily=[0,1,1]`, `links={}`, want(prints("cell 0 is overloaded"))},
	}
}
