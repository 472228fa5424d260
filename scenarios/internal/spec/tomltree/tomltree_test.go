package tomltree

import (
	"fmt"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
)

// In this document each whole number is the number of its own line.
const numbered = `# a [comment] = "with marks
z = 2
text = """
[[not.a.table]] \"""
""""
literal = 'ends in \'
[[list]]
key = 8
[list.inner]
"quoted \u006bey" = 10
[[list]]
key = 12 # ]
dotted . 'part' = [
  14, # ,
  { inline = 15 }, ["]", 15],
  16,
]
[list.inner]
"quoted key" = 19
when = 1979-05-27 07:32:00
`

func walk(n *Node, visit func(*Node)) {
	visit(n)
	for _, item := range n.Items {
		walk(item, visit)
	}
	for _, e := range n.Entries {
		walk(e.Value, visit)
	}
}

func TestEveryValueKnowsItsLine(t *testing.T) {
	root, err := Parse(numbered, "f")
	if err != nil {
		t.Fatal(err)
	}
	var lines []int
	walk(root, func(n *Node) {
		if n.Kind == Integer {
			if lines = append(lines, n.Line); n.Int != int64(n.Line) {
				t.Errorf("the value on line %d is put on line %d", n.Int, n.Line)
			}
		}
	})
	if got, want := fmt.Sprint(lines), "[2 8 10 12 14 15 15 16 19]"; got != want {
		t.Errorf("in the tree's order the lines are %s, want %s", got, want)
	}
}

func TestSyntaxErrorsComeWithACure(t *testing.T) {
	for line, want := range map[string]string{
		`a = “box”`: "curly", "a = 0,8": "decimal point", "a = 2,000": "thousands", "a = .5": "both sides", "a\u00a0= 1": "non-breaking",
		"a = 24h": `"24h"`, "a = torus": "takes quotes", "a = True": "lower case", `a = "C:\Users"`: "single quotes", "a = −1": "minus",
		"a =": "no value", "a: 1": "key = value", "x = 2": "once", "a = " + strings.Repeat("{b=", 99): "nest", strings.Repeat("a.", 99) + "a = 1": "nest",
	} {
		_, err := Parse("x = 1\n"+line+"\ny = 1\n", "f")
		if got := fmt.Sprint(err); !input.IsBad(err) || !strings.HasPrefix(got, "f:2:") || !strings.Contains(got, want) {
			t.Errorf("%s: got %v, want line 2 and %q", line, err, want)
		}
	}
}

func TestParseValue(t *testing.T) {
	for typed, want := range map[string]string{
		"5": "5", "1e-9": "1e-09", "24h": `"24h"`, `"5"`: `"5"`, `C:\new`: `'C:\new'`, "": `""`, "[ab]*.csv": `"[ab]*.csv"`, "06:00": `"06:00"`,
		"[a*, 2, 'b', [1h, true]]": `["a*", 2, "b", ["1h", true]]`, "{policy = q-lru, q = 0.5}": `{ policy = "q-lru", q = 0.5 }`,
	} {
		if n, err := ParseValue(typed); err != nil || n.String() != want {
			t.Errorf("ParseValue(%q) = %v, %v; want %s", typed, n, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(numbered)
	f.Add("a = {b = [1.5, nan, '''x''''], 'c d' = \"\\t\"}")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := ParseValue(text); err != nil && !input.IsBad(err) {
			t.Fatal(err)
		}
		root, err := Parse(text, "f")
		if err != nil {
			return
		}
		for _, e := range root.Entries {
			again, err := Parse(e.String(), "f")
			if err != nil && strings.Contains(err.Error(), "nest") {
				continue // [[a]] is one level as a heading, and two inline
			}
			if err != nil || again.Entries[0].String() != e.String() {
				t.Fatalf("%s reads back as %v, %v", e, again, err)
			}
		}
	})
}
