package text

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

const (
	controlZ = 0x1a
	padding  = "\x00\x1a\r\n" // what DOS tools and block copies leave at a file's end
)

var errZeroByte = errors.New("a zero byte in the text: the file is damaged, or joins files of different encodings; save it again as UTF-8")

// A utf8Filter passes valid UTF-8 on and drops the padding at its end. If no
// encoding is known, it reads each byte that is not UTF-8 as Windows-1252, so
// the result does not depend on how late the first such byte comes.
type utf8Filter struct {
	transform.NopResetter
	encoding string // "" if neither the file nor a key gives it
	decoded  bool   // a decoder runs first, which turns bad bytes into U+FFFD
	guessed  bool   // some bytes were read as Windows-1252
	ended    bool   // only padding may follow
}

func (c *utf8Filter) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if n := min(len(dst), len(src)); c.isPlain(src[:n]) {
		written, read = copy(dst, src), n
	}
	for read < len(src) {
		rest := src[read:]
		if c.ended || rest[0] == 0 || rest[0] == controlZ {
			if dropped, err := c.dropPadding(rest, atEOF); err != nil || dropped {
				if dropped {
					read = len(src)
				}
				return written, read, err
			}
		}
		if !atEOF && !utf8.FullRune(rest) {
			return written, read, transform.ErrShortSrc
		}
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		r, size, err := c.next(rest)
		if err != nil {
			return written, read, err
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

func (c *utf8Filter) isPlain(b []byte) bool {
	return !c.ended && utf8.Valid(b) && bytes.IndexByte(b, 0) < 0 && bytes.IndexByte(b, controlZ) < 0 &&
		!(c.decoded && bytes.Contains(b, []byte("\uFFFD")))
}

// dropPadding reports whether all of rest is the file's padding.
func (c *utf8Filter) dropPadding(rest []byte, atEOF bool) (bool, error) {
	switch {
	case len(bytes.TrimLeft(rest, padding)) > 0:
		if c.ended || rest[0] == 0 {
			return false, errZeroByte
		}
		return false, nil
	case !atEOF && !c.ended && len(rest) < sniffBytes:
		return false, transform.ErrShortSrc
	}
	c.ended = true
	return true, nil
}

func (c *utf8Filter) next(b []byte) (r rune, size int, err error) {
	r, size = utf8.DecodeRune(b)
	if r != utf8.RuneError || size > 1 && (!c.decoded || strings.HasPrefix(c.encoding, "utf")) {
		return r, size, nil
	}
	if c.encoding != "" {
		return 0, 0, fmt.Errorf("the text is not valid %s: set encoding to the right one, or save the file again as UTF-8", c.encoding)
	}
	c.guessed = true
	if r = charmap.Windows1252.DecodeByte(b[0]); r == utf8.RuneError {
		r = rune(b[0]) // as Windows does with its five unassigned bytes, which keeps ids apart
	}
	return r, 1, nil
}
