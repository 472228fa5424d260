package modeltest

import (
	"math/rand/v2"

	"github.com/softhit-sim/softhit/mobility"
)

// A Script is a model whose users all follow the same legs.
type Script []mobility.Leg

// Path starts at the first leg.
func (s Script) Path(mobility.Area, int, rand.Source) mobility.Path { return &s }

// Next takes the first leg that is left.
func (s *Script) Next() (mobility.Leg, bool) {
	if len(*s) == 0 {
		return mobility.Leg{}, false
	}
	leg := (*s)[0]
	*s = (*s)[1:]
	return leg, true
}
