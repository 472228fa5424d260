package text

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// A File streams the text of a file as UTF-8 with "\n" for every line end. An
// XML declaration still names the old encoding, so an xml.Decoder needs a
// CharsetReader that returns its input.
type File struct {
	name     string
	dialect  Dialect
	src      io.Reader
	closer   io.Closer
	clean    *utf8Filter
	reopen   func() (*File, error) // nil for a pipe
	guessed  bool                  // Guess has set dialect.Columns
	sheet    string                // quoted; empty unless the file is a workbook
	warnings []string

	buf     []byte // buf[pos:] is unread, with its line ends as they were saved
	pos     int
	cr, lf  int   // buf[pos:cr] has no CR, buf[pos:lf] no LF
	stop    error // why src gives no more; reported once buf is used up
	err     error
	line    int
	midLine bool   // Read stopped inside a line
	lineEnd []byte // the line end of the last Line
}

// Close releases the file.
func (f *File) Close() error {
	if f.closer == nil {
		return nil
	}
	return f.closer.Close()
}

// Name is the path that the file was opened by.
func (f *File) Name() string { return f.name }

// LineNumber counts from 1, and is that of the last text handed out.
func (f *File) LineNumber() int { return f.line }

// Err is the input error that ended the reading early, if any.
func (f *File) Err() error { return f.err }

// Errorf makes an input error at the current line.
func (f *File) Errorf(format string, args ...any) error {
	return input.At(f.name, f.line, format, args...)
}

// Warn adds a warning about the whole file.
func (f *File) Warn(format string, args ...any) {
	f.warnings = append(f.warnings, f.name+": "+fmt.Sprintf(format, args...))
}

// Warnings tells what was guessed about the text read so far.
func (f *File) Warnings() []string {
	if !f.clean.guessed {
		return slices.Clone(f.warnings)
	}
	return append(slices.Clone(f.warnings), f.name+`: not UTF-8, so read as Windows-1252; set encoding (such as "windows-1252" or "shift_jis") to say what it is`)
}

// Line returns the next line without its end, valid until the next call. After
// false, see Err.
func (f *File) Line() ([]byte, bool) {
	line, ok := f.rawLine()
	if len(line) > 0 && line[0] == byteOrderMarkUTF8[0] { // left by joining files
		line = bytes.TrimPrefix(line, []byte(byteOrderMarkUTF8))
	}
	return line, ok
}

func (f *File) rawLine() ([]byte, bool) {
	for f.err == nil {
		end := f.nextBreak()
		if end-f.pos > limit.LineBytes {
			f.fail(errLongLine())
			break
		}
		width := breakWidth(f.buf[end:], f.stop != nil)
		if width == 0 && f.fill() {
			continue
		}
		if width == 0 && (f.stop != io.EOF || end == f.pos) {
			f.fail(f.stop)
			break
		}
		line := f.buf[f.pos:end:end]
		f.lineEnd, f.pos = f.buf[end:end+width], end+width
		f.countLine(true)
		return line, true
	}
	return nil, false
}

const byteOrderMarkUTF8 = "\uFEFF"

func errLongLine() error {
	return fmt.Errorf("a line is longer than the limit of %d MiB: check that this is the right file", limit.LineBytes>>20)
}

// Read implements io.Reader. It puts no limit on the length of a line, since
// XML is often written on one.
func (f *File) Read(p []byte) (int, error) {
	n := 0
	for n < len(p) && f.err == nil {
		end := f.nextBreak()
		if end > f.pos {
			copied := copy(p[n:], f.buf[f.pos:end])
			n, f.pos = n+copied, f.pos+copied
			f.countLine(false)
		} else if width := breakWidth(f.buf[end:], f.stop != nil); width > 0 {
			p[n] = '\n'
			n, f.pos = n+1, f.pos+width
			f.countLine(true)
		} else if n > 0 {
			break
		} else if !f.fill() {
			if f.fail(f.stop); f.err == nil {
				return 0, io.EOF
			}
		}
	}
	return n, f.err
}

// Peek returns the next n bytes, or fewer at the end, without using them up.
// They are valid until the next call.
func (f *File) Peek(n int) []byte {
	for len(f.buf)-f.pos < longestBreak*(n+1) && f.fill() {
	}
	rest := f.buf[f.pos:]
	if head := rest[:min(n, len(rest))]; bytes.IndexByte(head, '\r') < 0 {
		return head
	}
	head := make([]byte, 0, min(n, len(rest)))
	for len(rest) > 0 && len(head) < n {
		if width := breakWidth(rest, true); width > 0 {
			head, rest = append(head, '\n'), rest[width:]
		} else {
			line, _, _ := bytes.Cut(rest[:min(len(rest), n-len(head))], []byte("\r"))
			head, rest = append(head, line...), rest[len(line):]
		}
	}
	return head
}

func (f *File) countLine(ended bool) {
	if !f.midLine {
		f.line++
	}
	f.midLine = !ended
}

func (f *File) fail(err error) {
	if err != io.EOF {
		f.countLine(false)
		f.err = f.Errorf("%w", err)
	}
}

// nextBreak finds the next CR or LF, or the end of buf. It searches no byte
// twice, whichever of the two the file lacks.
func (f *File) nextBreak() int {
	f.cr, f.lf = f.find('\r', f.cr), f.find('\n', f.lf)
	return min(f.cr, f.lf)
}

func (f *File) find(c byte, from int) int {
	from = max(from, f.pos)
	if from == len(f.buf) || f.buf[from] == c {
		return from
	}
	if i := bytes.IndexByte(f.buf[from:], c); i >= 0 {
		return from + i
	}
	return len(f.buf)
}

const longestBreak = len("\r\r\n") // CRLF, written in text mode on Windows

// breakWidth measures the line end that b starts with. It is 0 if there is
// none, or if more text is needed to tell.
func breakWidth(b []byte, atEOF bool) int {
	switch {
	case len(b) > 0 && b[0] == '\n':
		return 1
	case len(b) == 0 || b[0] != '\r':
		return 0
	case len(b) > 1 && b[1] == '\n':
		return 2
	case len(b) < longestBreak && !atEOF:
		return 0
	case bytes.HasPrefix(b, []byte("\r\r\n")):
		return 3
	}
	return 1
}

// fill reads on, and reports false if the source had already stopped.
func (f *File) fill() bool {
	if f.stop != nil {
		return false
	}
	if f.pos > 0 {
		f.buf = f.buf[:copy(f.buf, f.buf[f.pos:])]
		f.cr, f.lf, f.pos = f.cr-f.pos, f.lf-f.pos, 0
	}
	if len(f.buf) == cap(f.buf) {
		f.buf = append(make([]byte, 0, max(2*len(f.buf), bufferBytes/4)), f.buf...)
	}
	n, err := f.src.Read(f.buf[len(f.buf):cap(f.buf)])
	f.buf, f.stop = f.buf[:len(f.buf)+n], err
	return true
}
