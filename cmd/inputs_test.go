package cmd_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/scenarios"
)

// An inputCase is a command on some of the field's files, and its right result.
type inputCase struct {
	// command is a folder of testdata/inputs, a command, and then a scenario or
	// KEY=VALUE for each word. @ in a word stands for the folder.
	command string
	// want has pairs of a column of runs.csv or coverage.csv, or a line of
	// `softhit catalog`, and its value to three digits or so.
	want string
	says string // in what is printed
}

const (
	onTheCell  = "covered 0.2 present_hours 0.05556 users 1"
	halfWay    = "covered 0.4996 present_hours 0.1 users 1"
	twoCars    = "covered 0.15 present_hours 0.05556 users 2"
	oneHitIn3  = "requests 3 hard_hits 1"
	twoHitsIn5 = "requests 5 hard_hits 2"
)

var inputCases = []inputCase{
	{command: "bonnmotion-disaster-area coverage users.file=@d.ns_movements cells.positions=[[200,200]] cells.range=50", want: "covered 0.1667", says: "NSFile -d"},
	{command: "bonnmotion-disaster-area coverage users.file=@d.movements cells.positions=[[200,100]] cells.range=50", want: "covered 0.5"},
	{command: "catalog-messages catalog catalog.file=@lfs/0.txt", says: "a Git LFS pointer"},
	{command: "catalog-messages run one requests.file=@days/*.csv", want: "requests 2 hard_hits 1"},
	{command: "catalog-messages catalog relations.file=@edges.txt catalog.count=3", want: "relations 2"},
	{command: "catalog-messages run one requests.file=@big.csv catalog.sizes=file cells.capacity=100B", want: "hard_hits 0", says: "no content fits in any cell"},
	{command: "comment-header coverage users.file=@xyt.txt cells.file=@sites.csv", want: onTheCell},
	{command: "comment-header coverage users.file=@four.txt cells.file=@sites.csv", want: onTheCell},
	{command: "comment-header coverage users.file=@five.txt cells.file=@sites.csv", want: onTheCell},
	{command: "comment-header coverage users.file=@seven.txt cells.file=@sites.csv", want: onTheCell},
	{command: "comment-header coverage users.file=@control.txt cells.file=@hash-sites.txt", want: onTheCell},
	{command: "cosine-rounding catalog catalog.file=@catalog.csv relations.file=@over.csv", want: "relations 2 related 0.4333", says: "rounding error"},
	{command: "cosine-rounding catalog catalog.file=@catalog.csv relations.file=@neg.csv relations.min_utility=0.2", want: "relations 1 related 0.1"},
	{command: "date-column-ignored coverage users.file=@day.csv cells.file=@deg.csv", want: "covered 0.5 present_hours 0.1667", says: "count of days"},
	{command: "date-column-ignored coverage users.file=@datesec.csv cells.file=@sites.csv", want: "present_hours 24.04"},
	{command: "date-column-ignored coverage users.file=@hhmmss.csv cells.file=@deg.csv", want: "present_hours 0.005556", says: "HHMMSS"},
	{command: "dated-clock run @s.toml", want: "hit_ratio 1", says: "time 0 is 2024-01-31T18:00:00Z"},
	{command: "dated-clock run @s.toml time.clock=0", want: "hit_ratio 0.75"},
	{command: "foreign-user-ids run one requests.file=@ratings.csv", want: oneHitIn3, says: "users.count"},
	{command: "foreign-user-ids run one requests.file=@ratings.csv requests.columns.user=0", want: oneHitIn3},
	{command: "foreign-user-ids catalog catalog.file=@plays.tsv catalog.columns.content=artistID", want: "contents 2 popularity 20"},
	{command: "gpx-segments coverage users.file=@s.gpx cells.file=@gc.csv cells.range=500", want: "covered 0", says: "between track segments"},
	{command: "headerless-guess coverage users.file=@six.txt cells.file=@sites.csv", want: twoCars, says: "{time = 1, user = 2, x = 3, y = 4}"},
	{command: "headerless-guess coverage users.file=@idxy.txt cells.file=@sites.csv", want: "users 3 covered 0.6667", says: "{user = 1, x = 2, y = 3}"},
	{command: "headerless-no-mapping coverage users.file=@cologne.tr cells.file=@bs.log", want: twoCars},
	{command: "headerless-no-mapping coverage users.file=@cologne.tr cells.file=@bs.log users.columns={time=1,user=2,x=3,y=4} cells.columns={x=2,y=3}", want: twoCars},
	{command: `headerless-no-mapping coverage users.file=@cologne.tr users.columns={time="1",user="2",x="3",y="4"}`, says: "without quotes"},
	{command: "headerless-no-mapping coverage users.file=@didi cells.file=@deg.csv", want: halfWay, says: "Didi"},
	{command: "headerless-no-mapping coverage users.file=@gowalla.txt cells.file=@deg.csv", want: halfWay, says: "Gowalla"},
	{command: "headerless-trace run one requests.file=@cdn.tr", want: twoHitsIn5, says: "webcachesim"},
	{command: "headerless-trace run one requests.file=@cdn.tr requests.columns={time=1,content=2}", want: twoHitsIn5},
	{command: "headerless-trace run one requests.file=@ids.txt", want: twoHitsIn5 + " present_hours 0.24"},
	{command: "headerless-trace run one requests.file=@ids.csv requests.interval=900", want: twoHitsIn5 + " present_hours 1"},
	{command: "headerless-trace run one requests.file=@campus.dat", want: "requests 2 hard_hits 1", says: "UMass"},
	{command: "ignored-count-and-op run one requests.file=@count.csv", want: "requests 1002"},
	{command: "ignored-count-and-op run one requests.file=@op.csv", want: "requests 1 hard_hits 0"},
	{command: "invented-relations run @own.toml", want: "requests 429", says: "relations between the file's contents are synthetic"},
	{command: "invented-relations run @replay.toml", want: "requests 4", says: "relations between the file's contents are synthetic"},
	{command: "metres-gap coverage users.file=@trace.csv cells.file=@sites.csv users.max_gap=600", want: "covered 0 present_hours 0.03333"},
	{command: "metres-gap coverage users.file=@trace.csv cells.file=@sites.csv", want: "present_hours 10.02"},
	{command: "name-error-hub catalog catalog.file=@crawl.txt catalog.component=all", want: "contents 4 relations 2 related 0.5", says: "#NAME?"},
	{command: "name-error-hub run one requests.file=@req.csv", want: "requests 1 hard_hits 0", says: "#NAME?"},
	{command: "name-error-hub run one catalog.file=@crawl.txt catalog.sizes=file cells.capacity=100MB", says: "only the videos' lengths"},
	{command: "one-offsets coverage users.file=@o.one cells.positions=[[50,50]]", want: "covered 1"},
	{command: "osm-unbuilt-roads coverage users.model=streets users.count=5 users.file=@m.osm cells.file=@oc.csv", want: "covered 0", says: "highway=proposed"},
	{command: "rome-point coverage users.file=@taxi.txt cells.file=@sites.csv", want: halfWay},
	{command: "sessions-date-as-seconds coverage users.file=@sessions.csv cells.file=@sites.csv", want: "covered 0.625 present_hours 8"},
	{command: "sessions-date-as-seconds coverage users.file=@sessions.csv cells.file=@sites.csv users.columns.time=start_time", want: "covered 0.625 present_hours 8"},
	{command: "sessions-date-as-seconds coverage users.file=@sessions.csv cells.file=@sessions.csv", want: "cells 2 mean_cells 1"},
	{command: "sessions-date-as-seconds coverage users.file=@sessions.csv", want: "cells 2 mean_cells 1", says: "the cells are its 2 distinct positions"},
	{command: "sites-beyond-area coverage cells.file=@sites.csv area.width=1000", want: "covered 0.2521", says: "99 of the 100 cells can never be met"},
	{command: "sites-beyond-area coverage users.file=@cross.csv", want: "cells 20", says: "taken from them: 10400 m by 400 m from x = -5200, y = 300"},
	{command: "small-ones coverage users.file=@z.gz", want: "users 1"},
	{command: "small-ones coverage users.file=@p.csv users.encoding=tis-620", want: "users 1"},
	{command: "small-ones coverage users.file=@p.csv users.encoding=ks_c_5601-1987", want: "users 1"},
	{command: "stray-request-time run one requests.file=@req.csv time.warmup=15", want: "requests 2 hit_ratio 1", says: "req.csv:6: this time is 19 years before"},
	{command: "stray-request-time run one requests.file=@req.csv time.duration=1h", want: "requests 4 hit_ratio 0.5"},
	{command: "sumo-csv-persons coverage users.file=@fcd.csv cells.file=@sites.csv", want: "users 2 covered 0.5 present_hours 0.05556"},
	{command: "sumo-geo-mark coverage users.file=@t.xml cells.file=@gc.csv", want: "covered 0.1799"},
	{command: "sumo-geo-mark coverage users.file=@meta.xml cells.file=@gc.csv", want: "covered 0.1799"},
	// Each car is there for 51 s, and the script puts it in range for the last 10.
	{command: "sumo-ns2-parked coverage users.file=@mobility.tcl cells.file=@sites.csv", want: "covered 0.1961 present_hours 0.02833", says: "activity.tcl"},
	{command: "sumo-ns2-parked coverage users.file=@*.tcl cells.file=@sites.csv", want: "covered 0.1961 present_hours 0.02833"},
	{command: "sumo-units-no-override coverage users.file=@metres.xml cells.file=@sites.csv", want: "covered 0.5 present_hours 0.1"},
	{command: "trace-messages coverage users.file=@rowid.csv cells.file=@deg.csv", want: halfWay},
	{command: "trace-messages coverage users.file=@tracked.csv cells.file=@deg.csv", want: halfWay},
	{command: "trace-messages coverage users.file=@porto.csv cells.file=@deg.csv", want: "covered 0.4996 present_hours 0.004167"},
	{command: "trace-messages coverage users.file=@compact.csv cells.file=@deg.csv", want: halfWay},
	{command: "trace-messages coverage users.file=@na.csv cells.file=@sites.geojson", want: halfWay, says: "position is empty: 1"},
	{command: "trace-messages coverage users.model=streets users.file=@map.graphml", says: "is GraphML"},
	{command: "window-by-date coverage users.file=@trace.csv cells.file=@sites.csv time.start=2021-03-01T08:00:00Z", want: "covered 1 present_hours 0.1"},
	{command: "window-by-date coverage users.file=@trace.csv cells.file=@sites.csv time.start=2021-03-01T09:03:00+01:00 users.speedup=10", want: "covered 1 present_hours 0.005"},
	{command: "window-by-date coverage users.file=@trace.csv time.start=2021-03-02", says: "must lie from 2021-03-01T07:57:13Z"},
	{command: "stray-request-time run one requests.file=@req.csv requests.speedup=30", want: "requests 4 present_hours 0.0002778"},
	{command: "more coverage users.file=@deg.csv users.speedup=2", says: "speedup and strays have no meaning"},
	{command: "more coverage users.file=@walk.txt users.offsets=keep", says: "only for the format one"},
	{command: "more coverage users.file=@walk.txt users.date_order=dmy", want: "users 1", says: "those keys have no effect"},
	{command: "sumo-geo-mark coverage users.file=@t.xml users.columns={x=1}", says: "the key units says"},
	{command: "more run one catalog.file=@unrelated.txt catalog.component=all catalog.sizes=file links.sharing=true", says: "[links] cannot time"},
	{command: "more catalog catalog.file=@abc.csv relations.model=embeddings relations.file=@vectors.csv relations.threshold=0.5 relations.columns.content=1", want: "relations 4 related 0.5333"},
	{command: "more catalog catalog.file=@abc.csv relations.file=@matrix.csv relations.format=matrix", want: "relations 3 related 0.5"},
	{command: "more run one requests.file=@two.oracleGeneral requests.format=oracleGeneral", want: "requests 2 hard_hits 1"},
}

