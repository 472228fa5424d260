package validation

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// Sentences says in plain words which assumptions hold at a point, in the order of
// Assumptions: what each costs, and how far off it is. It is empty without a verdict.
func Sentences(p result.Point) []string {
	if Estimate(p, "q_mean").Mean == 0 {
		return []string{"No user was ever in range of a cell, so no assumption can be judged."}
	}
	var sentences []string
	all := Assumptions(p)
	for _, a := range all {
		sentences = append(sentences, a.Judgements[0].sentence)
	}
	if slices.ContainsFunc(all, Assumption.HasCost) {
		sentences = append(sentences, CostLegend)
	}
	return append(sentences, remarks(all, p)...)
}

// Findings is Sentences in brief, for several points that go by these labels. Of the
// assumptions that are not the scenario's own, it has the few that cost most, or else
// lists them by their answers.
func Findings(points []result.Point, labels []string) (findings []string) {
	const mostCostly = 3
	all, rest, costly := Assumptions(points...), map[string][]string{}, 0
	for _, a := range all {
		if !a.own && a.HasCost() {
			costly++
		}
		answers, same := a.answers(labels)
		switch {
		case !a.own && (!a.HasCost() || costly > mostCostly):
			if !same {
				answers = ""
			}
			rest[answers] = append(rest[answers], a.Name)
		default:
			findings = append(findings, a.finding(answers))
		}
	}
	for _, verbs := range [][3]string{
		{Fails.verb(), "fails", "fail"}, {"", "depends on the point", "depend on the point"}, {InDoubt.verb(), "is in doubt", "are in doubt"}, {Holds.verb(), "holds", "hold"},
	} {
		if names := rest[verbs[0]]; names != nil {
			list := text.AndList(names)
			findings = append(findings, strings.ToUpper(list[:1])+list[1:]+" "+verbs[min(len(names), 2)]+".")
		}
	}
	return append(findings, remarks(all, points...)...)
}

func (a Assumption) finding(answers string) string {
	low, high := a.costs()
	cost := strings.Join(slices.Compact([]string{hundredths("%.2f", low), hundredths("%.2f", high)}), " to ")
	if len(a.Judgements) == 1 {
		cost, answers = a.Judgements[0].CostText(), answers+": it is off by "+a.Judgements[0].Figure
	}
	if !a.HasCost() {
		return a.subject + " " + answers + "."
	}
	return fmt.Sprintf("%s costs %s points of hit ratio, and %s.", a.subject, cost, answers)
}

// answers is, for example, "holds for a and b; it fails for c". same says that
// there is one answer wherever the assumption applies.
func (a Assumption) answers(labels []string) (verb string, same bool) {
	var parts []string
	for _, answer := range []Answer{Holds, InDoubt, Fails} {
		var at []string
		for i, j := range a.Judgements {
			if j.Answer == answer {
				at = append(at, labels[i])
			}
		}
		switch {
		case len(at) > 3:
			parts = append(parts, fmt.Sprintf("%s at %d of %d points", answer.verb(), len(at), len(labels)))
		case len(at) > 0:
			parts = append(parts, answer.verb()+" for "+text.AndList(at))
		default:
			continue
		}
		verb = answer.verb()
	}
	if len(parts) == 1 {
		return verb, true
	}
	return strings.Join(parts, "; it "), false
}

// remarks say what the answers rest on, and what they leave out.
func remarks(all []Assumption, points ...result.Point) (said []string) {
	if len(all) == 0 {
		return nil
	}
	for _, p := range points {
		if b := firstVerdict(p).StandIn; b != (r2.Rect{}) {
			said = append(said, fmt.Sprintf("The formulas take for the area the rectangle round the files' positions: %.0f m by %.0f m, from (%.0f, %.0f).",
				b.X.Length(), b.Y.Length(), b.X.Lo, b.Y.Lo))
		}
	}
	if said = slices.Compact(said); len(said) > 1 {
		said = []string{"The formulas take for the area the rectangle round the files' positions at each point; verdict.txt gives its size."}
	}
	if !slices.ContainsFunc(all, Assumption.HasCost) {
		said = append(said, "An assumption that fails need not lose hits: analysis.cost = true tells what each one costs.")
	}
	return said
}

// judge words what a test finds: the answer, then the cost, then the error.
func (t test) judge(r pointFigures) Judgement {
	if !(r.meanQ > 0) {
		return Judgement{}
	}
	found := t.examine(r, t.prefix)
	if found.answer == "" {
		return Judgement{}
	}
	format := "%.1f"
	if math.Abs(found.figure.Mean) >= 0.2 {
		format = "%.0f"
	}
	if found.signed {
		format = "%+" + format[1:]
	}
	j := Judgement{Answer: found.answer, Figure: plusMinus(format, found.figure) + "%", Cost: Estimate(r.point, t.prefix+"_hits_lost")}
	j.sentence = cmp.Or(found.lead, t.subject+" "+found.answer.verb()) + ": "
	if j.Cost.N > 0 {
		j.sentence += "planning on it costs " + hundredths("%.2f", j.Cost.Mean) + " points of hit ratio"
		if j.Cost.HasInterval() {
			j.sentence += fmt.Sprintf(" (%s to %s)", hundredths("%.2f", j.Cost.Low), hundredths("%.2f", j.Cost.High))
		}
		j.sentence += "; "
	}
	j.sentence = strings.TrimSpace(j.sentence + found.detail + ". " + found.doubt)
	return j
}

// bounds is a share's interval, if it has one, and its limit.
func bounds(e result.Estimate, limit float64) string {
	upTo := "limit " + limitText(limit)
	if !e.HasInterval() {
		return upTo
	}
	return percent(e.Low) + " to " + percent(e.High) + "; " + upTo
}

func limitText(limit float64) string { return fmt.Sprintf("%.0f%%", 100*limit) }

func coverageError(e float64) string {
	verb := "overstates"
	switch {
	case math.Abs(e) < 0.0005:
		return "gets the share covered right to 0.1 points"
	case e < 0:
		verb = "understates"
	}
	return fmt.Sprintf("%s the share covered by %.1f points", verb, 100*math.Abs(e))
}

func percent(share float64) string { return hundredths("%.1f", share) + "%" }
