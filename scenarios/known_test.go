package scenarios_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/scenarios"
)

// A knownCase runs a command on a small scenario, and compares the CSV files with
// values that are known without softhit. Every key and every metric needs one;
// see checkComplete.
//
// given and keys are lines of TOML with dotted keys, separated by "; " or by line ends.
// A later line replaces an earlier one with the same key, and a line that starts with
// "--" is a flag. The lines of keys are under test: the case must fail if any one of
// them is left out. File names are those of knownFiles.
type knownCase struct {
	command, given, keys string
	want                 []check
}

// A check returns an error if a result folder lacks what it wants.
type check func(*folder) error

func want(checks ...check) []check { return checks }

func TestKeysAndMetricsGiveKnownValues(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for name, text := range knownFiles {
		path := filepath.Join(dir, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	cases := slices.Concat(experimentCases(), fieldCases(), movementCases(), verdictCases(), demandCases(), fileCases(), planningCases(), onlineCases(), learnerCases(), servingCases(), downloadCases())
	var passed []*folder
	for _, c := range cases {
		t.Run(cmp.Or(c.keys, c.command), func(t *testing.T) {
			keys := splitLines(c.keys)
			f, err := c.try(t, dir, keys)
			if err != nil {
				t.Fatalf("softhit %s with %s; %s\n%v", c.command, c.given, c.keys, err)
			}
			passed = append(passed, f)
			for i, key := range keys {
				if _, err := c.try(t, dir, slices.Delete(slices.Clone(keys), i, i+1)); err == nil {
					t.Errorf("the case passes without %s, so it does not test that key", key)
				}
			}
		})
	}
	if len(passed) == len(cases) {
		checkComplete(t, passed)
	}
}

func splitLines(text string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(text, "; ", "\n"), func(r rune) bool { return r == '\n' || r == '\t' })
}

// try runs the case with some of its keys, on the input files in dir.
func (c knownCase) try(t *testing.T, dir string, keys []string) (*folder, error) {
	f := &folder{t: t, dir: t.TempDir(), keys: keys, checked: map[string]bool{}, tables: map[string][][]string{}}
	scenario := filepath.Join(dir, "case.toml")
	args := []string{c.command, scenario, "--out", f.dir}
	if c.command != "catalog" {
		args = append(args, "--no-report")
	}
	lines := map[string]string{}
	for _, line := range slices.Concat([]string{"replications=1"}, splitLines(c.given), keys) {
		if key, _, _ := strings.Cut(line, "="); strings.HasPrefix(key, "--") {
			args = append(args, strings.ReplaceAll(line, "OUT", f.dir))
		} else {
			lines[key] = line
		}
	}
	text := strings.Join(slices.Sorted(maps.Values(lines)), "\n")
	if err := os.WriteFile(scenario, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	if cmd.Run(t.Context(), scenarios.NewRegistry(), args, &stdout, &stderr) != 0 {
		return nil, errors.New(stderr.String())
	}
	f.printed = stdout.String()
	for _, check := range c.want {
		if err := check(f); err != nil {
			return nil, err
		}
	}
	// The folder goes with the subtest, so checkComplete gets what it needs now.
	resolved, _ := os.ReadFile(filepath.Join(f.dir, "scenario.toml"))
	f.scenario, f.written = text+"\n"+string(resolved), f.metrics()
	return f, nil
}

// A folder is the result of one case.
type folder struct {
	t            *testing.T
	dir, printed string
	scenario     string                // as written, and as resolved
	tables       map[string][][]string // those read so far
	keys         []string              // the lines under test
	written      []string              // the metrics in its files
	checked      map[string]bool       // the metrics that were compared with a value
}

// table is a CSV file, or one empty row if there is none.
func (f *folder) table(file string) [][]string {
	if f.tables[file] == nil {
		f.tables[file] = [][]string{nil}
		if data, err := os.ReadFile(filepath.Join(f.dir, file)); err == nil {
			f.tables[file] = parseTable(f.t, string(data))
		}
	}
	return f.tables[file]
}

// texts is a column of a CSV file. It is empty if either is missing.
func (f *folder) texts(file, column string) (fields []string) {
	rows := f.table(file)
	if at := slices.Index(rows[0], column); at >= 0 {
		for _, row := range rows[1:] {
			fields = append(fields, row[at])
		}
	}
	return fields
}

// numbers is a column of a CSV file, with NaN for an empty field.
func (f *folder) numbers(file, column string) (values []float64) {
	for _, text := range f.texts(file, column) {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			value = math.NaN()
		}
		values = append(values, value)
	}
	return values
}

// summary is a field of a metric's first row in summary.csv, or NaN.
func (f *folder) summary(metric, column string) float64 {
	if at := slices.Index(f.texts("summary.csv", "metric"), metric); at >= 0 {
		return f.numbers("summary.csv", column)[at]
	}
	return math.NaN()
}

// byRun is a metric's value in each run, if it has a column.
func (f *folder) byRun(metric string) []float64 {
	return append(f.numbers("runs.csv", metric), f.numbers("coverage.csv", metric)...)
}

func (f *folder) metrics() []string {
	names := f.texts("summary.csv", "metric")
	for _, file := range []string{"runs.csv", "coverage.csv"} {
		if header := f.table(file)[0]; header != nil {
			names = append(names, header[slices.Index(header, "replication"):]...)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(keyColumns, name) })
}

func compare(what string, got, want, tolerance float64) error {
	if math.Abs(got-want) <= tolerance {
		return nil
	}
	return fmt.Errorf("%s is %.10g, want %.10g ± %.2g", what, got, want, tolerance)
}

// is wants a metric of the only scheme to have a value.
func is(metric string, value float64) check { return within(metric, value, 1e-9*max(1, value)) }

// within looks at a metric's mean in summary.csv, in runs.csv and in coverage.csv, wherever it is.
func within(metric string, value, tolerance float64) check {
	return func(f *folder) error {
		f.checked[metric] = true
		runs, mean := f.byRun(metric), f.summary(metric, "mean")
		var errs []error
		if len(runs) > 0 {
			errs = append(errs, compare(metric+" over the runs", stat.Mean(runs, nil), value, tolerance))
		}
		if len(runs) == 0 || !slices.Contains([]string{"requests", "hard_hits", "soft_hits", "misses"}, metric) {
			errs = append(errs, compare(metric+" in summary.csv", mean, value, tolerance))
		}
		return errors.Join(errs...)
	}
}

// about allows four standard errors of the mean over replications.
func about(metric string, value float64) check {
	return func(f *folder) error {
		standardError := (f.summary(metric, "ci_high") - f.summary(metric, "mean")) / 2 // Student's t is about 2
		if runs := f.byRun(metric); len(runs) > 0 {
			standardError = stat.StdDev(runs, nil) / math.Sqrt(float64(len(runs)))
		}
		return within(metric, value, 4*standardError)(f)
	}
}

// figure wants a value of something worked out from the files.
func figure(what string, of func(*folder) float64, value, tolerance float64) check {
	return func(f *folder) error { return compare(what, of(f), value, tolerance) }
}

// meanOf wants independent values to have a mean, within four standard errors.
func meanOf(what string, of func(*folder) []float64, value float64) check {
	return func(f *folder) error {
		values := of(f)
		mean, deviation := stat.MeanStdDev(values, nil)
		return compare("the mean of "+what, mean, value, 1e-6+4*deviation/math.Sqrt(float64(len(values))))
	}
}

// column wants the fields of a CSV file's column, given with commas between them.
func column(file, name, fields string) check {
	return func(f *folder) error {
		if got := f.texts(file, name); !slices.EqualFunc(got, strings.Split(fields, ","), sameField) {
			return fmt.Errorf("%s of %s is %q, want %s", name, file, got, fields)
		}
		return nil
	}
}

func prints(text string) check {
	return func(f *folder) error {
		if !strings.Contains(f.printed, text) {
			return fmt.Errorf("no %q in:\n%s", text, f.printed)
		}
		return nil
	}
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// each applies a function to a column of a CSV file.
func each(file, name string, of func(float64) float64) func(*folder) []float64 {
	return func(f *folder) []float64 {
		values := f.numbers(file, name)
		for i, value := range values {
			values[i] = of(value)
		}
		return values
	}
}
