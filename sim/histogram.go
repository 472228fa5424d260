package sim

import "math"

// A histogram gives quantiles to 0.2% in bounded memory, whatever the order of its
// values. A quantile is exact if its bin holds two values or fewer, or equal ones.
type histogram struct {
	octaves [2048]*[binsAnOctave]bin // by a float64's exponent
	count   int64
}

const binsAnOctave = 512

type bin struct {
	count     int64
	low, high float64
}

// add takes a value of 0 or more.
func (h *histogram) add(x float64) {
	bits := math.Float64bits(x)
	octave := &h.octaves[bits>>52%2048]
	if *octave == nil {
		*octave = new([binsAnOctave]bin)
	}
	b := &(*octave)[bits>>43%binsAnOctave]
	if b.count == 0 || x < b.low {
		b.low = x
	}
	if x > b.high {
		b.high = x
	}
	b.count++
	h.count++
}

// percentiles lists, for 0 to 100, the least value that so many per cent do not exceed.
func (h *histogram) percentiles() (values []float64) {
	var below int64
	for _, octave := range h.octaves {
		for i := 0; octave != nil && i < binsAnOctave; i++ {
			b := octave[i]
			for len(values) <= 100 {
				rank := max(1, (int64(len(values))*h.count+99)/100) - below
				if rank > b.count {
					break
				}
				values = append(values, b.low+(b.high-b.low)*float64(rank-1)/float64(max(1, b.count-1)))
			}
			below += b.count
		}
	}
	return values
}
