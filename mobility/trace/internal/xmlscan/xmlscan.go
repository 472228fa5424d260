// Package xmlscan owns the streaming of XML data files within the limits on
// nesting and on the size of one piece, with errors that name the line.
//
// SUMO's files reach gigabytes, and encoding/xml allocates for every attribute.
// This scanner allocates for none, and the tests hold it to encoding/xml. It
// checks that tags are whole and nest properly, and expands no declared entity.
package xmlscan

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

// A Scanner walks through the starts and ends of elements, and comments. Names
// come without their namespace.
type Scanner struct {
	name           string
	tokens         *bufio.Scanner
	line, nextLine int

	// open holds the elements not yet closed. Those closed stay beyond its length,
	// so that a sibling of the same name needs no new string.
	open       []string
	attributes []attribute
	closing    bool // the latest Start was <tag/>
	text       []byte
	done       bool
	err        error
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

// longestText is how much of an element's text is kept: more than any value has.
const longestText = 1 << 10

const bufferBytes = 32 << 10

// New scans UTF-8 text, whatever encoding it declares: the text layer has
// decoded it already.
func New(name string, r io.Reader) *Scanner {
	s := &Scanner{name: name, tokens: bufio.NewScanner(fullReader{r}), nextLine: 1, open: make([]string, 0, limit.Nesting)}
	s.tokens.Buffer(make([]byte, bufferBytes), limit.LineBytes)
	s.tokens.Split(splitMarkup)
	return s
}

// Next moves to the next event, and gives the element's name.
func (s *Scanner) Next() (Event, string) {
	s.text = s.text[:0]
	if s.closing {
		s.closing = false
		return s.pop()
	}
	for !s.done {
		s.line = s.nextLine
		if !s.tokens.Scan() {
			return s.stop(s.atEnd())
		}
		token := s.tokens.Bytes()
		s.nextLine += bytes.Count(token, []byte("\n"))
		switch {
		case token[0] != '<':
			s.keep(unescape(token))
		case token[1] == '/':
			return s.end(token)
		case token[1] != '!' && token[1] != '?':
			return s.start(token)
		case hasPrefix(token, cdataStart):
			s.keep(token[len(cdataStart) : len(token)-len(cdataEnd)])
		case hasPrefix(token, commentStart):
			s.text = append(s.text[:0], token[len(commentStart):len(token)-len(commentEnd)]...)
			return Comment, ""
		}
	}
	return Done, ""
}

func (s *Scanner) keep(text []byte) {
	s.text = append(s.text, text[:min(len(text), longestText-len(s.text))]...)
}

func unescape(b []byte) []byte {
	if bytes.IndexByte(b, '&') < 0 {
		return b
	}
	return []byte(html.UnescapeString(string(b)))
}

func (s *Scanner) start(token []byte) (Event, string) {
	tag, closing := bytes.CutSuffix(token[1:len(token)-1], []byte("/"))
	name, attributes, ok := parseTag(tag, s.attributes)
	depth := len(s.open)
	switch {
	case !ok:
		return s.stop(s.Errorf(`malformed XML: %s is not a tag such as <name key="value">`, text.Quote(token)))
	case depth == limit.Nesting:
		return s.stop(s.Errorf("elements nest deeper than the limit of %d", limit.Nesting))
	}
	s.open, s.attributes, s.closing = s.open[:depth+1], attributes, closing
	if s.open[depth] != string(name) {
		s.open[depth] = string(name)
	}
	return Start, s.open[depth]
}

func (s *Scanner) end(token []byte) (Event, string) {
	if name, rest := cutName(token[2 : len(token)-1]); len(s.open) == 0 || s.Outer(0) != string(name) || len(skipBlanks(rest)) > 0 {
		return s.stop(s.Errorf("malformed XML: %s does not close the element before it", text.Quote(token)))
	}
	return s.pop()
}

func (s *Scanner) pop() (Event, string) {
	name := s.Outer(0)
	s.open = s.open[:len(s.open)-1]
	return End, name
}

func (s *Scanner) stop(err error) (Event, string) {
	s.done, s.err = true, err
	return Done, ""
}

// atEnd explains why there are no more tokens; nil at the proper end.
func (s *Scanner) atEnd() error {
	switch err := s.tokens.Err(); {
	case input.IsBad(err):
		return err
	case errors.Is(err, bufio.ErrTooLong):
		return s.Errorf("a tag, text or comment is longer than the limit of %d MiB", limit.LineBytes>>20)
	case err != nil:
		return s.Errorf("%w", err)
	case len(s.open) > 0:
		return s.Errorf("the file ends inside <%.40s>: it was cut short", s.Outer(0))
	}
	return nil
}

// Err is what made Next give Done; nil at the proper end of the file.
func (s *Scanner) Err() error { return s.err }

// Outer names an open element: 0 is the innermost, and past the root is "".
func (s *Scanner) Outer(level int) string {
	if level >= len(s.open) {
		return ""
	}
	return s.open[len(s.open)-1-level]
}

// Text is the text before an End, or that of a Comment. Next overwrites it.
func (s *Scanner) Text() []byte { return s.text }

// Attr is an attribute of the element that Next has just started; empty if there
// is none.
func (s *Scanner) Attr(name string) string { return string(s.attr(name)) }

func (s *Scanner) attr(name string) []byte {
	for _, a := range s.attributes {
		if string(a.name) == name {
			return unescape(a.value)
		}
	}
	return nil
}

func (s *Scanner) float(name string) (float64, error) {
	number, ok := text.ParseFloat(bytes.TrimSpace(s.attr(name)))
	if !ok {
		return 0, s.Errorf("<%s> needs a number in its attribute %s, but has %.40q", s.Outer(0), name, s.Attr(name))
	}
	return number, nil
}

// Floats reads two attributes that must be finite numbers.
func (s *Scanner) Floats(first, second string) (a, b float64, err error) {
	if a, err = s.float(first); err == nil {
		b, err = s.float(second)
	}
	return a, b, err
}

// Line is where the latest event starts, from 1.
func (s *Scanner) Line() int { return s.line }

// Errorf blames the current line.
func (s *Scanner) Errorf(format string, args ...any) error {
	return input.At(s.name, s.Line(), format, args...)
}
