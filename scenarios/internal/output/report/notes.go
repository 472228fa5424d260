package report

import (
	"fmt"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
)

const (
	maxNotes        = 20
	maxMissingNamed = 8
)

// runs counts the finished runs and all that were planned.
func (s *study) runs() (done, planned int) {
	for _, point := range s.Points {
		done, planned = done+finishedRuns(point), planned+len(point.Runs)
	}
	return done, planned
}

// missing names the runs that did not finish; it is empty if all did.
func (s *study) missing() string {
	done, planned := s.runs()
	if done == planned {
		return ""
	}
	var named []string
	for i, point := range s.Points {
		for replication, run := range point.Runs {
			switch {
			case run != nil || len(named) == maxMissingNamed:
			case s.swept():
				named = append(named, fmt.Sprintf("point %d replication %d", i, replication))
			default:
				named = append(named, fmt.Sprintf("replication %d", replication))
			}
		}
	}
	list := strings.Join(named, ", ")
	if rest := planned - done - len(named); rest > 0 {
		list += " and " + whole(rest) + " more"
	}
	return fmt.Sprintf("Missing or failed: %s of %s (%s). The figures rest on the finished runs alone.", whole(planned-done), count(planned, "run"), list)
}

// inputs says what was read from the first few files.
func (s *study) inputs() (shown []string) {
	const most = 40
	all := s.Inputs()
	for _, line := range all[:min(len(all), most)] {
		shown = append(shown, clip(line, 1200))
	}
	if rest := len(all) - most; rest > 0 {
		shown = append(shown, whole(rest)+" more, which softhit check lists.")
	}
	return shown
}

// caveats lists the first few of what the results rest on.
func (s *study) caveats() []string {
	all := s.Caveats()
	var shown []string
	for _, caveat := range all[:min(len(all), maxNotes)] {
		shown = append(shown, clip(caveat, 600))
	}
	if rest := len(all) - maxNotes; rest > 0 {
		shown = append(shown, whole(rest)+" more in "+tables.CaveatsFile+".")
	}
	return shown
}

// notes lists each distinct note of the runs once.
func (s *study) notes() []string {
	var distinct []string
	times := map[string]int{}
	for _, i := range s.finished {
		for _, run := range s.Points[i].Runs {
			if run == nil {
				continue
			}
			for _, note := range run.Notes {
				if times[note]++; times[note] == 1 {
					distinct = append(distinct, note)
				}
			}
		}
	}
	done, _ := s.runs()
	var notes []string
	for _, note := range distinct[:min(len(distinct), maxNotes)] {
		text := clip(note, 600)
		if times[note] < done {
			text += fmt.Sprintf(" (in %s)", someOf(times[note], done, "run"))
		}
		notes = append(notes, text)
	}
	if rest := len(distinct) - maxNotes; rest > 0 {
		notes = append(notes, count(rest, "more note")+" in "+tables.CaveatsFile+".")
	}
	return notes
}

// facts gives the size of the experiment in a few words each.
func (s *study) facts() []string {
	var facts []string
	if s.swept() {
		facts = append(facts, count(len(s.Points), "point"))
	}
	if s.focus < 0 {
		return facts
	}
	point := s.Points[s.focus]
	replications := count(len(point.Runs), "replication")
	if len(point.Runs) == 1 && !point.Batched() {
		replications += ", so no intervals"
	}
	facts = append(facts, replications)
	if len(s.schemes) > 0 {
		facts = append(facts, count(len(s.schemes), "scheme"))
	}
	low, high := firstRun(point).Coverage, firstRun(point).Coverage
	for _, i := range s.finished {
		for _, run := range s.Points[i].Runs {
			if run != nil {
				low.Users, high.Users = min(low.Users, run.Coverage.Users), max(high.Users, run.Coverage.Users)
				low.Cells, high.Cells = min(low.Cells, run.Coverage.Cells), max(high.Cells, run.Coverage.Cells)
			}
		}
	}
	return append(facts, countRange(low.Users, high.Users, "user"), countRange(low.Cells, high.Cells, "cell"))
}

func countRange(low, high int, noun string) string {
	if low == high {
		return count(low, noun)
	}
	return whole(low) + " to " + count(high, noun)
}
