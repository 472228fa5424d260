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
	heights := Shares(weights)
	columns := make([]column, len(heights))
	var low, high []int32
	positive := false
	for k := range heights {
		positive = positive || heights[k] > 0
		heights[k] *= float64(len(heights))
		columns[k].alias = int32(k) // right for the columns that end up full
		if heights[k] < 1 {
			low = append(low, int32(k))
		} else {
			high = append(high, int32(k))
		}
	}
	if !positive {
		return nil
	}
	for len(low) > 0 && len(high) > 0 {
		short, tall := low[len(low)-1], high[len(high)-1]
		low = low[:len(low)-1]
		columns[short] = column{uint32(heights[short] * 0x1p32), tall}
		if heights[tall] -= 1 - heights[short]; heights[tall] < 1 {
			high, low = high[:len(high)-1], append(low, tall)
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
