package xmlscan

import (
	"bytes"
	"errors"
	"io"
)

var errCutShort = errors.New("the file ends inside a tag or comment: it was cut short")

// splitMarkup is a bufio.SplitFunc whose tokens are one piece of markup, from
// its < to its >, or the text between two.
func splitMarkup(data []byte, atEOF bool) (int, []byte, error) {
	if len(data) == 0 {
		return 0, nil, nil
	}
	switch end := tokenEnd(data); {
	case end > 0:
		return end, data[:end], nil
	case !atEOF:
		return 0, nil, nil
	case data[0] != '<':
		return len(data), data, nil
	}
	return 0, nil, errCutShort
}

const (
	commentStart, commentEnd = "<!--", "-->"
	cdataStart, cdataEnd     = "<![CDATA[", "]]>"
)

// tokenEnd is the length of the first token, or 0 if data does not hold it all.
func tokenEnd(data []byte) int {
	switch {
	case data[0] != '<':
		return max(0, bytes.IndexByte(data, '<'))
	case hasPrefix(data, commentStart):
		return after(data, len(commentStart), commentEnd)
	case hasPrefix(data, cdataStart):
		return after(data, len(cdataStart), cdataEnd)
	case hasPrefix(data, "<?"):
		return after(data, 2, "?>")
	}
	for i := 1; i < len(data); i++ {
		switch c := data[i]; {
		case c == '>', c == '[' && hasPrefix(data, "<!DOCTYPE"): // what a DOCTYPE holds in brackets comes as tokens of its own
			return i + 1
		case c == '"' || c == '\'':
			for i++; i < len(data) && data[i] != c; {
				i++
			}
		}
	}
	return 0
}

func hasPrefix(b []byte, prefix string) bool {
	return len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix
}

func after(data []byte, from int, end string) int {
	if i := bytes.Index(data[from:], []byte(end)); i >= 0 {
		return from + i + len(end)
	}
	return 0
}

// fullReader fills the whole buffer at each read. A long token is then searched once
// each time that the buffer doubles, not once for each short read.
type fullReader struct{ io.Reader }

func (f fullReader) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = f.Reader.Read(p[n:])
		n += more
	}
	return n, err
}

type attribute struct{ name, value []byte }

// mostAttributes is far more than any of our formats has in a tag.
const mostAttributes = 1 << 10

// parseTag takes apart what stands between the brackets of a tag, into buf's memory.
func parseTag(tag []byte, buf []attribute) (name []byte, attributes []attribute, ok bool) {
	name, tag = cutName(tag)
	attributes = buf[:0]
	for tag = skipBlanks(tag); len(tag) > 0; tag = skipBlanks(tag) {
		var a attribute
		a.name, tag = cutName(tag)
		if tag = skipBlanks(tag); len(a.name) == 0 || !hasPrefix(tag, "=") || len(attributes) == mostAttributes {
			return nil, nil, false
		}
		if tag = skipBlanks(tag[1:]); !hasPrefix(tag, `"`) && !hasPrefix(tag, "'") {
			return nil, nil, false
		}
		end := 1 + bytes.IndexByte(tag[1:], tag[0])
		if end == 0 {
			return nil, nil, false
		}
		a.value, tag = tag[1:end], tag[end+1:]
		attributes = append(attributes, a)
	}
	return name, attributes, len(name) > 0
}

// cutName takes a name off the front, and drops its namespace.
func cutName(b []byte) (name, rest []byte) {
	start, end := 0, 0
	for ; end < len(b) && (b[end] > '>' || '-' <= b[end] && b[end] <= ':' && b[end] != '/'); end++ {
		if b[end] == ':' && end > 0 && end+1 < len(b) && b[end+1] > '>' {
			start = end + 1
		}
	}
	return b[start:end], b[end:]
}

func skipBlanks(b []byte) []byte {
	for len(b) > 0 && b[0] <= ' ' {
		b = b[1:]
	}
	return b
}
