package replication

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// frozen is a snapshot of a model: its users stand where they are at one instant.
type frozen struct {
	model mobility.Model
	at    float64
}

func (f frozen) Path(area mobility.Area, user int, src rand.Source) mobility.Path {
	cursor := mobility.NewCursor(f.model.Path(area, user, src))
	leg, ok := cursor.Seek(f.at)
	if !ok || leg.Start > f.at {
		return &legList{}
	}
	return &legList{{End: math.Inf(1), From: leg.At(f.at)}}
}

type legList []mobility.Leg

func (l *legList) Next() (leg mobility.Leg, ok bool) {
	if ok = len(*l) > 0; ok {
		leg, *l = (*l)[0], (*l)[1:]
	}
	return leg, ok
}

// daySpans lists hours as ascending spans within one day, none overlapping.
func daySpans(hours spec.Hours) (spans []mobility.Range) {
	for _, span := range hours {
		if span.To < span.From {
			spans = append(spans, mobility.Range{High: span.To})
			span.To = day
		}
		spans = append(spans, mobility.Range{Low: span.From, High: span.To})
	}
	slices.SortFunc(spans, func(a, b mobility.Range) int { return cmp.Compare(a.Low, b.Low) })
	var merged []mobility.Range
	for _, span := range spans {
		if last := len(merged) - 1; last >= 0 && span.Low <= merged[last].High {
			merged[last].High = max(merged[last].High, span.High)
		} else {
			merged = append(merged, span)
		}
	}
	return merged
}

// otherHours is the rest of the day, or nil if there is none.
func otherHours(spans []mobility.Range) (others []mobility.Range) {
	from := 0.0
	for _, span := range append(slices.Clone(spans), mobility.Range{Low: day}) {
		if span.Low > from {
			others = append(others, mobility.Range{Low: from, High: span.Low})
		}
		from = span.High
	}
	return others
}

// duringHours is a model whose users are absent outside some hours of each day.
type duringHours struct {
	model mobility.Model
	spans []mobility.Range
	clock float64
}

func (d duringHours) Path(area mobility.Area, user int, src rand.Source) mobility.Path {
	return &hoursPath{duringHours: d, cursor: mobility.NewCursor(d.model.Path(area, user, src))}
}

type hoursPath struct {
	duringHours
	cursor mobility.Cursor
	now    float64
	span   int // counted on through the days
}

func (p *hoursPath) Next() (mobility.Leg, bool) {
	for {
		midnight, span := float64(p.span/len(p.spans))*day-p.clock, p.spans[p.span%len(p.spans)]
		p.now = max(p.now, midnight+span.Low)
		leg, ok := p.cursor.Seek(p.now)
		if !ok {
			return mobility.Leg{}, false
		}
		if start, end := max(p.now, leg.Start), min(leg.End, midnight+span.High); start < end {
			p.now = end
			return mobility.Leg{Start: start, End: end, From: leg.At(start), Velocity: leg.Velocity}, true
		}
		p.span++
	}
}
