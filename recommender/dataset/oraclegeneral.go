package dataset

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
)

// In libCacheSim's format oracleGeneral, a request is 24 bytes, little-endian:
// u32 time, u64 id, u32 size, and i64 number of the next request for that id.
const (
	oracleGeneral     = "oracleGeneral"
	oracleRecordBytes = 24
)

// isOracleGeneral goes by the numbers of the next requests, which no text
// imitates in any encoding, and by times that do not go back.
func isOracleGeneral(head []byte) bool {
	var last uint32
	for record := range slices.Chunk(head[:len(head)-len(head)%oracleRecordBytes], oracleRecordBytes) {
		time, next := binary.LittleEndian.Uint32(record), int64(binary.LittleEndian.Uint64(record[16:]))
		if int64(time) < int64(last)-3600 || next != -1 && next != math.MaxInt64 && (next <= 0 || next >= 1<<35) {
			return false
		}
		last = time
	}
	return len(head) >= oracleRecordBytes
}

// readOracleGeneral gives a request's number in place of a line.
func (r *requestsReader) readOracleGeneral(path string, stream io.Reader) error {
	if hasTableKeys(r.Dialect) {
		return input.At(path, 0, "is oracleGeneral, which is no text: remove columns and the other keys for tables")
	}
	r.log.columns = "time in seconds, content, and size in bytes"
	var record [oracleRecordBytes]byte
	var id []byte
	for number := 1; ; number++ {
		switch _, err := io.ReadFull(stream, record[:]); err {
		case nil:
		case io.EOF:
			return nil
		case io.ErrUnexpectedEOF:
			return input.At(path, 0, "ends inside request %d: it was cut short, or is not oracleGeneral, with %d bytes a request", number, oracleRecordBytes)
		default:
			return input.At(path, 0, "%w", err)
		}
		r.log.rows++
		row := Request{Time: float64(binary.LittleEndian.Uint32(record[:])), User: none}
		id = strconv.AppendUint(id[:0], binary.LittleEndian.Uint64(record[4:]), 10)
		size, ok := float64(binary.LittleEndian.Uint32(record[12:])), true
		switch {
		case r.own == nil:
			if row.Content, ok = r.contents.number(id); !ok {
				return input.At(path, 0, "request %d is for the unknown content %s: list it in catalog.file, or remove that key", number, text.Quote(id))
			}
		case r.Sizes && size == 0:
			r.log.counts.Drop(text.DroppedBecause+noSize, path, number)
			continue
		default:
			if row.Content, ok = r.ownContent(id, size); !ok {
				return errManyContents(path, 0)
			}
		}
		if err := r.add(row, path, number); err != nil {
			return err
		}
	}
}
