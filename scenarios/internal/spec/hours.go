package spec

import (
	"fmt"
	"math"
	"strings"

	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// Hours are parts of every day, which may overlap. Nil is the whole day.
type Hours []Span

// A Span is [From, To) in whole seconds after midnight. It wraps past midnight
// if To is below From.
type Span struct{ From, To float64 }

// Read takes a list of spans, or one alone.
func (h *Hours) Read(n *tomltree.Node) error {
	items := n.Items
	if n.Kind != tomltree.List || len(items) == 0 || items[0].IsNumber() {
		items = []*tomltree.Node{n}
	}
	*h = nil
	for _, item := range items {
		span, ok := readSpan(item)
		if !ok {
			return fmt.Errorf(`must list spans of the day with different ends, as ["18:00-22:00"] or [[18, 22]], not %s`, item.Brief())
		}
		*h = append(*h, span)
	}
	return nil
}

func readSpan(n *tomltree.Node) (Span, bool) {
	ends := n.Items
	if from, to, ok := strings.Cut(strings.ReplaceAll(n.Text, "–", "-"), "-"); ok {
		ends = []*tomltree.Node{tomltree.NewString(from), tomltree.NewString(to)}
	}
	if len(ends) != 2 {
		return Span{}, false
	}
	from, fromOK := readHour(ends[0])
	to, toOK := readHour(ends[1])
	span := Span{math.Mod(from, unit.Day), to}
	return span, fromOK && toOK && span.From != span.To && from != to
}

func readHour(n *tomltree.Node) (seconds float64, ok bool) {
	switch {
	case n.IsNumber():
		seconds, ok = n.Number*3600, true
	case strings.Contains(n.Text, ":"):
		seconds, ok = keys.Clock.Parse(n.Text)
	default:
		seconds, ok = keys.Time.Parse(n.Text + "h")
	}
	return math.Round(seconds), ok && seconds >= 0 && seconds <= unit.Day
}

// Node formats the hours.
func (h *Hours) Node() *tomltree.Node {
	if *h == nil {
		return nil
	}
	n := tomltree.NewList()
	for _, s := range *h {
		n.Items = append(n.Items, tomltree.NewString(formatHour(int(s.From))+"-"+formatHour(int(s.To))))
	}
	return n
}

func formatHour(seconds int) string {
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
}

// Takes describes the values.
func (*Hours) Takes() string { return `["18:00-22:00"] or [[18, 22]]; a span may wrap midnight` }
