package format

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/xmlscan"
)

// A format is told from this much of a file's start.
const (
	headBytes = 32 << 10
	headLines = 20
)

// isTable reports whether a format has columns that the key columns can map.
func isTable(format string) bool { return format == "csv" || format == "contacts" || format == "stays" }

// detect names a file's format without using up any of it; "" if it has none.
func (r *reader) detect(file *text.File) string {
	head := file.Peek(headBytes)
	if bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) {
		return map[string]string{"gpx": "gpx", "fcd-export": "sumo"}[rootElement(head)]
	}
	lines, mapped := firstLines(head), len(r.dialect.Columns) > 0
	if len(lines) == 0 {
		return ""
	}
	byMark, byCount := detectByMark(file.Name(), head, lines), detectByCount(head, lines)
	switch {
	case byMark == "ns2", byMark != "" && !mapped:
		return byMark
	case byCount == "cabspotting" && !mapped && isUnixCabLine(lines[0]) && bytes.HasPrefix(head, lines[0]):
		return byCount // without the search for a header, which would double the time for a folder
	}
	if byCount == "bonnmotion" && !mapped && bytes.IndexByte(head, '\n') < 0 && len(head) == headBytes {
		return byCount // no table has so long a row
	}
	headings := text.Headings(file, traceColumns()...)
	if format := r.contactFormat(file, headings); format != "" {
		return format
	}
	if hasPosition(headings) || headings != nil && headings[colPolyline] != "" || file.Guess(traceLayouts, traceColumns()...) {
		return "csv"
	}
	if mapped {
		return ""
	}
	return byCount
}

func rootElement(head []byte) string {
	scanner := xmlscan.New("", bytes.NewReader(head))
	for {
		if event, name := scanner.Next(); event != xmlscan.Comment {
			return name
		}
	}
}

// detectByMark knows the formats that have words, a header or an ending of their own.
func detectByMark(name string, head []byte, lines [][]byte) string {
	switch {
	case isActivityLine(lines[0]):
		return activityFormat
	case slices.ContainsFunc(lines, isNS2Command):
		return "ns2"
	case bytes.HasPrefix(bytes.ToLower(lines[0]), []byte("geolife trajectory")):
		return "geolife"
	case isONE(lines) && !is3D(head):
		return "one"
	case allNumbers(lines[0]) > 0 && (is3D(head) || ending(name) == ".movements"):
		return "bonnmotion"
	}
	return ""
}

// detectByCount goes by the fields of most of the first lines, so that one
// malformed line makes an error with its number.
func detectByCount(head []byte, lines [][]byte) string {
	most := func(fits func(line []byte) bool) bool {
		count := 0
		for _, line := range lines {
			if fits(line) {
				count++
			}
		}
		return 2*count >= len(lines)
	}
	switch {
	case hasColumnNames(lines):
		return ""
	case most(isTDriveLine):
		return "tdrive"
	case most(isCabLine):
		return "cabspotting"
	case most(func(line []byte) bool { return allNumbers(line) == 3 }) && !allStartAlike(lines):
		return "txy"
	case most(func(line []byte) bool { n := allNumbers(line); return n > 0 && n%3 == 0 }),
		len(head) == headBytes && len(lines) == 1 && allNumbers(lines[0]) > 8:
		return "bonnmotion"
	}
	return ""
}

// firstLines leaves out empty lines and comments, and a line or word that the
// head cuts short.
func firstLines(head []byte) [][]byte {
	if len(head) == headBytes {
		head = head[:max(0, bytes.LastIndexAny(head, " \t\n"))]
	}
	var lines [][]byte
	cut := len(head) > headBytes/2
	for line := range bytes.Lines(head) {
		if len(lines) == headLines || cut && len(lines) > 0 && !bytes.HasSuffix(line, []byte("\n")) {
			break
		}
		if line = text.Trim(line); !isEmptyOrComment(line) {
			lines = append(lines, line)
		}
	}
	return lines
}

