package mobility

import "github.com/golang/geo/r2"

// A Cell covers the closed disc of radius Range round Position: a user exactly
// at the range is covered.
type Cell struct {
	Position r2.Point
	Range    float64
}
