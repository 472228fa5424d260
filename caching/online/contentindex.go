package online

// A contentIndex maps contents to places above 0, by linear probing. It grows with
// what it holds and is kept at most an eighth full, so that nearly all searches
// end at the first slot: each further one costs a mispredicted branch.
type contentIndex struct {
	slots []slot // a power of two of them
	shift uint8  // 64 - log2(len(slots))
	count int
}

// A slot is empty if its place is 0.
type slot struct{ content, place int32 }

func newContentIndex() contentIndex { return contentIndex{slots: make([]slot, 4), shift: 62} }

// firstSlot is Fibonacci hashing, which spreads neighbouring numbers evenly.
func (x *contentIndex) firstSlot(content int32) int {
	return int(uint64(content) * 0x9e3779b97f4a7c15 >> (x.shift & 63))
}

// search finds the content's slot, or else the empty one where it would go.
func (x *contentIndex) search(content int32) int {
	i := x.firstSlot(content)
	for x.slots[i].content != content && x.slots[i].place != 0 {
		i = (i + 1) & (len(x.slots) - 1)
	}
	return i
}

// find returns the content's place, or 0.
func (x *contentIndex) find(content int32) int32 { return x.slots[x.search(content)].place }

// move gives a new place to a content that is there.
func (x *contentIndex) move(content, place int32) { x.slots[x.search(content)].place = place }

// add takes a content that is not there.
func (x *contentIndex) add(content, place int32) {
	if x.count++; 8*x.count > len(x.slots) {
		x.grow()
	}
	x.slots[x.search(content)] = slot{content, place}
}

func (x *contentIndex) grow() {
	old := x.slots
	x.slots, x.shift = make([]slot, 2*len(old)), x.shift-1
	for _, s := range old {
		if s.place != 0 {
			x.slots[x.search(s.content)] = s
		}
	}
}

// remove takes out a content that is there.
func (x *contentIndex) remove(content int32) {
	x.backwardShift(x.search(content))
	x.count--
}

// replace is remove and add in one.
func (x *contentIndex) replace(old, content, place int32) {
	if gap := x.search(old); x.slots[(gap+1)&(len(x.slots)-1)].place == 0 {
		x.slots[gap] = slot{}
	} else {
		x.backwardShift(gap)
	}
	x.slots[x.search(content)] = slot{content, place}
}

// backwardShift empties a slot by moving up those behind it, since tombstones
// would pile up in a cache.
func (x *contentIndex) backwardShift(gap int) {
	mask := len(x.slots) - 1
	for i := (gap + 1) & mask; x.slots[i].place != 0; i = (i + 1) & mask {
		if (i-x.firstSlot(x.slots[i].content))&mask >= (i-gap)&mask {
			x.slots[gap], gap = x.slots[i], i
		}
	}
	x.slots[gap] = slot{}
}
