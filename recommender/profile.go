package recommender

import "github.com/softhit-sim/softhit/internal/stream"

// A Profile is the demand p_k^i and the utilities u_kn^i of one user, or of
// many who are alike. Profiles may share their Popularity and Relations.
type Profile struct {
	Popularity []float64  // p_k; sums to 1
	Relations  *Relations // nil if these users take no substitutes
	Spread     Spread
}

// A Spread scatters one user's utilities uniformly round those of Relations.
// They are computed from Seed on demand, so they take no memory. The zero value
// leaves them as they are.
type Spread struct {
	Width float64 // the most that a utility differs from its mean
	Max   float64 // U_max, which no utility exceeds
	Seed  uint64
}

// HalfWidth is Width, narrowed where needed so that the law round mean stays
// inside [0, Max] and keeps that mean.
func (s Spread) HalfWidth(mean float64) float64 {
	return max(0, min(s.Width, mean, s.Max-mean))
}

// Utility is the profile's own u_kn, given the mean that Relations holds.
func (p *Profile) Utility(k, n int32, mean float64) float64 {
	if p.Spread.Width == 0 {
		return mean
	}
	return p.Spread.draw(k, n, mean)
}

func (s Spread) draw(k, n int32, mean float64) float64 {
	bits := uint64(stream.Seed(s.Seed).At(int(k)).At(int(n)))
	return mean + s.HalfWidth(mean)*(2*stream.Unit(bits)-1)
}
