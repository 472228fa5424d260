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
	slots   []int32 // open addressing: a set's number, or 0 if the slot is free
	sets    []setTime
	carries map[int32]uint64 // by number, the ticks above 64 bits
	cells   []int32          // the members of all sets, end to end
	ends    []int            // of each set in cells

	likely int  // sets to make room for at the first growth
	most   int  // sets to hold, or 0 for any number
	full   bool // a set was turned away
}

type setTime struct{ key, ticks uint64 }

// Sets are numbered from 1, and the first has no cell: so the time out of reach stays exact in a full table.
const noSet, emptySet = 0, 1

// setsACell is about how many sets each cell adds to a field of the default density.
const setsACell = 10

// cellsASet is the mean number of members up to which a table with a limit has room for its sets.
const cellsASet = 64

// emptyKey is the key of the set with no cell.
var emptyKey = cellKey(-1)

func cellKey(cell int32) uint64 { return uint64(stream.Seed(0).At(int(cell) + 2)) }

// A table for fewer than manyUsers starts small: with utilities of their own, thousands
// of users are measured one by one.
const manyUsers = 16

func newSetTable(most, cells, users int) *setTable {
	slots, likely := 64, 0
	if users >= manyUsers {
		slots, likely = 1<<12, min(setsACell*cells, 40_000)
	}
	t := &setTable{slots: make([]int32, slots), sets: make([]setTime, 1), carries: map[int32]uint64{}, ends: make([]int, 1), most: most, likely: likely}
	t.insert(emptyKey, nil)
	return t
}

// slot returns the key's slot, or the free one where it belongs.
func (t *setTable) slot(key uint64) *int32 {
	for i := key; ; i++ {
		if slot := &t.slots[i&uint64(len(t.slots)-1)]; t.sets[*slot].key == key || *slot == noSet {
			return slot
		}
	}
}

func (t *setTable) credit(set int32, ticks uint64) {
	var carry uint64
	if t.sets[set].ticks, carry = bits.Add64(t.sets[set].ticks, ticks, 0); carry != 0 {
		t.carries[set]++
	}
}

// insert adds a new set and returns its number, or noSet if the table is full.
func (t *setTable) insert(key uint64, cells []int32) int32 {
	set := len(t.sets)
	t.full = t.full || t.most > 0 && (set > t.most+1 || len(t.cells)+len(cells) > cellsASet*t.most)
	if t.full {
		return noSet
	}
	if slotsASet*set > len(t.slots) {
		t.grow(max(2*(set-1), t.likely))
	}
	*t.slot(key) = int32(set)
	t.cells = append(t.cells, cells...)
	t.sets, t.ends = append(t.sets, setTime{key: key}), append(t.ends, len(t.cells))
	return int32(set)
}

// slotsASet is the fewest slots that the table has for each set, so that collisions are few.
const slotsASet = 3

// grow makes room for so many sets. One large step touches less fresh memory than many small ones.
func (t *setTable) grow(sets int) {
	t.slots = make([]int32, 1<<bits.Len(uint(slotsASet*sets)))
	for i := emptySet; i < len(t.sets); i++ {
		*t.slot(t.sets[i].key) = int32(i)
	}
	more := len(t.slots)/slotsASet + 1 - len(t.sets)
	t.cells = slices.Grow(t.cells, min(len(t.cells)*more/len(t.sets), cellsASet*more)) // a guess, so not too large
	t.sets, t.ends = slices.Grow(t.sets, more), slices.Grow(t.ends, more)
}

func (t *setTable) members(set int32) []int32 {
	return t.cells[t.ends[set-1]:t.ends[set]:t.ends[set]]
}

// absorb adds another table's time.
func (t *setTable) absorb(other *setTable) {
	t.full = t.full || other.full
	for i := int32(emptySet); int(i) < len(other.sets); i++ {
		set := *t.slot(other.sets[i].key)
		if set == noSet {
			set = t.insert(other.sets[i].key, other.members(i))
		}
		if set != noSet {
			t.credit(set, other.sets[i].ticks)
			if carry := other.carries[i]; carry > 0 {
				t.carries[set] += carry
			}
		}
	}
}

func (t *setTable) ticks(set int32) float64 {
	return float64(t.carries[set])*0x1p64 + float64(t.sets[set].ticks)
}

// shares lists the sets that have any time in lexical order, as shares of total.
func (t *setTable) shares(total float64, cells int) []Set {
	// Sorting by the first cell in one pass leaves only short runs to compare.
	ends := make([]int, cells+2)
	run := func(members []int32) int {
		if len(members) == 0 {
			return 0
		}
		return int(members[0]) + 1
	}
	for set := int32(emptySet); int(set) < len(t.sets); set++ {
		slices.Sort(t.members(set))
		ends[run(t.members(set))+1]++
	}
	for i := 1; i < len(ends); i++ {
		ends[i] += ends[i-1]
	}
	sets := make([]Set, len(t.sets)-emptySet)
	for set := int32(emptySet); int(set) < len(t.sets); set++ {
		members := t.members(set)
		sets[ends[run(members)]] = Set{members, t.ticks(set) / total}
		ends[run(members)]++
	}
	start := 0
	for _, end := range ends {
		slices.SortFunc(sets[start:end], func(a, b Set) int { return slices.Compare(a.Cells, b.Cells) })
		start = end
	}
	return slices.DeleteFunc(sets, func(s Set) bool { return s.Share == 0 })
}
