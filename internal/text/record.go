package text

import (
	"bytes"
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// maxFields keeps a line of nothing but separators from taking gigabytes.
const maxFields = 1 << 16

// A record is one row of a table, split into fields. Its memory is reused.
type record struct {
	separator byte // a space stands for any run of blanks
	text      []byte
	fields    []span
	line      int    // where the row starts
	unquoted  []byte // holds text if splitAny made the row
}

type span struct {
	start, end int32
	quoted     bool
}

// field is empty past the row's end. Only quotes keep blanks round a field.
func (r *record) field(i int) []byte {
	if uint(i) >= uint(len(r.fields)) {
		return nil
	}
	s := r.fields[i]
	b := r.text[s.start:s.end]
	if s.quoted || isTrimmed(b) {
		return b
	}
	return Trim(b)
}

// numeric is field without any padding or leading apostrophe, as a number needs it.
func (r *record) numeric(i int) []byte {
	b := r.field(i)
	if isTrimmed(b) && b[0] != '\'' {
		return b
	}
	return Trim(bytes.TrimPrefix(b, []byte("'")))
}

// emptyFrom reports whether no field from the i-th on has any text.
func (r *record) emptyFrom(i int) bool {
	for ; i < len(r.fields); i++ {
		if len(r.field(i)) > 0 {
			return false
		}
	}
	return true
}

// read takes the next row from f, and reports false at the end or on an error.
func (r *record) read(f *File) (bool, error) {
	line, ok := f.Line()
	if !ok {
		return false, f.Err()
	}
	r.line = f.line
	if r.separator == doubleColon {
		line = bytes.ReplaceAll(line, []byte("::"), []byte{doubleColon})
	}
	if r.separator != ' ' && len(line) < maxFields && r.splitInPlace(line) {
		return true, nil
	}
	err := r.splitAny(f, line)
	return err == nil, err
}

// splitInPlace is the quick path, which copies nothing. It reports false if the
// line has a quote that does not simply enclose a field.
func (r *record) splitInPlace(line []byte) bool {
	fields, hasQuotes := r.fields[:0], bytes.IndexByte(line, '"') >= 0
	for start := 0; start <= len(line); {
		rest := line[start:]
		if hasQuotes && len(rest) > 0 && rest[0] == '"' {
			closing := 1 + bytes.IndexByte(rest[1:], '"')
			if closing == 0 || closing+1 < len(rest) && rest[closing+1] != r.separator {
				return false
			}
			fields, start = append(fields, span{int32(start + 1), int32(start + closing), true}), start+closing+2
			continue
		}
		length := bytes.IndexByte(rest, r.separator)
		if length < 0 {
			length = len(rest)
		}
		if hasQuotes && bytes.IndexByte(rest[:length], '"') >= 0 {
			return false
		}
		fields, start = append(fields, span{int32(start), int32(start + length), false}), start+length+1
	}
	r.text, r.fields = line, fields
	return true
}

func (r *record) splitAny(f *File, line []byte) error {
	r.unquoted, r.fields = r.unquoted[:0], r.fields[:0]
	for more := true; more; {
		if len(r.fields) == maxFields {
			return f.Errorf("a row has more than the limit of %d columns: check the separator", maxFields)
		}
		s := span{start: int32(len(r.unquoted))}
		line = r.skipBlanks(line)
		if bytes.HasPrefix(line, []byte(`="`)) { // how a spreadsheet is made to keep 007
			line = line[1:]
		}
		if s.quoted = len(line) > 0 && line[0] == '"'; s.quoted {
			var err error
			if line, err = r.appendQuoted(f, line[1:]); err != nil {
				return err
			}
		}
		var bare []byte
		if bare, line, more = r.cut(line); !s.quoted {
			r.unquoted = append(r.unquoted, bare...)
		} else if len(Trim(bare)) > 0 {
			return input.At(f.name, r.line, `%s follows a closing quote: write a quote inside quotes as ""`, Quote(bare))
		}
		s.end = int32(len(r.unquoted))
		r.fields = append(r.fields, s)
	}
	r.text = r.unquoted
	return nil
}

func (r *record) skipBlanks(line []byte) []byte {
	if len(line) > 0 && isGraphicASCII(line[0]) {
		return line
	}
	return bytes.TrimLeftFunc(line, func(c rune) bool { return isBlank(c) && (c != '\t' || r.separator != '\t') })
}

func (r *record) cut(line []byte) (field, rest []byte, more bool) {
	i := bytes.IndexByte(line, r.separator)
	if r.separator == ' ' {
		i = bytes.IndexAny(line, " \t")
	}
	if i < 0 {
		return line, nil, false
	}
	return line[:i], line[i+1:], r.separator != ' ' || len(Trim(line[i:])) > 0
}

// appendQuoted copies up to the closing quote, which may be lines away, and
// returns what follows it. Line ends inside quotes stay as they were saved.
func (r *record) appendQuoted(f *File, line []byte) ([]byte, error) {
	for {
		i := bytes.IndexByte(line, '"')
		switch {
		case i < 0:
			r.unquoted = append(append(r.unquoted, line...), f.lineEnd...)
			var ok bool
			if line, ok = f.rawLine(); f.Err() != nil {
				return nil, f.Err()
			} else if !ok || len(r.unquoted) > limit.LineBytes {
				return nil, input.At(f.name, r.line, "a quote is opened and never closed: close it, or remove it")
			}
		case i+1 < len(line) && line[i+1] == '"':
			r.unquoted, line = append(r.unquoted, line[:i+1]...), line[i+2:]
		default:
			r.unquoted = append(r.unquoted, line[:i]...)
			return line[i+1:], nil
		}
	}
}

func isGraphicASCII(c byte) bool { return c > ' ' && c < utf8.RuneSelf }

// isTrimmed is the quick test that nearly every field passes.
func isTrimmed(b []byte) bool {
	return len(b) > 0 && isGraphicASCII(b[0]) && isGraphicASCII(b[len(b)-1])
}

// isBlank includes the non-breaking and invisible spaces that pasting leaves.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u2060' || r >= '\u200B' && r <= '\u200F'
}

// Trim removes blanks of every kind from both ends.
func Trim(b []byte) []byte {
	if isTrimmed(b) {
		return b
	}
	return bytes.TrimFunc(b, isBlank)
}

// Quote shows a user's text in a message, cut short if it is long.
func Quote(b []byte) string {
	const most = 60
	if utf8.RuneCount(b) > most {
		return fmt.Sprintf("%.*q...", most, string(b))
	}
	return strconv.Quote(string(b))
}
