package recommender

import "math/rand/v2"

// Hard is classic caching: only the content asked for will do.
type Hard struct{}

// Serve takes nothing.
func (Hard) Serve(Round, rand.Source) (int32, float64, bool) { return 0, 0, false }

// Value is 0.
func (Hard) Value([]Offer) float64 { return 0 }
