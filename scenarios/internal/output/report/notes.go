package report

import (
	"fmt"
	"strings"
)

const maxMissingNamed = 8

// runs counts the finished runs and all that were planned.
func (s *study) runs() (done, planned int) {
	for _, point := range s.Points {
		done, planned = done+point.CountFinished(), planned+len(point.Runs)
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

// firstFew keeps so many texts of so many characters, and says where the rest are.
func firstFew(texts []string, most, length int, rest string) (shown []string) {
	for _, text := range texts[:min(len(texts), most)] {
		shown = append(shown, clip(text, length))
	}
	if more := len(texts) - most; more > 0 {
		shown = append(shown, whole(more)+" more"+rest+".")
	}
	return shown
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
	low, high := point.First().Coverage, point.First().Coverage
	for _, i := range s.finished {
		for run := range s.Points[i].Finished() {
			low.Users, high.Users = min(low.Users, run.Coverage.Users), max(high.Users, run.Coverage.Users)
			low.Cells, high.Cells = min(low.Cells, run.Coverage.Cells), max(high.Cells, run.Coverage.Cells)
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
