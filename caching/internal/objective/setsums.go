package objective

import "slices"

// setSums gives greedy's gains in a dense field where one substitute in reach is
// enough. It keeps, for each request k and cell j, the weight of the sets with j
// in which k misses. A gain is then one number for each relation, however many
// sets there are, and a new copy costs only the blocks that did not reach it.
// Weights are whole numbers, so that the sums never drift and end at exactly 0.
type setSums struct {
	sets    *setGains // follows which sets reach each content
	pools   [][]int   // by cell, the pools that see it
	missed  [][][]int64
	totals  [][]int64      // by pool and cell: missed for a request that nothing serves
	weights []weightTables // by block
	unit    float64        // the weight that 1 stands for

	lost []int64 // by neighbour of a block
}

// maxSetSums is 256 MiB of sums, should all requests be served.
const maxSetSums = 1 << 25

func (m *Model) keepsSetSums() bool {
	return m.dense && m.certain && len(m.pools)*m.contents*m.cells <= maxSetSums
}

// weightTables holds the weight of every choice among each four sets of a block.
type weightTables [16][16]int64

func (t *weightTables) of(sets uint64) (sum int64) {
	for i := 0; i < len(t); i, sets = i+4, sets>>16 {
		sum += t[i][sets&15] + t[i+1][sets>>4&15] + t[i+2][sets>>8&15] + t[i+3][sets>>12&15]
	}
	return sum
}

func newSetSums(m *Model) *setSums {
	s := &setSums{sets: newSetGains(m), pools: make([][]int, m.cells)}
	for _, b := range s.sets.shared {
		s.unit += b.total * 0x1p-62
	}
	for range m.pools {
		s.missed, s.totals = append(s.missed, make([][]int64, m.contents)), append(s.totals, make([]int64, m.cells))
	}
	s.weights = make([]weightTables, len(s.sets.shared))
	for i, b := range s.sets.shared {
		for set, weight := range b.weights {
			for choice := range 16 {
				s.weights[i][set/4][choice] += int64(choice>>(set%4)&1) * int64(weight/s.unit)
			}
		}
		for _, n := range b.neighbours {
			s.totals[b.pool][n.cell] += s.weights[i].of(n.sets)
			if !slices.Contains(s.pools[n.cell], b.pool) {
				s.pools[n.cell] = append(s.pools[n.cell], b.pool)
			}
		}
	}
	return s
}

func (s *setSums) newReader() gainReader { return s }

func (s *setSums) forget(placedCopy, bool) {}

func (s *setSums) Gain(cell, n int32) (gain float64) {
	for _, pool := range s.pools[cell] {
		profile, rows, total := s.sets.pools[pool].Profile, s.missed[pool], s.totals[pool][cell]
		term := func(k int32) float64 {
			if rows[k] == nil {
				return profile.Popularity[k] * float64(total)
			}
			return profile.Popularity[k] * float64(rows[k][cell])
		}
		gain += term(n)
		for _, k := range profile.Relations.StandsInFor(n).Contents {
			gain += term(k)
		}
	}
	return gain * s.unit
}

func (s *setSums) Add(cell, n int32) {
	g := s.sets
	for part := range g.blocks[cell] {
		g.selectBlock(cell, part)
		open := g.own &^ g.reaching(n)
		if open == 0 {
			continue
		}
		var weighed uint64 // the sets that lost is for; requests often share them
		serve := func(k int32) {
			if sets := s.stillMissing(k, open); sets != 0 {
				if sets != weighed {
					s.weigh(g.block, sets)
				}
				weighed = sets
				s.subtract(g.block, k)
			}
		}
		serve(n)
		for _, k := range g.block.profile.Relations.StandsInFor(n).Contents {
			serve(k)
		}
	}
	g.Add(cell, n)
}

// stillMissing leaves out the sets that reach k or a substitute for it.
func (s *setSums) stillMissing(k int32, sets uint64) uint64 {
	sets &^= s.sets.reaching(k)
	if offers := s.sets.block.substitutes.offers; offers != nil {
		for i := 0; sets != 0 && i < len(offers[k]); i++ {
			sets &^= s.sets.reaching(offers[k][i].Content)
		}
	}
	return sets
}

// weigh sets lost to the weight that each of the block's cells has in these sets.
func (s *setSums) weigh(b *setBlock, sets uint64) {
	weights := &s.weights[b.number]
	all, lost := weights.of(sets), zeroed(&s.lost, len(b.neighbours))
	for i, n := range b.neighbours {
		if shared := n.sets & sets; shared == sets {
			lost[i] = all
		} else if shared != 0 {
			lost[i] = weights.of(shared)
		}
	}
}

func (s *setSums) subtract(b *setBlock, k int32) {
	rows := s.missed[b.pool]
	if rows[k] == nil {
		rows[k] = slices.Clone(s.totals[b.pool])
	}
	row, lost := rows[k], s.lost[:len(b.neighbours)]
	for i, n := range b.neighbours {
		row[n.cell] -= lost[i]
	}
}
