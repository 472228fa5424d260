// Package runner owns the running of an experiment: it finds the runs that a
// result folder lacks, does them in parallel, stores them, and writes the result
// files. Package scenarios is its public front, and documents what it promises.
package runner

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// An Experiment is a checked scenario with its sweep and replications.
type Experiment struct {
	Spec *spec.Experiment
	File string // that it came from, if any
	Bind Binder // nil unless somebody answers for the external schemes
}

// DefaultOut is results/NAME, with any name made into a folder name that every system allows.
func DefaultOut(name string) string {
	const maxRunes = 60
	runes := []rune(name)
	name = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, string(runes[:min(len(runes), maxRunes)]))
	if name = strings.Trim(name, ". "); !filepath.IsLocal(name) {
		name = "_" + name
	}
	return filepath.Join("results", name)
}

// Work has the fields of scenarios.Work.
type Work struct {
	Points, Replications int

	Users, Cells, Contents    int
	Seconds                   float64
	Legs, Crossings, Requests float64
	CPUSeconds, MemoryBytes   float64
	Inputs                    string
}

// Check reads the input files of every point, applies the limits, and estimates the work.
func (e *Experiment) Check(ctx context.Context, o Options) (Work, error) {
	o, err := e.begin(o)
	if err = cmp.Or(err, e.checkBound()); err != nil {
		return Work{}, err
	}
	inputs := replication.NewInputs(o.Warn)
	inputs.Workers = o.Workers
	all := Work{Points: e.Spec.Points(), Replications: e.Spec.Replications}
	var read []string
	for point := range all.Points {
		w, err := e.checkPoint(ctx, inputs, point, false)
		if err != nil {
			return Work{}, err
		}
		for _, line := range w.Inputs {
			if !slices.Contains(read, line) {
				read, all.Inputs = append(read, line), all.Inputs+line+"\n"
			}
		}
		all.Users, all.Cells, all.Contents = max(all.Users, w.Users), max(all.Cells, w.Cells), max(all.Contents, w.Contents)
		if warning := tooLarge(w.Resources); warning != "" { // it may yet fit on a cluster
			o.Warn(warning)
		}
		all.Seconds, all.MemoryBytes = max(all.Seconds, w.Seconds), max(all.MemoryBytes, w.Bytes)
		all.CPUSeconds += w.CPUSeconds * float64(all.Replications)
		all.Legs += w.Legs * float64(all.Replications)
		all.Crossings += w.Crossings * float64(all.Replications)
		all.Requests += w.Requests * float64(all.Replications)
	}
	return all, nil
}

// begin checks the options, and passes on the scenario's warnings.
func (e *Experiment) begin(o Options) (Options, error) {
	o, err := o.checked()
	if err != nil {
		return o, err
	}
	for _, warning := range e.Spec.Warnings {
		o.Warn(warning)
	}
	return o, nil
}

func (e *Experiment) checkPoint(ctx context.Context, inputs *replication.Inputs, point int, coverageOnly bool) (work replication.Work, err error) {
	if err := ctx.Err(); err != nil {
		return work, err
	}
	scenario, err := e.Spec.Point(point)
	if err == nil {
		err = catchPanic(func() (err error) {
			work, err = inputs.Check(scenario, coverageOnly)
			return err
		})
	}
	if err != nil && e.Spec.Points() > 1 {
		err = fmt.Errorf("%w\nat point %d (%s)", err, point, tables.Setting(e.Spec.Keys, e.Spec.Values(point)))
	}
	return work, withStack(err)
}
