package assumption

import (
	"maps"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility"
)

// A File names a table of q_ij.
type File struct {
	File string `key:"file" unit:"file" help:"a table of user, cell, q, such as q.csv; or of cell, q for all users alike"`
	text.Dialect
}

const (
	userColumn = iota
	cellColumn
	qColumn
)

// everybody stands for the user of a row that names none.
const everybody = -1

// Names says which users and cells a table may name.
type Names struct {
	User    func(id string) (number int, known bool)
	Cells   int
	CellIDs []string // nil unless a file gives them
}

// Read reads the table. A user and cell with no row have q = 0. Rows that name no user
// apply to every user who has no rows of its own.
func (f File) Read(names Names) (_ *Coverage, warnings []string, err error) {
	file, err := text.Open(f.File, f.Dialect)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	table, err := text.NewTable(file,
		text.Column{Name: "user", Aliases: []string{"user_id", "node", "i"}},
		text.Column{Name: "cell", Aliases: []string{"cell_id", "cache", "helper", "site", "j"}, Required: true},
		text.Column{Name: "q", Aliases: []string{"q_ij", "qij", "probability", "share"}, Required: true})
	if err != nil {
		return nil, nil, err
	}
	r := reader{Table: table, names: names, ids: map[string]int32{}, given: map[int]map[int32]entry{}}
	for j, id := range names.CellIDs {
		r.ids[id] = int32(j)
	}
	for table.Next() {
		if err := r.readRow(); err != nil {
			return nil, nil, err
		}
	}
	if err := table.Err(); err != nil {
		return nil, nil, err
	}
	if len(r.given) == 0 {
		return nil, nil, input.At(file.Name(), 0, "the table has no rows; give one for each q above 0")
	}
	return r.coverage(), table.Warnings(), nil
}

type entry struct {
	q    float64
	line int
}

type reader struct {
	*text.Table
	names Names
	ids   map[string]int32
	given map[int]map[int32]entry // by user and cell
}

func (r *reader) readRow() error {
	user, known := everybody, true
	if r.Has(userColumn) && len(r.Bytes(userColumn)) > 0 {
		if user, known = r.user(r.Bytes(userColumn)); !known {
			return r.Errorf("user %s is not in the scenario; use the ids of its trace, or numbers from 0, as q.csv does", text.Quote(r.Bytes(userColumn)))
		}
	}
	cell, known := r.cell()
	if !known {
		return r.Errorf("cell %s is unknown; the field has %s, numbered from 0 as in cells.csv", text.Quote(r.Bytes(cellColumn)), text.Count(r.names.Cells, "cell"))
	}
	q, err := r.Float(qColumn)
	if err != nil {
		return err
	}
	if !(q >= 0 && q <= 1+1e-9) { // a measured q may pass 1 by rounding
		return r.Errorf("q is %s, outside [0, 1]; give the share of time in range, not a percentage", r.Bytes(qColumn))
	}
	if r.given[user] == nil {
		r.given[user] = map[int32]entry{}
	}
	if earlier, repeated := r.given[user][cell]; repeated {
		return r.Errorf("line %d already gives this q of cell %d; remove one of the rows, or name their users in a column user", earlier.line, cell)
	}
	r.given[user][cell] = entry{min(q, 1), r.LineNumber()}
	return nil
}

func (r *reader) user(id []byte) (int, bool) {
	number, known := r.names.User(string(id))
	for _, other := range text.OtherSpellings(id) {
		if !known {
			number, known = r.names.User(string(other))
		}
	}
	return number, known
}

// cell reads the row's cell as a number or, if it is not numeric, as an id from the cells' file.
func (r *reader) cell() (int32, bool) {
	if x, err := r.Float(cellColumn); err == nil {
		return int32(x), x >= 0 && x < float64(r.names.Cells) && float64(int32(x)) == x
	}
	cell, known := r.ids[string(r.Bytes(cellColumn))]
	return cell, known
}

func (r *reader) coverage() *Coverage {
	c := &Coverage{Q: make([]float64, r.names.Cells)}
	for j, e := range r.given[everybody] {
		c.Q[j] = e.q
	}
	if delete(r.given, everybody); len(r.given) > 0 {
		c.ByUser = map[int]mobility.Row{}
	}
	for user, entries := range r.given {
		var row mobility.Row
		for _, j := range slices.Sorted(maps.Keys(entries)) {
			if entries[j].q > 0 {
				row.Cells, row.Q = append(row.Cells, j), append(row.Q, entries[j].q)
			}
		}
		c.ByUser[user] = row
	}
	return c
}
