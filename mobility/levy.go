package mobility

import "math/rand/v2"

// Levy is a truncated Lévy walk: RandomDirection with flights whose length l has
// density proportional to l^-(1+Exponent), so that many short flights mix with
// a few long ones. Users are spread uniformly, but explore slowly.
type Levy struct {
	// Speed is [0.5, 1.5] by default.
	Speed Range `key:"speed" unit:"speed" above:"0" help:"speed in m/s, drawn anew for each flight"`
	// Pause is 0 by default.
	Pause Range `key:"pause" unit:"time" help:"seconds of rest after each flight"`
	// Flight is [10, 1000] by default. It bounds the power law, and is not drawn uniformly.
	Flight Range `key:"flight" unit:"length" above:"0" help:"shortest and longest flight, in metres"`
	// Exponent is 1.5 by default. Above 2 the walk is an ordinary diffusion.
	Exponent float64 `key:"flight_exponent" min:"0" max:"10" help:"flight lengths l have density proportional to l^-(1+flight_exponent)"`
}

// Path starts a user in the steady state.
func (m Levy) Path(area Area, _ int, src rand.Source) Path { return m.flights(area).path(src) }

// LegRate is the mean number of legs a second.
func (m Levy) LegRate(area Area) float64 { return m.flights(area).legRate() }

// MeanSpeed is the time average, pauses included.
func (m Levy) MeanSpeed(area Area) float64 { return m.flights(area).trips.meanSpeed() }

func (m Levy) flights(area Area) *flights {
	return newFlights(area, powerLaw{m.Flight, -m.Exponent}, m.Speed, m.Pause)
}
