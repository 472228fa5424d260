package dataset

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

// A product is what we need of one Amazon record. Its bytes are the line's.
// No library reads the Python literals of 2014, and as JSON is nearly a subset
// of them, one scanner serves both.
type product struct {
	asin       []byte
	alsoBought [][]byte
	rest       []byte
}

// A valueRole says what a value means to us, by the keys above it.
type valueRole uint8

const (
	ignored valueRole = iota
	wholeRecord
	asin
	related
	boughtList
	boughtID
)

func (r valueRole) ofKey(key []byte) valueRole {
	is := func(name string) bool { return bytes.EqualFold(key, []byte(name)) }
	switch {
	case r == wholeRecord && is("asin"):
		return asin
	case r == wholeRecord && is("related"):
		return related
	case r == wholeRecord && is("also_buy"), r == related && is("also_bought"):
		return boughtList
	}
	return ignored
}

// scan reads the record that line starts with, and returns what follows it.
func (p *product) scan(line []byte) ([]byte, error) {
	p.asin, p.alsoBought, p.rest = nil, p.alsoBought[:0], line
	if p.peek() != '{' {
		return nil, p.unexpected("{")
	}
	if err := p.value(wholeRecord, 0); err != nil {
		return nil, err
	}
	if len(p.asin) == 0 {
		return nil, errors.New("the record has no asin")
	}
	return p.rest, nil
}

// peek skips blanks, and is 0 at the end.
func (p *product) peek() byte {
	for len(p.rest) > 0 && (p.rest[0] == ' ' || p.rest[0] == '\t') {
		p.rest = p.rest[1:]
	}
	if len(p.rest) == 0 {
		return 0
	}
	return p.rest[0]
}

func (p *product) accept(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func (p *product) unexpected(want string) error {
	if len(p.rest) == 0 {
		return fmt.Errorf("the line ends where %s should come", want)
	}
	return fmt.Errorf("found %s where %s should come", text.Quote(p.rest), want)
}

func (p *product) value(r valueRole, depth int) error {
	if depth > limit.Nesting {
		return fmt.Errorf("the record is nested deeper than the limit of %d", limit.Nesting)
	}
	isID := r == asin || r == boughtID
	switch {
	case !isID && r != boughtList && p.accept('{'):
		return p.items('}', func() error { return p.member(r, depth) })
	case !isID && p.accept('['):
		item := ignored
		if r == boughtList {
			item = boughtID
		}
		return p.items(']', func() error { return p.value(item, depth+1) })
	}
	token, err := p.scalar()
	switch {
	case err != nil:
		return err
	case r == asin:
		p.asin = token
	case r == boughtID:
		p.alsoBought = append(p.alsoBought, token)
	case r == boughtList && len(token) > 0:
		return fmt.Errorf("the products also bought are %s, not a list", text.Quote(token))
	}
	return nil
}

func (p *product) items(end byte, item func() error) error {
	for !p.accept(end) {
		if err := item(); err != nil {
			return err
		}
		if !p.accept(',') && p.peek() != end {
			return p.unexpected(", or " + string(end))
		}
	}
	return nil
}

func (p *product) member(parent valueRole, depth int) error {
	key, err := p.scalar()
	if err != nil {
		return err
	}
	if !p.accept(':') {
		return p.unexpected(":")
	}
	return p.value(parent.ofKey(key), depth+1)
}

// scalar reads a string, whose escapes no id needs undone, or a bare word or
// number. Null is empty.
func (p *product) scalar() ([]byte, error) {
	if p.peek() == 'u' && len(p.rest) > 1 && (p.rest[1] == '\'' || p.rest[1] == '"') { // Python 2
		p.rest = p.rest[1:]
	}
	if quote := p.peek(); quote == '\'' || quote == '"' {
		for i := 1; i < len(p.rest); i++ {
			if p.rest[i] == '\\' {
				i++
			} else if p.rest[i] == quote {
				token := p.rest[1:i]
				p.rest = p.rest[i+1:]
				return text.Trim(token), nil
			}
		}
		return nil, errors.New("a string is never closed")
	}
	end := bytes.IndexAny(p.rest, ",:[]{}'\" \t")
	if end <= 0 {
		return nil, p.unexpected("a value and the rest of the record")
	}
	token := p.rest[:end]
	if p.rest = p.rest[end:]; string(token) == "null" || string(token) == "None" {
		return nil, nil
	}
	return token, nil
}
