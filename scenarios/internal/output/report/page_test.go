package report_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func (b browser) show(e *result.Experiment, width int64) {
	b.t.Helper()
	dir := b.t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "report.html"), render(b.t, e)[0].Data, 0o644); err != nil {
		b.t.Fatal(err)
	}
	b.open(dir, width)
}

const mapPicture = `document.getElementById("map").toDataURL()`

func TestInChromium(t *testing.T) {
	t.Parallel()
	tab := newBrowser(t)
	for _, c := range []struct {
		name string
		test func(browser)
	}{
		{"a run equals summary.csv", realRunMatchesItsCSV},
		{"coverage equals summary.csv", realCoverageMatchesItsCSV},
		{"names show as text", namesShowAsText},
		{"the replay moves", replayMoves},
		{"a torus wraps", torusWraps},
		{"far sites are in view", farSitesAreInView},
		{"strays do not frame the map", straysDoNotFrameTheMap},
		{"a phone can read it", phoneCanReadIt},
	} {
		t.Run(c.name, func(t *testing.T) { c.test(browser{t, tab.ctx}) })
	}
}

func namesShowAsText(b browser) {
	e := madeUp([]string{"缓存", hostile}, 2, nil)
	e.Name, e.Description, e.Scenario = hostile, hostile, hostile
	b.show(e, 1100)
	for _, selector := range []string{"title", "h1", ".description", "tbody th", "svg text", "#scheme option", "#holds", "pre"} {
		if text := b.text(selector); !strings.Contains(text, hostile) {
			b.t.Errorf("%s shows %.300q", selector, text)
		}
	}
	if n := evaluate[int](b, `document.querySelectorAll("b").length`); n != 0 {
		b.t.Errorf("a name made %d elements", n)
	}
}

// walk has one user cross the area in 100 s, with a hit at 10 s and one at 90 s.
func walk() (*result.Experiment, *result.ReplaySample) {
	run := runOf(tally("worse", 100, 0), tally("better", 100, 100))
	run.ReplaySample = &result.ReplaySample{
		Width: 1000, Height: 1000, Start: 3600, End: 3700, Contents: []string{"A", "B"},
		Cells: []result.ReplayCell{{X: 500, Y: 500, Range: 100}},
		Users: []result.ReplayUser{{ID: "ann", Legs: []result.ReplayLeg{{Start: 3600, End: 3700, FromX: 100, FromY: 800, ToX: 900, ToY: 800}}}},
		Schemes: []result.ReplayScheme{
			{Requests: []result.ReplayRequest{{Time: 3610, Taken: -1}, {Time: 3690, Taken: -1}}},
			{Holds: [][]int{{1}}, Held: []int{3}, Requests: []result.ReplayRequest{{Time: 3610, Taken: 1}, {Time: 3690, Content: 1, Taken: 1}}},
		},
	}
	return experimentOf(run), run.ReplaySample
}

// wantUserAt finds the user by its ink, as a share of the map from the top left.
func (b browser) wantUserAt(x, y float64) {
	b.t.Helper()
	at := evaluate[[]float64](b, `{
		const map = document.getElementById("map"), { width, height } = map;
		const copy = new OffscreenCanvas(width, height).getContext("2d");
		copy.drawImage(map, 0, 0);
		const { data } = copy.getImageData(0, 0, width, height - 20);
		const inked = [];
		for (let i = 0; i < data.length; i += 4) if (data[i] < 50 && data[i + 2] < 70) inked.push(i / 4);
		const mean = (of) => inked.reduce((sum, i) => sum + of(i), 0) / inked.length || -1;
		[mean((i) => (i % width) / width), mean((i) => i / width / height)];
	}`)
	if max(at[0]-x, x-at[0], at[1]-y, y-at[1]) > 0.01 {
		b.t.Errorf("the user is at %.3f, want (%.3f, %.3f)", at, x, y)
	}
}

func replayMoves(b browser) {
	e, _ := walk()
	b.show(e, 1100)
	wantText(b.t, b.text("#clock, #holds, #log li"), "01:00:50", "Placed here: B and 2 more", "user ann took B for A")
	b.wantUserAt(0.5, 0.5-0.3/1.08) // the map has a margin of 8%
	b.choose("scrub", "1000")
	b.wantUserAt(0.5+0.4/1.08, 0.5-0.3/1.08)
	wantText(b.t, b.text("#tally span"), "1 (50%)|1 (50%)|0 (0%)")
	b.choose("scheme", "0")
	wantText(b.t, b.text("#holds, #tally span"), "online cache", "0 (0%)|0 (0%)|2 (100%)")

	b.choose("scrub", "0")
	before := evaluate[string](b, mapPicture)
	b.do(chromedp.Focus(chromedp.ID("play")), chromedp.KeyEvent(kb.Enter))
	if _, err := chromedp.Run(b.ctx, chromedp.Poll[bool](`document.getElementById("scrub").value > 5`)); err != nil {
		b.t.Fatal(err)
	}
	if evaluate[string](b, mapPicture) == before || b.text("#play") != "Pause" {
		b.t.Error("the map stands still")
	}
}

