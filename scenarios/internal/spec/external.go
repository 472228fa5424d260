package spec

import (
	"context"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/input"
)

// external is policy "external". It stands in for the one that `softhit serve` puts in its place.
type external struct{}

// ErrExternal is the error of an external scheme that nobody answers for.
var ErrExternal = input.Errorf(`policy "external" asks the program that started ` + "`softhit serve`" +
	`; run the scenario from Python, as softhit.run(scenario, policies={name: function}), or choose another policy`)

func (external) Place(context.Context, *caching.Problem, rand.Source) (caching.Placement, error) {
	return nil, ErrExternal
}

// IsExternal reports whether the scheme's policy is "external".
func (s Scheme) IsExternal() bool {
	_, is := s.Policy.(*external)
	return is
}
