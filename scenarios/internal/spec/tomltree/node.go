// Package tomltree holds TOML as a tree that remembers the order and the line of
// every key. BurntSushi/toml reads the values; it keeps no such positions.
package tomltree

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Kind is a type of TOML value. Dates and times of day are Strings.
type Kind int

const (
	String Kind = iota
	Integer
	Float
	Bool
	List
	Table
)

// A Node is one value. Nodes are shared, so none changes once it is in a tree.
type Node struct {
	Kind    Kind
	Text    string  // of a String
	Int     int64   // of an Integer
	Number  float64 // of an Integer or a Float
	Bool    bool
	Items   []*Node // of a List
	Entries []Entry // of a Table, in the order of the file

	Line   int // from 1; 0 if it comes from no file
	Offset int // in bytes: orders keys of different tables

	// Typed is what was typed on a command line, if it had no quotes: there,
	// 2024 is a number to one key and a file's name to another.
	Typed string
}

// An Entry is a key of a table.
type Entry struct {
	Key   string
	Value *Node
}

func NewString(s string) *Node        { return &Node{Kind: String, Text: s} }
func NewInt(i int64) *Node            { return &Node{Kind: Integer, Int: i, Number: float64(i)} }
func NewBool(b bool) *Node            { return &Node{Kind: Bool, Bool: b} }
func NewList(items ...*Node) *Node    { return &Node{Kind: List, Items: items} }
func NewTable(entries ...Entry) *Node { return &Node{Kind: Table, Entries: entries} }

// NewNumber makes an Integer of a whole number, and a Float of any other.
func NewNumber(x float64) *Node {
	if x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
		return NewInt(int64(x))
	}
	return &Node{Kind: Float, Number: x}
}

// IsNumber reports whether n is an Integer or a Float.
func (n *Node) IsNumber() bool { return n.Kind == Integer || n.Kind == Float }

// Get returns a table's value for a key, or nil.
func (n *Node) Get(key string) *Node {
	for _, e := range n.Entries {
		if e.Key == key {
			return e.Value
		}
	}
	return nil
}

// Equal reports whether two values are the same, wherever they stand.
func (n *Node) Equal(m *Node) bool {
	return n.Kind == m.Kind && n.Text == m.Text && n.Int == m.Int && n.Number == m.Number && n.Bool == m.Bool &&
		slices.EqualFunc(n.Items, m.Items, (*Node).Equal) &&
		slices.EqualFunc(n.Entries, m.Entries, func(a, b Entry) bool { return a.Key == b.Key && a.Value.Equal(b.Value) })
}

// String formats n as TOML on one line. Numbers read back exactly.
func (n *Node) String() string {
	var parts []string
	switch n.Kind {
	case String:
		return quote(n.Text)
	case Integer:
		return strconv.FormatInt(n.Int, 10)
	case Float:
		return formatFloat(n.Number)
	case Bool:
		return strconv.FormatBool(n.Bool)
	case List:
		for _, item := range n.Items {
			parts = append(parts, item.String())
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	for _, e := range n.Entries {
		parts = append(parts, e.String())
	}
	if parts == nil {
		return "{}"
	}
	return "{ " + strings.Join(parts, ", ") + " }"
}

// Brief is String, cut short enough for a message.
func (n *Node) Brief() string { return Shorten(n.String()) }

// Shorten cuts a user's text short enough for a message.
func Shorten(s string) string {
	if short := fmt.Sprintf("%.80s", s); len(short) < len(s) {
		return short + "..."
	}
	return s
}

// String formats e as "key = value".
func (e Entry) String() string {
	key := e.Key
	if key == "" || strings.ContainsFunc(key, func(r rune) bool { return !isBare(r) }) {
		key = quote(key)
	}
	return key + " = " + e.Value.String()
}

func isBare(r rune) bool {
	return r == '_' || r == '-' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

func formatFloat(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))
	}
	if x == 0 {
		return "0" // not -0
	}
	if size := math.Abs(x); size < 1e-6 || size > 1e15 {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func quote(s string) string {
	switch {
	case strings.ContainsFunc(s, unicode.IsControl):
	case !strings.ContainsAny(s, `\"`):
		return `"` + s + `"`
	case !strings.Contains(s, "'"):
		return "'" + s + "'"
	}
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b.WriteByte('\\')
			b.WriteRune(r)
		case r == '\n':
			b.WriteString(`\n`)
		case r == '\t':
			b.WriteString(`\t`)
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteByte('"')
	return b.String()
}
