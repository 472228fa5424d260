package result

import (
	"fmt"
	"slices"
	"strings"
)

// Notes lists each note of the runs once, and says where it holds unless that is everywhere.
func (e *Experiment) Notes() []string {
	notes, times, finished := e.ofRuns(func(r *Run) []string { return r.Notes }), map[string]int{}, 0
	for _, p := range e.Points {
		for run := range p.Finished() {
			finished++
			for _, note := range run.Notes {
				times[note]++
			}
		}
	}
	for i, note := range notes {
		if n := times[note]; n > 0 && n < finished { // 0 if it already names its points
			notes[i] += fmt.Sprintf(" (in %d of %d runs)", n, finished)
		}
	}
	return notes
}

// Inputs says what was read from each input file, on one line each.
func (e *Experiment) Inputs() []string {
	return e.ofPoints(func(p Point) []string { return p.First().Inputs })
}

// ofRuns is ofPoints for the texts of all their runs.
func (e *Experiment) ofRuns(of func(*Run) []string) []string {
	return e.ofPoints(func(p Point) (texts []string) {
		for run := range p.Finished() {
			texts = append(texts, of(run)...)
		}
		return texts
	})
}

// ofPoints lists each text of the points that have a run once, and marks those that only some have.
func (e *Experiment) ofPoints(of func(Point) []string) (texts []string) {
	points, finished := map[string][]int{}, 0
	for i, p := range e.Points {
		if p.First() == nil {
			continue
		}
		finished++
		for _, text := range of(p) {
			at := points[text]
			if at == nil {
				texts = append(texts, text)
			}
			if at == nil || at[len(at)-1] != i {
				points[text] = append(at, i)
			}
		}
	}
	keys := e.DistinguishingKeys()
	for i, text := range texts {
		if at := points[text]; len(at) < finished {
			texts[i] += fmt.Sprintf(" (at %d of %d points%s)", len(at), finished, e.shared(keys, at))
		}
	}
	return texts
}

// shared spells out those of the keys that have one short value at all the points.
func (e *Experiment) shared(keys, points []int) string {
	const longest = 60
	var settings []string
	for _, key := range keys {
		value := e.Points[points[0]].Values[key]
		if len(value) <= longest && !slices.ContainsFunc(points, func(i int) bool { return e.Points[i].Values[key] != value }) {
			settings = append(settings, e.Keys[key]+" = "+e.Unit(key).Spell(value))
		}
	}
	if settings == nil {
		return ""
	}
	return ", with " + strings.Join(settings, ", ")
}
