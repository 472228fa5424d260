package trace

import (
	"fmt"
	"math"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace/internal/format"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// Contacts gives a table of contacts: the ids of its cells, and the rows of each
// user of IDs in order of their start, on the file's clock. Rows may overlap. A
// Cell of -1 means present and out of range. Both are nil for a trace of
// positions, and neither may be changed.
func (t *Trace) Contacts() (cells []string, users [][]mobility.Contact) {
	if t.contacts == nil {
		return nil, nil
	}
	return t.contacts.Cells, t.contacts.OfUser
}

// ContactSites gives the cells of a table of contacts as sites. It is nil unless
// the table has a position for each of them.
func (t *Trace) ContactSites() *Sites {
	if t.contacts == nil || t.contacts.Points == nil {
		return nil
	}
	return &Sites{Place: t.Place, Count: len(t.contacts.Points), IDs: t.contacts.Cells, points: t.contacts.Points}
}

func (f File) newContactTrace(data *format.Data) *Trace {
	c := data.Contacts
	t := &Trace{
		Place:  newPlace(f.File, data.Degrees && c.Points != nil, len(c.Points), func(i int) r2.Point { return c.Points[i] }),
		Format: data.Format, IDs: c.Users, First: math.Inf(1), Last: math.Inf(-1),
		Warnings: data.Warnings(f.File), contacts: c, tracks: track.WithoutFixes(c.Users),
	}
	for _, contacts := range c.OfUser {
		t.Fixes += len(contacts)
		for _, contact := range contacts {
			t.First, t.Last = min(t.First, contact.Start), max(t.Last, contact.End)
		}
	}
	if f.limitsLegs() {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s: max_gap and max_speed have no effect on a table of contacts", f.File))
	}
	return t
}
