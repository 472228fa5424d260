package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/floats"
)

const (
	youTube   = " --set catalog.file=DATA/youtube-080727"
	movieLens = " --set catalog.file=DATA/movielens-2016"
	magazines = " --set catalog.file=DATA/amazon/meta_Magazine_Subscriptions.json.gz"
	books     = " --set catalog.file=DATA/amazon/meta-1000.json"

	studiesPage = "docs/studies.md"
)

func readme(r *runner, m *manual) {
	res := r.run("default")
	for _, s := range []string{"Femto", "FemtoSCH*", "ExactSCH*"} {
		m.page("README.md").fill("\n"+s+" {} {} {} {}\n", res.hits(s).text(3),
			res.of(s, "hard_hit_ratio").plain(3), res.of(s, "soft_hit_ratio").plain(3), res.of(s, "expected").plain(3))
	}
}

func tutorial(r *runner, m *manual) {
	p := m.page("docs/tutorial.md")
	r.save("tutorial.toml", p.block("toml"))
	res := r.run("tutorial.toml")
	p.fill("`Femto` serves {} of the requests, `FemtoSCH*` {} and `ExactSCH*` {}",
		res.hits("Femto").text(3), res.hits("FemtoSCH*").text(3), res.hits("ExactSCH*").text(3))
}

func qValidation(r *runner, m *manual) {
	res, p := r.coverage("q-validation"), m.page(studiesPage)
	var table [][]string
	var w widest
	for _, a := range [][2]string{
		{"polynomial", "the usual polynomial for random waypoint"}, {"independent", "independent cells"},
		{"clipped", "the disc clipped by the area"}, {"uniform", "πr²/area"},
		{"stationary", "the stationary density"}, {"survey", "the survey"},
	} {
		row := []string{a[1]}
		for _, model := range []string{"random-direction", "random-waypoint", "manhattan", "hotspots"} {
			at := res.at("users.model", model)
			if a[0] == "stationary" && len(at.summary.where("metric", "stationary_q_bias")) == 0 {
				row = append(row, "none known")
				continue
			}
			wrong := at.of("", "independent_count_distance").mean
			if a[0] != "independent" {
				wrong = at.of("", a[0]+"_q_cell_rms").mean / at.of("", "q_mean").mean
			}
			row = append(row, percent(wrong)+", "+w.see(at.of("", a[0]+"_hits_lost").points()).plain(1))
		}
		table = append(table, row)
	}
	p.table("| assumption |", table)
	p.fill("loses (± {} at most)", w.text(1))
	torus := r.coverage("q-validation --set users.model=random-direction --set area.edge=torus")
	p.fill("It still costs {} points", torus.of("", "independent_hits_lost").points().plain(1))
}

// hitRow is a label and the hit ratios of some schemes.
func hitRow(label string, res results, w *widest, schemes ...string) []string {
	row := []string{label}
	for _, s := range schemes {
		row = append(row, w.see(res.hits(s)).plain(3))
	}
	return row
}

func mobility(r *runner, m *manual) {
	res, p := r.run("mobility"), m.page(studiesPage)
	var table [][]string
	var w widest
	for _, model := range strings.Fields("random-waypoint random-direction gauss-markov levy manhattan hotspots static") {
		at := res.at("users.model", model)
		row := hitRow(code(model), at, &w, "Single", "Femto", "FemtoSCH*", "ExactSCH*")
		table = append(table, append(row, at.lead("ExactSCH*", "FemtoSCH*", "expected").text(3)))
	}
	p.table("| `users.model` |", table)
	p.fill("the next 6. Hit ratios are within ± {}", w.text(3))
}

func knowledge(r *runner, m *manual) {
	res, p := r.run("knowledge"), m.page(studiesPage)
	var table [][]string
	var w widest
	for _, s := range [][2]string{{"hindsight", "hindsight"}, {"172800", "48 h"}, {"21600", "6 h"}, {"3600", "1 h"}, {"600", "10 min"}} {
		table = append(table, hitRow(s[1], res.at("time.survey", s[0]), &w, "measured-sets", "measured-q", "analytic-sets", "snapshot", "uniform-q"))
	}
	p.table("| `time.survey` |", table)
	p.fill("same day. Hit ratios are within ± {}", w.text(3))
	loss := func(s string) string {
		return res.at("time.survey", "172800").lead("measured-sets", s, "expected").text(3)
	}
	p.fill("uniform loses {} of `expected`, a snapshot {}, independent cells {}, and one q for all {}",
		loss("analytic-sets"), loss("snapshot"), loss("measured-q"), loss("uniform-q"))
}

func patience(r *runner, m *manual) {
	res, p := r.run("patience"), m.page(studiesPage)
	at := func(speed, seconds string) results {
		return res.at("users.speed", speed).at("requests.patience", seconds)
	}
	var table [][]string
	var w widest
	for _, speed := range []string{"1", "5", "15"} {
		row := []string{speed + " m/s"}
		for _, seconds := range []string{"0", "60", "120", "300"} {
			row = append(row, w.see(at(speed, seconds).hits("ExactSCH*")).plain(3))
		}
		table = append(table, row)
	}
	p.table("| speed | no patience", table)
	p.fill("`ExactSCH*` are within ± {}", w.text(3))
	p.fill("patience: {} s on average", at("15", "300").of("ExactSCH*", "mean_wait").plain(0))
	p.fill("`FemtoSCH*` ({}) falls below `Femto` ({})", at("1", "0").hits("FemtoSCH*").plain(3), at("1", "0").hits("Femto").plain(3))
}

