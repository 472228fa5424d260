package format

import (
	"bytes"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/text"
)

// isEmptyOrComment takes a trimmed line. A spreadsheet saves an empty row as
// separators alone.
func isEmptyOrComment(line []byte) bool {
	return len(line) == 0 || line[0] == '#' || (line[0] == ',' || line[0] == ';') && len(bytes.Trim(line, ",; \t")) == 0
}

// eachLine calls do with each trimmed line that is neither empty nor a comment.
func (r *reader) eachLine(do func(line []byte) error) error {
	for line, ok := r.file.Line(); ok; line, ok = r.file.Line() {
		if line = text.Trim(line); isEmptyOrComment(line) {
			continue
		}
		if err := do(line); err != nil {
			return err
		}
	}
	return r.file.Err()
}

// cutWord takes the first word off a line.
func cutWord(line []byte) (word, rest []byte) {
	start := 0
	for start < len(line) && line[start] <= ' ' {
		start++
	}
	end := start
	for end < len(line) && line[end] > ' ' {
		end++
	}
	return line[start:end], line[end:]
}

// mostFields is more than any fixed grammar has, so a line of junk takes no memory.
const mostFields = 16

// splitWords splits at blanks, into buf's memory, and drops quotes round a word.
func splitWords(line []byte, buf [][]byte) [][]byte {
	buf = buf[:0]
	for word, rest := cutWord(line); len(word) > 0 && len(buf) < mostFields; word, rest = cutWord(rest) {
		if word[0] == '"' {
			word = bytes.Trim(word, `"`)
		}
		buf = append(buf, word)
	}
	return buf
}

// splitRow splits at commas, or at the semicolons or tabs that a spreadsheet
// put in their place, into buf's memory.
func splitRow(line []byte, buf [][]byte) [][]byte {
	separator := []byte(",")
	if i := bytes.IndexAny(line, ";\t"); i >= 0 {
		separator = line[i : i+1]
	}
	buf = buf[:0]
	for field := range bytes.SplitSeq(bytes.TrimRight(line, ",;"), separator) {
		if buf = append(buf, bytes.Trim(text.Trim(field), `"`)); len(buf) == mostFields {
			break
		}
	}
	return buf
}

// number reads a field of the current line. It takes a decimal comma where that
// cannot set off thousands.
func (r *reader) number(name string, field []byte) (float64, error) {
	if value, ok := text.ParseFloat(field); ok {
		return value, nil
	}
	whole, fraction, _ := bytes.Cut(field, []byte(","))
	value, ok := text.ParseFloat([]byte(string(whole) + "." + string(fraction)))
	switch mark := strings.ToLower(r.dialect.Decimal); {
	case !ok, mark != "" && mark != "comma" && mark != ",":
		return 0, r.file.Errorf("%s %s is not a number", name, text.Quote(field))
	case mark == "" && len(fraction) == 3 && !r.Degrees:
		return 0, r.file.Errorf(`%s %s may have a decimal comma or thousands: set decimal = "comma", or remove the commas`, name, text.Quote(field))
	}
	return value, nil
}

// point reads two fields as x and y, or as longitude and latitude.
func (r *reader) point(x, y []byte) (p r2.Point, err error) {
	nameX, nameY := "x", "y"
	if r.Degrees {
		nameX, nameY = "longitude", "latitude"
	}
	if p.X, err = r.number(nameX, x); err == nil {
		p.Y, err = r.number(nameY, y)
	}
	return p, err
}

// addFields stores the fix of the current line.
func (r *reader) addFields(id []byte, seconds float64, x, y []byte) error {
	point, err := r.point(x, y)
	if err == nil {
		_, err = r.add(r.file.LineNumber(), id, seconds, point)
	} else if text.IsNoValue(x) || text.IsNoValue(y) {
		r.drop(text.DroppedBecause+noPosition, r.file.LineNumber())
		return nil
	}
	return r.forgiveEmpty("position", err, x, y)
}

// forgiveEmpty takes err for a fault of the line alone if one of the fields has no value.
func (r *reader) forgiveEmpty(name string, err error, fields ...[]byte) error {
	if err == nil || !slices.ContainsFunc(fields, text.IsMissing) {
		return err
	}
	return r.fault("their "+name+" is empty", r.file.LineNumber(), err)
}

// addTimed is addFields with a time in seconds still to be read.
func (r *reader) addTimed(id, time, x, y []byte) error {
	seconds, err := r.number("time", time)
	if err != nil {
		return r.forgiveEmpty("time", err, time)
	}
	return r.addFields(id, seconds, x, y)
}

// addDated is addFields with a date still to be read.
func (r *reader) addDated(id, date, x, y []byte) error {
	seconds, err := text.ParseDate(date)
	if err != nil {
		return r.forgiveEmpty("time", r.file.Errorf("time %w", err), date)
	}
	r.Dated = true
	return r.addFields(id, seconds, x, y)
}

func (r *reader) malformed(line []byte, grammar string) error {
	return r.file.Errorf("a line of the format %s is `%s`, but this is %s: correct or remove it, or set format", r.Format, grammar, text.Quote(line))
}
