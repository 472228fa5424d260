package dataset

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
	"codeberg.org/sbinet/npyio/npy/float16"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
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

func isNPY(head []byte) bool { return bytes.HasPrefix(head, npy.Magic[:]) }

// npyArray decodes the numbers itself, so that it takes memory only for those
// that the file really has.
func npyArray(name string, stream *text.Stream, d text.Dialect, log *readLog) (*array, error) {
	if hasTableKeys(d) {
		return nil, input.At(name, 0, "is a .npy array, which is no text: remove columns and the other keys for tables")
	}
	header, err := npyHeader(stream)
	if err != nil {
		return nil, input.At(name, 0, "the .npy header cannot be read (%.100s): save the array again with numpy.save", err)
	}
	shape := header.Descr.Shape
	size, decode := npyDecoder(header.Descr.Type)
	switch {
	case decode == nil:
		return nil, input.At(name, 0, "holds values of type %.40q: save the array as float32 or float64, with astype", header.Descr.Type)
	case len(shape) != 2 || shape[0] < 1 || shape[1] < 1:
		return nil, input.At(name, 0, "has the shape %v: save an array of two dimensions, with a row for each content", shape[:min(len(shape), 8)])
	case float64(shape[0])*float64(shape[1]) > limit.ArrayNumbers:
		return nil, input.At(name, 0, "has more than the limit of %d numbers: save fewer rows or columns", limit.ArrayNumbers)
	}
	rows, width := shape[0], shape[1]
	var data bytes.Buffer
	if _, err := io.CopyN(&data, stream, int64(rows*width*size)); err == io.EOF {
		return nil, input.At(name, 0, "ends before its %d by %d numbers: it was cut short", rows, width)
	} else if err != nil {
		return nil, input.At(name, 0, "%w", err)
	}
	rowStep, step := width*size, size
	if header.Descr.Fortran {
		rowStep, step = size, rows*size
	}
	return &array{name: name, format: "npy", width: width, each: func(row func([]byte, []float64, int) error) error {
		values := make([]float64, width)
		for k := range rows {
			for i := range values {
				values[i] = decode(data.Bytes()[k*rowStep+i*step:])
			}
			log.rows++
			if err := row(nil, values, 0); err != nil {
				return err
			}
		}
		return nil
	}}, nil
}

func npyHeader(stream *text.Stream) (header npy.Header, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts what it is given
			err = fmt.Errorf("%v", cause)
		}
	}()
	if head := stream.Head(); head[6] == 2 && binary.LittleEndian.Uint32(head[8:]) > math.MaxUint16 {
		return header, fmt.Errorf("it is too long")
	}
	r, err := npy.NewReader(stream)
	if err != nil {
		return header, err
	}
	return r.Header, nil
}

func npyDecoder(dtype string) (size int, decode func([]byte) float64) {
	dtype = strings.Trim(dtype, `'"`)
	var order binary.ByteOrder = binary.LittleEndian
	if strings.HasPrefix(dtype, ">") {
		order = binary.BigEndian
	}
	switch strings.TrimLeft(dtype, "<>|=") {
	case "f8":
		return 8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	case "f4":
		return 4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case "f2":
		return 2, func(b []byte) float64 { return float64(float16.Float16Frombits(order.Uint16(b)).Float32()) }
	case "i8":
		return 8, func(b []byte) float64 { return float64(int64(order.Uint64(b))) }
	case "i4":
		return 4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }
	case "i1":
		return 1, func(b []byte) float64 { return float64(int8(b[0])) }
	case "u1", "b1":
		return 1, func(b []byte) float64 { return float64(b[0]) }
	}
	return 0, nil
}
