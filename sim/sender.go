package sim

import "math"

// A sender is a cell, or the macro cell, under one scheme. Its virtual clock counts
// the seconds of service that each of its downloads has had, so sharing moves no
// download's end on that clock, and only the next end is queued. Without sharing it
// is the real clock, so that not even rounding carries over between downloads.
type sender struct {
	ends           []downloadEnd // a heap
	shared         bool
	virtual, since float64 // the clock, and when it was set
	due            float64 // when the queue will next call on it; +Inf for never

	busy      float64         // seconds of the measured window
	idleUntil float64         // the last time that it had no download
	backlog   int             // downloads under way when the window ended,
	busyFor   float64         // and the seconds since idleUntil then
	contents  map[int32]int32 // how many of each it sends; nil unless followEvictions needs it
}

type downloadEnd struct {
	virtual float64
	slot    int32
}

// advance brings the clock and the sums up to now.
func (s *sender) advance(now, from, to float64) {
	n := len(s.ends)
	if n > 0 && now > from && s.since < to {
		s.busy += min(now, to) - max(s.since, from)
		if now >= to {
			s.backlog, s.busyFor = n, to-s.idleUntil
		}
	}
	if n == 0 {
		s.virtual, s.idleUntil = 0, now
	}
	if !s.shared {
		s.virtual = now
	} else if n > 0 {
		s.virtual += (now - s.since) / float64(n)
	}
	s.since = now
}

// nextEnd is when the first download ends if nothing changes.
func (s *sender) nextEnd() float64 {
	switch {
	case len(s.ends) == 0:
		return math.Inf(1)
	case !s.shared:
		return s.ends[0].virtual
	}
	return s.since + max(0, s.ends[0].virtual-s.virtual)*float64(len(s.ends))
}

func (s *sender) add(downloads []download, slot int32, seconds float64) {
	s.ends = append(s.ends, downloadEnd{})
	s.place(downloads, len(s.ends)-1, s.virtual+seconds, slot)
	if s.contents != nil {
		s.contents[downloads[slot].content]++
	}
}

// remove returns the seconds of service that the download still needed.
func (s *sender) remove(downloads []download, slot int32) float64 {
	d, last := &downloads[slot], s.ends[len(s.ends)-1]
	left := s.ends[d.place].virtual - s.virtual
	s.ends = s.ends[:len(s.ends)-1]
	if last.slot != slot {
		s.place(downloads, int(d.place), last.virtual, last.slot)
	}
	if s.contents != nil {
		if s.contents[d.content]--; s.contents[d.content] == 0 {
			delete(s.contents, d.content)
		}
	}
	return left
}

// place fills a hole in the heap, and keeps each download's note of its place.
func (s *sender) place(downloads []download, hole int, virtual float64, slot int32) {
	ends := s.ends
	move := func(from int) {
		ends[hole] = ends[from]
		downloads[ends[hole].slot].place, hole = int32(hole), from
	}
	for hole > 0 && virtual < ends[(hole-1)/2].virtual {
		move((hole - 1) / 2)
	}
	for child := 2*hole + 1; child < len(ends); child = 2*hole + 1 {
		if child+1 < len(ends) && ends[child+1].virtual < ends[child].virtual {
			child++
		}
		if ends[child].virtual >= virtual {
			break
		}
		move(child)
	}
	ends[hole].virtual, ends[hole].slot, downloads[slot].place = virtual, slot, int32(hole)
}
