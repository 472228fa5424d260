package objective

import (
	"context"

	"github.com/softhit-sim/softhit/internal/parallel"
)

// rowUpdates holds back the costly updates of a missTable until a gain needs one,
// and then shares out their rows among the workers. Each row still gets its
// factors in order, so its numbers are those of one worker.
type rowUpdates struct {
	buffers []rowBuffer // by worker
	rows    []*missRow  // those with pending factors
	count   int         // of pending factors
}

// An update is held back if its cell has minSharedUsers, below which starting a
// goroutine costs more than it saves. Tests lower it.
var minSharedUsers = 128

// maxPending keeps a flush short, since nothing can cancel it.
const maxPending = 512

func (u *rowUpdates) setWorkers(workers int) { u.buffers = make([]rowBuffer, workers) }

func (u *rowUpdates) multiply(row *missRow, f factor) {
	if len(row.pending) == 0 {
		if len(u.buffers) == 1 || !f.group.large || len(f.users) < minSharedUsers {
			row.multiply(f, &u.buffers[0])
			return
		}
		u.rows = append(u.rows, row)
	}
	if row.pending, u.count = append(row.pending, f), u.count+1; u.count == maxPending {
		u.flush()
	}
}

// flushFor makes a row right for one cell's users.
func (u *rowUpdates) flushFor(row *missRow, a *cellUsers) {
	if u.count == 0 || row == nil {
		return
	}
	for _, f := range row.pending {
		if a.overlaps.has(f.cell) {
			u.flush()
			return
		}
	}
}

func (u *rowUpdates) flush() {
	if u.count == 0 {
		return
	}
	_ = parallel.Each(context.Background(), len(u.rows), len(u.buffers), func(worker, i int) error {
		row := u.rows[i]
		for _, f := range row.pending {
			row.multiply(f, &u.buffers[worker])
		}
		row.pending = row.pending[:0]
		return nil
	})
	u.rows, u.count = u.rows[:0], 0
}
