package report_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/output/report"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// labels returns the texts of a chart, which must be well-formed XML.
func labels(t *testing.T, files []report.File, name string) []string {
	t.Helper()
	i := slices.IndexFunc(files, func(f report.File) bool { return f.Path == "charts/"+name+".svg" })
	if i < 0 {
		t.Fatalf("no chart %s among %v", name, charts(files))
	}
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(files[i].Data)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts
		} else if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if text, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			texts = append(texts, string(text))
		}
	}
}

func charts(files []report.File) []string {
	var names []string
	for _, f := range files {
		if name, ok := strings.CutSuffix(strings.TrimPrefix(f.Path, "charts/"), ".svg"); ok {
			names = append(names, name)
		}
	}
	return names
}

// wantSound checks what must hold of any report.
func wantSound(t *testing.T, files []report.File) {
	t.Helper()
	seen, plain := map[string]bool{}, regexp.MustCompile(`^(report\.html|charts/[a-z0-9-]+\.(svg|pdf)|tables/[a-z0-9-]+\.tex)$`)
	for _, f := range files {
		if seen[f.Path] || !plain.MatchString(f.Path) {
			t.Errorf("the path %q is repeated or not plain", f.Path)
		}
		seen[f.Path] = true
		if !strings.HasSuffix(f.Path, ".pdf") && (bytes.Contains(f.Data, []byte("NaN")) || bytes.Contains(f.Data, []byte("+Inf")) || bytes.Contains(f.Data, []byte("-Inf "))) {
			t.Errorf("%s has a number that is not finite", f.Path)
		}
	}
	for _, name := range charts(files) {
		if len(labels(t, files, name)) == 0 || !seen["charts/"+name+".pdf"] {
			t.Errorf("%s has no text, or no PDF", name)
		}
	}
}

func eachScheme(e *result.Experiment, change func(*result.Scheme)) *result.Experiment {
	for _, point := range e.Points {
		for _, run := range point.Runs {
			for i := range run.Schemes {
				change(&run.Schemes[i])
			}
		}
	}
	return e
}

func TestChartsAppearWhereTheyApply(t *testing.T) {
	t.Parallel()
	two := func(change func(*result.Scheme)) *result.Experiment {
		return eachScheme(madeUp(presets[:2], 2, nil), change)
	}
	for name, c := range map[string]struct {
		e    *result.Experiment
		want string
	}{
		"fixed": {two(func(*result.Scheme) {}), "hit-ratio differences formulas formula-errors hit-ratio-over-time q-heat-map covered"},
		"online": {two(func(s *result.Scheme) {
			s.SetValue("expected", math.NaN())
			s.SetValue("paper_expected", math.NaN())
			s.SetValue("backhaul", 5000)
		}),
			"hit-ratio-over-time hit-ratio differences backhaul q-heat-map covered"},
		"everything": {two(func(s *result.Scheme) {
			s.SetValue("satisfaction", 0.05)
			s.SetValue("upper_bound", 0.6)
			s.SetValue("che", 0.2)
			s.SetValue("mean_wait", 30)
			s.SetValue("byte_hit_ratio", 0.01)
			s.SetValue("backhaul_bytes", 3e12)
		}), "satisfaction hit-ratio differences mean-wait byte-hit-ratio backhaul-bytes formulas formula-errors gap hit-ratio-over-time q-heat-map covered"},
		"no request": {two(func(s *result.Scheme) { *s = result.Scheme{} }), "q-heat-map covered"},
	} {
		t.Run(name, func(t *testing.T) {
			files := render(t, c.e)
			wantSound(t, files)
			if got := strings.Join(charts(files), " "); got != c.want {
				t.Errorf("charts %q, want %q", got, c.want)
			}
		})
	}
}

