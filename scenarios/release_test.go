package scenarios_test

import (
	"archive/tar"
	"cmp"
	"compress/bzip2"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/scenarios"
)

// releaseDir holds what release b0a3b9a printed and wrote for each line of cases.txt.
// Its make.sh made the archive with that release's program, so the archive is never
// remade from today's code. The scenarios are that release's built-ins without their
// comments, and a few more for what the built-ins leave out.
const releaseDir = "testdata/release"

// A correction is a result of the release that has since been changed on purpose.
// run, file and item are regular expressions. They must match the whole of a case's
// name, a file's name, and a line of the release's text or an item of a table: its
// column or metric, and then its row, as in "mean_wait point=1 scheme=lru ".
type correction struct{ run, file, item, reason string }

const (
	missedChange = "In the release, a waiting request saw a cache change only at its user's next leg."
	repeated     = "The release counted replications that gave one and the same figure as independent."
	learnedTies  = "The release broke ties of learned popularity by number, which gave away ranks and later requests."
	sampledRows  = "The release sampled users without pooling them or weighing them by their requests."
	newVerdict   = "The verdict has intervals and allows for luck, and its text is new; summary.csv still compares its figures."
	falseEntry   = "The release counted 9 entries where there are 8: rounding made one of a touch."
)

var corrections = []correction{
	{"run-waiting", `.*\.csv`, `.* point=1 .*(scheme|baseline)=(replan.*|snapshot|.*lru.*|random-evict) .*`, missedChange},
	{"run-trace", `.*\.csv`, `.* point=[13] .*(scheme|baseline)=(lru) .*`, missedChange},
	{"run-table", `.*\.csv`, `.* point=[23] .*(scheme|baseline)=(lru|lfu|replan) .*`, missedChange},
	{"run-(ties|sizes)", `.*\.csv`, `.* point=1 .*(scheme|baseline)=(lru|lfu|fifo|replan) .*`, missedChange},
	{"run-(waiting|trace|table|ties|sizes)", "stdout.txt", `(\d+ (s|min) |.*(lru|lfu|fifo|replan)).*`, missedChange},
	{"run-one-cell", "summary.csv", "che .*", repeated},
	{"run-(ties|table|sizes)", `.*\.csv`, `.* (scheme|baseline)=replan .*`, learnedTies},
	{"run-sampled", `.*\.csv`, `.*(scheme|baseline)=FemtoSCH\* .*|paper_expected .*scheme=ExactSCH\* .*`, sampledRows},
	{"run-sampled", "stdout.txt", `(FemtoSCH|ExactSCH|Note: The paper|paper_expected is).*`, sampledRows},
	{"coverage-ties", "stdout.txt", ".*(mean stay|entered|2rvλ|πr/2v).*", falseEntry},
	{"coverage-ties", "summary.csv", "(contacts_per_hour|contact_rate_error|mean_stay|mean_stay_error) .*", falseEntry},
	{"coverage-.*", "verdict.txt", ".*", newVerdict},
	{"coverage-.*", "stdout.txt", `  - .*|    \S.*|Verdict|assumption .*|.*(holds|fails|in doubt).*|.*(spread|habits|misplaces|each point|formula's error).*`, newVerdict},
}

// A difference is one place where today's output departs from the release's.
type difference struct{ item, message string }

func TestResultsAreThoseOfTheRelease(t *testing.T) {
	cases, err := os.ReadFile(filepath.Join(releaseDir, "cases.txt"))
	if err != nil {
		t.Fatal(err)
	}
	stored := releaseOutputs(t)
	for line := range strings.Lines(string(cases)) {
		fields := strings.Fields(line)
		name := fields[0] + "-" + fields[1]
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if len(stored[name]) == 0 {
				t.Fatal("the archive lacks this case")
			}
			out := runReleaseCase(t, fields[0], fields[1], fields[2:])
			unused := slices.DeleteFunc(slices.Clone(corrections), func(c correction) bool { return !matches(c.run, name) })
			allowed := slices.Clone(unused)
			for _, file := range slices.Sorted(maps.Keys(stored[name])) {
				var messages []string
				for _, d := range compareFile(t, filepath.Join(out, file), stored[name][file]) {
					explains := func(c correction) bool {
						return c.reason != "" && matches(c.file, path.Base(file)) && matches(c.item, d.item)
					}
					unused = slices.DeleteFunc(unused, explains)
					if !slices.ContainsFunc(allowed, explains) {
						messages = append(messages, d.message)
					}
				}
				if len(messages) > 0 {
					t.Errorf("%s differs in %d places:\n%s", file, len(messages), strings.Join(messages[:min(4, len(messages))], "\n"))
				}
			}
			for _, c := range unused {
				t.Errorf("the correction %q explains no difference in this case; narrow it", c)
			}
		})
	}
}

func matches(pattern, s string) bool {
	return regexp.MustCompile("^(?:" + pattern + ")$").MatchString(s)
}

