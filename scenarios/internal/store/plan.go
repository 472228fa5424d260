package store

import (
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A Command is what made a run. Each keeps its own plan and runs.
type Command string

// The commands that make runs.
const (
	Run      Command = "run"
	Coverage Command = "coverage"
)

// Commands lists them all.
var Commands = []Command{Run, Coverage}

// A Plan names every run of an experiment. It is all that is needed to make
// tables of them, without the inputs, the plug-ins or the build.
type Plan struct {
	Name         string   `json:"name"`
	Description  string   `json:"description"`
	Build        string   `json:"build"`
	Inputs       []Input  `json:"inputs"`
	Scenario     string   `json:"scenario"` // the resolved TOML
	Catalog      string   `json:"catalog"`  // a hash of all that settles the first point's catalog
	Replications int      `json:"replications"`
	Keys         []string `json:"keys"`
	Points       []Point  `json:"points"`

	Units []unit.Unit `json:"units,omitempty"` // of Keys
	Focus int         `json:"focus,omitempty"` // the point that the report shows in detail

	Presentation result.Presentation `json:"presentation,omitzero"`

	Warnings []string `json:"warnings,omitempty"` // about the scenario
	Call     string   `json:"call,omitempty"`     // in which external policies answered
}

// A Point is one combination of the swept values.
type Point struct {
	Values []string `json:"values"`
	Hash   string   `json:"hash"` // of its scenario, its inputs and the build

	Schemes []string `json:"schemes,omitempty"` // their names, which Hash leaves out
}

// SamePoints reports whether two plans' runs can stand in for each other.
func (p *Plan) SamePoints(other *Plan) bool {
	return slices.EqualFunc(p.Points, other.Points, func(a, b Point) bool { return a.Hash == b.Hash })
}

// ID is equal for plans whose published files would be, but for their Presentation.
func (p *Plan) ID() string {
	parts := append([]string{p.Name, p.Description, strconv.Itoa(p.Replications)}, p.Keys...)
	for _, point := range p.Points {
		parts = append(append(parts, point.Hash), point.Values...)
		parts = append(parts, point.Schemes...)
	}
	return Hash(parts...)
}

// valid rules out a plan whose use could exhaust memory or leave the folder.
func (p *Plan) valid() bool {
	if p.Focus < 0 || p.Focus >= len(p.Points) || p.Replications < 1 || p.Replications > limit.Runs/len(p.Points) {
		return false
	}
	return !slices.ContainsFunc(p.Points, func(point Point) bool {
		_, err := hex.DecodeString(point.Hash)
		return err != nil || len(point.Values) != len(p.Keys)
	})
}

func (f *Folder) planPath(command Command) string {
	if f.earlier != "" {
		return f.earlier
	}
	return f.inside(string(command) + ".json")
}

// Plan returns the command's plan, or nil if it has none here.
func (f *Folder) Plan(command Command) (*Plan, error) {
	if f.earlier != "" && !strings.HasPrefix(filepath.Base(f.earlier), earlierPrefix+string(command)) {
		return nil, nil
	}
	plan, err := loadRecord[Plan](f.planPath(command))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case errors.Is(err, errDamaged), err == nil && !plan.valid():
		return nil, input.At(f.planPath(command), 0, "%w: `softhit %s` into this folder writes it again, and keeps the finished runs", errDamaged, command)
	case err != nil:
		return nil, err
	}
	return &plan, nil
}

// A PlanChange is what SetPlan found in the folder.
type PlanChange struct {
	Commands []Command // that have been run for the plan, the present one included
	Replaced bool      // another experiment has been set aside
	// OtherBuild is the ShortID of a plan that another build made and that has now been set aside, if any.
	OtherBuild string
}

// SetPlan makes plan the folder's experiment. The plan of any other is set aside,
// where Experiments finds it, and its runs stay.
//
// Shards start together, and one may not replace a file that another is reading. So a
// shard leaves the plan of its experiment as it is, even if its own inputs lie elsewhere.
func (f *Folder) SetPlan(plan *Plan, command Command, shard bool) (found PlanChange, err error) {
	id, written := plan.ID(), false
	for _, c := range Commands {
		old, err := f.Plan(c)
		if err != nil && !errors.Is(err, errDamaged) {
			return found, err
		}
		current := old != nil && old.ID() == id
		written = written || current && c == command
		if old != nil && !current {
			if err := f.KeepPlan(old, c); err != nil {
				return found, err
			}
			found.Replaced = true
			if old.Build != plan.Build && found.OtherBuild == "" {
				found.OtherBuild = old.ShortID()
			}
		}
		if c != command && current { // both reports follow the latest [report]
			if err := saveRecord(f, f.planPath(c), plan); err != nil {
				return found, err
			}
		}
		if c == command || current {
			found.Commands = append(found.Commands, c)
		} else if old != nil || err != nil {
			if err := os.Remove(f.planPath(c)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return found, err
			}
		}
	}
	if shard && written {
		return found, nil
	}
	return found, saveChanged(f, f.planPath(command), plan)
}
