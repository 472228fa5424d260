package tomltree

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// Parse reads a document in UTF-8. Errors give a line of the named file.
func Parse(text, file string) (*Node, error) { return parse(text, file, syntaxMessage) }

func parse(text, file string, describe func(message, line string) string) (*Node, error) {
	text = strings.TrimLeft(text, "\ufeff")
	s, root := scan(text)
	if s.tooDeep > 0 {
		return nil, input.At(file, s.tooDeep, "lists and tables nest more than %d deep, which is the limit", limit.Nesting)
	}
	var document map[string]any
	if _, err := toml.Decode(text, &document); err != nil {
		var syntax toml.ParseError
		if !errors.As(err, &syntax) {
			return nil, input.At(file, 0, "%v", err)
		}
		line := strings.Count(text[:min(max(syntax.Position.Start, 0), len(text))], "\n") + 1
		return nil, input.At(file, line, "%s", describe(syntax.Message, lineOf(text, line)))
	}
	return build(document, root), nil
}

func lineOf(text string, number int) string {
	for line := range strings.Lines(text) {
		if number--; number == 0 {
			return strings.TrimSpace(line)
		}
	}
	return ""
}

// build joins a decoded value with its position.
func build(value any, p *position) *Node {
	if p == nil {
		p = &position{}
	}
	var n *Node
	switch v := value.(type) {
	case string:
		n = NewString(v)
	case int64:
		n = NewInt(v)
	case float64:
		n = &Node{Kind: Float, Number: v}
	case bool:
		n = NewBool(v)
	case []any:
		n = buildList(v, p)
	case []map[string]any:
		n = buildList(v, p)
	case map[string]any:
		n = NewTable()
		for key, field := range v {
			n.Entries = append(n.Entries, Entry{key, build(field, p.fields[key])})
		}
		slices.SortFunc(n.Entries, func(a, b Entry) int {
			return cmp.Or(cmp.Compare(a.Value.Offset, b.Value.Offset), cmp.Compare(a.Key, b.Key))
		})
	default: // a date or a time of day
		n = NewString(p.word)
	}
	n.Line, n.Offset = p.line, p.offset
	return n
}

func buildList[T any](values []T, p *position) *Node {
	items := make([]*Node, len(values))
	for i, value := range values {
		var at *position
		if i < len(p.items) {
			at = p.items[i]
		}
		items[i] = build(value, at)
	}
	return NewList(items...)
}

// ParseValue reads a value from a command line, where the shell has often taken
// the quotes away: a word that is no TOML is a string, also inside a list.
func ParseValue(typed string) (*Node, error) {
	typed = strings.TrimSpace(typed)
	quoted := len(typed) > 1 && (typed[0] == '"' || typed[0] == '\'') && typed[len(typed)-1] == typed[0]
	bracketed := strings.HasPrefix(typed, "[") && strings.HasSuffix(typed, "]") || strings.HasPrefix(typed, "{")
	if quoted {
		return parseValue(typed, syntaxMessage)
	}
	n, err := parseValue(typed, withoutHint)
	switch {
	case err != nil && bracketed:
		return parseValue(quoteWords(typed), syntaxMessage)
	case err != nil:
		n = NewString(typed)
	}
	if !bracketed {
		n.Typed = typed
	}
	return n, nil
}

const valuePrefix = "value = "

// withoutHint is for an error that nobody sees, since finding a hint takes 0.2 ms.
func withoutHint(message, _ string) string { return message }

func parseValue(text string, describe func(message, line string) string) (*Node, error) {
	root, err := parse(valuePrefix+text, "", describe)
	if err != nil {
		return nil, err
	}
	if len(root.Entries) != 1 {
		return nil, input.Errorf("give one value")
	}
	return root.Entries[0].Value, nil
}

// quoteWords puts quotes round every word that is no number or boolean.
func quoteWords(text string) string {
	text = valuePrefix + text
	s, _ := scan(text)
	var b strings.Builder
	done := 0
	for _, w := range s.words {
		if _, err := parseValue(w.word, withoutHint); err != nil {
			fmt.Fprint(&b, text[done:w.offset], quote(w.word))
			done = w.offset + len(w.word)
		}
	}
	return (b.String() + text[done:])[len(valuePrefix):]
}