func TestTheFieldsFilesGiveTheRightResults(t *testing.T) {
	for _, c := range inputCases {
		t.Run(c.command, func(t *testing.T) {
			t.Parallel()
			printed, figures := c.run(t)
			if !strings.Contains(printed, c.says) {
				t.Errorf("the output lacks %q:\n%s", c.says, printed)
			}
			c.check(t, printed, figures)
		})
	}
}

// words gives the command's name and the rest of its words.
func (c inputCase) words() (command string, words []string) {
	words = strings.Fields(c.command)
	for i, word := range words {
		if words[i] = strings.ReplaceAll(word, "@", "testdata/inputs/"+words[0]+"/"); word == "one" {
			words[i] = "testdata/inputs/one.toml"
		}
	}
	return words[1], words[2:]
}

func (c inputCase) run(t *testing.T, more ...string) (printed string, figures map[string]float64) {
	command, words := c.words()
	return runCommand(t, command, append(words, more...))
}

// runCommand gives what the command printed, and its figures, or nil if it was refused.
func runCommand(t *testing.T, command string, words []string) (printed string, figures map[string]float64) {
	args, out := []string{command, "--set", "replications=1"}, ""
	if command != "check" {
		out = t.TempDir()
	}
	switch command {
	case "run", "coverage":
		args = append(args, "--no-report", "--detail", "none", "--out", out)
	case "catalog":
		args = append(args, "--out", out)
	}
	for _, word := range words {
		if strings.Contains(word, "=") {
			args = append(args, "--set")
		}
		args = append(args, word)
	}
	var output strings.Builder
	switch status := cmd.Run(t.Context(), scenarios.NewRegistry(), args, &output, &output); status {
	case 0:
		return output.String(), figuresOf(output.String(), out)
	case 2:
	default:
		t.Errorf("exit status %d", status)
	}
	return output.String(), nil
}

