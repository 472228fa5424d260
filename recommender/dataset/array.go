package dataset

import (
	"math"
	"slices"
	"strconv"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
)

// An array is rows of numbers of one width, as a matrix of utilities and a file
// of embeddings have them. A row may start with an id.
type array struct {
	name     string
	format   string
	headings []string // nil if there is no header
	width    int      // of the numbers
	labelled bool
	// each passes the rows on. The line is 0 in a file that has none.
	each func(row func(id []byte, values []float64, line int) error) error
}

func isWord(field string) bool { return !text.IsNumber(field) && !text.IsMissing([]byte(field)) }

// hasArrayHeader takes a first row for the header if it has names, a corner left
// empty, a field too few, or counts the columns as pandas does.
func hasArrayHeader(s *text.Sample) bool {
	first := s.Rows[0]
	if len(first) != s.Width || first[0] == "" {
		return true
	}
	names, counts := first[1:], func(names []string) bool {
		for i, name := range names {
			if name != strconv.Itoa(i) {
				return false
			}
		}
		return len(names) > 2
	}
	return slices.ContainsFunc(names, isWord) || counts(first) || counts(names)
}

// textArray reads the rows that a sample of f shows. A missing value is NaN.
func textArray(f *text.File, s *text.Sample, header, labelled bool, log *readLog) (*array, error) {
	a := &array{name: f.Name(), format: "table", width: s.Width, labelled: labelled}
	firstRow, firstNumber := 0, 0
	if header {
		a.headings, firstRow = s.Rows[0], 1
	}
	if labelled {
		a.width, firstNumber = s.Width-1, 1
	}
	if len(s.Rows) == firstRow || a.width < 1 {
		return nil, input.At(a.name, 0, "holds no rows of numbers: check the path, or set separator")
	}
	columns := make([]text.Column, s.Width)
	for i := range columns {
		columns[i].Name = text.Position(i + 1)
	}
	a.each = func(row func(id []byte, values []float64, line int) error) error {
		for ok := true; ok && f.LineNumber() < s.LinesAbove(firstRow); {
			_, ok = f.Line()
		}
		t, values := text.NewHeaderlessTable(f, s.Separator, columns...), make([]float64, a.width)
		return log.eachRow(t, func() (err error) {
			if t.Width() > s.Width {
				return t.Errorf("the row has %s, but most have %d: correct it, or put quotes round an id that holds the separator", text.Count(t.Width(), "field"), s.Width)
			}
			var id []byte
			if labelled {
				id, err = t.ID(0)
			}
			for i := 0; i < len(values) && err == nil; i++ {
				if values[i], err = t.Float(firstNumber + i); err != nil && text.IsMissing(t.Field(firstNumber+i)) {
					values[i], err = math.NaN(), nil
				}
			}
			if err != nil {
				return err
			}
			return row(id, values, t.LineNumber())
		})
	}
	return a, nil
}
