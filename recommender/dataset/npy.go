package dataset

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

func isNPY(head []byte) bool { return bytes.HasPrefix(head, []byte("\x93NUMPY")) }

// npyArray decodes the numbers itself, so that it takes memory only for those
// that the file really has.
func npyArray(name string, stream *text.Stream, d text.Dialect, log *readLog) (*array, error) {
	if hasTableKeys(d) {
		return nil, input.At(name, 0, "is a .npy array, which is no text: remove columns and the other keys for tables")
	}
	header, err := readNPYHeader(stream)
	if err != nil {
		return nil, input.At(name, 0, "the .npy header cannot be read (%.100s): save the array again with numpy.save", err)
	}
	shape := header.shape
	size, decode := npyDecoder(header.dtype)
	switch {
	case decode == nil:
		return nil, input.At(name, 0, "holds values of type %.40q: save the array as float32 or float64, with astype", header.dtype)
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
	if header.fortran {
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

type npyHeader struct {
	dtype   string
	fortran bool
	shape   []int
}

// readNPYHeader takes any Python dictionary with the three keys, as other programs than
// NumPy write it. The npyio library misreads the shape of one that has no last comma.
func readNPYHeader(stream io.Reader) (header npyHeader, err error) {
	var start [12]byte // magic, version, and a length of 2 bytes in version 1 and else of 4
	if _, err = io.ReadFull(stream, start[:10]); err == nil && start[6] > 1 {
		_, err = io.ReadFull(stream, start[10:])
	}
	length := binary.LittleEndian.Uint32(start[8:])
	if err != nil || start[6] < 1 || start[6] > 3 || length > math.MaxUint16 {
		return header, errors.New("it has an unknown version or length")
	}
	dictionary := make([]byte, length)
	if _, err := io.ReadFull(stream, dictionary); err != nil {
		return header, err
	}
	value := func(key, pattern string) string {
		match := regexp.MustCompile(`['"]` + key + `['"]\s*:\s*` + pattern).FindSubmatch(dictionary)
		if match == nil {
			err = errors.New("it has no " + key)
			return ""
		}
		return string(match[1])
	}
	header.dtype = strings.Trim(value("descr", `(['"][^'"]*|\[.*\])`), `'"`)
	header.fortran = value("fortran_order", `(True|False)`) == "True"
	for _, side := range strings.FieldsFunc(value("shape", `\(([\d\s,L]*)\)`), func(r rune) bool { return r < '0' || r > '9' }) {
		n, _ := strconv.Atoi(side) // too large a number becomes the largest int
		header.shape = append(header.shape, n)
	}
	return header, err
}

// halfFloat decodes IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
func halfFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

func npyDecoder(dtype string) (size int, decode func([]byte) float64) {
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
		return 2, func(b []byte) float64 { return halfFloat(order.Uint16(b)) }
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
