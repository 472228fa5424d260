package mobility

import "math/rand/v2"

// RandomDirection goes a uniform distance in a uniform direction, pauses, and
// begins again. It bounces off the walls of a box, so that users are spread
// uniformly, as most analytic models assume.
type RandomDirection struct {
	// Speed is [0.5, 1.5] by default.
	Speed Range `key:"speed" unit:"speed" above:"0" help:"speed in m/s, drawn anew for each flight"`
	// Pause is 0 by default.
	Pause Range `key:"pause" unit:"time" help:"seconds of rest after each flight"`
	// Flight is [100, 500] by default.
	Flight Range `key:"flight" unit:"length" above:"0" help:"metres travelled before the next change of direction"`
}

// Path starts a user in the steady state.
func (m RandomDirection) Path(area Area, _ int, src rand.Source) Path {
	return m.flights(area).path(src)
}

// LegRate is the mean number of legs a second.
func (m RandomDirection) LegRate(area Area) float64 { return m.flights(area).legRate() }

// MeanSpeed is the time average, pauses included.
func (m RandomDirection) MeanSpeed(area Area) float64 { return m.flights(area).trips.meanSpeed() }

func (m RandomDirection) flights(area Area) *flights {
	return newFlights(area, powerLaw{m.Flight, 1}, m.Speed, m.Pause)
}
