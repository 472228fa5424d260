package tomltree

import (
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/softhit-sim/softhit/internal/limit"
)

// A position is where a value stands in the text, with the positions of its parts.
type position struct {
	line, offset int
	word         string // the text of a value that has neither quotes nor brackets
	fields       map[string]*position
	items        []*position
}

// A scanner finds the positions in a text. It runs before the parser, to protect it
// from deep nesting. It checks nothing else, and gets to the end of any text.
type scanner struct {
	text     string
	at, line int
	words    []*position // in order
	tooDeep  int         // the first line that nests past the limit
}

func scan(text string) (*scanner, *position) {
	s := &scanner{text: text, line: 1}
	root := &position{}
	table, depth := root, 0
	for s.skipBlank() {
		if s.peek() == '[' {
			table, depth = s.header(root)
		} else {
			s.pair(table, depth)
		}
	}
	return s, root
}

// header reads [a.b] or [[a.b]], and returns that table.
func (s *scanner) header(root *position) (*position, int) {
	s.take('[')
	listed := s.take('[')
	table, depth := s.key(root, 0)
	if listed {
		item := s.here()
		table.items = append(table.items, item)
		table = item
		s.take(']')
	}
	s.take(']')
	return table, depth
}

func (s *scanner) pair(table *position, depth int) {
	p, depth := s.key(table, depth)
	s.take('=')
	s.skipSpace()
	s.value(p, depth)
}

// key reads a dotted key, and returns its position under a table.
func (s *scanner) key(p *position, depth int) (*position, int) {
	for s.checkDepth(depth) {
		s.skipSpace()
		p = s.field(p, s.keyPart())
		depth++
		s.skipSpace()
		if !s.take('.') {
			break
		}
		if len(p.items) > 0 {
			p = p.items[len(p.items)-1]
		}
	}
	return p, depth
}

func (s *scanner) keyPart() string {
	start := s.at
	if !s.skipString() {
		for isBare(rune(s.peek())) {
			s.at++
		}
		return s.text[start:s.at]
	}
	var decoded struct{ Key string }
	if _, err := toml.Decode("Key = "+s.text[start:s.at], &decoded); err != nil {
		return "" // the parser will say what is wrong
	}
	return decoded.Key
}

func (s *scanner) field(table *position, key string) *position {
	if table.fields == nil {
		table.fields = map[string]*position{}
	}
	if table.fields[key] == nil {
		table.fields[key] = s.here()
	}
	return table.fields[key]
}

// value takes at least one byte, if there is one.
func (s *scanner) value(p *position, depth int) {
	switch {
	case !s.checkDepth(depth) || s.skipString():
	case s.take('['):
		for s.more(']') {
			item := s.here()
			p.items = append(p.items, item)
			s.value(item, depth+1)
		}
	case s.take('{'):
		for s.more('}') {
			s.pair(p, depth)
		}
	case s.at < len(s.text):
		start := s.at
		s.advance()
		for s.at < len(s.text) && !strings.ContainsRune(",[]{}#\n", rune(s.peek())) {
			s.at++
		}
		p.word = strings.TrimRight(s.text[start:s.at], " \t\r")
		s.words = append(s.words, &position{offset: start, word: p.word})
	}
}

// more moves to the next part of a list or inline table, or past its end.
func (s *scanner) more(closer byte) bool {
	for s.skipBlank() {
		if !s.take(',') {
			return !s.take(closer)
		}
	}
	return false
}

// checkDepth ends the scan if depth is past the limit.
func (s *scanner) checkDepth(depth int) bool {
	if depth > limit.Nesting && s.tooDeep == 0 {
		s.tooDeep, s.at = s.line, len(s.text)
	}
	return s.tooDeep == 0
}

func (s *scanner) skipString() bool {
	mark := s.peek()
	if mark != '"' && mark != '\'' {
		return false
	}
	closer := string(mark)
	if triple := strings.Repeat(closer, 3); strings.HasPrefix(s.text[s.at:], triple) {
		closer = triple
	}
	s.at += len(closer)
	for s.at < len(s.text) && !strings.HasPrefix(s.text[s.at:], closer) {
		if mark == '"' {
			s.take('\\')
		}
		s.advance()
	}
	// Up to two more marks may stand just inside the three that close.
	for i := 0; i < 2*len(closer)-1 && s.take(mark); i++ {
	}
	return true
}

// skipBlank passes white space and comments, and reports whether text is left.
func (s *scanner) skipBlank() bool {
	for comment := false; s.at < len(s.text); s.advance() {
		c := s.peek()
		comment = c == '#' || comment && c != '\n'
		if !comment && c != ' ' && c != '\t' && c != '\r' && c != '\n' {
			return true
		}
	}
	return false
}

func (s *scanner) skipSpace() {
	for s.take(' ') || s.take('\t') {
	}
}

func (s *scanner) here() *position { return &position{line: s.line, offset: s.at} }

func (s *scanner) peek() byte {
	if s.at < len(s.text) {
		return s.text[s.at]
	}
	return 0
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) advance() {
	if s.peek() == '\n' {
		s.line++
	}
	s.at = min(s.at+1, len(s.text))
}
