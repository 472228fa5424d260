package result

import (
	"slices"

	"github.com/softhit-sim/softhit/internal/unit"
)

// An Experiment is all the finished runs of one scenario and one command.
type Experiment struct {
	Name, Description string
	CoverageOnly      bool        // made by `softhit coverage`
	Scenario          string      // the resolved TOML
	Build             string      // the program that made the runs
	Keys              []string    // the swept keys
	Units             []unit.Unit // of each key; nil if none is known
	Points            []Point
	Presentation      Presentation
	Warnings          []string // about the scenario
	FirstReplication  int      // the number of each point's first run
}

// DistinguishingKeys lists enough keys to tell the points apart. Of keys that move
// together, it has the first.
func (e *Experiment) DistinguishingKeys() (keys []int) {
	settings, distinct := make([]string, len(e.Points)), 0
	for key := range e.Keys {
		for i, point := range e.Points {
			settings[i] += point.Values[key] + "\x00"
		}
		if n := len(slices.Compact(slices.Sorted(slices.Values(settings)))); n > distinct {
			keys, distinct = append(keys, key), n
		}
	}
	return keys
}

// Unit is that of a swept key, by its place in Keys.
func (e *Experiment) Unit(key int) unit.Unit {
	if key >= len(e.Units) {
		return ""
	}
	return e.Units[key]
}

// Shown is a point's swept values as a person would write them.
func (e *Experiment) Shown(point int) []string {
	var shown []string
	for key, value := range e.Points[point].Values {
		shown = append(shown, e.Unit(key).Spell(value))
	}
	return shown
}
