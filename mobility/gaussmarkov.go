package mobility

import (
	"math"
	"math/rand/v2"
)

// GaussMarkov drifts smoothly. Once a step, speed and direction each follow
//
//	x ← Memory·x + (1-Memory)·mean + sqrt(1-Memory²)·σ·N(0, 1).
//
// The speed's mean is the middle of Speed and its σ a quarter of the width; the
// speed used is x held within Speed. Each user has a uniform mean direction of
// its own, which a wall mirrors along with the direction: users stay uniform.
type GaussMarkov struct {
	// Speed is [0.5, 1.5] by default.
	Speed Range `key:"speed" unit:"speed" above:"0" help:"lowest and highest speed in m/s; the mean is their middle"`
	// Memory is 0.75 by default.
	Memory float64 `key:"memory" min:"0" max:"1" help:"correlation of speed and direction from step to step: 0 forgets, 1 goes straight"`
	// Step is 10 s by default.
	Step float64 `key:"step" above:"0" unit:"time" help:"seconds between changes of speed and direction"`
	// Deviation is 45 by default.
	Deviation float64 `key:"deviation" min:"0" max:"360" help:"standard deviation of the direction round the user's mean direction, in degrees"`
}

// Path starts a user in the steady state, part of the way through a step.
func (m GaussMarkov) Path(area Area, _ int, src rand.Source) Path {
	p := &gaussMarkovPath{GaussMarkov: m, walk: newWalk(area, true), random: rand.New(src)}
	p.at = area.RandomPoint(src)
	p.meanDirection = 2 * math.Pi * uniform(src)
	p.speedScore, p.directionScore = p.random.NormFloat64(), p.random.NormFloat64()
	p.step(m.Step * (1 - uniform(src)))
	return p
}

// LegRate is the mean number of legs a second.
func (m GaussMarkov) LegRate(area Area) float64 { return 1/m.Step + bounceRate(area, m.Speed.Mean()) }

// MeanSpeed is the time average.
func (m GaussMarkov) MeanSpeed(Area) float64 { return m.Speed.Mean() }

type gaussMarkovPath struct {
	GaussMarkov
	walk
	random        *rand.Rand
	meanDirection float64

	speedScore, directionScore float64 // (x - mean)/σ
}

func (p *gaussMarkovPath) Next() (Leg, bool) {
	if p.arrived() {
		fresh := math.Sqrt(1 - p.Memory*p.Memory)
		p.speedScore = p.Memory*p.speedScore + fresh*p.random.NormFloat64()
		p.directionScore = p.Memory*p.directionScore + fresh*p.random.NormFloat64()
		p.step(p.Step)
	}
	return p.leg(), true
}

func (p *gaussMarkovPath) step(seconds float64) {
	speed := p.Speed.Mean() + p.speedScore*(p.Speed.High-p.Speed.Low)/4
	direction := p.meanDirection + p.directionScore*p.Deviation*math.Pi/180
	p.move(polar(min(max(speed, p.Speed.Low), p.Speed.High), direction), seconds)
}
