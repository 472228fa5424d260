package tables

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// scheme has 100 requests and nothing that is optional.
func scheme(name string, hard, soft int64) result.Scheme {
	ratio := float64(hard+soft) / 100
	return result.Scheme{
		Name: name, Requests: 100, HardHits: hard, SoftHits: soft, Misses: 100 - hard - soft,
		Values:   []result.Value{{Name: "backhaul", Number: float64(100 - hard - soft)}, {Name: "byte_hit_ratio", Number: ratio}, {Name: "mean_wait", Number: 0}, {Name: "satisfaction", Number: ratio}},
		Timeline: []result.Bin{{End: 60, Requests: 100, HardHits: hard, SoftHits: soft}, {Start: 60, End: 120}},
	}
}

func point(value string, runs ...[]result.Scheme) result.Point {
	p := result.Point{Values: []string{value}}
	for _, schemes := range runs {
		p.Runs = append(p.Runs, &result.Run{Coverage: result.Coverage{Covered: 0.5, Users: 3, Cells: 2}, Schemes: schemes, Notes: []string{"sampled"}})
	}
	return p
}

// pair is two schemes whose difference is steadier than either.
func pair() *result.Experiment {
	return &result.Experiment{Name: "pair", Keys: []string{"seed"}, Points: []result.Point{point("7",
		[]result.Scheme{scheme("a", 20, 0), scheme("b", 20, 25)},
		[]result.Scheme{scheme("a", 30, 0), scheme("b", 30, 25)})}}
}

func written(t *testing.T, files []store.File, path string) string {
	t.Helper()
	var out bytes.Buffer
	for _, file := range files {
		if file.Path == path {
			if err := file.Write(&out); err != nil {
				t.Fatal(err)
			}
		}
	}
	return out.String()
}

func TestFilesHaveTheDocumentedColumns(t *testing.T) {
	e := pair()
	e.Points[0].Runs = append(e.Points[0].Runs, nil)
	for path, want := range map[string]string{
		"runs.csv": "point,seed,replication,scheme,requests,hard_hits,soft_hits,misses,hit_ratio,satisfaction,expected,paper_expected,upper_bound," +
			"mean_wait,byte_hit_ratio,backhaul,backhaul_bytes,pushed,che,mean_delay,p95_delay,offload,download_handovers\n0,7,0,a,100,20,0,80,0.2,0.2,,,,0,0.2,80,,,,,,,\n",
		"summary.csv":     "point,seed,scheme,metric,mean,ci_low,ci_high,n,batches\n0,7,a,hit_ratio,0.25,-0.385310236", // t = 12.7062047
		"coverage.csv":    "point,seed,replication,covered,mean_cells,independent_covered,present_hours\n0,7,0,0.5,0,0,0\n",
		"differences.csv": "point,seed,scheme,baseline,metric,mean,ci_low,ci_high,n,batches\n0,7,b,a,hit_ratio,0.25,0.24999999999",
		"timeline.csv":    "point,seed,scheme,start,end,requests,hard_hits,soft_hits,hit_ratio\n0,7,a,0,60,200,50,0,0.25\n0,7,a,60,120,0,0,0,\n",
	} {
		if got := written(t, Files(e), path); !strings.HasPrefix(got, want) {
			t.Errorf("%s:\n%s\nwant it to start:\n%s", path, got, want)
		}
	}
}

func TestNamesStayTextInASpreadsheetAndReadBack(t *testing.T) {
	names := []string{`=HYPERLINK("x")`, "+a", "-dQw4", "@sum", "'quoted", "-1.5", `</script><b>&"`, "a,b;c", "two\nlines", " padded ", "日本"}
	var schemes []result.Scheme
	for _, name := range names {
		schemes = append(schemes, scheme(name, 1, 1))
	}
	csv := written(t, Files(&result.Experiment{Keys: []string{"k"}, Points: []result.Point{point("=1+1", schemes)}}), "runs.csv")
	for _, want := range []string{",'=1+1,", `,"'=HYPERLINK(""x"")",`, ",'+a,", ",'-dQw4,", ",'@sum,", ",''quoted,", ",-1.5,"} {
		if !strings.Contains(csv, want) {
			t.Errorf("no %s in\n%s", want, csv)
		}
	}
	file, err := text.OpenBytes("runs.csv", []byte(csv), text.Dialect{})
	if err != nil {
		t.Fatal(err)
	}
	table, err := text.NewTable(file, text.Column{Name: "scheme", Required: true}, text.Column{Name: "k", Required: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		if !table.Next() || table.Text(0) != name || table.Text(1) != "=1+1" {
			t.Fatalf("%q does not read back: %v", name, table.Err())
		}
	}
}

func TestTheTableShowsOnlyWhatAddsSomething(t *testing.T) {
	e := pair()
	e.Keys, e.Points[0].Values, e.Description = nil, nil, "two schemes"
	want := `pair: two schemes

2 replications; 3 users, 2 cells, covered 0.500 of the time; about 100 requests a run.
± gives a 95% interval.

scheme      hit ratio   hard   soft     gain over a
a       0.250 ± 0.635  0.250  0.000
b       0.500 ± 0.635  0.250  0.250  +0.250 ± 0.000

Note: sampled
`
	if got := Text(e, DefaultWidth); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func checkFits(t *testing.T, table string, lines int) {
	t.Helper()
	if strings.Count(table, "\n") > lines || strings.ContainsAny(table, "\x1b\r\u202e") {
		t.Errorf("too long, or not harmless:\n%s", table)
	}
	for line := range strings.Lines(table) {
		if screenWidth(line) > DefaultWidth+1 {
			t.Errorf("too wide: %s", line)
		}
	}
}

func TestEveryColumnAtOnceStillFits(t *testing.T) {
	e := pair()
	e.Description = strings.Repeat("long \x1b[2J ", 20)
	for _, run := range e.Points[0].Runs {
		s := &run.Schemes[1]
		s.Name = "\x1b[31m\r\n\u202e" + strings.Repeat("名", 200)
		s.SetValue("satisfaction", 0.4)
		s.SetValue("expected", 0.4)
		s.SetValue("paper_expected", 0.45)
		s.SetValue("upper_bound", 0.405)
		s.SetValue("che", 0.3)
		s.SetValue("mean_wait", 12.34)
		s.SetValue("byte_hit_ratio", 0.1)
		s.SetValue("backhaul", 1234)
		s.SetValue("backhaul_bytes", 5.6e9)
	}
	table := Text(e, DefaultWidth)
	checkFits(t, table, 30)
	for _, want := range []string{"satisfaction over a", "within 1.3%", "12.3 s", "1.23k", "5.6G", "Che", "paper_expected", "byte hit ratio"} {
		if !strings.Contains(table, want) {
			t.Errorf("no %q in\n%s", want, table)
		}
	}
}

func TestALongSweepIsOneShortTable(t *testing.T) {
	e := &result.Experiment{Name: "sweep", Keys: []string{"cells.count"}}
	for i := range 300 {
		e.Points = append(e.Points, point(fmt.Sprint(i), []result.Scheme{scheme("a", 10, 0), scheme("b", 20, 5)}))
	}
	e.Points[1].Runs[0] = nil
	table := Text(e, DefaultWidth)
	checkFits(t, table, 55)
	for _, want := range []string{"cells.count      a      b\n0            0.100  0.250\n2 ", "259 more points", "INCOMPLETE: 299 of 300"} {
		if !strings.Contains(table, want) {
			t.Errorf("no %q in\n%s", want, table)
		}
	}
}

func wantIn(t *testing.T, table string, phrases ...string) {
	t.Helper()
	for _, want := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(table), " "), want) {
			t.Errorf("no %q in\n%s", want, table)
		}
	}
}

