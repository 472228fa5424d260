package format

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/mobility/trace/internal/tally"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// Sites is a table of cells. Ranges and Capacities are nil unless mapped.
type Sites struct {
	IDs                []string // nil if the table has no such column
	Points             []r2.Point
	Ranges, Capacities []float64
	Degrees, InBytes   bool
	Warnings           []string

	unitKnown bool // a capacity above 0 has set InBytes
}

const (
	colRange = afterPosition + iota
	colCapacity
	colID
)

// ReadSites loads a table of cells.
func ReadSites(path string, dialect text.Dialect) (*Sites, error) {
	file, err := text.Open(path, dialect)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readSites(file, dialect)
}

func readSites(file *text.File, dialect text.Dialect) (*Sites, error) {
	t, err := newPositionTable(file, dialect, positionColumns(
		text.Column{Name: "range", MappedOnly: true}, text.Column{Name: "capacity", MappedOnly: true},
		text.Column{Name: "id", Aliases: []string{"site_id", "cell_id", "station_id", "ap_id", "site", "cell", "station", "ap", "name"}, Informative: true}))
	if err != nil {
		return nil, err
	}
	sites := &Sites{Degrees: t.degrees}
	var dropped tally.Tally
	for t.Next() {
		point, found, err := t.point()
		switch {
		case err != nil:
		case !found || t.degrees && point == r2.Point{}:
			dropped.At("sites dropped because their position is empty or 0/0", file.Name(), t.LineNumber())
		case t.isTotal(point):
			dropped.At(totalsSkipped, file.Name(), t.LineNumber())
		default:
			err = sites.add(t, point)
		}
		if err != nil {
			return nil, err
		}
	}
	if t.Err() != nil {
		return nil, t.Err()
	}
	if len(sites.Points) == 0 {
		return nil, input.At(file.Name(), 0, "holds no site with a position: check the path")
	}
	sites.Warnings = slices.Concat(t.Warnings(), dropped.Warnings(file.Name()), unmapped(file.Name(), t))
	return sites, nil
}

// unmapped points out a range or capacity that is left unread, as in our own
// cells.csv, and a time. In a table in degrees, range is mostly
// OpenCelliD's uncertainty, and gets no warning.
func unmapped(file string, t *positionTable) (warnings []string) {
	for _, heading := range t.Unused() {
		name := strings.ToLower(heading)
		if name == "time" || name == "timestamp" {
			warnings = append(warnings, fmt.Sprintf("%s: has a column %q, as a trace does, but each row is taken for a cell; a trace belongs in users.file", file, heading))
		}
		if !t.degrees && (name == "range" && !t.Has(colRange) || name == "capacity" && !t.Has(colCapacity)) {
			warnings = append(warnings, fmt.Sprintf("%s: column %q is not read, so cells.%s holds for all; to read it, set columns = {%[3]s = %[2]q}", file, heading, name))
		}
	}
	return warnings
}

func (s *Sites) add(t *positionTable, point r2.Point) error {
	if err := track.CheckPoint(point, s.Degrees); err != nil {
		return t.Errorf("%w", err)
	}
	if len(s.Points) == limit.Cells {
		return t.Errorf("the table has more than the limit of %d cells: cut it to the area of interest", limit.Cells)
	}
	s.Points = append(s.Points, point)
	if t.Has(colID) {
		s.IDs = append(s.IDs, t.Text(colID))
	}
	if t.Has(colRange) {
		metres, err := t.Float(colRange)
		if err != nil {
			return err
		}
		if metres < 0 || metres > limit.Metres {
			return t.Errorf("range %g is not from 0 to %g m", metres, limit.Metres)
		}
		s.Ranges = append(s.Ranges, metres)
	}
	if t.Has(colCapacity) {
		return s.addCapacity(t)
	}
	return nil
}

func (s *Sites) addCapacity(t *positionTable) error {
	amount, inBytes, err := capacity(t)
	switch {
	case err != nil:
		return err
	case amount < 0 || math.IsInf(amount, 0) || !inBytes && amount != math.Trunc(amount):
		return t.Errorf("capacity %s is neither a count of contents nor a size such as 2GB", text.Quote(t.Bytes(colCapacity)))
	case amount > 0 && s.unitKnown && inBytes != s.InBytes:
		return t.Errorf("capacity %s mixes counts of contents and sizes in one column: use one of them throughout", text.Quote(t.Bytes(colCapacity)))
	case amount > 0:
		s.InBytes, s.unitKnown = inBytes, true
	}
	s.Capacities = append(s.Capacities, amount)
	return nil
}

// capacity reads a count, or a size whose unit is in the field or the heading.
func capacity(t *positionTable) (amount float64, inBytes bool, err error) {
	if amount, err = t.Float(colCapacity); err == nil {
		return amount, t.Unit(colCapacity) == unit.Bytes, nil
	}
	field := t.Bytes(colCapacity)
	digits := bytes.TrimRightFunc(field, unicode.IsLetter)
	unit, known := byteUnit(string(bytes.ToLower(field[len(digits):])))
	if len(digits) == len(field) {
		return 0, false, err
	}
	digits = text.Trim(digits)
	if whole, fraction, found := bytes.Cut(digits, []byte(",")); found && len(fraction) != 3 { // no thousands, so a decimal comma
		digits = []byte(string(whole) + "." + string(fraction))
	}
	amount, ok := text.ParseFloat(digits)
	if !ok || !known {
		return 0, false, t.Errorf("capacity %s is neither a count of contents nor a size such as 500MB, 1.5GB or 2GiB", text.Quote(field))
	}
	return amount * unit, true, nil
}

func byteUnit(name string) (float64, bool) {
	decimal, binary := 1.0, 1.0
	for _, prefix := range []string{"", "k", "m", "g", "t", "p"} {
		switch name {
		case prefix + "b":
			return decimal, true
		case prefix + "ib":
			return binary, prefix != ""
		}
		decimal, binary = decimal*1000, binary*1024
	}
	return 0, false
}
