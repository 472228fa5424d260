package dataset

import (
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
)

// isMatrix tells N × N utilities from a list of pairs that has no known header.
func (r *relationsReader) isMatrix(s *text.Sample) bool {
	rows := len(s.Rows)
	if s.Width < 2 || rows < 2 || slices.ContainsFunc(s.Rows[1:], func(row []string) bool { return len(row) < 2 || isWord(row[len(row)-1]) }) {
		return false
	}
	if s.Width > 3 { // the sample of a wide file has only its first rows
		return rows <= s.Width+1 && (rows >= s.Width-1 || s.Width > 16)
	}
	diagonal, pairs := s.Width == r.count && rows == r.count, s.Rows[0][0] != ""
	for i, row := range s.Rows[1:] {
		diagonal = diagonal && len(row) == s.Width && row[i+1] == s.Rows[0][0]
		pairs = pairs && r.areContents(row[:2])
	}
	return diagonal || !pairs && rows <= s.Width+1 && rows >= s.Width-1
}

func (r *relationsReader) areContents(ids []string) bool {
	seen := map[string]bool{}
	return !slices.ContainsFunc(ids, func(id string) bool {
		_, known := r.contents.number([]byte(id))
		repeated := seen[id]
		seen[id] = true
		return !known || repeated
	})
}

// textMatrix finds whether ids head the columns, the rows, both or neither.
func (r *relationsReader) textMatrix(f *text.File, s *text.Sample) (*array, error) {
	if len(s.Rows) == 0 {
		return nil, input.At(r.File, 0, "holds no rows of numbers: check the path")
	}
	first := s.Rows[0]
	isID := func(field string) bool { return !(text.Number(field) <= 1) }
	cornerIsName := len(first) > 1 && isWord(first[0]) && !r.areContents(first[:1])
	header := hasArrayHeader(s) || cornerIsName || r.areContents(first) && slices.ContainsFunc(first[1:], isID)
	labelled := s.Width == r.count+1 && len(s.Rows) != s.Width || isWord(s.Rows[len(s.Rows)-1][0])
	if header {
		labelled = len(first) < s.Width || !r.areContents(first[:1]) && (first[0] == "" || r.areContents(first[1:]))
	}
	return textArray(f, s, header, labelled, &r.log)
}

// readMatrix takes a row for the content requested, and a column for the one
// offered. Without ids, both are in the order of the catalog.
func (r *relationsReader) readMatrix(a *array) error {
	named := len(a.headings) >= a.width
	offered := make([]int32, a.width)
	for i := range offered {
		offered[i] = int32(i)
		if !named {
			continue
		}
		var known bool
		id := []byte(a.headings[len(a.headings)-a.width+i])
		if offered[i], known = r.contents.number(id); !known {
			return input.At(r.File, 0, "in the header of the matrix, %w", r.contents.unknown(id))
		}
	}
	if !named && a.width != r.count {
		return input.At(r.File, 0, "is a matrix of %d columns with no ids above them, but the catalog has %s: %s",
			a.width, text.Count(r.count, "content"), r.adviseCatalog(a.width))
	}
	rows := 0
	err := a.each(func(id []byte, values []float64, line int) error {
		p := listedPair{user: none, line: int32(line)}
		var known bool
		switch rows++; {
		case a.labelled:
			if p.Requested, known = r.contents.number(id); !known {
				return input.At(r.File, line, "%w", r.contents.unknown(id))
			}
			if !named && int(p.Requested) != rows-1 {
				return input.At(r.File, line, "the rows of the matrix are not in the order of the catalog, so its columns need ids too: add them as a header")
			}
		case rows > a.width:
			return input.At(r.File, line, "the matrix has more rows than its %d columns: if the rows are vectors, set relations.model = \"embeddings\"", a.width)
		default:
			p.Requested = offered[rows-1]
		}
		for i, u := range values {
			if math.IsNaN(u) {
				r.log.counts.At("missing entries of the matrix read as 0", r.File, line)
			} else if p.Offered = offered[i]; u != 0 && p.Offered != p.Requested && p.Offered != none && p.Requested != none {
				if err := r.addPair(p, u); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if err == nil && rows < a.width && !a.labelled {
		return input.At(r.File, 0, "the matrix has %d columns but only %s: it was cut short", a.width, text.Count(rows, "row"))
	}
	r.log.columns = "a row for each content requested and a column for each offered, in the order of the catalog"
	if named {
		r.log.columns = "a row for each content requested and a column for each offered, with their ids"
	} else if !a.labelled {
		r.warnOfOrder()
	}
	return err
}

// adviseCatalog says how to get a content for each of so many rows with no ids.
func (r *relationsReader) adviseCatalog(rows int) string {
	if r.contents.count > 0 {
		return fmt.Sprintf("give a catalog of as many, as with catalog.count = %d, or add the ids", rows)
	}
	return fmt.Sprintf("add the ids, or give a catalog.file that lists all %d contents in the order of the rows, with no catalog.limit", rows)
}

// warnOfOrder is for rows with no ids, which follow the catalog's order. That may
// not be meant if a request table set the order, or if the ids are numbers in another.
func (r *relationsReader) warnOfOrder() {
	ids := r.contents.ids
	numbered := !slices.ContainsFunc(ids, func(id string) bool { return !text.IsWhole(id) || text.Number(id) > float64(len(ids)) })
	switch {
	case numbered && slices.IsSortedFunc(ids, text.CompareNaturally):
	case r.contents.fromRequests:
		r.log.add(r.File, "has no ids, so its rows go to the contents in the order of their first requests (%s); %s", text.Some(ids), r.adviseCatalog(len(ids)))
	case numbered:
		r.log.add(r.File, "has no ids, so its rows go to the contents in the catalog's order (%s); if the ids are the rows' numbers, sort the catalog by them", text.Some(ids))
	}
}
