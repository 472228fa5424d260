package mobility

import "testing"

// A fast user on a small torus may cross millions of seams and no edge of a cell.
func TestStretchesWithoutEventsTakeNoMemory(t *testing.T) {
	var sorter eventSorter
	contacts := newContactState()
	for i := range 1000 {
		contacts.add(&sorter, &stretch{start: float64(i), end: float64(i + 1)})
	}
	if len(sorter.events) != 1 || len(sorter.roundings) != 1 {
		t.Errorf("got %d events and %d roundings, want only those of the Appear", len(sorter.events), len(sorter.roundings))
	}
}

func TestASetTableReservesLittleForLargeSets(t *testing.T) {
	const sets, size = 1400, 500 // just enough sets for the first growth
	table, members := newSetTable(0, 5000, manyUsers), make([]int32, size)
	for i := range int32(sets) {
		table.insert(cellKey(i), members)
	}
	if got, most := cap(table.cells), 2*sets*size+cellsASet*cap(table.sets); got > most {
		t.Errorf("room for %d members, want at most %d", got, most)
	}
}

func TestTheSetTableOfOneUserFollowsItsSets(t *testing.T) {
	const sets = 100
	table := newSetTable(0, 5000, 1)
	for i := range int32(sets) {
		table.insert(cellKey(i), []int32{i})
	}
	if got, most := len(table.slots), 4*slotsASet*sets; got > most {
		t.Errorf("got %d slots, want at most %d", got, most)
	}
}
