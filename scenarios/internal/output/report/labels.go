package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// keyWords are what an axis calls a swept key. Any other key is spelt with spaces.
var keyWords = map[string]string{
	result.LabelKey: "case",
	"time.survey":   "survey length", "time.warmup": "warm-up", "time.start": "start of the window",
	"time.duration": "window length", "time.clock": "time of day",
	"area.width": "area width (m)", "area.height": "area height (m)",
	"cells.layout": "cell layout", "cells.count": "number of cells", "cells.range": "cell range",
	"cells.capacity": "cache size (contents)", "cells.file": "cell sites",
	"users.count": "number of users", "users.model": "movement", "users.file": "trace", "users.speed": "speed",
	"users.pause": "pause", "users.flight": "flight length", "users.interval": "time between requests",
	"users.exponent": "Zipf exponent", "users.hotspots": "number of hotspots", "users.block": "block length",
	"catalog.count": "catalog size (contents)", "catalog.exponent": "Zipf exponent", "catalog.popularity": "popularity law",
	"catalog.mean_size": "mean content size", "catalog.size_sigma": "spread of log sizes", "catalog.lifetime": "content lifetime",
	"catalog.file":    "catalog",
	"relations.model": "relation model", "relations.degree": "related contents per content", "relations.utility": "utility of a substitute",
	"relations.min_utility": "least utility", "relations.skew": "skew of relations", "relations.spread": "spread of utilities",
	"requests.interval": "time between requests", "requests.patience": "patience", "requests.dwell": "minimum stay",
	"links.rate": "link rate", "links.macro_rate": "macro-cell rate",
	"schemes.q": "insertion probability", "schemes.replan": "replanning period", "schemes.half_life": "half-life",
	"schemes.offers": "substitutes offered", "schemes.policy": "policy", "schemes.serving": "serving model",
	"schemes.association": "association", "schemes.objective": "objective", "schemes.update": "update rule",
	"schemes.coverage_knowledge": "knowledge of coverage", "schemes.utility_knowledge": "knowledge of utilities",
}

// inWords names a swept key for a reader. unit is empty unless it is one that
// the key's values do not carry.
func inWords(key string) (words, unit string) {
	entry := ""
	if first, last := strings.Index(key, "."), strings.LastIndex(key, "."); first < last && (key[:first] == "users" || key[:first] == "schemes") {
		key, entry = key[:first]+key[last:], " of "+key[first+1:last]
	}
	words, unit, _ = strings.Cut(cmp.Or(keyWords[key], strings.NewReplacer(".", " ", "_", " ").Replace(key)), " (")
	return words + entry, strings.TrimSuffix(unit, ")")
}

// relabelled is the experiment with its swept keys in words, and with the user's
// labels in place of keys, swept words and schemes.
func relabelled(e *result.Experiment) *result.Experiment {
	shown, p := *e, e.Presentation
	shown.Keys = make([]string, len(e.Keys))
	for i, key := range e.Keys {
		words, _ := inWords(key)
		shown.Keys[i] = p.Label(key, words)
	}
	if len(p.Labels) == 0 {
		return &shown
	}
	shown.Points = slices.Clone(e.Points)
	for i, point := range e.Points {
		to := &shown.Points[i]
		to.Values, to.Runs = nil, nil
		for _, value := range point.Values {
			if !isPlainNumber(value) {
				value = p.Label(value, value)
			}
			to.Values = append(to.Values, value)
		}
		for _, run := range point.Runs {
			if run != nil {
				run = new(*run)
				run.Schemes = slices.Clone(run.Schemes)
				for j, scheme := range run.Schemes {
					run.Schemes[j].Name = p.Label(scheme.Name, scheme.Name)
				}
			}
			to.Runs = append(to.Runs, run)
		}
	}
	return &shown
}

// schemeName undoes relabelled.
func (s *study) schemeName(label string) string {
	for name := range s.Presentation.Schemes {
		if s.Presentation.Label(name, name) == label {
			return name
		}
	}
	return label
}

// label fits a metric's label and unit, which may be a user's text, to a chart or a table.
func (s *study) label(m metric.Info) string {
	return clip(s.Presentation.Label(m.Name, m.LabelWithUnit()), nameLength)
}

// metricAxis is the axis for a metric's values.
func (s *study) metricAxis(m metric.Info) chart.Axis {
	return chart.Axis{Label: s.label(m), Share: m.IsShare(), Log: slices.Contains(s.Presentation.LogAxes, m.Name)}
}

// positiveOnly removes the values that a log axis cannot show. If there were any,
// it returns a sentence for the caption.
func positiveOnly(axis chart.Axis, series ...chart.Series) (remark string) {
	for _, one := range series {
		for i, v := range one.Values {
			if axis.Log && v.Mean <= 0 {
				one.Values[i], remark = chart.Exactly(math.NaN()), " The log axis leaves out values of 0 or less."
			}
		}
	}
	return remark
}

// size is that of the files for a paper: by default one IEEE column.
func (s *study) size() chart.Size {
	return chart.Size{Width: cmp.Or(s.Presentation.Width, 3.5*72), FontSize: cmp.Or(s.Presentation.FontSize, 8)}
}
