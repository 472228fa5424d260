package online

// A store is what every built-in cache keeps: where each content is, and how much
// room is taken.
type store struct {
	contentIndex
	capacity, used float64
}

func newStore(capacity float64) store {
	return store{contentIndex: newContentIndex(), capacity: capacity}
}

// Holds reports whether the content is held.
func (s *store) Holds(content int32) bool { return s.find(content) != 0 }

// lacksRoom reports whether something must go before a content of this size fits.
func (s *store) lacksRoom(size float64) bool { return s.used+size > s.capacity }

func (s *store) recordInsertion(content, place int32, size float64) {
	s.add(content, place)
	s.used += size
}

func (s *store) recordEviction(content int32, size float64) {
	s.remove(content)
	if s.used -= size; s.count == 0 {
		s.used = 0 // whatever rounding has left
	}
}