// releaseOutputs maps a case and a file to the file's contents.
func releaseOutputs(t *testing.T) map[string]map[string]string {
	file, err := os.Open(filepath.Join(releaseDir, "outputs.tar.bz2"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	outputs := map[string]map[string]string{}
	for archive := tar.NewReader(bzip2.NewReader(file)); ; {
		header, err := archive.Next()
		if err == io.EOF {
			return outputs
		}
		data, readErr := io.ReadAll(archive)
		if err := cmp.Or(err, readErr); err != nil {
			t.Fatal(err)
		}
		if header.Typeflag == tar.TypeReg {
			name, file, _ := strings.Cut(path.Clean(header.Name), "/")
			if outputs[name] == nil {
				outputs[name] = map[string]string{}
			}
			outputs[name][file] = string(data)
		}
	}
}

// runReleaseCase returns the result folder, with what was printed as stdout.txt.
func runReleaseCase(t *testing.T, command, scenario string, sets []string) string {
	out := t.TempDir()
	args := []string{command, filepath.Join(releaseDir, scenario+".toml"), "--out", out, "--no-report", "--quiet"}
	for _, set := range sets {
		args = append(args, "--set", set)
	}
	var stdout, stderr strings.Builder
	if status := cmd.Run(t.Context(), scenarios.NewRegistry(), args, &stdout, &stderr); status != 0 {
		t.Fatalf("softhit %s: status %d\n%s", strings.Join(args, " "), status, &stderr)
	}
	if err := os.WriteFile(filepath.Join(out, "stdout.txt"), []byte(stdout.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	return out
}

func compareFile(t *testing.T, file, want string) []difference {
	got, err := os.ReadFile(file)
	if err != nil {
		return []difference{{"", err.Error()}}
	}
	if filepath.Ext(file) == ".csv" {
		return compareTables(filepath.Base(file), parseTable(t, string(got)), parseTable(t, want))
	}
	return compareText(string(got), want)
}

// compareText wants the release's lines in their order. Lines and words may have been added.
func compareText(got, want string) (differences []difference) {
	rest := strings.Split(got, "\n")
	for _, line := range strings.Split(want, "\n") {
		if line == "" {
			continue
		}
		at := slices.IndexFunc(rest, func(candidate string) bool {
			words := strings.Fields(line)
			for word := range strings.FieldsSeq(candidate) {
				if len(words) > 0 && word == words[0] {
					words = words[1:]
				}
			}
			return len(words) == 0
		})
		if at < 0 {
			differences = append(differences, difference{line, "no longer there: " + line})
		} else {
			rest = rest[at+1:]
		}
	}
	return differences
}

func parseTable(t *testing.T, text string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("not a table (%v):\n%s", err, text)
	}
	return rows
}

// keyColumns are the columns that identify a row, along with the start of a step of time.
var keyColumns = []string{"point", "replication", "scheme", "baseline", "metric", "cells", "user", "cell", "content"}

// compareTables wants the release's columns first, and its rows. A row may be added
// only for a metric or a scheme.
func compareTables(name string, got, want [][]string) (differences []difference) {
	header := want[0]
	if len(got[0]) < len(header) || !slices.Equal(got[0][:len(header)], header) {
		return []difference{{"", fmt.Sprintf("the columns are %v, and were %v", got[0], header)}}
	}
	metric, scheme := slices.Index(header, "metric"), slices.Index(header, "scheme")
	key := func(row []string) (key string) {
		for i, column := range header {
			if column == "start" {
				start, _ := strconv.ParseFloat(row[i], 64)
				key += fmt.Sprintf("start=%.3f ", start)
			} else if slices.Contains(keyColumns, column) {
				key += column + "=" + row[i] + " "
			}
		}
		return key
	}
	add := func(row []string, column int, message string) {
		item := header[column]
		if metric >= 0 {
			item = row[metric]
		}
		differences = append(differences, difference{item + " " + key(row), key(row) + message})
	}
	// These two tables leave out shares of 0, so rounding can add or remove a row.
	last := len(header) - 1
	negligible := func(row []string) bool { return (name == "q.csv" || name == "sets.csv") && sameField(row[last], "0") }

	today, schemes := map[string][]string{}, map[string]bool{}
	for _, row := range got[1:] {
		if today[key(row)] != nil {
			add(row, last, "is there twice")
		}
		today[key(row)] = row
	}
	for _, was := range want[1:] {
		if scheme >= 0 {
			schemes[was[scheme]] = true
		}
		row := today[key(was)]
		delete(today, key(was))
		if row == nil && !negligible(was) {
			add(was, last, "is missing")
		}
		for i := range min(len(was), len(row)) {
			if !sameField(row[i], was[i]) {
				add(was, i, fmt.Sprintf("has %s %q, and had %q", header[i], row[i], was[i]))
			}
		}
	}
	for _, row := range got[1:] {
		if today[key(row)] != nil && metric < 0 && (scheme < 0 || schemes[row[scheme]]) && !negligible(row) {
			add(row, last, "is new")
		}
	}
	return differences
}

// sameField allows 1e-9, which is relative above 1. Whole numbers must be equal.
func sameField(got, want string) bool {
	x, errX := strconv.ParseFloat(got, 64)
	y, errY := strconv.ParseFloat(want, 64)
	if errX != nil || errY != nil || !strings.ContainsAny(got+want, ".e") {
		return got == want
	}
	return math.Abs(x-y) <= 1e-9*max(1, math.Abs(y))
}

func TestTheComparisonWithTheReleaseNoticesChanges(t *testing.T) {
	const was = "scheme,requests,expected\na,2000000000,0.5\nb,7,\n"
	for got, want := range map[string]int{
		"scheme,requests,expected,new\na,2000000000,0.5000000005,1\nc,1,1,1\nb,7,,1\n": 0,
		"scheme,requests,expected\na,2000000001,0.500000002\nb,7,0\n":                  3,
		"scheme,requests,expected\na,2000000000,NaN\n":                                 2,
		"scheme,new,requests,expected\na,1,2000000000,0.5\nb,1,7,\n":                   1,
	} {
		if d := compareTables("runs.csv", parseTable(t, got), parseTable(t, was)); len(d) != want {
			t.Errorf("%q: got %v, want %d differences", got, d, want)
		}
	}
	if d := compareText("a 1 new 2\nnew\nb 3 5\n", "a  1  2\nb  3  4\n"); len(d) != 1 || d[0].item != "b  3  4" {
		t.Errorf("got %v, want only the line of b", d)
	}
}
