package format

import (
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
	afterPosition
)

func positionColumns(others ...text.Column) []text.Column {
	return append([]text.Column{
		{Name: "lat", Aliases: []string{"latitude", "location_lat", "gps_lat", "lat_dd", "decimal_latitude"}},
		{Name: "lon", Aliases: []string{"longitude", "lng", "long", "location_long", "gps_lon", "lon_dd", "decimal_longitude"}},
		{Name: "x", Aliases: []string{"pos_x", "x_pos", "position_x", "x_coord", "vehicle_x", "easting"}},
		{Name: "y", Aliases: []string{"pos_y", "y_pos", "position_y", "y_coord", "vehicle_y", "northing"}},
	}, others...)
}

// hasPositionColumns reports whether the file starts as a table of fixes that
// also has the given columns.
func hasPositionColumns(file *text.File, also ...int) bool {
	for _, pair := range [...][2]int{{colLat, colLon}, {colX, colY}} {
		columns := traceColumns()
		for _, col := range append(pair[:], also...) {
			columns[col].Required = true
		}
		if text.HasHeader(file, columns...) {
			return true
		}
	}
	return false
}

// A positionTable is a table with a position in each row.
type positionTable struct {
	*text.Table
	x, y    int // columns
	degrees bool

	rows int      // those that isTotal has seen,
	sum  r2.Point // and their sum
}

func newPositionTable(file *text.File, dialect text.Dialect, columns []text.Column) (*positionTable, error) {
	t, err := text.NewTable(file, columns...)
	if err != nil {
		return nil, err
	}
	if positions := withPositions(t, dialect); positions != nil {
		return positions, nil
	}
	return nil, input.At(file.Name(), file.LineNumber(), "the header has neither the columns lat and lon nor x and y: "+
		`rename them, or map them with columns = { lat = "NAME", lon = "NAME" } or { x = "NAME", y = "NAME" }`)
}

// withPositions prefers latitude and longitude, unless the user has mapped x or
// y. It is nil if the table has neither pair.
func withPositions(t *text.Table, dialect text.Dialect) *positionTable {
	hasXY := t.Has(colX) && t.Has(colY)
	switch mappedXY := dialect.Columns["x"] != "" || dialect.Columns["y"] != ""; {
	case t.Has(colLat) && t.Has(colLon) && !(hasXY && mappedXY):
		return &positionTable{Table: t, x: colLon, y: colLat, degrees: true}
	case hasXY:
		return &positionTable{Table: t, x: colX, y: colY, degrees: t.Unit(colX) == unit.Degrees && t.Unit(colY) == unit.Degrees}
	}
	return nil
}

// point reads the row's position; found is false if both its fields are empty.
func (t *positionTable) point() (p r2.Point, found bool, err error) {
	if p.X, err = t.Float(t.x); err == nil {
		p.Y, err = t.Float(t.y)
	} else if len(t.Bytes(t.x)) == 0 && len(t.Bytes(t.y)) == 0 {
		return p, false, nil
	}
	return p, true, err
}

const totalsSkipped = "rows skipped because they hold the total of the rows above"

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
