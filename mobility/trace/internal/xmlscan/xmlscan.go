// Package xmlscan owns the streaming of XML data files within the limits on
// nesting and on the size of one piece, with errors that name the line.
package xmlscan

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

// A Scanner walks through the starts and ends of elements, and comments. Names
// come without their namespace.
type Scanner struct {
	name    string
	source  *bounded
	decoder *xml.Decoder
	open    []string // the elements not yet closed
	attrs   []xml.Attr
	text    []byte
	err     error
}

// An Event is what Next came to.
type Event int

// The events. Done means the end of the file, or an error.
const (
	Done Event = iota
	Start
	End
	Comment
)

// bounded fails once too much is read for one token, which the decoder holds whole.
type bounded struct {
	io.Reader
	read int
}

var errLongToken = fmt.Errorf("a tag, text or comment is longer than the limit of %d MiB", limit.LineBytes>>20)

func (b *bounded) Read(p []byte) (int, error) {
	if b.read > limit.LineBytes {
		return 0, errLongToken
	}
	n, err := b.Reader.Read(p)
	b.read += n
	return n, err
}

// New scans UTF-8 text, whatever encoding it declares: the text layer has
// decoded it already.
func New(name string, r io.Reader) *Scanner {
	s := &Scanner{name: name, source: &bounded{Reader: r}}
	s.decoder = xml.NewDecoder(bufio.NewReader(s.source))
	s.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return s
}

// Next moves to the next event, and gives the element's name.
func (s *Scanner) Next() (Event, string) {
	s.text = s.text[:0]
	for s.err == nil {
		s.source.read = 0
		token, err := s.decoder.RawToken()
		if err != nil {
			s.fail(err)
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(s.open) == limit.Nesting {
				s.err = s.Errorf("elements nest deeper than the limit of %d", limit.Nesting)
				break
			}
			s.open, s.attrs = append(s.open, token.Name.Local), token.Attr
			return Start, token.Name.Local
		case xml.EndElement:
			if s.Outer(0) != token.Name.Local {
				s.err = s.Errorf("malformed XML: </%.40s> does not close the element before it", token.Name.Local)
				break
			}
			s.open = s.open[:len(s.open)-1]
			return End, token.Name.Local
		case xml.CharData:
			s.text = append(s.text, token[:min(len(token), longestText-len(s.text))]...)
		case xml.Comment:
			s.text = append(s.text[:0], token...)
			return Comment, ""
		}
	}
	return Done, ""
}

// longestText is how much of an element's text is kept: more than any value has.
const longestText = 1 << 10

func (s *Scanner) fail(err error) {
	var syntax *xml.SyntaxError
	switch {
	case err == io.EOF && len(s.open) == 0, input.IsBad(err):
		s.err = err
	case err == io.EOF:
		s.err = s.Errorf("the file ends inside <%.40s>: it was cut short", s.Outer(0))
	case errors.As(err, &syntax):
		s.err = s.Errorf("malformed XML: %.200s", syntax.Msg)
	default:
		s.err = s.Errorf("%w", err)
	}
}

// Err is what made Next give Done; nil at the proper end of the file.
func (s *Scanner) Err() error {
	if s.err == io.EOF {
		return nil
	}
	return s.err
}

// Outer names an open element: 0 is the innermost, and past the root is "".
func (s *Scanner) Outer(level int) string {
	if level >= len(s.open) {
		return ""
	}
	return s.open[len(s.open)-1-level]
}

// Text is the text before an End, or that of a Comment. Next overwrites it.
func (s *Scanner) Text() []byte { return s.text }

// Attr is an attribute of the latest Start; empty if there is none.
func (s *Scanner) Attr(name string) string {
	for _, attr := range s.attrs {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

// Float is an attribute of the latest Start that must be a finite number.
func (s *Scanner) Float(name string) (float64, error) {
	value := s.Attr(name)
	number, ok := text.ParseFloat([]byte(value))
	if !ok {
		return 0, s.Errorf("<%s> needs a number in its attribute %s, but has %.40q", s.Outer(0), name, value)
	}
	return number, nil
}

// Floats is Float of two attributes.
func (s *Scanner) Floats(first, second string) (a, b float64, err error) {
	if a, err = s.Float(first); err == nil {
		b, err = s.Float(second)
	}
	return a, b, err
}

// Line is where the latest event ends, from 1.
func (s *Scanner) Line() int {
	line, _ := s.decoder.InputPos()
	return line
}

// Errorf blames the current line.
func (s *Scanner) Errorf(format string, args ...any) error {
	return input.At(s.name, s.Line(), format, args...)
}
