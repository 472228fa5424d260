package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

// A verdictTable sets the assumptions against some points.
type verdictTable struct {
	Points      []string
	Assumptions []validation.Assumption
}

// verdictSummary is empty for a single point, whose sentences say it all.
func (s *study) verdictSummary() section {
	out := section{ID: "verdict", Title: "Verdict"}
	points := s.judged()
	table := &verdictTable{Assumptions: validation.Assumptions(pick(s.Points, points)...)}
	if !s.swept() || len(table.Assumptions) == 0 {
		return out
	}
	for _, i := range points {
		table.Points = append(table.Points, clipMiddle(strings.Join(s.Shown(i), ", "), 40))
	}
	out.Verdict, out.Intro = table, fmt.Sprintf("By %s. %s", clip(strings.Join(s.Keys, ", "), 300), validation.Legend)
	if len(points) < len(s.finished) {
		out.Intro += fmt.Sprintf(" Only %s are shown; verdict.txt judges them all.", someOf(len(points), len(s.finished), "point"))
	}
	return out
}

// verdictFinding sorts the assumptions by their answers at all the points to
// which they apply. It is empty without a verdict.
func (s *study) verdictFinding() []string {
	const mixed = validation.Answer("mixed")
	all, names := validation.Assumptions(pick(s.Points, s.finished)...), map[validation.Answer][]string{}
	for _, a := range all {
		judgements := slices.DeleteFunc(a.Judgements, func(r validation.Judgement) bool { return r.Answer == "" })
		if len(judgements) < len(s.finished) {
			a.Name += " (where it applies)"
		}
		answer := judgements[0].Answer
		if slices.ContainsFunc(judgements, func(r validation.Judgement) bool { return r.Answer != answer }) {
			answer = mixed
		}
		names[answer] = append(names[answer], a.Name)
	}
	if len(all) == 0 {
		return nil
	}
	always := ""
	if len(s.finished) > 1 {
		always = "always "
	}
	var counts, lists []string
	for _, kind := range []struct {
		answer    validation.Answer
		one, many string
	}{
		{validation.Holds, always + "holds", always + "hold"}, {validation.Fails, always + "fails", always + "fail"},
		{validation.InDoubt, "is in doubt", "are in doubt"}, {mixed, "depends on the point", "depend on the point"},
	} {
		verb, listed := kind.many, names[kind.answer]
		if len(listed) == 1 {
			verb = kind.one
		}
		if len(listed) > 0 {
			counts, lists = append(counts, whole(len(listed))+" "+verb), append(lists, capital(andList(listed))+" "+verb+".")
		}
	}
	return append([]string{fmt.Sprintf("Of %s, %s.", count(len(all), "assumption"), andList(counts))}, lists...)
}

// andList writes "a, b and c".
func andList(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
