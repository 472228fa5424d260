package tables

import (
	"strconv"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// DetailFiles lists the files of one detail/POINT-REPLICATION folder. Like
// Files, it does not look at d until one is written.
func DetailFiles(d *result.Detail, coverageOnly bool) []store.File {
	files := []store.File{
		csvFile("cells.csv", []string{"cell", "x", "y", "range", "capacity"}, func(w *text.CSVWriter) { cellRows(w, d) }),
		csvFile("q.csv", []string{"user", "cell", "q"}, func(w *text.CSVWriter) { qRows(w, d) }),
		csvFile("sets.csv", []string{"cells", "share"}, func(w *text.CSVWriter) { setRows(w, d) }),
	}
	if coverageOnly {
		return files
	}
	return append(files, csvFile("placement.csv", []string{"scheme", "cell", "content"}, func(w *text.CSVWriter) { placementRows(w, d) }))
}

func cellRows(w *text.CSVWriter, d *result.Detail) {
	for j, cell := range d.Cells {
		w.Int(j)
		w.Float(cell.Position.X)
		w.Float(cell.Position.Y)
		w.Float(cell.Range)
		if j < len(d.Capacities) {
			w.Float(d.Capacities[j])
		} else {
			w.Text("")
		}
		w.EndRow()
	}
}

func qRows(w *text.CSVWriter, d *result.Detail) {
	for _, user := range d.Users {
		for i, cell := range user.Cells {
			w.Text(user.ID)
			w.Int(int(cell))
			w.Float(user.Q[i])
			w.EndRow()
		}
	}
}

func setRows(w *text.CSVWriter, d *result.Detail) {
	var cells []byte
	for _, set := range d.Sets {
		cells = cells[:0]
		for i, cell := range set.Cells {
			if i > 0 {
				cells = append(cells, ' ')
			}
			cells = strconv.AppendInt(cells, int64(cell), 10)
		}
		w.Text(string(cells))
		w.Float(set.Share)
		w.EndRow()
	}
}

func placementRows(w *text.CSVWriter, d *result.Detail) {
	for _, placement := range d.Placements {
		for cell, contents := range placement.Cells {
			for _, content := range contents {
				w.Text(placement.Scheme)
				w.Int(cell)
				w.Text(d.Catalog.ID(content))
				w.EndRow()
			}
		}
	}
}
