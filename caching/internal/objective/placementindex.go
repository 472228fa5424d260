package objective

import (
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A placementIndex follows a changing placement: which cells hold a content, and
// which substitutes for a request are held anywhere. Its size follows the copies
// and their relations.
type placementIndex struct {
	cells         int
	slot          []int32   // by content, its place in holders; 0 if it was never held
	holders       []holders // the first stays empty
	substitutes   []*substituteIndex
	substitutesOf []*substituteIndex // by pool
	unheld        []int32            // contents that lost their last copy, and may still be listed
}

// A substituteIndex lists the substitutes held, for the pools that share one matrix.
type substituteIndex struct {
	relations *recommender.Relations
	owner     *recommender.Profile  // if not nil, the one profile whose own utilities offers has
	offers    [][]recommender.Offer // by request, best first; nil without relations
}

// maxOwnOffers is 256 MiB of offers. Tests lower it.
var maxOwnOffers = 1 << 24

// affordsOwnOffers reports whether each profile with spread utilities can have a
// substituteIndex to itself, which saves drawing and sorting them for each request.
func (m *Model) affordsOwnOffers() bool {
	offers := 0.0
	for _, pool := range m.pools {
		if pool.Profile.Spread.Width > 0 {
			degree := pool.Profile.Relations.Len() / m.contents
			offers += 2*float64(m.contents) + float64(degree)*min(m.copies, float64(m.contents))
		}
	}
	return offers <= float64(maxOwnOffers)
}

func newPlacementIndex(m *Model, ownOffers bool) *placementIndex {
	s := &placementIndex{cells: m.cells, slot: make([]int32, m.contents), holders: make([]holders, 1)}
	type key struct {
		relations *recommender.Relations
		owner     *recommender.Profile
	}
	known := map[key]*substituteIndex{}
	for _, pool := range m.pools {
		key := key{relations: pool.Profile.Relations}
		if ownOffers && pool.Profile.Spread.Width > 0 {
			key.owner = pool.Profile
		}
		if known[key] == nil {
			known[key] = &substituteIndex{relations: key.relations, owner: key.owner}
			if key.relations != nil {
				known[key].offers = make([][]recommender.Offer, m.contents)
			}
			s.substitutes = append(s.substitutes, known[key])
		}
		s.substitutesOf = append(s.substitutesOf, known[key])
	}
	return s
}

func (s *placementIndex) of(content int32) *holders { return &s.holders[s.slot[content]] }

func (s *placementIndex) add(cell, content int32) {
	if s.slot[content] == 0 {
		s.slot[content] = int32(len(s.holders))
		s.holders = append(s.holders, holders{})
	}
	s.of(content).add(cell, s.cells)
	s.setListed(content, true)
}

// remove leaves a content listed for a while after its last copy has
// gone, since annealing puts most copies straight back.
func (s *placementIndex) remove(cell, content int32) {
	const maxUnheld = 8
	h := s.of(content)
	if h.remove(cell); h.count > 0 {
		return
	}
	if len(s.unheld) == maxUnheld {
		if oldest := s.unheld[0]; oldest != content && s.of(oldest).count == 0 {
			s.setListed(oldest, false)
		}
		s.unheld = slices.Delete(s.unheld, 0, 1)
	}
	s.unheld = append(s.unheld, content)
}

func (s *placementIndex) setListed(n int32, listed bool) {
	if s.of(n).listed == listed {
		return
	}
	s.of(n).listed = listed
	for _, substitutes := range s.substitutes {
		row := substitutes.relations.StandsInFor(n)
		for i, k := range row.Contents {
			offer := recommender.Offer{Content: n, Utility: row.Utilities[i]}
			if substitutes.owner != nil {
				offer.Utility = substitutes.owner.Utility(k, n, offer.Utility)
			}
			at, _ := slices.BinarySearchFunc(substitutes.offers[k], offer, bestFirst)
			if listed {
				substitutes.offers[k] = slices.Insert(substitutes.offers[k], at, offer)
			} else {
				substitutes.offers[k] = slices.Delete(substitutes.offers[k], at, at+1)
			}
		}
	}
}

// ownOffers lists the substitutes for k that are or lately were held, best first,
// with the profile's own utilities. The list lasts until buf is used again.
func (s *substituteIndex) ownOffers(profile *recommender.Profile, k int32, buf *[]recommender.Offer) []recommender.Offer {
	switch {
	case s.offers == nil:
		return nil
	case profile.Spread.Width == 0 || s.owner != nil:
		return s.offers[k]
	}
	own := append((*buf)[:0], s.offers[k]...)
	for i, offer := range own {
		own[i].Utility = profile.Utility(k, offer.Content, offer.Utility)
	}
	slices.SortFunc(own, bestFirst)
	*buf = own
	return own
}

// holders is the cells that hold one content: a sorted list, until a bit for
// every cell costs no more than 256 bytes a copy.
type holders struct {
	bits   []uint64
	few    []int32
	count  int32
	listed bool // in each substituteIndex
}

func (h *holders) has(cell int32) bool {
	if h.bits != nil {
		return h.bits[cell>>6]>>(cell&63)&1 != 0
	}
	_, found := slices.BinarySearch(h.few, cell)
	return found
}

func (h *holders) add(cell int32, cells int) {
	h.count++
	if h.bits == nil && int(h.count)*2048 >= cells {
		h.bits = make([]uint64, (cells+63)/64)
		for _, other := range h.few {
			h.bits[other>>6] |= 1 << (other & 63)
		}
		h.few = nil
	}
	if h.bits != nil {
		h.bits[cell>>6] |= 1 << (cell & 63)
		return
	}
	at, _ := slices.BinarySearch(h.few, cell)
	h.few = slices.Insert(h.few, at, cell)
}

func (h *holders) remove(cell int32) {
	h.count--
	if h.bits != nil {
		h.bits[cell>>6] &^= 1 << (cell & 63)
		return
	}
	at, _ := slices.BinarySearch(h.few, cell)
	h.few = slices.Delete(h.few, at, at+1)
}
