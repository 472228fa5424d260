package store

import (
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strconv"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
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
}

// A Point is one combination of the swept values.
type Point struct {
	Values []string `json:"values"`
	Hash   string   `json:"hash"` // of its scenario, its inputs and the build
}

// SamePoints reports whether two plans' runs can stand in for each other.
func (p *Plan) SamePoints(other *Plan) bool {
	return slices.EqualFunc(p.Points, other.Points, func(a, b Point) bool { return a.Hash == b.Hash })
}

// ID is equal for plans whose published files would be.
func (p *Plan) ID() string {
	parts := append([]string{p.Name, p.Description, strconv.Itoa(p.Replications)}, p.Keys...)
	for _, point := range p.Points {
		parts = append(append(parts, point.Hash), point.Values...)
	}
	return Hash(parts...)
}

// sound rules out a plan whose use could exhaust memory or leave the folder.
func (p *Plan) sound() bool {
	if len(p.Points) == 0 || p.Replications < 1 || p.Replications > limit.Runs/len(p.Points) {
		return false
	}
	return !slices.ContainsFunc(p.Points, func(point Point) bool {
		_, err := hex.DecodeString(point.Hash)
		return err != nil || len(point.Values) != len(p.Keys)
	})
}

func (f *Folder) planPath(command Command) string { return f.inside(string(command) + ".json") }

// Plan returns the command's plan, or nil if it has none here.
func (f *Folder) Plan(command Command) (*Plan, error) {
	plan, err := loadRecord[Plan](f.planPath(command))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case errors.Is(err, errDamaged), err == nil && !plan.sound():
		return nil, input.At(f.planPath(command), 0, "%w: `softhit %s` into this folder writes it again, and keeps the finished runs", errDamaged, command)
	case err != nil:
		return nil, err
	}
	return &plan, nil
}

// Adopt makes plan the folder's experiment, and returns the commands that have
// been run for it. The plan of any other experiment goes; its runs stay.
func (f *Folder) Adopt(plan *Plan, command Command) ([]Command, error) {
	var commands, outdated []Command
	id := plan.ID()
	for _, c := range Commands {
		old, err := f.Plan(c)
		switch {
		case err != nil && !errors.Is(err, errDamaged):
			return nil, err
		case c == command, old != nil && old.ID() == id:
			commands = append(commands, c)
		case old != nil, err != nil:
			outdated = append(outdated, c)
		}
	}
	for _, c := range outdated {
		if err := os.Remove(f.planPath(c)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return commands, saveRecord(f, f.planPath(command), plan)
}
