// Package text is the one layer through which every reader gets its text. It
// unpacks and decodes files as people save them, finds the header, separator,
// decimal mark and date order of tables, and writes CSV that reads back
// unchanged. What a file leaves ambiguous is refused with the key that settles it.
package text

import (
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
)

// A Dialect holds the keys that say how a file is written. Whatever is left
// empty, which is the default of each, is detected.
type Dialect struct {
	Encoding  string            `key:"encoding" help:"the file's encoding, such as windows-1251 or shift_jis; detected if left out"`
	Separator string            `key:"separator" help:"between a table's columns: comma, semicolon, tab, space or one character; detected if left out"`
	Decimal   string            `key:"decimal" help:"a table's decimal mark: point or comma; detected if left out"`
	DateOrder string            `key:"date_order" help:"how to read 01/02/2024: dmy, mdy or ymd; detected if left out"`
	Columns   map[string]string `key:"columns" unit:"columns" help:"the file's own names of columns, as {content = \"lbn\"}, or their positions from 1; 0 switches a column off"`
	Sheet     string            `key:"sheet" help:"the sheet of a workbook; the first if left out"`
}

// Check refuses values that mean nothing.
func (d Dialect) Check() error {
	if _, ok := lookUpEncoding(d.Encoding); !ok && d.Encoding != "" {
		return input.Errorf(`encoding %q is not one that can be read: save the file as UTF-8, or give an IANA name such as "utf-8", "windows-1252" or "shift_jis"`, d.Encoding)
	}
	if d.separator() == 0 && d.Separator != "" {
		return input.Errorf(`separator %q is not known: give "comma", "semicolon", "tab", "space" or one punctuation mark`, d.Separator)
	}
	if d.decimalMark() == 0 && d.Decimal != "" {
		return input.Errorf(`decimal %q is not known: give "point" or "comma"`, d.Decimal)
	}
	if d.dateOrders() == 0 {
		return input.Errorf(`date_order %q is not known: give "dmy", "mdy" or "ymd"`, d.DateOrder)
	}
	return nil
}

// Separators lists the separator that the key gives, or else the usual ones.
func (d Dialect) Separators(usual string) []byte {
	if s := d.separator(); s != 0 {
		return []byte{s}
	}
	return []byte(usual)
}

// separator is 0 if none is given.
func (d Dialect) separator() byte {
	switch s := strings.ToLower(d.Separator); s {
	case "comma":
		return ','
	case "semicolon":
		return ';'
	case "tab", `\t`:
		return '\t'
	case "::":
		return doubleColon
	case "space":
		return ' '
	default:
		if len(s) == 1 && strings.Contains(",;\t |:!#$%&*/=@\\^~", s) {
			return s[0]
		}
		return 0
	}
}

// decimalMark is 0 if none is given.
func (d Dialect) decimalMark() byte {
	switch strings.ToLower(d.Decimal) {
	case ".", "point", "dot":
		return '.'
	case ",", "comma":
		return ','
	}
	return 0
}

func (d Dialect) dateOrders() orders {
	switch strings.ToLower(d.DateOrder) {
	case "":
		return anyOrder
	case "dmy":
		return dayFirst
	case "mdy":
		return monthFirst
	case "ymd":
		return yearFirst
	}
	return 0
}
