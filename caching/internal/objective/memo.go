package objective

import "github.com/softhit-sim/softhit/recommender"

// A memo keeps a figure for each request and each part of a cell's users,
// until a copy that serves the request comes or goes. With dense relations most
// contents stand in for the same requests, so a gain becomes little more than a
// dot product. In a large field it remembers only the latest cell.
type memo[T any] struct {
	placed  *placementIndex
	ways    int // the cells remembered
	clock   int
	changed []int           // by request, when its copies last changed; nil until there are tables
	tables  []*memoTable[T] // by part and way
}

type memoTable[T any] struct {
	memo    *memo[T]
	cell    int32
	since   int // when it was given to cell
	entries []memoEntry[T]
}

type memoEntry[T any] struct {
	made  int
	value T
}

const (
	memoDegree  = 32      // contents with fewer relations do without the memo
	memoEntries = 1 << 22 // over all tables
)

// unremembered is a part that has no table.
const unremembered = -1

func newMemo[T any](s *placementIndex) *memo[T] {
	m := &memo[T]{placed: s, ways: 1}
	if s.cells*len(s.slot) <= memoEntries/8 {
		m.ways = s.cells
	}
	return m
}

// forget drops the figures of the requests that n serves.
func (m *memo[T]) forget(n int32) {
	if m.changed == nil {
		return
	}
	m.clock++
	m.changed[n] = m.clock
	for _, substitutes := range m.placed.substitutes {
		for _, k := range substitutes.relations.StandsInFor(n).Contents {
			m.changed[k] = m.clock
		}
	}
}

func (m *memo[T]) forgetAll() {
	for _, p := range m.tables {
		if p != nil {
			p.cell = -1
		}
	}
}

// table returns nil where a table would cost more than it saves.
func (m *memo[T]) table(cell int32, part, degree int) *memoTable[T] {
	contents := len(m.placed.slot)
	if part == unremembered || degree < memoDegree || (part+1)*m.ways*contents > memoEntries {
		return nil
	}
	if m.changed == nil {
		m.changed = make([]int, contents)
	}
	at := part*m.ways + int(cell)%m.ways
	for len(m.tables) <= at {
		m.tables = append(m.tables, nil)
	}
	if m.tables[at] == nil {
		m.tables[at] = &memoTable[T]{memo: m, cell: -1, entries: make([]memoEntry[T], contents)}
	}
	p := m.tables[at]
	if p.cell != cell {
		m.clock++
		p.cell, p.since = cell, m.clock
	}
	return p
}

func (p *memoTable[T]) lacks(k int32) bool {
	return p.entries[k].made < max(p.since, p.memo.changed[k])
}

func (p *memoTable[T]) put(k int32, value T) { p.entries[k] = memoEntry[T]{p.memo.clock, value} }

// productGain is Σ_k u_kn·p_k·missed(k) over n and the requests that it stands in
// for. The table, unless nil, remembers p_k·missed(k).
func productGain(p *memoTable[float64], profile *recommender.Profile, n int32, missed func(k int32) float64) float64 {
	gain := profile.Popularity[n] * missed(n)
	row := profile.Relations.StandsInFor(n)
	if p == nil {
		for i, k := range row.Contents {
			gain += profile.Utility(k, n, row.Utilities[i]) * (profile.Popularity[k] * missed(k))
		}
		return gain
	}
	// Renewing comes first, so that the sum is a loop without calls.
	entries, changed, since := p.entries, p.memo.changed[:len(p.entries)], p.since
	for _, k := range row.Contents {
		if entries[k].made < max(since, changed[k]) {
			p.put(k, profile.Popularity[k]*missed(k))
		}
	}
	utilities := row.Utilities[:len(row.Contents)]
	if profile.Spread.Width == 0 {
		for i, k := range row.Contents {
			gain += utilities[i] * entries[k].value
		}
		return gain
	}
	for i, k := range row.Contents {
		gain += profile.Utility(k, n, utilities[i]) * entries[k].value
	}
	return gain
}
