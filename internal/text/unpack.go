package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/softhit-sim/softhit/internal/limit"
)

const (
	bufferBytes = 64 << 10
	sniffBytes  = 1024
	maxPackings = 2 // a download is sometimes gzipped once more on its way
)

// unpack removes the gzip and bzip2 packing that the first bytes show.
func unpack(r io.Reader) (*bufio.Reader, error) {
	packed := &byteCounter{r: r}
	r = packed
	for packings := 0; ; packings++ {
		buffered := bufio.NewReaderSize(r, bufferBytes)
		head, err := buffered.Peek(sniffBytes)
		if err != nil && err != io.EOF {
			return nil, err
		}
		switch {
		case packings < maxPackings && bytes.HasPrefix(head, []byte("\x1f\x8b")):
			if r, err = gzip.NewReader(buffered); err != nil {
				return nil, damaged(err)
			}
		case packings < maxPackings && isBzip2(head):
			r = bzip2.NewReader(buffered)
		default:
			return buffered, refuseNonText(head)
		}
		r = &unpacker{byteCounter{r: r}, packed}
	}
}

func isBzip2(head []byte) bool {
	return len(head) >= 10 && string(head[:3]) == "BZh" &&
		(string(head[4:10]) == "1AY&SY" || string(head[4:10]) == "\x17\x72\x45\x38\x50\x90")
}

type byteCounter struct {
	r     io.Reader
	bytes int64
}

func (c *byteCounter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.bytes += int64(n)
	return n, err
}

// An unpacker holds a decompressor to the limits, and explains its errors. The
// ratio stops at once a small file that would take minutes to reach the size.
type unpacker struct {
	unpacked byteCounter
	packed   *byteCounter
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.unpacked.Read(p)
	if u.unpacked.bytes > max(limit.LineBytes, limit.UnpackedRatio*u.packed.bytes) {
		return 0, fmt.Errorf("unpacks to more than the limit of %d times its size: if that is right, unpack it first", limit.UnpackedRatio)
	}
	if u.unpacked.bytes > limit.UnpackedBytes {
		return 0, fmt.Errorf("unpacks to more than the limit of %d GiB: split the file", int64(limit.UnpackedBytes)>>30)
	}
	if err != nil && err != io.EOF {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	return fmt.Errorf("the compressed file is damaged or cut short (%v): copy or download it again", err)
}

// ErrNotText is wrapped by the error for a file that holds no text, such as a
// picture. A reader of folders may skip such a file, with a warning.
var ErrNotText = errors.New("not a text file")

func refuseNonText(head []byte) error {
	const unpackIt = "unpack it first (only gzip and bzip2 are read as they are)"
	for _, kind := range [...]struct {
		offset      int
		magic, what string
	}{
		{0, "PK\x03\x04", "a zip archive or a workbook (xlsx, ods): unpack it, or save the sheet as CSV"},
		{0, "\xd0\xcf\x11\xe0", "an Excel workbook (xls): save the sheet as CSV"},
		{0, "\x28\xb5\x2f\xfd", "packed with zstd: " + unpackIt},
		{0, "\xfd7zXZ\x00", "packed with xz: " + unpackIt},
		{0, "7z\xbc\xaf", "a 7z archive: " + unpackIt},
		{0, "Rar!\x1a", "a rar archive: " + unpackIt},
		{257, "ustar\x00", "a tar archive: unpack it and give the folder"},
		{257, "ustar  \x00", "a tar archive: unpack it and give the folder"},
		{0, "PAR1\x15", "a Parquet file: export it as CSV"},
		{0, "SQLite format 3\x00", "an SQLite database: export the table as CSV"},
		{0, "%PDF-", "a PDF document: give the data as text"},
		{0, `{\rtf`, "rich text (RTF): save it as plain text"},
		{6, "OSMHeader", "an OSM PBF map: convert it to OSM XML"},
	} {
		if len(head) > kind.offset && bytes.HasPrefix(head[kind.offset:], []byte(kind.magic)) {
			return fmt.Errorf("%w, but %s", ErrNotText, kind.what)
		}
	}
	return nil
}
