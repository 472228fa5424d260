package objective

import (
	"context"

	"github.com/softhit-sim/softhit/internal/parallel"
)

// Gains follows a placement, from empty, as copies come and go.
type Gains interface {
	growingGains
	Remove(cell, content int32)
}

type growingGains interface {
	gainReader
	Add(cell, content int32)
	// newReader shares the placement, and has caches and buffers of its own.
	newReader() gainReader
}

// A gainReader's answers depend on the copies added and removed, to the last bit,
// and never on what it was asked before.
type gainReader interface {
	// Gain is the rise in value if cell took content, which it does not hold.
	Gain(cell, content int32) float64
	// forget drops what a copy's coming or going has outdated. first says that no
	// cell held the content before.
	forget(c placedCopy, first bool)
}

// Gains starts an empty placement.
func (m *Model) Gains() Gains {
	switch {
	case !m.independent:
		return newSetGains(m)
	case m.isProduct():
		return newMissTable(m)
	}
	return newUserGains(m)
}

// maxWorkers limits the memory for readers. More would gain little, since about
// a tenth of greedy's work is done in order.
const maxWorkers = 16

// GreedyGains follows a placement that only grows, and whose gains are asked for
// far more often than it changes, at times by several goroutines.
type GreedyGains struct {
	Gain GainFunc

	gains   growingGains
	held    []bool // by content
	added   []addition
	readers []gainReader // by worker; the first is gains itself
	told    []int        // by worker, how many of added its reader knows of
}

type addition struct {
	placedCopy
	first bool
}

// GreedyGains starts an empty placement. No gain depends on the number of workers.
func (m *Model) GreedyGains(workers int) *GreedyGains {
	workers = max(1, min(workers, maxWorkers))
	g := &GreedyGains{held: make([]bool, m.contents), readers: make([]gainReader, workers), told: make([]int, workers)}
	if m.keepsSetSums() {
		g.gains = newSetSums(m)
	} else {
		g.gains = m.Gains()
	}
	if table, ok := g.gains.(*missTable); ok {
		table.updates.setWorkers(workers)
	}
	g.readers[0], g.Gain = g.gains, gainFuncOf(g.gains)
	return g
}

// A roughReader can bound some gains from above, in a fraction of the time. unseen
// says that the pair has not been asked about before.
type roughReader interface {
	roughGain(cell, content int32, unseen bool) (bound float64, ok bool)
}

// A GainFunc is the rise in value if cell took content, which it does not hold.
// Where that is below wanted, it may return a bound that is below wanted too.
type GainFunc func(cell, content int32, wanted float64, unseen bool) (gain float64, exact bool)

func gainFuncOf(reader gainReader) GainFunc {
	rough, _ := reader.(roughReader)
	return func(cell, content int32, wanted float64, unseen bool) (float64, bool) {
		if rough != nil && wanted > 0 {
			if bound, ok := rough.roughGain(cell, content, unseen); ok && bound < wanted {
				return bound, false
			}
		}
		return reader.Gain(cell, content), true
	}
}

// Add gives a cell a content.
func (g *GreedyGains) Add(cell, content int32) {
	g.gains.Add(cell, content)
	g.added, g.held[content] = append(g.added, addition{placedCopy{cell, content}, !g.held[content]}), true
}

// Each spreads pieces of work that only ask for gains over the workers.
func (g *GreedyGains) Each(ctx context.Context, pieces int, do func(gain GainFunc, piece int)) error {
	if table, ok := g.gains.(*missTable); ok {
		table.updates.flush()
	}
	for worker := 1; worker < min(pieces, len(g.readers)); worker++ {
		if g.readers[worker] == nil {
			g.readers[worker], g.told[worker] = g.gains.newReader(), len(g.added)
		}
	}
	return parallel.Each(ctx, pieces, len(g.readers), func(worker, piece int) error {
		reader := g.readers[worker]
		for ; worker > 0 && g.told[worker] < len(g.added); g.told[worker]++ {
			a := g.added[g.told[worker]]
			reader.forget(a.placedCopy, a.first)
		}
		do(gainFuncOf(reader), piece)
		return nil
	})
}
