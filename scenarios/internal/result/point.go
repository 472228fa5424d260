package result

import "iter"

// A Point is one combination of the swept values.
type Point struct {
	Values []string // one for each of Experiment.Keys, as the CSV files have them
	Runs   []*Run   // by replication; nil where one is missing or failed

	pooled [][]Bin // by scheme
}

// First is the first finished run, or nil.
func (p Point) First() *Run {
	for run := range p.Finished() {
		return run
	}
	return nil
}

// CountFinished is the number of runs that have finished.
func (p Point) CountFinished() (n int) {
	for range p.Finished() {
		n++
	}
	return n
}

// Finished yields the point's runs that have finished.
func (p Point) Finished() iter.Seq[*Run] {
	return func(yield func(*Run) bool) {
		for _, run := range p.Runs {
			if run != nil && !yield(run) {
				return
			}
		}
	}
}

// SchemeNames lists the point's schemes, or nothing if no run has finished.
func (p Point) SchemeNames() (names []string) {
	if run := p.First(); run != nil {
		for _, scheme := range run.Schemes {
			names = append(names, scheme.Name)
		}
	}
	return names
}

// SizesInSeconds reports whether the point's sizes are lengths of videos, and not bytes.
func (p Point) SizesInSeconds() bool { return p.First() != nil && p.First().SizesInSeconds }
