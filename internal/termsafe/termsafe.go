// Package termsafe makes a user's text safe to print on a terminal.
package termsafe

import (
	"fmt"
	"strings"
	"unicode"
)

// Text shows, as escapes, the characters with which text could drive a
// terminal or reorder what stands beside it. Line ends stay.
func Text(s string) string {
	var safe strings.Builder
	for _, r := range s {
		switch {
		case r == '\t':
			safe.WriteByte(' ')
		case r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			fmt.Fprintf(&safe, `\u%04x`, r)
		default:
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
