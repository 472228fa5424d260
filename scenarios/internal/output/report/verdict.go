package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

// verdictSummary sets the assumptions against the points: first what they cost, then
// how far off they are.
func (s *study) verdictSummary() section {
	const margins = " ± gives a 95% interval."
	out, points := section{ID: "verdict", Title: "Verdict"}, s.judged()
	costs := grid{Name: "costs", Title: "Points of hit ratio lost", Caption: validation.CostLegend + margins, Head: append([]string{"assumption"}, s.pointLabels(points, "lost")...)}
	errors := grid{Name: "verdict", Title: "How far off each assumption is", Caption: validation.Legend + margins, Head: append([]string{"assumption", "limit"}, s.pointLabels(points, "verdict")...)}
	for _, a := range validation.Assumptions(pick(s.Points, points)...) {
		name := clip(a.Name, nameLength)
		cost, answers := gridRow{Label: name}, gridRow{Label: name, Cells: []gridCell{{Text: a.Limit}}}
		for _, j := range a.Judgements {
			cost.Cells = append(cost.Cells, verdictCell(j.CostText(), ""))
			answers.Cells = append(answers.Cells, verdictCell(string(j.Answer)+" "+j.Figure, answerClass[j.Answer]))
		}
		if errors.Rows = append(errors.Rows, answers); a.HasCost() {
			costs.Rows = append(costs.Rows, cost)
		}
	}
	for _, table := range []grid{costs, errors} {
		if table.Rows != nil {
			out.Tables = append(out.Tables, table)
		}
	}
	if s.swept() {
		out.Intro = fmt.Sprintf("By %s.", clip(strings.Join(s.Keys, ", "), 300))
	}
	if len(points) < len(s.finished) {
		out.Intro += fmt.Sprintf(" Only %s are shown; verdict.txt judges them all.", someOf(len(points), len(s.finished), "point"))
	}
	return out
}

// verdictCell sets a figure of the terminal, such as "fails -9 ± 2%", in type.
func verdictCell(figure, class string) gridCell {
	text, margin, _ := strings.Cut(strings.ReplaceAll(strings.TrimSpace(figure), "-", "−"), " ± ")
	if strings.HasSuffix(margin, "%") {
		text, margin = text+"%", strings.TrimSuffix(margin, "%")
	}
	return gridCell{cmp.Or(text, "–"), margin, class}
}

var answerClass = map[validation.Answer]string{validation.Holds: "holds", validation.Fails: "fails"}

// pointLabels names points by their swept values; without a sweep, the one point is alone.
func (s *study) pointLabels(points []int, alone string) (labels []string) {
	for _, i := range points {
		labels = append(labels, cmp.Or(clipMiddle(strings.Join(s.Shown(i), ", "), 40), alone))
	}
	return labels
}

// verdictFinding is empty without a verdict.
func (s *study) verdictFinding() []string {
	return validation.Findings(pick(s.Points, s.finished), s.pointLabels(s.finished, ""))
}
