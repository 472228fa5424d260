package recommender

import "math/bits"

// A Sampler picks contents by weight in constant time, with Walker's alias
// method. It never changes once built, so goroutines may share it.
type Sampler struct {
	columns []column
}

// A column gives its own content with probability keep/2^32, and else alias.
type column struct {
	keep  uint32
	alias int32
}

// NewSampler takes finite weights >= 0 of any scale; a content of weight 0 is
// never picked. It returns nil if no weight is above 0.
func NewSampler(weights []float64) *Sampler {
	scaled := Shares(weights)
	columns := make([]column, len(scaled))
	var low, high []int32
	positive := false
	for k := range scaled {
		positive = positive || scaled[k] > 0
		scaled[k] *= float64(len(scaled))
		columns[k].alias = int32(k) // right for the columns that end up full
		if scaled[k] < 1 {
			low = append(low, int32(k))
		} else {
			high = append(high, int32(k))
		}
	}
	if !positive {
		return nil
	}
	for len(low) > 0 && len(high) > 0 {
		small, large := low[len(low)-1], high[len(high)-1]
		low = low[:len(low)-1]
		columns[small] = column{uint32(scaled[small] * 0x1p32), large}
		if scaled[large] -= 1 - scaled[small]; scaled[large] < 1 {
			high, low = high[:len(high)-1], append(low, large)
		}
	}
	return &Sampler{columns}
}

// Pick maps 64 random bits to a content.
func (s *Sampler) Pick(random uint64) int32 {
	k, fraction := bits.Mul64(random, uint64(len(s.columns)))
	c := s.columns[k]
	// A mask, since a branch here could not be predicted.
	own := int32((int64(fraction>>32) - int64(c.keep)) >> 63)
	return c.alias ^ (c.alias^int32(k))&own
}
