package objective

// A memo keeps a figure for each request, for as long as one cell is asked
// about and no copy comes or goes. With dense relations most contents stand in
// for the same requests, so a gain becomes little more than a dot product.
type memo[T any] struct {
	contents int
	cell     int32
	epoch    int
	pages    [][]memoEntry[T] // one for each part of the cell's audience
}

type memoEntry[T any] struct {
	epoch int
	value T
}

const (
	memoDegree  = 32      // contents with fewer relations do without the memo
	memoEntries = 1 << 22 // over all pages
)

func newMemo[T any](contents int) memo[T] { return memo[T]{contents: contents, cell: -1} }

func (m *memo[T]) forget() { m.cell = -1 }

// turnTo reports whether it had to forget what it knew.
func (m *memo[T]) turnTo(cell int32) bool {
	if m.cell == cell {
		return false
	}
	m.cell = cell
	m.epoch++
	return true
}

// unremembered is a part that has no page.
const unremembered = -1

// page returns nil where a content with so many relations is better off without.
func (m *memo[T]) page(part, degree int) []memoEntry[T] {
	if part == unremembered || degree < memoDegree || (part+1)*m.contents > memoEntries {
		return nil
	}
	for len(m.pages) <= part {
		m.pages = append(m.pages, make([]memoEntry[T], m.contents))
	}
	return m.pages[part]
}
