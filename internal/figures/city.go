package main

const cityPage = "docs/real-city.md"

func saveCity(r *runner, m *manual) { r.save("sf.toml", m.page(cityPage).block("toml")) }

func realCity(r *runner, m *manual) {
	saveCity(r, m)
	p, cover := m.page(cityPage), r.coverage("sf.toml --set analysis.cost=true")
	of := func(metric string) estimate { return cover.of("", metric) }
	cost := func(assumption string) string { return of(assumption + "_hits_lost").points().plain(1) }
	qError := func(formula string) string { return percent(of(formula+"_q_cell_rms").mean / of("q_mean").mean) }
	p.fill("in range {} of the time, and {} cells", percent(of("covered").mean), of("mean_cells").plain(1))
	p.fill("The uniform q is off by {} of the mean q, and costs {} points", qError("uniform"), cost("uniform"))
	p.fill("misplaces {} of the time, and costs {} points", percent(of("independent_count_distance").mean), cost("independent"))
	p.fill("is off by {} in single cells, and costs {} points", qError("survey"), cost("survey"))
	p.fill("only {} of the variance", percent(of("q_lasting_share").mean))

	res, still := r.run("sf.toml"), r.run("sf.toml"+snapshot)
	var table [][]string
	for _, s := range nineSchemes {
		table = append(table, []string{code(s), res.hits(s).plain(3), res.of(s, "hard_hit_ratio").plain(3),
			res.of(s, "expected").plain(3), res.of(s, "paper_expected").plain(3)})
	}
	p.table("| scheme |", table)
	p.fill("count {} requests", count(res.values("Single", "requests")[0], 1))
	lead := func(res results) string { return percent(res.gain("ExactSCH*", "FemtoSCH*").mean - 1) }
	p.fill("serves {} more than `FemtoSCH*`, and {} more", lead(res), lead(still))
	m.page("README.md").fill("(docs/real-city.md) | {} | {} |", lead(res), lead(still))
}
