package objective

// A reachCache remembers which sets of one block reach each content, until the
// placement changes. At first it looks up each content's holders. Once that has
// cost as much as reading all that the block's cells hold, it does that instead.
type reachCache struct {
	block    *setBlock
	epoch    int
	entries  []reached // by the placementIndex's slot
	lookups  int
	budget   int  // of lookups
	complete bool // a content without an entry is out of reach
}

type reached struct {
	epoch int
	sets  uint64
}

// copiesPerLookup is how many copies are read in the time of one lookup.
const copiesPerLookup = 16

func (r *reachCache) selectBlock(b *setBlock, slots int) {
	if r.block == b {
		return
	}
	r.block, r.epoch, r.lookups, r.budget, r.complete = b, r.epoch+1, 0, 0, false
	for len(r.entries) < slots {
		r.entries = append(r.entries, reached{})
	}
}

// find works out a slot's entry; held lists each cell's slots.
func (r *reachCache) find(slot int32, s *placementIndex, held [][]int32) uint64 {
	if r.lookups++; r.lookups == copiesPerLookup {
		for _, n := range r.block.neighbours {
			r.budget += len(held[n.cell])
		}
		r.budget /= copiesPerLookup
	}
	if r.lookups <= max(copiesPerLookup, r.budget) {
		r.entries[slot] = reached{r.epoch, r.block.reaching(&s.holders[slot])}
		return r.entries[slot].sets
	}
	r.entries[slot] = reached{epoch: r.epoch}
	for _, n := range r.block.neighbours {
		for _, other := range held[n.cell] {
			if entry := &r.entries[other]; entry.epoch == r.epoch {
				entry.sets |= n.sets
			} else {
				*entry = reached{r.epoch, n.sets}
			}
		}
	}
	r.complete = true
	return r.entries[slot].sets
}
