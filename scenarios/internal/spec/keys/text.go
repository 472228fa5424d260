package keys

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// Text reads a string of one line.
func Text(n *tomltree.Node) (string, error) { return readText(n, false) }

func readText(n *tomltree.Node, isPath bool) (string, error) {
	s := n.Text
	switch {
	case n.Typed != "":
		s = n.Typed
	case n.Kind != tomltree.String:
		return "", fmt.Errorf("must be text in quotes, not %s", n.Brief())
	}
	switch {
	case !utf8.ValidString(s):
		return "", fmt.Errorf("is not valid UTF-8: %q", tomltree.Shorten(s))
	case !strings.ContainsFunc(s, unicode.IsControl), s == "\t" && !isPath: // a tab is a separator
		return s, nil
	case isPath:
		return "", fmt.Errorf(`has a control character, %q: a backslash between double quotes starts an escape; put the path in single quotes, as 'data\new.csv', or use /`, tomltree.Shorten(s))
	}
	return "", fmt.Errorf("must be one line without control characters, not %q", tomltree.Shorten(s))
}

// absolute makes a path mean the same from every folder.
func absolute(path, dir string) (string, error) {
	if path == "" {
		return "", nil
	}
	// No shell expands the ~ of a scenario file, and only some that of KEY=~/x.
	if rest, ok := strings.CutPrefix(filepath.ToSlash(path), "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			path = filepath.Join(home, rest)
		}
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	if !utf8.ValidString(path) || strings.ContainsFunc(path, unicode.IsControl) {
		return "", fmt.Errorf("lies in a folder whose name a scenario cannot hold: %q; rename the folder", path)
	}
	return filepath.Clean(path), nil
}

// NotAmong is the error for a word that is none of the choices.
func NotAmong(word string, choices []string) error {
	return fmt.Errorf("must be %s, not %q%s", Choices(choices), tomltree.Shorten(word), DidYouMean(word, choices))
}

// DidYouMean ends a message with the name nearest to word. It is "" if none is near.
func DidYouMean(word string, names []string) string {
	if near := Nearest(word, names); near != "" {
		return fmt.Sprintf("; did you mean %q?", near)
	}
	return ""
}

// Nearest returns the name that word most likely misspells, shortens or extends, or "".
func Nearest(word string, names []string) string {
	if len(word) > 100 {
		return ""
	}
	best, least, folded := "", len(word), fold(word)
	for _, name := range names {
		// More than one slip in three letters makes another word.
		if d := distance(folded, fold(name)); d < least && d <= min(len(folded), len(fold(name)))/3 {
			best, least = name, d
		}
	}
	for _, name := range names {
		if best == "" && (startsAWordOf(word, name) || startsAWordOf(name, word)) {
			best = name
		}
	}
	return best
}

// startsAWordOf holds for "cap" and "capacity", and for "range" and "max_range", but
// not for "edge" and "knowledge".
func startsAWordOf(part, whole string) bool {
	for i := range whole {
		if (i == 0 || fold(whole[i-1:i]) == "") && len(fold(part)) >= 3 && strings.HasPrefix(fold(whole[i:]), fold(part)) {
			return true
		}
	}
	return false
}

func fold(word string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' || r == ' ' {
			return -1
		}
		return unicode.ToLower(r)
	}, word)
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			if a[i-1] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-1][j-1])
			}
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
