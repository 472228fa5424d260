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
)

// Sites is a table of cells. Ranges and Capacities are nil unless mapped.
type Sites struct {
	IDs                   []string // nil if the table has no such column
	Points                []r2.Point
	Ranges, Capacities    []float64
	Degrees, InBytes      bool
	Warnings              []string
	Format, Columns, Swap string // as in Data
	Sheet                 string
	Dropped               int

	unitKnown bool // a capacity above 0 has set InBytes
}

const (
	colRange = afterPosition + iota
	colCapacity
	colID
)

// ReadSites loads a table of cells, or GeoJSON.
func ReadSites(path, units string, dialect text.Dialect) (*Sites, error) {
	if err := checkUnits(units); err != nil {
		return nil, err
	}
	file, err := text.Open(path, dialect)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	sites := &Sites{Format: "table"}
	if isJSON(file) {
		sites.Format = "GeoJSON"
		if file, err = geoJSONTable(file, dialect); err != nil {
			return nil, err
		}
	}
	return sites, sites.read(file, units)
}

func (s *Sites) read(file *text.File, units string) error {
	columns := positionColumns(text.Column{Name: "range", MappedOnly: true}, text.Column{Name: "capacity", MappedOnly: true},
		text.Column{Name: "id", Aliases: []string{"site_id", "cell_id", "station_id", "ap_id", "site", "cell", "station", "ap", "name"}, Informative: true})
	file.Guess(siteLayouts, columns...)
	t, err := newPositionTable(file, units, columns)
	if err != nil {
		return err
	}
	if s.Degrees = t.degrees; s.Format == "table" {
		s.Swap = t.swapAdvice()
	}
	isLog, seen := slices.ContainsFunc(t.Unused(), isLogHeading), map[r2.Point]bool{}
	err = t.Each(func() error {
		point, found, err := t.point()
		switch {
		case err != nil:
			return err
		case !found || t.degrees && point == r2.Point{}:
			t.Counts.Drop("sites dropped because their position is empty or 0/0", file.Name(), t.LineNumber())
		case t.isTotal(point):
			t.Drop(holdTotal)
		case seen[point]:
			t.Drop("they repeat a position, in a log of users or times whose distinct positions are the sites")
		default:
			if isLog {
				seen[point] = true
			}
			return s.add(t, point)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(s.Points) == 0 {
		return input.At(file.Name(), 0, "holds no site with a position: check the path")
	}
	s.Columns, s.Sheet, s.Dropped = t.Columns(), t.Sheet(), t.Counts.Dropped()
	s.Warnings = slices.Concat(t.Warnings(), t.Counts.Warnings(file.Name()), unmapped(file.Name(), t))
	return nil
}

// isLogHeading knows the columns that a log of users has, and a list of cells lacks.
func isLogHeading(heading string) bool {
	name := strings.NewReplacer("_", "", " ", "").Replace(strings.ToLower(heading))
	return slices.Contains([]string{"user", "userid", "time", "timestamp", "start", "starttime"}, name)
}

// unmapped points out a range or capacity that is left unread, as in our own
// cells.csv, and a time. In a table in degrees, range is mostly OpenCelliD's
// uncertainty, and gets no warning.
func unmapped(file string, t *positionTable) (warnings []string) {
	for _, heading := range t.Unused() {
		name := strings.ToLower(heading)
		if name == "time" || name == "timestamp" {
			warnings = append(warnings, fmt.Sprintf("%s: has a column %q, as a trace does, but each position is taken for a cell; a trace belongs in users.file", file, heading))
		}
		if !t.degrees && (name == "range" && !t.Has(colRange) || name == "capacity" && !t.Has(colCapacity)) {
			warnings = append(warnings, fmt.Sprintf("%s: column %q is not read, so cells.%s holds for all; to read it, set %s", file, heading, name, t.Advice(name, heading)))
		}
	}
	return warnings
}

func (s *Sites) add(t *positionTable, point r2.Point) error {
	if err := checkPoint(point, s.Degrees, s.Swap); err != nil {
		return t.Fault(impossiblePosition, t.Errorf("%w", err))
	}
	if len(s.Points) == limit.Cells {
		return t.Errorf("the table has more than the limit of %d cells: cut it to the area of interest", limit.Cells)
	}
	var metres float64
	var err error
	if t.Has(colRange) {
		if metres, err = t.Float(colRange); err == nil && (metres < 0 || metres > limit.Metres) {
			err = t.Errorf("range %g is not from 0 to %g m", metres, limit.Metres)
		}
	}
	if err == nil && t.Has(colCapacity) {
		err = s.addCapacity(t)
	}
	if err != nil {
		return err
	}
	if s.Points = append(s.Points, point); t.Has(colRange) {
		s.Ranges = append(s.Ranges, metres)
	}
	if t.Has(colID) {
		s.IDs = append(s.IDs, t.Text(colID))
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
	name := string(field[len(digits):])
	size, known := unit.Bytes.Parse("1" + name)
	if name == "" || text.IsNoValue(field) {
		return 0, false, err
	}
	digits = text.Trim(digits)
	if whole, fraction, found := bytes.Cut(digits, []byte(",")); found && len(fraction) != 3 { // no thousands, so a decimal comma
		digits = []byte(string(whole) + "." + string(fraction))
	}
	amount, ok := text.ParseFloat(digits)
	if !ok || !known {
		return 0, false, t.Errorf("capacity %s is neither a count of contents nor a size such as 500MB, 1.5GB or 2GiB, with a capital B for bytes", text.Quote(field))
	}
	return amount * size, true, nil
}
