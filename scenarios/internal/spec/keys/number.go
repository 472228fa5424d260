package keys

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A Number is the unit and the bounds of a finite quantity.
type Number struct {
	Unit     Unit
	Min, Max float64
	Above    bool    // Min itself is refused
	Limit    float64 // of internal/limit; 0 if only the unit's applies
}

// Read checks a number.
func (b Number) Read(n *tomltree.Node) (float64, error) {
	x, err := b.Unit.read(n)
	ceiling := b.Limit
	if b.Unit == Time || b.Unit == Clock {
		ceiling = limit.Seconds
	}
	switch {
	case err != nil:
		return 0, err
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fmt.Errorf("must be a finite number, not %s", n.Brief())
	case b.Above && x <= b.Min:
		return 0, fmt.Errorf("must be above %s, not %s", formatNumber(b.Min), n.Brief())
	case x < b.Min:
		return 0, fmt.Errorf("must be at least %s, not %s", formatNumber(b.Min), n.Brief())
	case x > b.Max:
		return 0, fmt.Errorf("must be at most %s, not %s", formatNumber(b.Max), n.Brief())
	case ceiling > 0 && x > ceiling:
		return 0, fmt.Errorf("is %s, past the limit of %s", n.Brief(), formatNumber(ceiling))
	case x == 0:
		return 0, nil // not -0
	}
	return x, nil
}

func (b Number) readWhole(n *tomltree.Node) (int64, error) {
	x, err := b.Read(n)
	switch {
	case err != nil:
		return 0, err
	case n.Kind == tomltree.Integer:
		return n.Int, nil
	case x != math.Trunc(x):
		return 0, fmt.Errorf("must be a whole number, not %s", n.Brief())
	case math.Abs(x) > 1<<53:
		return 0, fmt.Errorf("is too large to be exact: %s", n.Brief())
	}
	return int64(x), nil
}

// ReadRange checks a number or [low, high].
func (b Number) ReadRange(n *tomltree.Node) (r mobility.Range, err error) {
	if n.Kind != tomltree.List {
		r.Low, err = b.Read(n)
		return mobility.Range{Low: r.Low, High: r.Low}, err
	}
	if len(n.Items) != 2 {
		return r, fmt.Errorf("must be one number or [low, high], not %s; decimals take a point, and several values to try go in [sweep]", n.Brief())
	}
	if r.Low, err = b.Read(n.Items[0]); err == nil {
		r.High, err = b.Read(n.Items[1])
	}
	if err == nil && r.Low > r.High {
		err = fmt.Errorf("must be [low, high] with the lower first, not %s", n.Brief())
	}
	return r, err
}

// Node formats a number, in the largest unit that divides it.
func (b Number) Node(x float64) *tomltree.Node { return b.Unit.format(x) }

// RangeNode formats a constant as one number.
func (b Number) RangeNode(r mobility.Range) *tomltree.Node {
	if r.Low == r.High {
		return b.Node(r.Low)
	}
	return tomltree.NewList(b.Node(r.Low), b.Node(r.High))
}

func (b Number) takes(noun string) string {
	switch b.Unit {
	case Time, Bytes:
		noun = string(b.Unit)
	case Clock:
		return "time of day"
	}
	bounded := !math.IsInf(b.Max, 1)
	switch {
	case b.Above && bounded:
		return fmt.Sprintf("%s in (%s, %s]", noun, formatNumber(b.Min), formatNumber(b.Max))
	case b.Above:
		return noun + " > " + formatNumber(b.Min)
	case bounded:
		return fmt.Sprintf("%s in [%s, %s]", noun, formatNumber(b.Min), formatNumber(b.Max))
	case math.IsInf(b.Min, -1), b.Min == 0 && b.Unit != "":
		return noun
	}
	return noun + " ≥ " + formatNumber(b.Min)
}

func formatNumber(x float64) string { return tomltree.NewNumber(x).String() }

// notNumber is the error for a value that is no plain number.
func notNumber(n *tomltree.Node) error {
	hint := ""
	switch _, err := strconv.ParseFloat(strings.Replace(n.Text, ",", ".", 1), 64); {
	case n.Kind == tomltree.List:
		hint = "; several values to try go in [sweep]"
	case err == nil && strings.Contains(n.Text, ","):
		hint = "; write a decimal point, not a comma, and no separator of thousands"
	case err == nil:
		hint = "; leave out the quotes"
	case strings.IndexFunc(n.Text, unicode.IsDigit) == 0 && strings.ContainsFunc(n.Text, unicode.IsLetter):
		hint = "; write no unit: lengths are metres, and speeds metres a second"
	}
	return fmt.Errorf("must be a number, not %s%s", n.Brief(), hint)
}