func TestASweepShowsUnitsPairedGainsAndNoWaitAsZero(t *testing.T) {
	e := &result.Experiment{Keys: []string{"requests.patience"}, Units: []unit.Unit{unit.Seconds}}
	for i := range 11 {
		p := pair().Points[0]
		p.Values[0] = fmt.Sprint(3600 * i)
		for _, run := range p.Runs {
			run.Schemes[0].SetValue("mean_wait", 5)
			run.Schemes[1].SetValue("mean_wait", 5)
			if i == 0 {
				run.Schemes[0].SetValue("mean_wait", math.NaN())
				run.Schemes[1].SetValue("mean_wait", math.NaN())
			}
		}
		e.Points = append(e.Points, p)
	}
	wantIn(t, Text(e, DefaultWidth), "2 h 0.250 0.500 0.635", "Gain over a, paired by replication requests.patience b 0 +0.250 ± 0.000", "max 0 0.0 0.0 0.0 1 h 5.0")
	wantIn(t, written(t, Files(e), "runs.csv"), "2,7200,0,a")
}

func TestFewRequestsGetFewDigits(t *testing.T) {
	few := scheme("a", 1, 0)
	few.Requests = 37
	few.SetValue("satisfaction", 1.0/37)
	few.SetValue("expected", 0.01234)
	wantIn(t, Text(&result.Experiment{Points: []result.Point{point("", []result.Scheme{few})}}, DefaultWidth), "37 requests.", "a 0.03 ", " 0.0123 ")
}

func TestNotesComeBeforeATableOfZeros(t *testing.T) {
	e := pair()
	e.Points[0].Runs[0].Coverage.Covered = 0
	if table := Text(e, DefaultWidth); strings.Count(table, "Note:") != 1 || strings.Index(table, "Note:") > strings.Index(table, "hit ratio") {
		t.Error(table)
	}
}

func TestACoverageSweepHasAVerdict(t *testing.T) {
	e := &result.Experiment{CoverageOnly: true, Keys: []string{"k"}}
	for i := range 9 {
		p := point(fmt.Sprint("v", i), nil, nil)
		for _, run := range p.Runs {
			run.Verdict = &result.Verdict{Figures: []result.Figure{
				{Name: "q_mean", Value: 0.5}, {Name: "q_cell_noise", Value: 0.05}, {Name: "uniform_q_cell_rms", Value: 0.04 * float64(i+1), Low: math.NaN(), High: math.NaN()},
			}}
		}
		e.Points = append(e.Points, p)
	}
	wantIn(t, Text(e, DefaultWidth), "k uniform q ≤ 10% v0 holds 8.0% v1 in doubt 16.0% v2 in doubt 24% v3 fails 32%")
	e.Points = e.Points[:4]
	wantIn(t, Text(e, DefaultWidth), "assumption and limit v0 v1 v2 v3 uniform q ≤ 10% holds 8.0% in doubt 16.0% in doubt 24% fails 32%", "count as one")
	if strings.Contains(Text(e, DefaultWidth), "±") {
		t.Errorf("identical replications have intervals:\n%s", Text(e, DefaultWidth))
	}
}

func TestKeysThatMoveTogetherAreListedOnce(t *testing.T) {
	e := &result.Experiment{Keys: []string{"relations.degree", "catalog.popularity", "catalog.exponent", "users.model"}}
	for i := range 12 {
		p := pair().Points[0]
		p.Values = []string{fmt.Sprint(i / 2), fmt.Sprint("law", i/4), "0.8", fmt.Sprint("model", i%2)}
		e.Points = append(e.Points, p)
	}
	wantIn(t, Text(e, DefaultWidth), "5 model1 law2 0.8 Hit ratio relations.degree users.model a b ± max 0 model0 0.250")
}
