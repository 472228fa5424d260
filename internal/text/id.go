package text

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// OtherSpellings lists what to try for an id that is not known as it stands: its
// accents as macOS or others spell them, and the id before a data frame made it a float.
func OtherSpellings(id []byte) [3][]byte {
	return [...][]byte{norm.NFC.Bytes(id), norm.NFD.Bytes(id), bytes.TrimSuffix(id, []byte(".0"))}
}

// LabelsTotal reports whether a field is what a spreadsheet calls its row of sums.
func LabelsTotal(field []byte) bool {
	label := strings.ToLower(strings.TrimSuffix(string(field), ":"))
	return label == "total" || label == "grand total" || label == "sum"
}

// MeansMissing reports whether a field is what R, pandas or a database writes for no value.
func MeansMissing(field []byte) bool {
	switch string(field) {
	case "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "None", `\N`:
		return true
	}
	return false
}

// IsNoValue reports whether a field MeansMissing or IsErrorValue.
func IsNoValue(field []byte) bool { return MeansMissing(field) || IsErrorValue(field) }

// IsMissing reports whether a field is empty or IsNoValue.
func IsMissing(field []byte) bool { return len(field) == 0 || IsNoValue(field) }

// IsErrorValue reports whether a field is what a spreadsheet writes for a formula
// that failed, in any language: #NAME?, #DIV/0!, #N/A, #¡REF!, #NV or Err:509.
func IsErrorValue(field []byte) bool {
	if len(field) < 3 || field[0] != '#' && field[0] != 'E' {
		return false
	}
	s := string(field)
	if code, ok := strings.CutPrefix(s, "Err:"); ok {
		return IsWhole(code)
	}
	return s[0] == '#' && s == strings.ToUpper(s) && s != strings.ToLower(s) && !strings.Contains(s, " ") &&
		(strings.HasSuffix(s, "?") || strings.HasSuffix(s, "!") || s == "#NV" || strings.Contains(s, "/") && utf8.RuneCountInString(s) == len("#N/A"))
}

// isRoundedID reports whether a spreadsheet has made 1.23457E+11 of a long number.
func isRoundedID(id []byte) bool {
	return len(id) > 6 && id[len(id)-3] == '+' && id[len(id)-4] == 'E' && isNumber(bytes.Replace(id, []byte(","), []byte("."), 1))
}

// ID is the field as the name of something. Each drops the row if it is empty, or a
// spreadsheet's error value.
func (t *Table) ID(col int) ([]byte, error) {
	id := t.Bytes(col)
	return id, t.CheckID(col, id)
}

// CheckID is ID for a field that the caller has already.
func (t *Table) CheckID(col int, id []byte) error {
	switch {
	case len(id) == 0:
		return t.emptyField(col)
	case isDigit(id[0]) && len(id) <= len("1.2E+9"): // as most are
	case IsErrorValue(id):
		return t.BadRow(fmt.Sprintf("their %s is a spreadsheet's error value, %s", t.wanted[col].Name, id),
			t.Errorf("%s %s is a spreadsheet's error value: get the file as it was before a spreadsheet saved it", t.wanted[col].Name, Quote(id)))
	case MeansMissing(id):
		t.Count("rows whose " + t.wanted[col].Name + " is a word for no value, such as NA, which is read as an id like any other")
	case isRoundedID(id):
		t.Count("ids such as 1.23457E+11, which a spreadsheet has rounded, so that different ones may be taken for one")
	}
	return nil
}
