package text

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/softhit-sim/softhit/internal/limit"
)

const (
	bufferBytes = 64 << 10
	sniffBytes  = 1024
	maxPackings = 2 // a download is sometimes gzipped once more on its way
)

// largestWindow bounds the memory that a packed file may ask of its decompressor.
// It is twice what xz -9 and zstd --ultra -22 need.
const largestWindow = 256 << 20

// unpack removes the packing that the first bytes show. packedBytes is the size
// of a member in its archive, or else 0.
func unpack(file *byteCounter, packedBytes int64) (*bufio.Reader, error) {
	packed, floor := func() int64 { return file.bytes }, int64(limit.LineBytes)
	if packedBytes > 0 { // an archive may have thousands of members, so each gets little leeway
		packed, floor = func() int64 { return packedBytes }, bufferBytes
	}
	var r io.Reader = file
	for packings := 0; ; packings++ {
		buffered := bufio.NewReaderSize(r, bufferBytes)
		head, err := buffered.Peek(sniffBytes)
		if err != nil && err != io.EOF {
			return nil, err
		}
		if packings == maxPackings {
			return buffered, nil
		}
		if r, err = decompressor(head, buffered); err != nil {
			return nil, damaged(err)
		} else if r == nil {
			return buffered, nil
		}
		r = &unpacker{byteCounter{r: r}, packed, floor}
	}
}

// decompressor is nil if the file is not packed.
func decompressor(head []byte, r *bufio.Reader) (io.Reader, error) {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")):
		member, err := gzip.NewReader(r)
		return &gzipMembers{member, r}, err
	case isBzip2(head):
		return bzip2.NewReader(r), nil
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(head, []byte("\x50\x2a\x4d\x18")): // pzstd writes a note first
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow), zstd.WithDecoderMaxMemory(largestWindow))
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		// The library takes whatever memory the first block's LZMA2 filter asks for.
		if _, size, found := bytes.Cut(head[:min(len(head), 40)], []byte("\x21\x01")); found && len(size) > 0 && int64(2|size[0]&1)<<min(size[0]/2+11, 40) > largestWindow {
			return nil, errLargeWindow
		}
		return xz.NewReader(r)
	}
	return nil, nil
}

var errLargeWindow = fmt.Errorf("needs more than the limit of %d MiB to be unpacked: unpack it first", largestWindow>>20)

// gzipMembers reads one member after another, and passes over the zeros with
// which tapes and block copies fill up the last.
type gzipMembers struct {
	member *gzip.Reader
	file   *bufio.Reader
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	g.member.Multistream(false)
	n, err := g.member.Read(p)
	if err != io.EOF {
		return n, err
	}
	for {
		if next, err := g.file.ReadByte(); err != nil {
			return n, err
		} else if next != 0 {
			return n, cmp.Or(g.file.UnreadByte(), g.member.Reset(g.file))
		}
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
	packed   func() int64 // nil if the limits have been checked
	floor    int64        // any ratio is allowed up to so many bytes
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.unpacked.Read(p)
	if u.packed != nil {
		if err := checkUnpacked(u.unpacked.bytes, u.packed(), u.floor); err != nil {
			return 0, err
		}
	}
	if err != nil && err != io.EOF {
		err = damaged(err)
	}
	return n, err
}

var errTooPacked = errors.New("unpacks to more than the limit")

func checkUnpacked(unpacked, packed, floor int64) error {
	if unpacked > max(floor, limit.UnpackedRatio*packed) {
		return fmt.Errorf("%w of %d times its size: if that is right, unpack it first", errTooPacked, limit.UnpackedRatio)
	}
	if unpacked > limit.UnpackedBytes {
		return fmt.Errorf("%w of %d GiB: split the file", errTooPacked, int64(limit.UnpackedBytes)>>30)
	}
	return nil
}

func damaged(err error) error {
	switch {
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return errLargeWindow
	case err == errLargeWindow, errors.Is(err, errTooPacked):
		return err
	}
	return fmt.Errorf("the compressed file is damaged or cut short (%v): copy or download it again", err)
}

// ErrNotText is wrapped by the error for a file that holds no text, such as a
// picture. A reader of folders may skip such a file, with a warning.
var ErrNotText = errors.New("not a text file")

func refuseNonText(head []byte) error {
	const unpackIt = "unpack it first (gzip, bzip2, xz, zstd and zip are read as they are)"
	for _, kind := range [...]struct {
		offset      int
		magic, what string
	}{
		{0, "version https://git-lfs", "a Git LFS pointer and not the data: fetch the data with git lfs pull"},
		{0, "<!DOCTYPE html", "a web page and not the data: download the raw file"},
		{0, "<!doctype html", "a web page and not the data: download the raw file"},
		{0, "\x93NUMPY", "a .npy array, which only relations.file takes"},
		{0, "\xd0\xcf\x11\xe0", "an old or protected Excel workbook (xls): save the sheet as CSV or xlsx"},
		{0, "7z\xbc\xaf", "a 7z archive: " + unpackIt},
		{0, "Rar!\x1a", "a rar archive: " + unpackIt},
		{257, "ustar\x00", "a tar archive: " + unpackIt},
		{257, "ustar  \x00", "a tar archive: " + unpackIt},
		{0, "PAR1\x15", "a Parquet file: export it as CSV"},
		{0, "SQLite format 3\x00", "an SQLite database: export the table as CSV"},
		{0, "%PDF-", "a PDF document: give the data as text"},
		{0, `{\rtf`, "rich text (RTF): save it as plain text"},
		{6, "OSMHeader", `a street map (OSM PBF): give it as users.file, with model = "streets"`},
	} {
		if len(head) > kind.offset && bytes.HasPrefix(bytes.TrimLeft(head[kind.offset:], "\r\n"), []byte(kind.magic)) {
			return fmt.Errorf("%w, but %s", ErrNotText, kind.what)
		}
	}
	return nil
}
