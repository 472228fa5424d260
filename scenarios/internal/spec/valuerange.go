package spec

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A valueRange is { from, to, step }. It counts in exact decimals, so that
// three steps of 0.1 make 0.3, and the last value is not lost to rounding.
type valueRange struct {
	from, step *big.Rat
	count      int
	suffix     string // the unit that values keep, for their key to check
	line       int
}

func readValueRange(n *tomltree.Node) (*valueRange, error) {
	s := &valueRange{line: n.Line}
	var ends [3]*big.Rat
	for i, key := range []string{"from", "to", "step"} {
		if n.Get(key) == nil || len(n.Entries) != len(ends) {
			return nil, fmt.Errorf("must have just from, to and step, as { from = 5, to = 40, step = 5 }, not %s", n.Brief())
		}
		if ends[i] = s.read(n.Get(key)); ends[i] == nil {
			return nil, fmt.Errorf("has %s = %s; all three must be finite numbers, or times, or sizes", key, n.Get(key).Brief())
		}
	}
	s.from, s.step = ends[0], ends[2]
	span := new(big.Rat).Sub(ends[1], s.from)
	if s.step.Sign() == 0 || span.Sign()*s.step.Sign() < 0 {
		return nil, fmt.Errorf("never gets from %s to %s by steps of %s", n.Get("from").Brief(), n.Get("to").Brief(), n.Get("step").Brief())
	}
	span.Quo(span, s.step)
	last := new(big.Int).Quo(span.Num(), span.Denom())
	if last.Cmp(big.NewInt(limit.Runs)) >= 0 {
		return nil, fmt.Errorf("has more than %d values, which is the limit; take a larger step", limit.Runs)
	}
	s.count = int(last.Int64()) + 1
	return s, nil
}

// read returns a value as the decimal that was written, or nil.
func (s *valueRange) read(n *tomltree.Node) *big.Rat {
	if n.Kind == tomltree.Integer {
		return big.NewRat(n.Int, 1)
	}
	x, ok := n.Number, n.IsNumber()
	for suffix, unit := range map[string]keys.Unit{"s": keys.Clock, "B": keys.Bytes} { // no text is both
		if y, is := unit.Parse(n.Text); is && (s.suffix == "" || s.suffix == suffix) {
			x, ok, s.suffix = y, true, suffix
		}
	}
	if !ok || math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return exact
}

func (s *valueRange) list() []*tomltree.Node {
	values, at := make([]*tomltree.Node, s.count), new(big.Rat).Set(s.from)
	for i := range values {
		switch x, _ := at.Float64(); {
		case s.suffix != "":
			values[i] = tomltree.NewString(strconv.FormatFloat(x, 'f', -1, 64) + s.suffix)
		case at.IsInt() && at.Num().IsInt64():
			values[i] = tomltree.NewInt(at.Num().Int64())
		default:
			values[i] = tomltree.NewNumber(x)
		}
		values[i].Line = s.line
		at.Add(at, s.step)
	}
	return values
}
