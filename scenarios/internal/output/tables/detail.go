package tables

import (
	"math"
	"slices"
	"strconv"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// DetailFiles lists the files of one detail/POINT-REPLICATION folder. An empty
// Detail with an empty Survey gives the names of the built-in ones.
func DetailFiles(d *result.Detail, coverageOnly bool) []store.File {
	files := []store.File{
		csvFile("cells.csv", []string{"cell", "x", "y", "range", "capacity", "id", "lat", "lon"}, func(w *text.CSVWriter) { cellRows(w, d) }),
		csvFile("q.csv", []string{"user", "cell", "q"}, func(w *text.CSVWriter) { qRows(w, d.Users) }),
		csvFile("sets.csv", []string{"cells", "share"}, func(w *text.CSVWriter) { setRows(w, d.Sets) }),
	}
	if survey := d.Survey; survey != nil {
		files = append(files,
			csvFile("survey-q.csv", []string{"user", "cell", "q"}, func(w *text.CSVWriter) { qRows(w, survey.Users) }),
			csvFile("survey-sets.csv", []string{"cells", "share"}, func(w *text.CSVWriter) { setRows(w, survey.Sets) }))
	}
	if !coverageOnly {
		files = append(files, csvFile("placement.csv", []string{"scheme", "cell", "content"}, func(w *text.CSVWriter) { placementRows(w, d) }))
		files = append(files, csvFile("load.csv", []string{"scheme", "cell", "requests", "hits", "fetched", "busy"}, func(w *text.CSVWriter) { loadRows(w, d) }))
	}
	for _, table := range d.Tables {
		files = append(files, csvFile(table.Name+".csv", table.Columns, func(w *text.CSVWriter) {
			for _, row := range table.Rows {
				w.Header(row...)
			}
		}))
	}
	return files
}

// EventsFile is the name of the event log in a detail folder.
const EventsFile = "events.csv"

// IsDetailFile reports whether softhit itself writes a file of that name into detail folders.
func IsDetailFile(name string) bool {
	return name == EventsFile || slices.ContainsFunc(DetailFiles(&result.Detail{Survey: &result.Survey{}}, false), func(f store.File) bool { return f.Path == name })
}

func cellRows(w *text.CSVWriter, d *result.Detail) {
	none := math.NaN()
	for j, cell := range d.Cells {
		capacity, site := none, result.Site{Lat: none, Lon: none}
		if d.NoPositions {
			cell.Position.X, cell.Position.Y, cell.Range = none, none, none
		}
		if j < len(d.Capacities) {
			capacity = d.Capacities[j]
		}
		if j < len(d.Sites) {
			site = d.Sites[j]
		}
		w.Int(j)
		w.Float(cell.Position.X)
		w.Float(cell.Position.Y)
		w.Float(cell.Range)
		w.Float(capacity)
		w.Text(site.ID)
		w.Float(site.Lat)
		w.Float(site.Lon)
		w.EndRow()
	}
}

func qRows(w *text.CSVWriter, users []result.UserRow) {
	for _, user := range users {
		for i, cell := range user.Cells {
			w.Text(user.ID)
			w.Int(int(cell))
			w.Float(user.Q[i])
			w.EndRow()
		}
	}
}

func setRows(w *text.CSVWriter, sets []mobility.Set) {
	var cells []byte
	for _, set := range sets {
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

func loadRows(w *text.CSVWriter, d *result.Detail) {
	for _, load := range d.Loads {
		for j, cell := range load.Cells {
			w.Text(load.Scheme)
			w.Int(j)
			w.Int(int(cell.Requests))
			w.Int(int(cell.Hits))
			w.Int(int(cell.Fetched))
			w.Float(cell.Busy)
			w.EndRow()
		}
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