// allNumbers counts a line's words if all are numbers; else it is 0.
func allNumbers(line []byte) int {
	count := 0
	for word := range bytes.FieldsSeq(line) {
		if !looksNumeric(word) {
			return 0
		}
		count++
	}
	return count
}

func looksNumeric(word []byte) bool {
	_, ok := text.ParseFloat(bytes.Replace(bytes.Trim(word, `"`), []byte(","), []byte("."), 1))
	return ok
}

// hasColumnNames finds a header, which may put the columns in any order.
func hasColumnNames(lines [][]byte) bool {
	isBreak := func(c rune) bool { return c > 'z' || c < 'a' }
	return slices.ContainsFunc(lines, func(line []byte) bool {
		words := strings.FieldsFunc(strings.ToLower(string(line[:min(len(line), 1<<10)])), isBreak)
		return !isTDriveLine(line) && slices.ContainsFunc(words, func(w string) bool { return w == "y" || strings.HasPrefix(w, "lat") })
	})
}

// allStartAlike tells BonnMotion's nodes that never move, each "0.0 x y", from a walk.
func allStartAlike(lines [][]byte) bool {
	return len(lines) > 1 && !slices.ContainsFunc(lines, func(line []byte) bool {
		return !bytes.Equal(bytes.Fields(line)[0], bytes.Fields(lines[0])[0])
	})
}

func isNS2Command(line []byte) bool {
	return bytes.HasPrefix(line, []byte("$node_(")) || bytes.HasPrefix(line, []byte("$ns_")) || bytes.HasPrefix(line, []byte("$god_"))
}

func isONE(lines [][]byte) bool {
	if n := allNumbers(lines[0]); n != 6 && n != 8 || len(lines) < 2 {
		return false
	}
	n := len(bytes.Fields(lines[1]))
	return n == 4 || n == 5
}

func isCabLine(line []byte) bool {
	if allNumbers(line) != 4 {
		return false
	}
	occupied := string(splitWords(line, nil)[2])
	return occupied == "0" || occupied == "1"
}

// isUnixCabLine is a line of the format cabspotting that fits no other.
func isUnixCabLine(line []byte) bool {
	return isCabLine(line) && text.IsUnixTime(text.Number(string(splitWords(line, nil)[3])))
}

func isTDriveLine(line []byte) bool {
	fields := splitRow(line, nil)
	return len(fields) == 4 && bytes.Contains(fields[1], []byte(":")) && looksNumeric(fields[2]) && looksNumeric(fields[3])
}

// explainUnknownFormat explains a lone file of no known format.
func (r *reader) explainUnknownFormat() error {
	head := bytes.Clone(r.file.Peek(headBytes))
	lines := firstLines(head)
	switch {
	case r.Format == activityFormat:
		return input.At(r.file.Name(), 0, "says only when ns-2 nodes are present: give it with their movement, as a folder or a glob")
	case isJSON(r.file):
		return input.At(r.file.Name(), 0, "is JSON, which is read only as GeoJSON sites in cells.file: give the movement as a table with the header user,time,lat,lon")
	case len(lines) == 0:
		r.file.Line() // brings out any error that left nothing to see
		return cmp.Or(r.file.Err(), input.At(r.file.Name(), 0, "holds no positions: check the path"))
	case lines[0][0] == '<' && rootElement(head) == "osm":
		return input.At(r.file.Name(), 0, `is a street map, not a trace: set model = "streets"`)
	case lines[0][0] == '<':
		return input.At(r.file.Name(), 0, "is XML of the kind %.40q, which is no trace: give GPX, or what SUMO writes with --fcd-output", rootElement(head))
	case len(r.dialect.Columns) > 0 || isTableName(r.file.Name()) || bytes.ContainsAny(lines[0], ",;") || hasColumnNames(lines):
		r.Format = "csv"
		return r.csv() // which says what the header lacks
	}
	return input.At(r.file.Name(), 0, "is in no known format, starting with %s: if it is a table, give the columns' positions, as in "+
		"columns = {time = 1, user = 2, x = 3, y = 4}, or a header user,time,lat,lon or user,cell,start,end; else set format to one of %s",
		text.Quote(lines[0]), formatNames)
}
