package result

import "slices"

// An Experiment is all the finished runs of one scenario and one command.
type Experiment struct {
	Name, Description string
	CoverageOnly      bool     // made by `softhit coverage`
	Scenario          string   // the resolved TOML
	Build             string   // the program that made the runs
	Keys              []string // the swept keys
	Units             []Unit   // of each key; nil if none is known
	Points            []Point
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

// A Point is one combination of the swept values.
type Point struct {
	Values []string // one for each of Experiment.Keys, as the CSV files have them
	Runs   []*Run   // by replication; nil where one is missing or failed
}
