package scenarios

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// An Experiment is a scenario with its sweep and replications. Its keys are
// checked; its input files have not been read. It never changes.
type Experiment struct {
	spec *spec.Experiment
	file string // that it came from, if any
}

// Load reads a scenario file, or the built-in scenario of that name. Each of
// sets changes a key, as --set does: "cells.capacity=10".
func (r *Registry) Load(scenario string, sets ...string) (*Experiment, error) {
	e, err := spec.Load(scenario, sets, r.names)
	if err != nil {
		return nil, err
	}
	return &Experiment{e, scenario}, nil
}

// Parse is Load for the text of a scenario. Its paths start at the working folder.
func (r *Registry) Parse(toml string, sets ...string) (*Experiment, error) {
	e, err := spec.Parse([]byte(toml), "scenario", ".", sets, r.names)
	if err != nil {
		return nil, err
	}
	return &Experiment{spec: e}, nil
}

// TOML is the resolved scenario, which gives the same results from any folder.
func (e *Experiment) TOML() string { return e.spec.TOML() }

// DefaultOut is results/NAME, the folder that the command uses without --out.
func (e *Experiment) DefaultOut() string { return defaultOut(e.spec.Name) }

// defaultOut keeps any name to one folder, and one that every system allows.
func defaultOut(name string) string {
	const mostRunes = 60
	runes := []rune(name)
	name = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, string(runes[:min(len(runes), mostRunes)]))
	if name = strings.Trim(name, ". "); !filepath.IsLocal(name) {
		name = "_" + name
	}
	return filepath.Join("results", name)
}

// Work is an estimate of what an experiment takes.
type Work struct {
	Points, Replications int

	Users, Cells, Contents    int     // the most of any run
	Seconds                   float64 // simulated, in the longest run
	Legs, Crossings, Requests float64 // expected, over all runs
}

// Check reads the input files of every point, applies the limits, and estimates
// the work. Of o it uses only Warn.
func (e *Experiment) Check(ctx context.Context, o Options) (Work, error) {
	o, err := e.begin(o)
	if err != nil {
		return Work{}, err
	}
	inputs := replication.NewInputs(o.Warn)
	all := Work{Points: e.spec.Points(), Replications: e.spec.Replications}
	for point := range all.Points {
		w, err := e.checkPoint(ctx, inputs, point, false)
		if err != nil {
			return Work{}, err
		}
		all.Users, all.Cells, all.Contents = max(all.Users, w.Users), max(all.Cells, w.Cells), max(all.Contents, w.Contents)
		all.Seconds = max(all.Seconds, w.Seconds)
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
	for _, warning := range e.spec.Warnings {
		o.Warn(warning)
	}
	return o, nil
}

func (e *Experiment) checkPoint(ctx context.Context, inputs *replication.Inputs, point int, coverageOnly bool) (work replication.Work, err error) {
	if err := ctx.Err(); err != nil {
		return work, err
	}
	scenario, err := e.spec.Point(point)
	if err == nil {
		err = guard(func() (err error) {
			work, err = inputs.Check(scenario, coverageOnly)
			return err
		})
	}
	if err != nil && e.spec.Points() > 1 {
		err = fmt.Errorf("%w\nat point %d (%s)", err, point, tables.Setting(e.spec.Keys, e.spec.Values(point)))
	}
	return work, withStack(err)
}
