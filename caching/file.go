package caching

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/softhit-sim/softhit/caching/internal/search"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

// File takes the placement from a table with the columns cell and content, such
// as the placement.csv of an earlier run. Spare room stays empty. If the table has a
// column replication, the rows of Problem.Replication are taken.
type File struct {
	// Path has no default.
	Path string `key:"file" unit:"file" help:"a table with the columns cell and content; cells count from 0"`
	// Scheme is empty by default, which does for a table of one scheme.
	Scheme string `key:"scheme" help:"whose rows to take, if the table has a scheme column with several"`
	text.Dialect
}

// The columns of a placement table.
const (
	cellColumn = iota
	contentColumn
	schemeColumn
	replicationColumn
)

// Check refuses a File without a path.
func (f File) Check() error {
	if f.Path == "" {
		return errors.New(`policy "file" needs the key file: a table with the columns cell and content`)
	}
	return f.Dialect.Check()
}

// Place reads the file. An unknown id, a repeat or a cell over its capacity is
// an error with the file and line.
func (f File) Place(ctx context.Context, problem *Problem, _ rand.Source) (Placement, error) {
	file, err := text.Open(f.Path, f.Dialect)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return f.read(ctx, file, problem)
}

func (f File) read(ctx context.Context, file *text.File, problem *Problem) (Placement, error) {
	table, err := text.NewTable(file,
		text.Column{Name: "cell", Aliases: []string{"cell_id", "cache", "helper", "site"}, Required: true},
		text.Column{Name: "content", Aliases: []string{"content_id", "item", "object", "video"}, Required: true},
		text.Column{Name: "scheme", Required: f.Scheme != ""},
		text.Column{Name: "replication"})
	if err != nil {
		return nil, err
	}
	rows, schemes := newPlacementRows(problem), schemeFilter{wanted: f.Scheme}
	metReplication := false
	for table.Next() {
		if table.LineNumber()%4096 == 0 && ctx.Err() != nil {
			break
		}
		take, err := schemes.takes(table)
		if take && table.Has(replicationColumn) {
			replication, found := numbered(table, replicationColumn, limit.Runs)
			if !found {
				return nil, table.Errorf("replication %s is no whole number from 0; correct it", text.Quote(table.Bytes(replicationColumn)))
			}
			take, metReplication = int(replication) == problem.Replication, true
		}
		if take {
			err = rows.add(table)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := errors.Join(ctx.Err(), table.Err()); err != nil {
		return nil, err
	}
	switch {
	case len(rows.lineOf) > 0:
	case metReplication:
		return nil, input.At(file.Name(), 0, "no row is of replication %d; give a placement for each replication from 0, or lower replications", problem.Replication)
	case len(schemes.met) > 0:
		return nil, input.At(file.Name(), 0, "no row is of scheme %q; set the key scheme to one of its own, such as %q", f.Scheme, schemes.met)
	default:
		return nil, input.At(file.Name(), 0, "the table has no rows; give one for each content that a cell holds")
	}
	if problem.Warn != nil {
		for _, warning := range table.Warnings() {
			problem.Warn(warning)
		}
	}
	return rows.placement, nil
}

// A schemeFilter picks one scheme's rows.
type schemeFilter struct {
	wanted string   // empty for the only one
	met    []string // the first few
}

func (s *schemeFilter) takes(table *text.Table) (bool, error) {
	if !table.Has(schemeColumn) {
		return true, nil
	}
	name := table.Bytes(schemeColumn)
	if len(s.met) < 12 && !slices.Contains(s.met, string(name)) {
		s.met = append(s.met, string(name))
	}
	if s.wanted == "" && len(s.met) > 1 {
		return false, table.Errorf("the table holds several schemes, %q and %q; pick one with the key scheme", s.met[0], s.met[1])
	}
	return s.wanted == "" || s.wanted == string(name), nil
}

// placementRows checks rows and collects them.
type placementRows struct {
	problem   *Problem
	space     *search.Space
	numbers   map[string]int32 // of the catalog's ids, if it has any
	placement Placement
	used      []float64
	lineOf    map[[2]int32]int
}

func newPlacementRows(problem *Problem) *placementRows {
	cells := len(problem.Capacities)
	r := &placementRows{
		problem:   problem,
		space:     problem.space(),
		numbers:   make(map[string]int32, len(problem.Catalog.IDs)),
		placement: make(Placement, cells),
		used:      make([]float64, cells),
		lineOf:    map[[2]int32]int{},
	}
	for n, id := range problem.Catalog.IDs {
		r.numbers[id] = int32(n)
	}
	return r
}

func (r *placementRows) add(table *text.Table) error {
	cell, found := numbered(table, cellColumn, len(r.placement))
	if !found {
		return table.Errorf("cell %s is unknown; the field has %s, numbered from 0",
			text.Quote(table.Bytes(cellColumn)), text.Count(len(r.placement), "cell"))
	}
	content, err := r.content(table)
	if err != nil {
		return err
	}
	if line, repeated := r.lineOf[[2]int32{cell, content}]; repeated {
		return table.Errorf("cell %d already holds content %s, from line %d; remove one of the rows",
			cell, text.Quote(table.Bytes(contentColumn)), line)
	}
	r.lineOf[[2]int32{cell, content}] = table.LineNumber()
	if r.used[cell] += r.space.Size(content); r.used[cell] > r.space.Room(int(cell)) {
		return table.Errorf("cell %d is over capacity: it would hold %s, and has room for %s; remove a row or raise cells.capacity",
			cell, r.amount(r.used[cell]), r.amount(r.problem.Capacities[cell]))
	}
	r.placement[cell] = append(r.placement[cell], content)
	return nil
}

func (r *placementRows) content(table *text.Table) (int32, error) {
	id, catalog := table.Bytes(contentColumn), r.problem.Catalog
	content, found := r.named(id)
	hint := "use the ids that `softhit catalog` writes to catalog.csv"
	if catalog.IDs == nil {
		content, found = numbered(table, contentColumn, catalog.Len())
		hint = fmt.Sprintf("it has %s, numbered from 0", text.Count(catalog.Len(), "content"))
	}
	if !found {
		return 0, table.Errorf("content %s is not in the catalog; %s", text.Quote(id), hint)
	}
	return content, nil
}

func (r *placementRows) named(id []byte) (int32, bool) {
	if content, found := r.numbers[string(id)]; found {
		return content, true
	}
	for _, other := range text.OtherSpellings(id) {
		if content, found := r.numbers[string(other)]; found {
			return content, true
		}
	}
	return 0, false
}

func (r *placementRows) amount(size float64) string {
	if r.space.Sizes == nil {
		return text.Count(int(size), "content")
	}
	return "a size of " + strconv.FormatFloat(size, 'f', -1, 64) // of bytes, or of a video's seconds
}

// numbered reads a whole number in [0, count); spreadsheets may write 3 as 3.0,
// and a thousand as 1.000, which only the table's decimal mark tells from 1.
func numbered(table *text.Table, col, count int) (int32, bool) {
	x, err := table.Float(col)
	if err != nil || x < 0 || x >= float64(count) {
		return 0, false
	}
	return int32(x), float64(int32(x)) == x
}
