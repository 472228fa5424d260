package main

import (
	"log"
	"regexp"
	"slices"
	"strconv"
)

const (
	paperPage = "docs/paper.md"
	thirty    = " --set replications=30"
	snapshot  = " --set schemes=[{preset=FemtoSCH*,coverage_knowledge=snapshot},ExactSCH*]"
)

var nineSchemes = []string{"Single", "SingleSCH", "SingleSCH*", "Femto", "FemtoSCH", "FemtoSCH*", "Exact", "ExactSCH", "ExactSCH*"}

// catalogFigures are those that `softhit catalog` prints.
type catalogFigures struct{ contents, related, relatedSkew, popularity, popularitySkew float64 }

func (r *runner) catalog(arguments string) (c catalogFigures) {
	_, printed := r.softhit("catalog" + arguments)
	match := regexp.MustCompile(`(?s)contents +(\d+).*u_kn +(\S+) +(\S+)\s+popularity +(\S+) +(\S+)`).FindStringSubmatch(printed)
	if match == nil {
		log.Fatalf("softhit catalog%s printed an unknown layout:\n%s", arguments, printed)
	}
	for i, field := range []*float64{&c.contents, &c.related, &c.relatedSkew, &c.popularity, &c.popularitySkew} {
		var err error
		*field, err = strconv.ParseFloat(match[i+1], 64)
		must(err)
	}
	return c
}

func paperCatalogs(r *runner, m *manual) {
	p := m.page(paperPage)
	for _, set := range [][2]string{{"YouTube", youTube}, {"MovieLens", movieLens}, {"magazines", magazines}, {"books", books}} {
		c := r.catalog(set[1])
		figures := []string{count(c.contents, 1), fixed(c.related, 1), fixed(c.relatedSkew, 1)}
		phrase := "| our " + set[0] + " | {} | {} ({}) |"
		if set[1] == youTube || set[1] == movieLens {
			phrase, figures = phrase+" {} ({})", append(figures, count(c.popularity, 1), fixed(c.popularitySkew, 1))
		}
		p.fill(phrase, figures...)
	}
	related := func(u string) string { return fixed(r.catalog(movieLens+" --set relations.min_utility="+u).related, 1) }
	p.fill("ours is {}, {} and {}", related("0.75"), related("0.5"), related("0.25"))
}

func paperNine(r *runner, m *manual) {
	const crawl = "default" + youTube + thirty
	p, res := m.page(paperPage), r.run(crawl)
	var table [][]string
	for _, s := range nineSchemes {
		table = append(table, []string{code(s), res.hits(s).text(3), res.of(s, "hard_hit_ratio").plain(3), res.of(s, "paper_expected").plain(3)})
	}
	p.table("| scheme | hit ratio |", table)

	surveyed, still := r.run(crawl+" --set time.survey=24h"), r.run(crawl+" --set time.survey=24h"+snapshot)
	lead := func(res results) estimate { return res.gain("ExactSCH*", "FemtoSCH*") }
	p.fill("serves {} times as many requests as `FemtoSCH*` with hindsight, and {} times", lead(res).text(2), lead(surveyed).text(2))
	p.fill("it serves {} after the survey, and the lead falls to {} times", still.hits("FemtoSCH*").text(3), lead(still).text(2))
	m.page("README.md").fill("| YouTube crawl, random waypoint | {} | {} |", percent(lead(surveyed).mean-1), percent(lead(still).mean-1))

	few := r.run(crawl + " --set cells.count=5")
	p.fill("`FemtoSCH*` has {} of the hits", few.gain("FemtoSCH*", "SingleSCH*").text(2))
	p.fill("`ExactSCH*` has {} times its hits", lead(few).text(2))
}

// pair gives a ratio for static users and for random waypoint, or once if they
// read the same, with the wider margin.
func pair(figure func(model string) estimate) string {
	static, moving := figure("static"), figure("random-waypoint")
	margin, decimals := max(static.margin, moving.margin, 0.01), 2
	if margin >= 0.1 {
		decimals = 1
	}
	if static.plain(decimals) == moving.plain(decimals) {
		return estimate{static.mean, margin}.text(decimals)
	}
	return static.plain(decimals) + " / " + moving.plain(decimals) + " (± " + fixed(margin, decimals) + ")"
}

func (r results) gains(scheme, baseline string) string {
	return pair(func(model string) estimate { return r.at("users.model", model).gain(scheme, baseline) })
}

func (r results) singleGain() string { return r.gains("SingleSCH*", "Single") }
func (r results) femtoGain() string  { return r.gains("FemtoSCH*", "Femto") }

// sixRow has the satisfaction of the paper's schemes for both models, and the widest margin.
func sixRow(label string, res results) []string {
	row := []string{label}
	var w widest
	for _, s := range nineSchemes[:6] {
		of := func(model string) string { return w.see(res.at("users.model", model).of(s, "satisfaction")).plain(3) }
		row = append(row, of("static")+"/"+of("random-waypoint"))
	}
	return append(row, w.text(3))
}

