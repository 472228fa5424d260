package objective

// A reach remembers which sets of one patch reach each content, until the stock
// changes. It starts by asking a content's holders, which lie all over memory.
// Once that has cost as much, it reads the neighbours' contents instead, once.
type reach struct {
	patch    *patch
	epoch    int
	entries  []reached // by the stock's slot
	asked    int
	budget   int  // of contents to ask about
	complete bool // a content without an entry is out of reach
}

type reached struct {
	epoch int
	sets  uint64
}

// copiesAnAsk is how many copies are read in the time that asking takes.
const copiesAnAsk = 16

func (r *reach) turnTo(p *patch, slots int) {
	if r.patch == p {
		return
	}
	r.patch, r.epoch, r.asked, r.budget, r.complete = p, r.epoch+1, 0, 0, false
	for len(r.entries) < slots {
		r.entries = append(r.entries, reached{})
	}
}

// find works out a slot's entry; held lists each cell's slots.
func (r *reach) find(slot int32, s *stock, held [][]int32) uint64 {
	if r.asked++; r.asked == copiesAnAsk {
		for _, n := range r.patch.neighbours {
			r.budget += len(held[n.cell])
		}
		r.budget /= copiesAnAsk
	}
	if r.asked <= max(copiesAnAsk, r.budget) {
		r.entries[slot] = reached{r.epoch, r.patch.reaching(&s.holders[slot])}
		return r.entries[slot].sets
	}
	r.entries[slot] = reached{epoch: r.epoch}
	for _, n := range r.patch.neighbours {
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
