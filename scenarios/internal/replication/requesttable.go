package replication

import (
	"cmp"
	"math"
	"sort"

	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/sim"
)

// tableRows are those of the request table that are due in a window. One that
// runs to the recordings' last instant includes it.
func (w *world) tableRows(during window) []dataset.Request {
	if w.Time.Duration == 0 && during.to == w.measured.to {
		during.to = math.Inf(1)
	}
	rows := w.table.Rows
	first := func(t float64) int {
		return sort.Search(len(rows), func(i int) bool { return w.rowTime(rows[i]) >= t })
	}
	return rows[first(during.from):first(during.to)]
}

// rowTime is when a row of the request table is due on the scenario's clock.
func (set *setting) rowTime(row dataset.Request) float64 {
	return set.table.First + row.Time - set.tableZero
}

// tableIsCatalog says that nothing but the request table tells which contents there are.
func (set *setting) tableIsCatalog() bool { return set.table != nil && set.Catalog.File == nil }

// replay is the request table on the scenario's clock.
func (w *world) replay() []sim.Request {
	rows := w.tableRows(window{w.placed, w.measured.to})
	requests := make([]sim.Request, len(rows))
	for i, row := range rows {
		requests[i] = sim.Request{Time: w.rowTime(row), User: sim.AnyUser, Content: row.Content}
		if row.User >= 0 {
			requests[i].User = int32(w.tableUsers[row.User])
		}
	}
	return requests
}

func (set *setting) readTable() (err error) {
	file, o, catalog := *set.Requests.File, set.options(), set.data
	if set.Requests.Untimed { // its rows come a second apart
		file.Speedup = min(max(cmp.Or(file.Speedup, 1)*float64(set.userIndex.size())/set.Requests.Interval, 1e-6), 1e9)
	}
	set.table, err = set.in.tables.get(keyOf(file, set.Catalog.File, set.Relations.File, o), func() (*dataset.RequestLog, error) {
		return file.ReadLog(catalog, o)
	})
	if err != nil {
		return err
	}
	set.report(set.in, set.table.Summary, set.table.Warnings)
	set.data = set.table.Data
	return nil
}
