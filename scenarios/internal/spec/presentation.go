package spec

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

// Presentation is [report], and a line on each scheme.
func (e *Experiment) Presentation() result.Presentation {
	r := e.first.Report
	p := result.Presentation{Width: r.Width.points, FontSize: r.FontSize, Labels: r.Labels, LogAxes: r.LogAxes, MapScheme: r.MapScheme, Schemes: map[string]string{}}
	for i, scheme := range e.first.Schemes {
		p.Schemes[scheme.Name] = e.describe(scheme, e.first.tables[e.sections["schemes"][i].index])
	}
	return p
}

// describe says what a scheme's cells hold, which of them a user reaches, and how it is served.
func (e *Experiment) describe(s Scheme, t *table) string {
	policy := e.registry.policies.find(s.PolicyName)
	var holds string
	switch {
	case policy.class == optimizingPolicy && !policy.outside:
		holds = "Placed by " + s.PolicyName + describePlanning(s)
	case s.Policy != nil:
		holds = "Placed by " + policy.withHelp()
	default:
		holds = "Online " + policy.withHelp()
	}
	if s.Replan > 0 {
		holds += ", anew every " + unit.Seconds.Spell(strconv.FormatFloat(s.Replan, 'g', -1, 64))
	}
	holds += map[online.Update]string{online.All: ", in every cell in range", online.Lazy: ", refreshing only a sole copy"}[s.Update]
	holds += t.numbersOf(&e.registry.policies)
	if t.isSwept() {
		holds += " (at the first point; the sweep changes it)"
	}
	reach := "All cells in range"
	if s.Nearest() {
		reach = "Nearest cell only"
	}
	serving, builtIn := map[string]string{"hard": "hard hits only", "recommend": "substitutes are recommended", "deliver": "substitutes are delivered"}[s.ServingName]
	if !builtIn {
		serving = "served by " + e.registry.servings.find(s.ServingName).withHelp()
	}
	if len(s.SoftHours) > 0 {
		serving += " in some hours"
	}
	return holds + ". " + reach + "; " + serving + t.numbersOf(&e.registry.servings) + "."
}

// numbersOf lists the numeric keys of the chosen plug-in, as ", q = 0.1".
func (t *table) numbersOf(set *pluginSet) (text string) {
	for _, b := range t.bound {
		if value := b.key.Get(b.target); b.plugin != nil && b.plugin.set == set && value != nil && value.IsNumber() {
			text += ", " + b.key.Name + " = " + value.Brief()
		}
	}
	return text
}

func describePlanning(s Scheme) string {
	text := " for hard hits"
	if s.PlanWithRelations {
		text = " for soft hits"
	}
	if s.Objective == caching.Independent {
		text += ", on independent q_ij"
	} else {
		text += ", on coverage sets"
	}
	usual := withDefaults[Scheme]()
	if s.CoverageKnowledge != usual.CoverageKnowledge {
		text += fmt.Sprintf(", knowing “%s” coverage", s.CoverageKnowledge)
	}
	if s.UtilityKnowledge != usual.UtilityKnowledge {
		text += fmt.Sprintf(", knowing the %s of utilities", s.UtilityKnowledge)
	}
	return text
}

func (p *plugin) withHelp() string {
	if p.help == "" {
		return p.name
	}
	return p.name + " (" + strings.TrimSuffix(p.help, ".") + ")"
}

// checkReportNames refuses labels that make two schemes or two swept values look
// alike. A name that stands for nothing gets only a warning, since --set may have
// removed what it names.
func (e *Experiment) checkReportNames() error {
	report, t := e.first.Report, e.first.tables[e.sections["report"][0].index]
	shown := result.Presentation{Labels: report.Labels}
	axes := slices.Clone(e.Keys)
	for _, m := range metric.All() {
		axes = append(axes, m.Name)
	}
	for _, m := range metric.Coverage() {
		axes = append(axes, m.Name)
	}
	var schemes []string
	for _, scheme := range e.first.Schemes {
		schemes = append(schemes, scheme.Name)
	}
	named := slices.Clone(axes)
	for _, names := range append([][]string{schemes}, e.columns...) {
		nameOf := map[string]string{}
		for _, name := range names {
			label := shown.Label(name, name)
			if other, taken := nameOf[label]; taken && other != name {
				return t.errorf("labels", "would show both %q and %q as %q; give each a label of its own", other, name, label)
			}
			nameOf[label] = name
			if _, err := strconv.ParseFloat(name, 64); err != nil || slices.Contains(schemes, name) {
				named = append(named, name)
			}
		}
	}
	if report.MapScheme != "" {
		e.warnOfUnknownNames(t, "map_scheme", []string{report.MapScheme}, schemes, "scheme")
	}
	if len(e.first.Collectors) == 0 { // the names of their metrics are not known before a run
		e.warnOfUnknownNames(t, "labels", slices.Sorted(maps.Keys(report.Labels)), named, "swept key, swept word, scheme or metric")
		e.warnOfUnknownNames(t, "log_axes", report.LogAxes, axes, "swept key or metric")
	}
	return nil
}

func (e *Experiment) warnOfUnknownNames(t *table, key string, names, known []string, kinds string) {
	for _, name := range names {
		if !slices.Contains(known, name) {
			e.warnf("%v", t.errorf(key, "names %q, which is no %s here, so it has no effect%s", name, kinds, keys.DidYouMean(name, known)))
		}
	}
}
