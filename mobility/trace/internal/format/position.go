package format

import (
	"bytes"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/internal/unit"
)

// The columns of a position come first in every table.
const (
	colLat = iota
	colLon
	colX
	colY
	colLonLat // both in one field
	colLatLon
	afterPosition
)

func positionColumns(others ...text.Column) []text.Column {
	return append([]text.Column{
		{Name: "lat", Aliases: []string{"latitude", "location_lat", "gps_lat", "lat_dd", "decimal_latitude"}},
		{Name: "lon", Aliases: []string{"longitude", "lng", "long", "location_long", "gps_lon", "lon_dd", "decimal_longitude"}},
		{Name: "x", Typical: true, Aliases: []string{"pos_x", "x_pos", "position_x", "x_coord", "vehicle_x", "person_x", "easting"}},
		{Name: "y", Typical: true, SameUnitAs: "x", Aliases: []string{"pos_y", "y_pos", "position_y", "y_coord", "vehicle_y", "person_y", "northing"}},
		{Name: "lon_lat", Informative: true, Aliases: []string{"geometry", "geom", "the_geom", "wkt", "lng_lat", "longitude_latitude"}},
		{Name: "lat_lon", Informative: true, Aliases: []string{"lat_lng", "lat_long", "latitude_longitude", "location"}},
	}, others...)
}

// hasPosition takes the Headings of a table.
func hasPosition(headings []string) bool {
	has := func(col int) bool { return headings != nil && headings[col] != "" }
	return has(colLat) && has(colLon) || has(colX) && has(colY) || has(colLonLat) || has(colLatLon)
}

// A positionTable is a table with a position in each row.
type positionTable struct {
	*text.Table
	x, y    int // columns; the same if one field holds both
	degrees bool

	rows int      // those that isTotal has seen,
	sum  r2.Point // and their sum
}

func newPositionTable(file *text.File, units string, columns []text.Column) (*positionTable, error) {
	t, err := text.NewTable(file, columns...)
	if err != nil {
		return nil, err
	}
	if positions := withPositions(t, units); positions != nil {
		return positions, nil
	}
	return nil, lacksPosition(file, t)
}

func lacksPosition(file *text.File, t *text.Table) error {
	return input.At(file.Name(), file.LineNumber(), "the header has neither the columns lat and lon nor x and y: rename two of %s, or map them with %s or %s",
		text.Some(t.Unused()), t.Advice("lat", "NAME", "lon", "NAME"), t.Advice("x", "NAME", "y", "NAME"))
}

// withPositions prefers the columns that the user has mapped, then those that
// suit the key units, then latitude and longitude. It is nil if there are none.
func withPositions(t *text.Table, units string) *positionTable {
	pairs := [][2]int{{colLon, colLat}, {colX, colY}, {colLonLat, colLonLat}, {colLatLon, colLatLon}}
	if units == metres {
		pairs[0], pairs[1] = pairs[1], pairs[0]
	}
	pairs = slices.DeleteFunc(pairs, func(p [2]int) bool { return !t.Has(p[0]) || !t.Has(p[1]) })
	if len(pairs) == 0 {
		return nil
	}
	pair := pairs[max(0, slices.IndexFunc(pairs, func(p [2]int) bool { return t.Mapped(p[0]) || t.Mapped(p[1]) }))]
	shown := pair[0] != colX || t.Unit(colX) == unit.Degrees && t.Unit(colY) == unit.Degrees
	return &positionTable{Table: t, x: pair[0], y: pair[1], degrees: inDegrees(units, shown)}
}

// The values of the key units.
const (
	degrees = "degrees"
	metres  = "metres"
)

// inDegrees lets the key units overrule what a file shows.
func inDegrees(units string, shown bool) bool { return units == degrees || units == "" && shown }

func checkUnits(units string) error {
	if units != "" && units != degrees && units != metres {
		return input.Errorf(`units %q is not known: give "degrees" or "metres"`, units)
	}
	return nil
}

// point reads the row's position; found is false if it has none.
func (t *positionTable) point() (p r2.Point, found bool, err error) {
	if t.x == t.y {
		return t.pointInOneField()
	}
	return t.pointIn(t.x, t.y)
}

func (t *positionTable) pointIn(x, y int) (p r2.Point, found bool, err error) {
	if p.X, err = t.Float(x); err == nil {
		p.Y, err = t.Float(y)
	}
	if err != nil && (len(t.Bytes(x))+len(t.Bytes(y)) == 0 || text.IsNoValue(t.Bytes(x)) || text.IsNoValue(t.Bytes(y))) {
		return p, false, nil
	}
	return p, true, err
}

// pointInOneField reads POINT(11.5 48.1), 48.1/11.5 or (48.1, 11.5). A POINT has
// the longitude first, as WKT has, unless the user maps the column as lat_lon.
func (t *positionTable) pointInOneField() (p r2.Point, found bool, err error) {
	field := t.Bytes(t.x)
	if len(field) == 0 || text.IsNoValue(field) || bytes.HasSuffix(field, []byte("EMPTY")) {
		return p, false, nil
	}
	kind, numbers, isWKT := bytes.Cut(field, []byte("("))
	if isWKT = isWKT && bytes.Contains(bytes.ToUpper(kind), []byte("POINT")); !isWKT {
		numbers = field
	}
	words := bytes.FieldsFunc(numbers, func(c rune) bool { return bytes.ContainsRune([]byte(" ,;/()[]"), c) })
	if len(words) == 2 || isWKT && len(words) == 3 {
		first, okFirst := text.ParseFloat(words[0])
		second, okSecond := text.ParseFloat(words[1])
		if t.x == colLatLon && (!isWKT || t.Mapped(colLatLon)) {
			first, second = second, first
		}
		if okFirst && okSecond {
			return r2.Point{X: first, Y: second}, true, nil
		}
	}
	return p, true, t.Errorf("%s in column %q is no position such as POINT(11.5 48.1) or 48.1/11.5: map the columns that hold one with %s, or for the name of a cell, %s",
		text.Quote(field), t.Heading(t.x), t.Advice("lat", "NAME", "lon", "NAME"), t.Advice("cell", t.Heading(t.x)))
}

// swapAdvice is the key that reads latitude and longitude the other way round.
func (t *positionTable) swapAdvice() string {
	first, second := text.Position(t.Place(t.x)+1), text.Position(t.Place(t.y)+1)
	switch t.x {
	case colLon:
		return t.Advice("lat", first, "lon", second)
	case colX:
		return t.Advice("y", first, "x", second)
	case colLonLat:
		return t.Advice("lat_lon", first, "lon_lat", text.Position(0))
	}
	return t.Advice("lon_lat", first, "lat_lon", text.Position(0))
}

const (
	noPosition         = "their position is empty"
	impossiblePosition = "their position is impossible"
	holdTotal          = "they hold the total of the rows above"
)

// isTotal recognises the last row of a spreadsheet by its sums and its label. It
// is for tables in which a row by itself makes a cell or a user.
func (t *positionTable) isTotal(p r2.Point) bool {
	if t.rows >= 2 && p.Sub(t.sum).Norm() <= 1e-6*t.sum.Norm() {
		for place := range t.Width() {
			if text.LabelsTotal(t.Field(place)) {
				return true
			}
		}
	}
	t.rows, t.sum = t.rows+1, t.sum.Add(p)
	return false
}
