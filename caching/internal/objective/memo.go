package objective

import (
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// A memo keeps a figure for each request and each part of a cell's users, until
// a copy that serves the request comes or goes within their reach. With dense
// relations most contents stand in for the same requests, so a gain becomes little
// more than a dot product. In a large field it remembers only the latest cell.
type memo[T any] struct {
	contents int
	ways     int             // the cells remembered
	parts    int             // of each, the parts remembered
	tables   []*memoTable[T] // by part and way
	recent   [32]placedCopy  // the latest changes; a table that has missed more starts afresh
	changes  int
	own      []float64
}

type placedCopy struct{ cell, content int32 }

type memoTable[T any] struct {
	cell    int32
	changes int    // how many it has taken in
	fresh   []bool // by request
	values  []T
}

// A memoPart is some users of one cell.
type memoPart struct {
	cell      int32
	number    int // among the cell's parts, or unremembered
	relations *recommender.Relations
	users     interface{ maySee(cell int32) bool }
}

// unremembered is a part that has no table.
const unremembered = -1

// Contents with fewer relations than memoDegree do without the memo.
const memoDegree = 32

// newMemo keeps at most so many figures, for cells of at most so many parts.
func newMemo[T any](m *Model, parts, figures int) *memo[T] {
	ways := 1
	if parts*m.cells*m.contents <= figures/2 {
		ways = m.cells
	}
	return &memo[T]{contents: m.contents, ways: ways, parts: figures / max(1, ways*m.contents)}
}

// Either kind of memo takes up to some 50 MiB.
const maxMemoSums, maxMemoSteps = 1 << 22, 1 << 20

func longest[T any](lists [][]T) (length int) {
	for _, list := range lists {
		length = max(length, len(list))
	}
	return length
}

// forget notes that a copy has come or gone.
func (m *memo[T]) forget(c placedCopy) {
	m.recent[m.changes%len(m.recent)] = c
	m.changes++
}

func (m *memo[T]) forgetAll() {
	for _, t := range m.tables {
		if t != nil {
			t.cell = -1
		}
	}
}

// table returns nil where a table would cost more than it saves for content n.
func (m *memo[T]) table(p memoPart, n int32) *memoTable[T] {
	if p.number == unremembered || p.number >= m.parts || len(p.relations.StandsInFor(n).Contents) < memoDegree {
		return nil
	}
	at := p.number*m.ways + int(p.cell)%m.ways
	for len(m.tables) <= at {
		m.tables = append(m.tables, nil)
	}
	if m.tables[at] == nil {
		m.tables[at] = &memoTable[T]{cell: -1, fresh: make([]bool, m.contents), values: make([]T, m.contents)}
	}
	t := m.tables[at]
	if t.cell != p.cell || m.changes-t.changes > len(m.recent) {
		t.cell, t.changes = p.cell, m.changes
		clear(t.fresh)
	}
	for ; t.changes < m.changes; t.changes++ {
		if c := m.recent[t.changes%len(m.recent)]; p.users.maySee(c.cell) {
			t.fresh[c.content] = false
			for _, k := range p.relations.StandsInFor(c.content).Contents {
				t.fresh[k] = false
			}
		}
	}
	return t
}

// renew brings the values of some requests up to date.
func (t *memoTable[T]) renew(requests []int32, value func(k int32) T) {
	fresh := t.fresh
	for _, k := range requests {
		if !fresh[k] {
			fresh[k], t.values[k] = true, value(k)
		}
	}
}

// utilities is a profile's own u_kn for the requests that n stands in for. It
// lasts until the next call.
func (m *memo[T]) utilities(profile *recommender.Profile, n int32) []float64 {
	row := profile.Relations.StandsInFor(n)
	if profile.Spread.Width == 0 {
		return row.Utilities
	}
	m.own = slices.Grow(m.own[:0], len(row.Contents))
	own := m.own[:len(row.Contents)]
	for i, k := range row.Contents {
		own[i] = profile.Utility(k, n, row.Utilities[i])
	}
	return own
}

// productGain is Σ_k u_kn·p_k·missed(k) over n and the requests that it stands in
// for. The memo remembers p_k·missed(k).
func productGain(m *memo[float64], part memoPart, profile *recommender.Profile, n int32, missed func(k int32) float64) float64 {
	gain := profile.Popularity[n] * missed(n)
	row := profile.Relations.StandsInFor(n)
	t := m.table(part, n)
	if t == nil {
		for i, k := range row.Contents {
			gain += profile.Utility(k, n, row.Utilities[i]) * (profile.Popularity[k] * missed(k))
		}
		return gain
	}
	// Renewing comes first, so that the sum is a loop without calls.
	t.renew(row.Contents, func(k int32) float64 { return profile.Popularity[k] * missed(k) })
	utilities := m.utilities(profile, n)[:len(row.Contents)]
	for i, k := range row.Contents {
		gain += utilities[i] * t.values[k]
	}
	return gain
}
