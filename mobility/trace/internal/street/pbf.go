package street

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/golang/geo/r2"
	"github.com/paulmach/protoscan"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// OSM PBF is a series of packed protocol buffers; the numbers below are those of
// their fields. github.com/paulmach/osm reads it too, but needs a C library
// wherever a C compiler is installed.

// The format's own limits on a block's header and on its data.
const (
	pbfHeaderBytes = 64 << 10
	pbfBlockBytes  = 32 << 20
)

func isPBF(head []byte) bool { return len(head) > 6 && bytes.HasPrefix(head[6:], []byte("OSMHeader")) }

var errMalformed = errors.New("a block is malformed")

// A message is the fields of a protocol buffer by number, with their repeats.
// Whole numbers are kept as they are encoded, so that a packed list and a
// repeated field are read alike.
type message map[int][][]byte

func parseMessage(data []byte) (message, error) {
	m, scan := message{}, protoscan.New(data)
	for scan.Next() {
		var value []byte
		var err error
		switch scan.WireType() {
		case protoscan.WireTypeVarint:
			var v uint64
			v, err = scan.Varint64()
			value = binary.AppendUvarint(nil, v)
		case protoscan.WireTypeLengthDelimited:
			value, err = scan.Bytes()
		default:
			return nil, errMalformed // the format has no other kind
		}
		if err != nil {
			return nil, errMalformed
		}
		m[scan.FieldNumber()] = append(m[scan.FieldNumber()], value)
	}
	return m, scan.Err()
}

func (m message) bytes(field int) []byte { return bytes.Join(m[field], nil) }

func (m message) numbers(field int) (values []uint64) {
	for data := m.bytes(field); len(data) > 0; {
		v, n := binary.Uvarint(data)
		if n <= 0 {
			break
		}
		values, data = append(values, v), data[n:]
	}
	return values
}

func (m message) number(field int, absent int64) int64 {
	if values := m.numbers(field); len(values) > 0 {
		return int64(values[0])
	}
	return absent
}

// sums decodes signed differences into the values that they add up to.
func (m message) sums(field int) (values []int64) {
	var sum int64
	for _, v := range m.numbers(field) {
		sum += int64(v>>1) ^ -int64(v&1)
		values = append(values, sum)
	}
	return values
}

func (o *osmReader) readPBF(r io.Reader) error {
	var packed, unpacked int64
	for block := 1; ; block++ {
		kind, blob, err := nextBlob(r)
		if err == io.EOF {
			return nil
		}
		var data []byte
		if err == nil {
			data, err = unpackBlob(blob)
		}
		if packed, unpacked = packed+int64(len(blob)), unpacked+int64(len(data)); unpacked > max(limit.LineBytes, limit.UnpackedRatio*packed) {
			return input.At(o.name, 0, "unpacks to more than the limit of %d times its size: convert it to OSM XML", limit.UnpackedRatio)
		}
		if err == nil {
			err = o.pbfBlock(kind, data)
		}
		if input.IsBad(err) {
			return err
		} else if err != nil {
			return input.At(o.name, 0, "block %d of this OSM PBF map cannot be read (%v): download it again, or convert it to OSM XML", block, err)
		}
	}
}

// nextBlob gives io.EOF only at the proper end of the file.
func nextBlob(r io.Reader) (kind string, blob []byte, err error) {
	var length uint32
	if err := binary.Read(r, binary.BigEndian, &length); err != nil {
		return "", nil, err
	}
	data, err := readExactly(r, int64(length), pbfHeaderBytes)
	if err != nil {
		return "", nil, err
	}
	header, err := parseMessage(data)
	if err != nil {
		return "", nil, err
	}
	blob, err = readExactly(r, header.number(3, 0), pbfBlockBytes)
	return string(header.bytes(1)), blob, err
}

func readExactly(r io.Reader, length, most int64) ([]byte, error) {
	if length < 0 || length > most {
		return nil, errMalformed
	}
	data, err := io.ReadAll(io.LimitReader(r, length))
	if err == nil && int64(len(data)) < length {
		err = errors.New("it is cut short")
	}
	return data, err
}

func unpackBlob(data []byte) ([]byte, error) {
	blob, err := parseMessage(data)
	switch {
	case err != nil:
		return nil, err
	case blob[1] != nil:
		return blob.bytes(1), nil
	case blob[3] == nil:
		return nil, errors.New("it is packed with something other than zlib")
	}
	r, err := zlib.NewReader(bytes.NewReader(blob.bytes(3)))
	if err != nil {
		return nil, err
	}
	if data, err = io.ReadAll(io.LimitReader(r, pbfBlockBytes+1)); len(data) > pbfBlockBytes { // to the end, where the checksum is
		return nil, errMalformed
	}
	return data, err
}

func (o *osmReader) pbfBlock(kind string, data []byte) error {
	block, err := parseMessage(data)
	if err != nil {
		return err
	}
	if kind == "OSMHeader" {
		for _, feature := range block[4] {
			if f := string(feature); f != "OsmSchema-V0.6" && f != "DenseNodes" {
				return fmt.Errorf("it needs the feature %.40q", f)
			}
		}
	}
	if kind != "OSMData" {
		return nil
	}
	table, err := parseMessage(block.bytes(1))
	if err != nil {
		return err
	}
	for _, data := range block[2] {
		group, err := parseMessage(data)
		if err != nil {
			return err
		}
		for _, data := range append(group[1], group[2]...) { // a plain node has the fields of a dense list of one
			if err := o.pbfNodes(block, data); err != nil {
				return err
			}
		}
		for _, data := range group[3] {
			if err := o.pbfWay(block, table[1], data); err != nil {
				return err
			}
		}
		if o.isTooLarge() {
			return input.At(o.name, 0, "%w", errLargeMap)
		}
	}
	return nil
}

func (o *osmReader) pbfNodes(block message, data []byte) error {
	nodes, err := parseMessage(data)
	if err != nil {
		return errMalformed
	}
	return o.pbfPositions(block, nodes.sums(1), nodes.sums(8), nodes.sums(9))
}

func (o *osmReader) pbfPositions(block message, ids, lats, lons []int64) error {
	if len(lats) != len(ids) || len(lons) != len(ids) {
		return errMalformed
	}
	step, latOffset, lonOffset := block.number(17, 100), block.number(19, 0), block.number(20, 0) // in nanodegrees
	for i, id := range ids {
		if lats[i] == math.MaxInt32 { // osmium's mark of a node that it did not find
			continue
		}
		if err := o.addNode(id, r2.Point{X: float64(lonOffset+step*lons[i]) / 1e9, Y: float64(latOffset+step*lats[i]) / 1e9}); err != nil {
			return err
		}
	}
	return nil
}

func (o *osmReader) pbfWay(block message, strings [][]byte, data []byte) error {
	way, err := parseMessage(data)
	keys, values := way.numbers(2), way.numbers(3)
	if err != nil || len(keys) != len(values) {
		return errMalformed
	}
	for i, key := range keys {
		if max(key, values[i]) >= uint64(len(strings)) {
			return errMalformed
		}
		if string(strings[key]) == "highway" {
			o.way, o.highway = way.sums(8), string(strings[values[i]])
			if way[9] != nil { // the way carries its nodes' positions
				err = o.pbfPositions(block, o.way, way.sums(9), way.sums(10))
			}
			o.endWay(0)
			break
		}
	}
	return err
}
