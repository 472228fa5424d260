package mobility

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// A contactTable is a recorded list of contacts. It has no positions.
type contactTable struct {
	cells int
	ends  [][]float64 // for each contact, the latest end up to it
	users [][]Contact // by start; of equals the lowest cell last, so the nearest is last
}

// NewContactTable is the contact source of a log, such as a Wi-Fi network's. users
// lists each user's contacts in any order, and is not kept. A user is present during
// its contacts; one with NoCell says no more than that. Contacts with one cell that
// touch or overlap are one. Of the cells in range, the one entered last is the
// nearest, and of equals the lowest.
func NewContactTable(cells int, users [][]Contact) ContactSource {
	table := &contactTable{cells: cells, users: make([][]Contact, len(users)), ends: make([][]float64, len(users))}
	for i, contacts := range users {
		table.users[i] = mergeByCell(slices.DeleteFunc(slices.Clone(contacts), func(c Contact) bool { return !(c.Start < c.End) }), 0)
		slices.SortFunc(table.users[i], func(a, b Contact) int { return cmp.Or(byStart(a, b), int(b.Cell-a.Cell)) })
		end := math.Inf(-1)
		for _, c := range table.users[i] {
			end = max(end, c.End)
			table.ends[i] = append(table.ends[i], end)
		}
	}
	return table
}

func (t *contactTable) Cells() int { return t.cells }

func (t *contactTable) Follow(user int, query Query) Track {
	contacts := t.users[user][sort.SearchFloat64s(t.ends[user], query.From):]
	contacts = contacts[:sort.Search(len(contacts), func(i int) bool { return contacts[i].Start >= query.To })]
	return &tableTrack{query: query, now: query.From, coming: contacts, contacts: newContactState()}
}

// A tableTrack goes through the stretches in which nothing changes.
type tableTrack struct {
	query        Query
	now          float64
	open, coming []Contact
	inRange      []Contact
	contacts     contactState
	sorter       eventSorter
}

func (t *tableTrack) Next(batch *Batch) error {
	batch.clear()
	for len(t.sorter.events) <= max(0, t.query.Ahead) {
		s, ok := t.nextStretch()
		if !ok {
			batch.Events = t.contacts.vanish(t.sorter.sortInto(batch.Events))
			return nil
		}
		t.contacts.add(&t.sorter, &s)
	}
	batch.Events = t.sorter.sortInto(batch.Events)
	return nil
}

func (t *tableTrack) nextStretch() (stretch, bool) {
	for {
		for ; len(t.coming) > 0 && t.coming[0].Start <= t.now; t.coming = t.coming[1:] {
			t.open = append(t.open, t.coming[0])
		}
		t.open = slices.DeleteFunc(t.open, func(c Contact) bool { return c.End <= t.now })
		if len(t.open) > 0 || len(t.coming) == 0 {
			break
		}
		t.now = t.coming[0].Start
	}
	s := stretch{start: t.now, end: t.query.To, jump: true}
	if len(t.open) == 0 || s.start >= s.end {
		return s, false
	}
	if len(t.coming) > 0 {
		s.end = t.coming[0].Start
	}
	for _, c := range t.open {
		s.end = min(s.end, c.End)
	}
	t.now, t.inRange = s.end, t.inRange[:0]
	for _, c := range t.open {
		if c.Cell != NoCell {
			t.inRange = append(t.inRange, Contact{Start: s.start, End: s.end, Cell: c.Cell})
		}
	}
	s.inRange = t.inRange
	if t.query.Handovers {
		s.nearest = t.inRange[max(0, len(t.inRange)-1):]
	}
	return s, true
}