func torusWraps(b browser) {
	e, sample := walk()
	sample.Torus, sample.Users[0].Legs[0].ToX, sample.Users[0].Legs[0].ToY = true, 2400, -1400
	b.show(e, 1100)
	b.wantUserAt(0.25, 0.3) // half way is (1250, -300), which stands for (250, 700)
}

func farSitesAreInView(b browser) {
	e, sample := walk()
	sample.Cells[0].X, sample.Cells[0].Y = 500_500, -4_000_000
	leg := &sample.Users[0].Legs[0]
	leg.FromX, leg.FromY, leg.ToX, leg.ToY = 500_000, -4_000_500, 501_000, -3_999_500
	b.show(e, 1100)
	b.wantUserAt(0.5, 0.5)
}

func straysDoNotFrameTheMap(b browser) {
	e, sample := walk()
	for _, at := range []float64{-300, -200, -100, 90_000} {
		sample.Users = append(sample.Users, result.ReplayUser{Legs: []result.ReplayLeg{{Start: 3600, End: 3700, FromX: at, FromY: at, ToX: at, ToY: at}}})
	}
	b.show(e, 1100)
	wantText(b.t, b.text("#zoom option:checked"), "where most users are")
	if span := evaluate[float64](b, `coreView(JSON.parse(document.getElementById("replay-data").textContent)).width`); span < 200 || span > 2000 {
		b.t.Errorf("the map opens %v m wide", span)
	}
}

func phoneCanReadIt(b browser) {
	b.show(madeUp([]string{strings.Repeat("long", 40), "b"}, 2, []string{"k"}, each("1", "2")...), 360)
	evaluate[chromedp.Void](b, `document.getElementById("precise").click()`)
	if width := evaluate[int](b, `document.documentElement.scrollWidth`); width > 360 {
		b.t.Errorf("the page is %d pixels wide", width)
	}
	sizes := evaluate[[]float64](b, `[...document.querySelectorAll("svg")].filter((svg) => svg.clientWidth)
		.map((svg) => svg.getAttribute("font-size") * svg.clientWidth / svg.viewBox.baseVal.width)`)
	if len(sizes) == 0 || slices.Min(sizes) < 10.5 {
		b.t.Errorf("the charts' text is %.1f pixels high", sizes)
	}
	cutOff := evaluate[[]string](b, `[...document.querySelectorAll("svg text, td, th")].filter((part) => {
		const inner = part.getBoundingClientRect(), outer = part.closest("svg, .scroll, .groups").getBoundingClientRect();
		return inner.width && (inner.left < outer.left - 1 || inner.right > outer.right + 1);
	}).map((part) => part.textContent)`)
	if len(cutOff) > 0 {
		b.t.Errorf("cut off: %q", cutOff)
	}
}

// wantSummary checks that the page carries the rows of dir/summary.csv, and no others.
func (b browser) wantSummary(dir string) {
	b.t.Helper()
	file, err := os.Open(filepath.Join(dir, "summary.csv"))
	if err != nil {
		b.t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		b.t.Fatal(err)
	}
	var want []string
	for _, row := range rows[1:] {
		if row = row[:len(row)-1]; row[len(row)-1] != "0" { // without batches
			want = append(want, canonical(append(row[:1], row[len(row)-6:]...)))
		}
	}
	var got []string
	for _, row := range evaluate[[][]string](b, `[...document.querySelectorAll("td[data-metric]")].map((cell) => {
		const table = cell.closest("table"), { metric, mean, low, high, n } = cell.dataset;
		return [table.dataset.point, table.className ? cell.parentNode.firstChild.textContent : "", metric, mean, low, high, n, cell.firstChild.textContent.trim()];
	})`) {
		got = append(got, canonical(row[:7]))
		if mean, _ := strconv.ParseFloat(row[3], 64); row[2] == "hit_ratio" && row[7] != fmt.Sprintf("%.2f%%", 100*mean) {
			b.t.Errorf("%v is shown as %s", row[:7], row[7])
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if len(want) == 0 || !slices.Equal(got, want) {
		b.t.Errorf("the page has\n%s\nsummary.csv has\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// canonical spells point, scheme, metric, mean, ci_low, ci_high and n one way.
func canonical(row []string) string {
	for i := 3; i < 6; i++ {
		if v, err := strconv.ParseFloat(row[i], 64); err == nil {
			row[i] = fmt.Sprint(v + 0) // -0 + 0 is 0
		}
	}
	return strings.Join(row, " | ")
}
