// Package stream derives independent random streams from
// (seed, replication, purpose, entity), so that no draw depends on the order
// in which work is done.
package stream

// A Seed names one stream, and is the root of others.
type Seed uint64

// Root is the seed of one replication.
func Root(seed uint64, replication int) Seed {
	return Seed(mix(seed + golden)).At(replication)
}

// For derives the seed of a purpose, such as "movement".
func (s Seed) For(purpose string) Seed {
	for i := range len(purpose) {
		s = s.At(int(purpose[i]))
	}
	return s.At(-1)
}

// At derives the seed of a numbered entity, such as a user.
func (s Seed) At(entity int) Seed {
	return Seed(mix(uint64(s) ^ mix(uint64(entity)*golden+golden)))
}

// Source starts the seed's stream.
func (s Seed) Source() *Source {
	source := Source(s)
	return &source
}

// A Source is SplitMix64 as a rand.Source. Its state is one word, so that a
// million users can each have their own; convert a Seed to start one in place.
type Source uint64

// golden is 2^64 divided by the golden ratio, SplitMix64's increment.
const golden = 0x9e3779b97f4a7c15

// Uint64 draws 64 bits.
func (s *Source) Uint64() uint64 {
	*s += golden
	return mix(uint64(*s))
}

// Float64 draws uniformly from [0, 1).
func (s *Source) Float64() float64 { return Unit(s.Uint64()) }

// Unit maps 64 random bits to [0, 1).
func Unit(bits uint64) float64 { return float64(int64(bits>>11)) * 0x1p-53 }

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