func paperYouTube(r *runner, m *manual) {
	p := m.page(paperPage)
	fig3, fig4 := r.run("paper-fig3"+youTube+thirty), r.run("paper-fig4"+youTube+thirty)
	sizes := r.run("paper-sizes" + youTube + " --set catalog.sizes=file --set replications=10")
	capacity := func(c string) results { return fig3.at("cells.capacity", c) }
	cells := func(n string) results { return fig4.at("cells.count", n) }
	sized := func(c string) results { return sizes.at("cells.capacity", c) }
	usual, small, large := capacity("5"), capacity("2"), capacity("15")
	p.table("| YouTube | `Single`", [][]string{
		sixRow("Table IV", usual), sixRow("C = 2", small), sixRow("C = 15", large),
		sixRow("5 cells", cells("5")), sixRow("40 cells", cells("40")),
		sixRow("sizes, C = 2", sized("2")), sixRow("sizes, C = 15", sized("15")),
	})

	p.fill("Single gain: YouTube {},", usual.singleGain())
	p.fill("`FemtoSCH*`/`FemtoSCH`: YouTube {},", usual.gains("FemtoSCH*", "FemtoSCH"))
	p.fill("40% more. | {}, and then {}.", usual.gains("SingleSCH", "Single"), usual.gains("SingleSCH*", "SingleSCH"))
	p.fill("above 2.5. | From {} to {}.", small.singleGain(), large.singleGain())
	p.fill("above 1.2. | From {} to {}.", small.femtoGain(), large.femtoGain())
	p.fill("times `Single`. | From {} to {}.", large.gains("FemtoSCH*", "Single"), small.gains("FemtoSCH*", "Single"))
	p.fill("close to `Single`. | {} times", cells("5").gains("Femto", "Single"))
	overFemto := func(scheme, n, femtoCells string) string {
		return pair(func(model string) estimate {
			return ratio(cells(n).at("users.model", model).values(scheme, "hit_ratio"), cells(femtoCells).at("users.model", model).values("Femto", "hit_ratio"))
		})
	}
	p.fill("A factor of {} from 5 cells, and {} from 20", overFemto("Femto", "10", "5"), overFemto("Femto", "40", "20"))
	p.fill("Femto gain: {} with 5 cells, {} with 40", cells("5").femtoGain(), cells("40").femtoGain())
	p.fill("with 20 cells has {} times", overFemto("FemtoSCH*", "20", "40"))
	p.fill("Femto gain: {} at C = 2, {} at 15", sized("2").femtoGain(), sized("15").femtoGain())
}

func paperAmazon(r *runner, m *manual) {
	p := m.page(paperPage)
	mags, few := r.run("paper-fig2"+magazines+thirty), r.run("paper-fig2"+books+thirty)
	p.table("| Amazon | `Single`", [][]string{sixRow("magazines", mags), sixRow("books", few)})
	p.fill("magazines {}, books {}, MovieLens", mags.singleGain(), few.singleGain())
	p.fill("magazines {}; but books {},", mags.gains("FemtoSCH*", "FemtoSCH"), few.gains("FemtoSCH*", "FemtoSCH"))
	p.fill("Magazines agree: {}, and then {}.", mags.gains("SingleSCH", "Single"), mags.gains("SingleSCH*", "SingleSCH"))

	shapes := r.run("paper-fig6")
	for _, s := range [][3]string{{"Amazon-TV", "1.6", "1.7"}, {"Amazon-VG", "not given", "not given"}, {"Amazon-App", "8.8", "6.3"}} {
		at := shapes.at("label", s[0])
		p.fill("| "+s[0]+" | "+s[1]+" | {} | "+s[2]+" | {} |", at.singleGain(), at.femtoGain())
	}
	skew := r.run("paper-fig6 --set relations.degree=16 --set catalog.count=8229")
	p.fill("takes the single gain from {} to {}", skew.at("relations.skew", "1").singleGain(), skew.at("relations.skew", "2.2").singleGain())
}

func paperMovieLens(r *runner, m *manual) {
	p := m.page(paperPage)
	fig5, delivery := r.run("paper-fig5"+movieLens), r.run("paper-delivery"+movieLens)
	var recommended, delivered [][]string
	var singleGains, deliveryGains []string
	for _, u := range []string{"0.75", "0.5", "0.25", "0"} {
		rec, del := fig5.at("relations.min_utility", u), delivery.at("relations.min_utility", u)
		recommended, delivered = append(recommended, sixRow("u_min "+u, rec)), append(delivered, sixRow("delivery, "+u, del))
		singleGains, deliveryGains = append(singleGains, rec.singleGain()), append(deliveryGains, del.femtoGain())
	}
	p.table("| MovieLens | `Single`", slices.Concat(recommended, delivered))
	all, quarter := fig5.at("relations.min_utility", "0"), fig5.at("relations.min_utility", "0.25")
	p.fill("MovieLens {}. | Holds |", all.singleGain())
	p.fill("femto gain of {}, is far", all.femtoGain())
	p.fill("dense MovieLens {}.", all.gains("FemtoSCH*", "FemtoSCH"))
	p.fill("Single gain at u_min 0.75, 0.5 and 0.25: {}, {}, {}.", singleGains[:3]...)
	p.fill("Allowing gives {}, and planning {} times", quarter.gains("SingleSCH", "Single"), quarter.gains("SingleSCH*", "SingleSCH"))
	p.fill("as u_min falls: {}, {}, {}, {}.", deliveryGains...)
}