var (
	figureLine    = regexp.MustCompile(`(?m)^([a-z]+)[^\d\n]*  ([\d.e+]+)(?: +[\d.]+)?$`)
	assumptionRow = regexp.MustCompile(`,(mine_\w+),([^,]*)`)
	countInText   = regexp.MustCompile(`[;,] (\d+) (user|cell)s?[,.]`)
)

func figuresOf(printed, out string) map[string]float64 {
	figures := map[string]float64{}
	for _, line := range figureLine.FindAllStringSubmatch(printed, -1) {
		if _, seen := figures[line[1]]; !seen {
			figures[line[1]], _ = strconv.ParseFloat(line[2], 64)
		}
	}
	for _, count := range countInText.FindAllStringSubmatch(strings.ReplaceAll(printed, ", ", ",, "), -1) {
		figures[count[2]+"s"], _ = strconv.ParseFloat(count[1], 64)
	}
	if out == "" {
		return figures
	}
	for _, name := range []string{"coverage.csv", "runs.csv"} {
		data, _ := os.ReadFile(filepath.Join(out, name))
		if rows, _ := csv.NewReader(strings.NewReader(string(data))).ReadAll(); len(rows) > 1 {
			for i, column := range rows[0] {
				figures[column], _ = strconv.ParseFloat(rows[1][i], 64)
			}
		}
	}
	if data, _ := os.ReadFile(filepath.Join(out, "summary.csv")); len(data) > 0 {
		for _, row := range assumptionRow.FindAllStringSubmatch(string(data), -1) {
			figures[row[1]], _ = strconv.ParseFloat(row[2], 64)
		}
	}
	return figures
}