func dwell(r *runner, m *manual) {
	res := r.run("dwell")
	var table [][]string
	for _, speed := range []string{"10", "20"} {
		at := res.at("users.speed", speed)
		table = append(table, []string{speed + " m/s", at.of("independent", "expected").plain(3),
			at.of("sets", "expected").plain(3), at.lead("sets", "independent", "hit_ratio").signed(3)})
	}
	m.page(studiesPage).table("| speed | `expected`", table)
}

func downloads(r *runner, m *manual) {
	res := r.run("downloads")
	var table [][]string
	for _, c := range [][2]string{{"1", "300"}, {"5", "300"}, {"30", "300"}, {"1", "20"}, {"30", "20"}} {
		lead := func(metric string) estimate {
			return res.at("users.speed", c[0]).at("requests.interval", c[1]).lead("ExactSCH*", "Exact", metric)
		}
		table = append(table, []string{c[0] + " m/s, " + c[1] + " s",
			lead("hit_ratio").points().signed(1), lead("offload").points().signed(1), lead("mean_delay").signed(1)})
	}
	m.page(studiesPage).table("| speed, and time", table)
}

// backhaulRows has, for each scheme, its hit ratio and backhaul in each experiment.
func backhaulRows(schemes string, experiments ...results) (table [][]string) {
	for s := range strings.FieldsSeq(schemes) {
		row := []string{code(s)}
		for _, res := range experiments {
			row = append(row, res.hits(s).text(3), count(res.of(s, "backhaul").mean, 100))
		}
		table = append(table, row)
	}
	return table
}

func online(r *runner, m *manual) {
	crawl, res := r.run("online"+youTube), r.run("online")
	m.page(studiesPage).table("| scheme | hit ratio | backhaul | hit ratio on", backhaulRows(
		"lru lru-all sim-lru qlru lfu 2-lru qlru-delta gradient marginal-lfu popular ExactSCH ExactSCH*", res, crawl))
	m.page("README.md").fill("it serves {} of what the best plan does, and LRU {}",
		percent(res.gain("marginal-lfu", "ExactSCH*").mean), percent(res.gain("lru", "ExactSCH*").mean))
}

func learner(r *runner, m *manual) {
	saveCity(r, m)
	var table [][]string
	for _, c := range [][2]string{
		{"as it is", "online"},
		{"capacity 50", "online --set cells.capacity=50"},
		{"`lognormal` sizes", "online --set catalog.sizes=lognormal"},
		{"YouTube", "online" + youTube},
		{"YouTube, capacity 50", "online" + youTube + " --set cells.capacity=50"},
		{"YouTube, 5 minutes of patience", "online" + youTube + " --set requests.patience=5m"},
		{"Amazon magazines", "online" + magazines},
		{"Amazon books", "online" + books},
		{"MovieLens, 3 replications", "online" + movieLens + " --set replications=3"},
		{"[San Francisco](real-city.md), one run from empty caches", "sf.toml"},
		{"The same, warmed up on the first half; the planner has hindsight", "sf.toml --set time.survey=hindsight --set time.warmup=105m"},
	} {
		res := r.run(c[1] + " --set schemes=[ExactSCH*,{policy=marginal-lfu}] --detail all")
		requests, fetched := res.values("marginal-lfu", "requests"), 0.0
		for i := range requests {
			load := readRows(filepath.Join(res.folder, "detail", fmt.Sprint("0-", i), "load.csv"))
			fetched += floats.Sum(load.where("scheme", "marginal-lfu").numbers("fetched"))
		}
		share := res.of("marginal-lfu", "share_of_planned")
		text := share.text(3)
		if len(requests) == 1 {
			text = share.plain(3)
		}
		table = append(table, []string{c[0], text, fixed(100*fetched/floats.Sum(requests), 2)})
	}
	m.page(studiesPage).table("| case |", table)
}

func drift(r *runner, m *manual) {
	res, p := r.run("drift"), m.page(studiesPage)
	p.table("| scheme | hit ratio over", backhaulRows(
		"placed-once replan-24h replan-6h replan-6h-fading lru lfu qlru 2-lru qlru-delta gradient marginal-lfu", res))
	p.fill("best replanning by {} over 3 days", res.lead("marginal-lfu", "replan-6h-fading", "hit_ratio").text(3))
	p.fill("pushes about {} contents", count(res.of("replan-6h", "pushed").mean, 100))
	p.fill("leads `qlru` by {} over 3 days", res.lead("replan-6h", "qlru", "hit_ratio").text(3))
}

func driftFortnight(r *runner, m *manual) {
	res, p := r.run("drift --set time.duration=14d --set catalog.count=6000"), m.page(studiesPage)
	p.fill("and by {} over 14", res.lead("marginal-lfu", "replan-6h-fading", "hit_ratio").text(3))
	p.fill("trails it by {} over 14", res.lead("qlru", "replan-6h", "hit_ratio").text(3))
	p.fill("it still leads by {}", res.lead("replan-6h-fading", "qlru", "hit_ratio").text(3))
}

func city(r *runner, m *manual) {
	res := r.run("city --set schemes=[FemtoSCH*,ExactSCH*]")
	m.page(studiesPage).fill("leads `FemtoSCH*` by {}, of which {} is",
		res.lead("ExactSCH*", "FemtoSCH*", "expected").plain(3), res.of("FemtoSCH*", "sample_cost").plain(3))
}
