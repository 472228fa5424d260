package trace

import "github.com/softhit-sim/softhit/mobility"

// ContactSource plays a table of contacts, with zero as time 0. cells numbers the
// ids of the cells, and must hold all those of the table.
func (t *Trace) ContactSource(cells []string, zero float64) mobility.ContactSource {
	numbers := make(map[string]int32, len(cells))
	for j, id := range cells {
		numbers[id] = int32(j)
	}
	ids, rows := t.Contacts()
	users := make([][]mobility.Contact, len(rows))
	for i := range rows {
		for _, c := range rows[i] {
			if c.Start, c.End = c.Start-zero, c.End-zero; c.Cell != mobility.NoCell {
				c.Cell = numbers[ids[c.Cell]]
			}
			users[i] = append(users[i], c)
		}
	}
	return mobility.NewContactTable(len(cells), users)
}
