package tomltree

import (
	"regexp"
	"strings"
	"unicode"
)

// hints pairs common mistakes in a line with their fixes. The first
// that matches is given. They are compiled only once a file has failed.
var hints = []struct{ pattern, advice string }{
	{`^[^#]*[“”„‘’‚«»]`, `it has curly quotes, as word processors make them; type straight ones (" or ')`},
	{`^[^#"']*[\x{a0}\x{2000}-\x{200b}\x{202f}\x{3000}\x{feff}]`, "it has a non-breaking or invisible space; type a plain one"},
	{`^[^#"']*[−–—]`, "it has a typographic dash; type a plain minus (-)"},
	{`^[^#']*"[^"]*\\`, `a backslash between double quotes starts an escape; put a path in single quotes, as 'data\new.csv', or use /`},
	{`^[^#"'\[]*=\s*-?\d{1,3}([, ]\d{3})+\s*(#|$)`, "write a number without separators of thousands, and with a decimal point: 2000, 0.125"},
	{`^[^#"'\[]*=\s*-?\d+,\d`, "write a decimal point, not a comma: 0.8; a list takes brackets: [1, 5]"},
	{`^[^#"']*[=\[,]\s*-?(\.\d|\d+\.\s*([,\]#]|$))`, "a number needs a digit on both sides of its point: 0.5, 2.0"},
	{`^[^#"']*=\s*(?i:true|false|yes|no|on|off)\s*(#|$)`, "write true or false, in lower case"},
	{`^[^#"']*=\s*(#|$)`, "the key has no value"},
	{`^[^#"']*[=\[,]\s*\d[\d.]*\s*[a-df-zA-DF-Z]`, `a time or size with a unit takes quotes, as "24h" or "2GB"; lengths are plain metres`},
	{`^[^#"']*=\s*\[?\s*[\pL./~]`, `text takes quotes, as "torus"`},
	{"^```", "remove the fence that Markdown puts round code"},
	{`^(//|;)`, "a comment starts with #"},
	{`^[\w.]+\s*:`, "write key = value"},
}

// syntaxMessage describes a syntax error, with the line and a likely fix.
func syntaxMessage(message, line string) string {
	message = "this is not valid TOML: " + Shorten(message)
	if strings.Contains(message, "already") {
		return message + "\n  give each key and [table] once; several groups are each headed [[users]], and schemes [[schemes]]"
	}
	line = Shorten(strings.ToValidUTF8(line, "?"))
	if line == "" || strings.ContainsFunc(line, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }) {
		return message
	}
	message += "\n    " + line
	for _, hint := range hints {
		if regexp.MustCompile(hint.pattern).MatchString(line) {
			return message + "\n  " + hint.advice
		}
	}
	return message
}