func TestSweepAxisSuitsTheValues(t *testing.T) {
	t.Parallel()
	var many []string
	for i := range 30 {
		many = append(many, fmt.Sprint(3600*(i+1)))
	}
	k, ab := []string{"k"}, []string{"a", "b"}
	waits := func(values ...string) *result.Experiment {
		e := madeUp(ab, 2, []string{"requests.patience"}, each(values...)...)
		e.Units = []unit.Unit{unit.Seconds}
		return e
	}
	grid := [][]string{{"x", "1"}, {"x", "2"}, {"x", "3"}, {"y", "1"}, {"y", "2"}, {"y", "3"}}
	differing := madeUp(ab, 1, k, each("1", "2")...)
	differing.Points[1].Runs[0] = runOf(tally("c", 100, 0))
	for name, c := range map[string]struct {
		e           *result.Experiment
		chart, want string
	}{
		"unordered":     {madeUp(ab, 2, k, each("10", "2", "5")...), "", "|k|2|5|10|"},
		"decades":       {madeUp(ab, 2, k, each("1", "10", "100")...), "", "k (log scale)|1|10|100"},
		"zero, decades": {waits("0", "10", "300", "3600"), "", "patience (not to scale)|0|10 s|5 min|1 h"},
		"many times":    {waits(many...), "", "patience (hours)|0|5|10|15|20|25|30|"},
		"sizes":         {madeUp(ab, 2, []string{"cells.capacity"}, each("2GB", "500MB", "1GB")...), "", "|cache size|500MB|1GB|2GB|"},
		"rates":         {madeUp(ab, 2, []string{"links.rate"}, each("1Gbit/s", "10Mbit/s", "100Mbit/s")...), "", "|link rate (log scale)|10Mbit/s|100Mbit/s|1Gbit/s|"},
		"ranges":        {madeUp(ab, 2, k, each("1", "[5, 15]")...), "", "|1|[5, 15]"},
		"paths":         {madeUp(ab, 2, k, each(strings.Repeat("/folder", 30)+"/one.csv", "two.csv")...), "", "one.csv|two.csv"},
		"together":      {madeUp(ab, 2, []string{"k", "l"}, []string{"1", "7"}, []string{"2", "8"}), "", "|k|1|2|"},
		"cases":         {madeUp(ab, 2, []string{"k", "l", "m"}, []string{"1", "7", "0"}, []string{"2", "8", "1"}), "", "|hit ratio|1|2"},
		"panels":        {madeUp(ab, 2, []string{"l", "k"}, grid...), "-2", "|k|1|2|3|"},
		"one scheme":    {madeUp(ab[:1], 2, []string{"l", "k"}, grid...), "", "l = x|l = y|"},
		"schemes vary":  {differing, "", "a|b|c|"},
	} {
		t.Run(name, func(t *testing.T) {
			c.e.Points[0].Runs[0].ReplaySample = nil
			files := render(t, c.e)
			wantSound(t, files)
			wantText(t, strings.Join(labels(t, files, "sweep-hit-ratio"+c.chart), "|"), c.want)
		})
	}
}

func TestSweepPairsSchemesWithTheWinner(t *testing.T) {
	e := experimentOf(runOf(tally("a", 100, 0), tally("b", 500, 0)))
	e.Keys, e.Points[0].Values = []string{"k"}, []string{"1"}
	e.Points = append(e.Points, result.Point{Values: []string{"2"}, Runs: []*result.Run{runOf(tally("b", 900, 0), tally("a", 700, 0))}})
	wantText(t, strings.Join(labels(t, render(t, e), "sweep-differences"), "|"), "minus b (percentage points)|−40|")
}

func TestNamesStayTextAndBytesRepeat(t *testing.T) {
	names := []string{hostile, "Ελληνικά", "缓存", "nul\x00\xff"}
	e := madeUp(names, 2, nil)
	e.Name, e.Description, e.Scenario = hostile, hostile, hostile
	files := render(t, e)
	wantSound(t, files)
	wantText(t, strings.Join(labels(t, files, "hit-ratio"), "|"), names[:3]...)
	if bytes.Contains(files[0].Data, []byte("<b>")) {
		t.Error("a name became markup")
	}
	for i, again := range render(t, e) {
		if !bytes.Equal(again.Data, files[i].Data) {
			t.Errorf("%s differs when made again", again.Path)
		}
	}
}

func TestHugeExperimentsStayUnderFiveMegabytes(t *testing.T) {
	t.Parallel()
	long := strings.Repeat(`<"&>`, 500)
	var names []string
	for i := range 50 {
		names = append(names, strconv.Itoa(i)+long)
	}
	var values [][]string
	for i := range 10_000 {
		values = append(values, []string{strconv.Itoa(i / 500), strconv.Itoa(i % 500)})
	}
	e := madeUp(names, 2, []string{long, "k"}, values[0])
	for _, v := range values[1:] {
		e.Points = append(e.Points, result.Point{Values: v, Runs: e.Points[0].Runs})
	}
	first := e.Points[0].Runs[0]
	first.ReplaySample = madeUpSample(50, 5000, 70, 300, 50)
	for i := range first.ReplaySample.Contents {
		first.ReplaySample.Contents[i] += long[:40]
	}
	e.Description, e.Scenario = strings.Repeat(long, 100), strings.Repeat(long, 1000)

	files := render(t, e)
	page := string(files[0].Data)
	t.Logf("%d bytes, %d charts", len(page), len(charts(files)))
	if len(page) > 5_000_000 || len(charts(files)) > 50 {
		t.Error("the report is too large")
	}
	for _, leftOut := range []string{
		"200 of the 500 values", "12 of the 20 settings", "best 12 of 50 schemes", "of 10,000 points are listed",
		"4,000 of 5,000 cells", "50 cells that they meet most", "cut short here",
	} {
		wantText(t, page, leftOut)
	}
}

func BenchmarkRenderNineSchemes(b *testing.B) {
	e := madeUp(presets, 10, nil)
	b.ReportAllocs()
	for b.Loop() {
		render(b, e)
	}
}
