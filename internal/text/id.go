package text

import (
	"bytes"
	"strings"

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
	case "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", `\N`:
		return true
	}
	return false
}
