package trace

import (
	"math"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace/internal/format"
)

// Contacts gives a table of contacts: the ids of its cells, and the rows of each
// user of IDs in order of their start, on the file's clock. Rows may overlap. A
// Cell of -1 means present and out of range. Both are nil for a trace of
// positions, and neither may be changed.
func (t *Trace) Contacts() (cells []string, users [][]mobility.Contact) {
	if t.Format != "contacts" {
		return nil, nil
	}
	return t.contacts.Cells, t.contacts.OfUser
}

// ContactSites gives the cells of a table of contacts as sites, or the distinct
// positions of a table of stays. It is nil unless each has a position.
func (t *Trace) ContactSites() *Sites {
	if t.contacts == nil || t.contacts.Points == nil {
		return nil
	}
	return &Sites{Place: t.Place, Count: len(t.contacts.Points), IDs: t.contacts.Cells, points: t.contacts.Points}
}

// describeContacts sets the clock of a table of contacts or stays, and words what it holds.
func (t *Trace) describeContacts(data *format.Data) string {
	t.contacts = data.Contacts
	t.Fixes, t.First, t.Last = 0, math.Inf(1), math.Inf(-1)
	for _, contacts := range t.contacts.OfUser {
		t.Fixes += len(contacts)
		for _, contact := range contacts {
			t.First, t.Last = min(t.First, contact.Start), max(t.Last, contact.End)
		}
	}
	return text.Kept(t.Fixes, data.Dropped.Dropped(), "row") + "; " + text.Count(len(t.contacts.Cells), "cell")
}
