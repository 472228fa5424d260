package mobility

import (
	"math/bits"
	"slices"

	"github.com/softhit-sim/softhit/internal/stream"
)

// A setTable sums the time spent in each coverage set. Time is in whole ticks,
// so the sums do not depend on which goroutine added what, or in which order.
//
// A set is known by the XOR of a random word for each of its cells, which a
// crossing updates in one step. Two of a million sets share a key with
// probability 3e-8.
type setTable struct {
	slots []setSlot // open addressing; a key of 0 is a free slot
	index []int32   // for each slot, its place in sets
	sets  []setEntry
	cells []int32 // the members of all sets, end to end

	most int  // sets to hold, or 0 for any number
	full bool // a set was turned away
}

type setSlot struct{ key, ticks uint64 }

type setEntry struct {
	start, end int    // in setTable.cells
	carry      uint64 // the ticks above 64 bits
}

// cellsASet is how many members a table with a limit has room for, a set.
const cellsASet = 64

// emptyKey is the key of the set with no cell.
var emptyKey = cellKey(-1)

func cellKey(cell int32) uint64 { return uint64(stream.Seed(0).At(int(cell) + 2)) }

func newSetTable(most int) *setTable {
	t := &setTable{slots: make([]setSlot, 64), index: make([]int32, 64), most: most}
	t.insert(emptyKey, nil) // so that the time out of reach stays exact in a full table
	return t
}

// find returns the key's slot, or the free one where it belongs.
func (t *setTable) find(key uint64) int {
	mask := uint64(len(t.slots) - 1)
	i := key & mask
	for t.slots[i].key != key && t.slots[i].key != 0 {
		i = (i + 1) & mask
	}
	return int(i)
}

// credit adds ticks to the set in a slot.
func (t *setTable) credit(slot int, ticks uint64) {
	var carry uint64
	if t.slots[slot].ticks, carry = bits.Add64(t.slots[slot].ticks, ticks, 0); carry != 0 {
		t.sets[t.index[slot]].carry++
	}
}

// insert adds a new set and returns its slot, or -1 if the table is full.
func (t *setTable) insert(key uint64, cells []int32) int {
	t.full = t.full || t.most > 0 && (len(t.sets) > t.most || len(t.cells)+len(cells) > cellsASet*t.most)
	if t.full {
		return -1
	}
	// A small table is kept sparse, for few collisions; a large one dense, for few waits for memory.
	if 2*len(t.sets) > len(t.slots) || 8*len(t.sets) > len(t.slots) && len(t.slots) < cachedSlots {
		slots, index := t.slots, t.index
		t.slots, t.index = make([]setSlot, 2*len(slots)), make([]int32, 2*len(slots))
		for i, s := range slots {
			if s.key != 0 {
				to := t.find(s.key)
				t.slots[to], t.index[to] = s, index[i]
			}
		}
	}
	slot := t.find(key)
	t.slots[slot].key, t.index[slot] = key, int32(len(t.sets))
	t.sets = append(t.sets, setEntry{start: len(t.cells), end: len(t.cells) + len(cells)})
	t.cells = append(t.cells, cells...)
	return slot
}

// absorb adds another table's time.
func (t *setTable) absorb(other *setTable) {
	t.full = t.full || other.full
	for i, s := range other.slots {
		if s.key == 0 {
			continue
		}
		entry, slot := other.sets[other.index[i]], t.find(s.key)
		if t.slots[slot].key == 0 {
			slot = t.insert(s.key, other.cells[entry.start:entry.end])
		}
		if slot >= 0 {
			t.credit(slot, s.ticks)
			t.sets[t.index[slot]].carry += entry.carry
		}
	}
}

func (t *setTable) ticks(slot int) float64 {
	return float64(t.sets[t.index[slot]].carry)*0x1p64 + float64(t.slots[slot].ticks)
}

// shares lists the sets that have any time in lexical order, as shares of total.
func (t *setTable) shares(total float64, cells int) []Set {
	// Sorting by the first cell in one pass leaves only short runs to compare.
	ends := make([]int, cells+2)
	run := func(e setEntry) int {
		if e.start == e.end {
			return 0
		}
		return int(t.cells[e.start]) + 1
	}
	for _, e := range t.sets {
		slices.Sort(t.cells[e.start:e.end])
		ends[run(e)+1]++
	}
	for i := 1; i < len(ends); i++ {
		ends[i] += ends[i-1]
	}
	sets := make([]Set, len(t.sets))
	for slot, s := range t.slots {
		if s.key != 0 {
			e := t.sets[t.index[slot]]
			sets[ends[run(e)]] = Set{t.cells[e.start:e.end:e.end], t.ticks(slot) / total}
			ends[run(e)]++
		}
	}
	start := 0
	for _, end := range ends {
		slices.SortFunc(sets[start:end], func(a, b Set) int { return slices.Compare(a.Cells, b.Cells) })
		start = end
	}
	return slices.DeleteFunc(sets, func(s Set) bool { return s.Share == 0 })
}
