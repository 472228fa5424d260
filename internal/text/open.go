package text

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// A source is the bytes of a file on disk, in an archive or in memory.
type source struct {
	io.Reader
	io.Closer
	packedBytes int64 // of a member of an archive; else 0
	repeatable  bool  // it is no pipe
}

func openSource(path string) (*source, error) {
	file, cannot := os.Open(path)
	if cannot != nil {
		a, member, err := splitArchive(path)
		if a == nil {
			return nil, cmp.Or(err, cannotOpen(path, cannot))
		}
		s, err := a.open(member)
		return s, inFile(path, err)
	}
	info, err := file.Stat()
	if err != nil || info.IsDir() {
		file.Close()
		return nil, input.At(path, 0, "is a folder: give one file")
	}
	if info.Mode().IsRegular() && isZip(file) {
		if a, err := openArchive(path); err != nil {
			file.Close()
			return nil, err
		} else if a != nil {
			file.Close()
			s, err := a.open("")
			return s, inFile(path, err)
		}
	}
	return &source{Reader: file, Closer: file, repeatable: info.Mode().IsRegular()}, nil
}

// inFile puts the path before an error, if there is one.
func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	return input.At(path, 0, "%w", err)
}

// A Stream is the unpacked bytes of a file, for a reader that must look at them
// to know whether they are text.
type Stream struct {
	*bufio.Reader
	io.Closer
	name   string
	reopen func(Dialect) (*File, error) // nil for a pipe
	packed *byteCounter
}

// OpenStream opens a file, which may be packed or lie in a zip archive.
func OpenStream(path string) (*Stream, error) {
	src, err := openSource(path)
	if err != nil {
		return nil, err
	}
	s, err := newStream(path, src)
	if err == nil && src.repeatable {
		s.reopen = func(d Dialect) (*File, error) { return Open(path, d) }
	}
	return s, err
}

func newStream(name string, src *source) (*Stream, error) {
	s := &Stream{Closer: src.Closer, name: name, packed: &byteCounter{r: src}}
	var err error
	if s.Reader, err = unpack(s.packed, src.packedBytes); err != nil {
		s.Close()
		return nil, inFile(name, err)
	}
	return s, nil
}

// Head is the first kilobyte or so.
func (s *Stream) Head() []byte {
	head, _ := s.Peek(sniffBytes) // unpack has seen any error
	return head
}

// Open opens a text file, which may be packed and in any encoding, or a workbook.
func Open(path string, d Dialect) (*File, error) {
	s, err := OpenStream(path)
	if err != nil {
		return nil, err
	}
	return s.Text(d)
}

// OpenBytes is Open for the bytes of a file that is already in memory.
func OpenBytes(name string, data []byte, d Dialect) (*File, error) {
	s, err := newStream(name, &source{Reader: bytes.NewReader(data), Closer: io.NopCloser(nil)})
	if err != nil {
		return nil, err
	}
	s.reopen = func(d Dialect) (*File, error) { return OpenBytes(name, data, d) }
	return s.Text(d)
}

// Text decodes the stream, which the File then owns. On an error it is closed.
func (s *Stream) Text(d Dialect) (f *File, err error) {
	defer func() {
		if err != nil {
			s.Close()
		}
	}()
	if err := d.Check(); err != nil {
		return nil, err
	}
	f = &File{name: s.name, dialect: d, closer: s.Closer}
	if s.reopen != nil {
		f.reopen = func() (*File, error) { return s.reopen(d) }
	}
	switch {
	case bytes.HasPrefix(s.Head(), []byte(zipMagic)):
		err = f.useSheet(s)
	case d.Sheet != "":
		err = errors.New("is no workbook, so the key sheet has no meaning: remove it")
	default:
		if err = refuseNonText(s.Head()); err == nil {
			f.src, f.clean, err = decode(s.Reader, d.Encoding)
		}
	}
	if err != nil {
		return nil, inFile(s.name, err)
	}
	return f, nil
}

// ReadWhole reads a file of a format that cannot be streamed.
func ReadWhole(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit.WholeFileBytes+1))
	if err == nil && len(data) > limit.WholeFileBytes {
		err = fmt.Errorf("is larger than the limit of %d MiB for its format: save it as CSV", limit.WholeFileBytes>>20)
	}
	return data, err
}