func (c inputCase) check(t *testing.T, printed string, figures map[string]float64) {
	if (figures == nil) != (c.want == "") {
		t.Fatalf("want %q, or a refusal if that is empty:\n%s", c.want, printed)
	}
	for pair := range slices.Chunk(strings.Fields(c.want), 2) {
		want, _ := strconv.ParseFloat(pair[1], 64)
		if got, ok := figures[pair[0]]; !ok || math.Abs(got-want) > 1e-3*math.Abs(want) {
			t.Errorf("%s is %v, want %v\n%s", pair[0], got, want, printed)
		}
	}
}

// The sites lie 1 km apart. By the closed forms, users who roam the 9.4 km round them
// are covered for 1 - exp(-λπr²) = 0.13 of the time, or λπr² = 0.14 as no discs overlap.
func TestTheAreaIsTakenFromTheSites(t *testing.T) {
	printed, figures := inputCase{command: "sites-beyond-area coverage cells.file=@sites.csv"}.run(t)
	if !strings.Contains(printed, "9400 m by 9400 m from x = -4700, y = -4700") || figures["covered"] < 0.11 || figures["covered"] > 0.145 {
		t.Errorf("covered is %v:\n%s", figures["covered"], printed)
	}
}

func TestCheckSaysWhatWasReadAndItsScenarioReadsTheSame(t *testing.T) {
	c := inputCase{command: "headerless-no-mapping check users.file=@gowalla.txt users.columns={user=1,time=2,lat=3,lon=4} requests.file=@../stray-request-time/req.csv " +
		"time.start=2021-03-01T08:01:00Z"}
	printed, _ := c.run(t)
	for _, want := range []string{
		"gowalla.txt: movement, format csv", "user from column 1, time from column 2, lat from column 3, lon from column 4", "not read: column 5",
		"2 positions kept, 0 dropped", "1 user", "6 minutes, from 2021-03-01T08:00:00Z to 2021-03-01T08:06:00Z", "degrees, latitude from 48.10000 to 48.10360",
		`time from "time", content from "content"`, "4 rows kept, 1 dropped", "4 requests for 2 contents",
	} {
		if !strings.Contains(printed, want) {
			t.Errorf("check lacks %q:\n%s", want, printed)
		}
	}
	resolved := regexp.MustCompile(`(?m)^warning: .*\n`).ReplaceAllString(printed, "")
	path := filepath.Join(t.TempDir(), "default.toml")
	if err := os.WriteFile(path, []byte(resolved), 0o666); err != nil {
		t.Fatal(err)
	}
	if again, _ := (inputCase{command: "more check"}).run(t, path); !strings.HasSuffix(again, resolved) {
		t.Errorf("the resolved scenario gives\n%s\nnot\n%s", again, resolved)
	}
}

func TestTheReportSaysWhatWasReadAndCallsNoLengthBytes(t *testing.T) {
	out := t.TempDir()
	args := []string{"run", "testdata/inputs/one.toml", "--out", out, "--set", "catalog.file=testdata/inputs/more/unrelated.txt", "--set", "catalog.component=all",
		"--set", "catalog.sizes=file", "--set", "cells.capacity=1"}
	for _, args := range [][]string{args, {"report", out}} {
		var output strings.Builder
		if status := cmd.Run(t.Context(), scenarios.NewRegistry(), args, &output, &output); status != 0 || strings.Contains(output.String(), "backhaul bytes") {
			t.Fatalf("status %d:\n%s", status, &output)
		}
		page, _ := os.ReadFile(filepath.Join(out, "report.html"))
		for text, want := range map[string]bool{"catalog, format youtube": true, "2 rows kept": true, "backhaul (seconds of video)": true, "(bytes)": false, "byte hit": false} {
			if strings.Contains(string(page), text) != want {
				t.Errorf("after %s, that the report has %q is not %v", args[0], text, want)
			}
		}
	}
}
