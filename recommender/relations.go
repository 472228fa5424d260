package recommender

import (
	"cmp"
	"slices"
)

// A Relation says that a user who asks for Requested values Offered at Utility.
type Relation struct {
	Requested, Offered int32
	Utility            float64
}

// Relations is the sparse matrix of u_kn above 0, without its diagonal. It never
// changes once built. A nil *Relations has no entries.
type Relations struct {
	byRequested, byOffered []Row
	count                  int
}

// A Row lists related contents in ascending order, with their utilities.
type Row struct {
	Contents  []int32
	Utilities []float64
}

// NewRelations builds the matrix over so many contents, reordering pairs. It
// drops self-references and utilities up to 0, and keeps a repeated pair's best.
func NewRelations(contents int, pairs []Relation) *Relations {
	pairs = slices.DeleteFunc(pairs, func(p Relation) bool { return p.Requested == p.Offered || p.Utility <= 0 })
	slices.SortFunc(pairs, func(a, b Relation) int {
		if a.Requested != b.Requested {
			return int(a.Requested - b.Requested)
		}
		return cmp.Or(int(a.Offered-b.Offered), cmp.Compare(b.Utility, a.Utility))
	})
	pairs = slices.CompactFunc(pairs, func(a, b Relation) bool {
		return a.Requested == b.Requested && a.Offered == b.Offered
	})
	return &Relations{
		byRequested: gather(contents, pairs, func(p Relation) (int32, int32) { return p.Requested, p.Offered }),
		byOffered:   gather(contents, pairs, func(p Relation) (int32, int32) { return p.Offered, p.Requested }),
		count:       len(pairs),
	}
}

// SymmetricRelations adopts rows, one a content, in which u_kn = u_nk. They are
// stored once for both directions, which halves the memory of dense data sets.
func SymmetricRelations(rows []Row) *Relations {
	r := &Relations{byRequested: rows, byOffered: rows}
	for _, row := range rows {
		r.count += len(row.Contents)
	}
	return r
}

// gather sorts pairs into rows that share two arrays.
func gather(contents int, pairs []Relation, place func(Relation) (row, column int32)) []Row {
	lengths := make([]int, contents)
	for _, p := range pairs {
		row, _ := place(p)
		lengths[row]++
	}
	rows := make([]Row, contents)
	columns, utilities := make([]int32, len(pairs)), make([]float64, len(pairs))
	for k, n := range lengths {
		rows[k] = Row{columns[:0:n], utilities[:0:n]}
		columns, utilities = columns[n:], utilities[n:]
	}
	for _, p := range pairs {
		k, column := place(p)
		rows[k].Contents = append(rows[k].Contents, column)
		rows[k].Utilities = append(rows[k].Utilities, p.Utility)
	}
	return rows
}

// Len is the number of directed pairs.
func (r *Relations) Len() int {
	if r == nil {
		return 0
	}
	return r.count
}

// Substitutes lists the contents n, with u_kn, that may do for a request for k.
func (r *Relations) Substitutes(k int32) Row {
	if r == nil {
		return Row{}
	}
	return r.byRequested[k]
}

// StandsInFor lists the contents k, with u_kn, for which n may do.
func (r *Relations) StandsInFor(n int32) Row {
	if r == nil {
		return Row{}
	}
	return r.byOffered[n]
}
