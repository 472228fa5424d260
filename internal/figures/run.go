package main

import (
	"encoding/csv"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A runner runs softhit, each command into a result folder of its own.
type runner struct {
	folder, data string
	cpu          time.Duration
}

func (r *runner) program() string { return filepath.Join(r.folder, "softhit") }

// softhit runs a command line, which is split at blanks. It returns the result
// folder and what was printed.
func (r *runner) softhit(line string) (out, printed string) {
	out = filepath.Join(r.folder, regexp.MustCompile(`[^A-Za-z0-9.]+`).ReplaceAllString(line, "-"))
	args := strings.Fields(line)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "DATA", r.data)
	}
	if args[0] != "catalog" {
		args = append(args, "--no-report")
	}
	var stderr strings.Builder
	command := exec.Command(r.program(), append(args, "--out", out)...)
	command.Dir, command.Stderr = r.folder, &stderr
	stdout, err := command.Output()
	if err != nil {
		log.Fatalf("softhit %s: %v\n%s", line, err, &stderr)
	}
	r.cpu += command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	return out, string(stdout)
}

// save writes a scenario where the commands find it.
func (r *runner) save(name, scenario string) {
	must(os.WriteFile(filepath.Join(r.folder, name), []byte(strings.ReplaceAll(scenario, "DATA", r.data)), 0o666))
}

// results are the rows of summary.csv and runs.csv, or some of them.
type results struct {
	folder        string
	summary, runs rows
}

func (r *runner) run(arguments string) results {
	out, _ := r.softhit("run " + arguments)
	return results{out, readRows(filepath.Join(out, "summary.csv")), readRows(filepath.Join(out, "runs.csv"))}
}

func (r *runner) coverage(arguments string) results {
	out, _ := r.softhit("coverage " + arguments)
	return results{folder: out, summary: readRows(filepath.Join(out, "summary.csv"))}
}

// at keeps the points at which a swept key has a value, as the CSV files write it.
func (r results) at(key, value string) results {
	return results{r.folder, r.summary.where(key, value), r.runs.where(key, value)}
}

// of is a row of summary.csv. The results must be those of one point.
func (r results) of(scheme, metric string) estimate {
	row := r.summary.where("scheme", scheme).where("metric", metric)
	if len(row) != 1 {
		log.Fatalf("%s has %d rows for %s of %q, want one", r.folder, len(row), metric, scheme)
	}
	e := estimate{mean: row.numbers("mean")[0]}
	if row[0]["ci_high"] != "" {
		e.margin = row.numbers("ci_high")[0] - e.mean
	}
	return e
}

func (r results) hits(scheme string) estimate { return r.of(scheme, "hit_ratio") }

// values lists a metric by replication. The results must be those of one point.
func (r results) values(scheme, metric string) []float64 {
	runs := r.runs.where("scheme", scheme)
	if len(runs) == 0 || len(runs.where("point", runs[0]["point"])) != len(runs) {
		log.Fatalf("%s: want the runs of %q at one point", r.folder, scheme)
	}
	return runs.numbers(metric)
}

func (r results) lead(scheme, baseline, metric string) estimate {
	return difference(r.values(scheme, metric), r.values(baseline, metric))
}

// gain is a ratio of satisfaction, which is the hit ratio unless substitutes are delivered.
func (r results) gain(scheme, baseline string) estimate {
	return ratio(r.values(scheme, "satisfaction"), r.values(baseline, "satisfaction"))
}

// rows are those of a CSV file, by column name.
type rows []map[string]string

func readRows(path string) (all rows) {
	text, err := os.ReadFile(path)
	must(err)
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	must(err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		all = append(all, row)
	}
	return all
}

func (r rows) where(column, value string) rows {
	return slices.DeleteFunc(slices.Clone(r), func(row map[string]string) bool { return row[column] != value })
}

func (r rows) numbers(column string) (numbers []float64) {
	for _, row := range r {
		x, err := strconv.ParseFloat(row[column], 64)
		if err != nil {
			log.Fatalf("column %s: %v", column, err)
		}
		numbers = append(numbers, x)
	}
	return numbers
}
