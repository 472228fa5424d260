package spec

import (
	"fmt"
	"math"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A Capacity is a range of whole numbers: of contents, or else of Bytes.
type Capacity struct {
	mobility.Range
	Bytes bool
}

func (c Capacity) number() keys.Number {
	if c.Bytes {
		return keys.Number{Unit: keys.Bytes, Max: 1 << 53}
	}
	return keys.Number{Max: math.Inf(1), Limit: limit.Contents}
}

// Read takes numbers for contents, and strings with a unit for bytes.
func (c *Capacity) Read(n *tomltree.Node) (err error) {
	low, high := n, n
	if len(n.Items) == 2 {
		low, high = n.Items[0], n.Items[1]
	}
	if c.Bytes = low.Kind == tomltree.String; c.Bytes != (high.Kind == tomltree.String) {
		return fmt.Errorf("must count contents at both ends, or bytes at both, not %s", n.Brief())
	}
	c.Range, err = c.number().ReadRange(n)
	switch {
	case err != nil:
		return fmt.Errorf(`%w (a plain number counts contents; bytes take a unit, as "2GB")`, err)
	case c.Low != math.Trunc(c.Low) || c.High != math.Trunc(c.High):
		return fmt.Errorf("must be a whole number of contents or bytes, not %s", n.Brief())
	}
	return nil
}

// Node formats the capacity.
func (c *Capacity) Node() *tomltree.Node {
	n := c.number().RangeNode(c.Range)
	switch zero := tomltree.NewString("0B"); {
	case c.Bytes && c.High == 0:
		return zero
	case c.Bytes && c.Low == 0:
		return tomltree.NewList(zero, n.Items[1])
	}
	return n
}

// Takes describes the values.
func (*Capacity) Takes() string { return "whole number ≥ 0 or bytes, or [low, high]" }
