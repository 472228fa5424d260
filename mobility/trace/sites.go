package trace

import (
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/format"
)

// Sites are the cells of a table, in its order.
type Sites struct {
	Place
	Count int
	// IDs has the file's own name for each site, or is nil if it has no column id.
	IDs []string
	// Ranges, in metres, and Capacities have one entry a site, or are nil if no
	// column is mapped to them. Capacities count contents, or bytes if InBytes.
	Ranges, Capacities []float64
	InBytes            bool

	Summary  string   // what was read, on one line
	Warnings []string // what was skipped or dropped

	points []r2.Point
}

// Read loads the table.
func (f SiteFile) Read() (*Sites, error) {
	if err := needFile(f.File, "a table of sites"); err != nil {
		return nil, err
	}
	table, err := format.ReadSites(f.File, f.Units, f.Dialect)
	if err != nil {
		return nil, err
	}
	count, at := len(table.Points), func(i int) r2.Point { return table.Points[i] }
	place := newPlace(f.File, table.Degrees, count, at)
	place.swap, place.guessed = table.Swap, f.Units == ""
	return &Sites{
		Place: place, Count: count, IDs: table.IDs,
		Ranges: table.Ranges, Capacities: table.Capacities, InBytes: table.InBytes,
		Summary:  text.Summary(f.File, "sites, "+text.Format(table.Format, table.Sheet, 1), table.Columns, text.Kept(count, table.Dropped, "site"), place.extent()),
		Warnings: append(table.Warnings, place.sanityWarnings(count, at)...),
		points:   table.Points,
	}, nil
}

// Coordinates gives the sites as the file has them, in a new slice: with
// Degrees, X is the longitude and Y the latitude.
func (s *Sites) Coordinates() []r2.Point { return slices.Clone(s.points) }

// Bounds is the rectangle round the Positions, but for strays.
func (s *Sites) Bounds(p Projection) r2.Rect {
	points := s.Positions(p)
	return boundsOf(len(points), func(i int) r2.Point { return points[i] }, func(int) bool { return true })
}

// Positions gives the sites in metres, in a new slice.
func (s *Sites) Positions(p Projection) []r2.Point {
	if !s.Degrees {
		return s.Coordinates()
	}
	return p.projectAll(s.Count, func(i int) r2.Point { return s.points[i] })
}
