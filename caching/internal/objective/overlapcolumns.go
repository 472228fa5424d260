package objective

// overlapColumns is q_ij for the users of one cell, by column: for each cell that
// any of them sees, those who see it. A request then costs only the copies that
// serve it, and no look at each user's every cell.
type overlapColumns struct {
	of       *cellUsers
	cells    []int32         // of the columns
	columns  [][]columnEntry // those past len(cells) are spare
	columnOf []int32         // by cell, 1 + its column

	epoch   int
	holding []holdingColumns // by the placementIndex's slot
}

// A columnEntry is q_ij for a user, who goes by its place among the cell's users.
type columnEntry struct {
	user int32
	q    float64
}

type holdingColumns struct {
	epoch   int
	columns []int32
}

func (c *overlapColumns) selectUsers(a *cellUsers) {
	if c.of == a {
		return
	}
	for i, cell := range c.cells {
		c.columnOf[cell], c.columns[i] = 0, c.columns[i][:0]
	}
	c.of, c.cells, c.epoch = a, c.cells[:0], c.epoch+1
	for i, user := range a.users {
		view := a.group.users[user]
		for at, cell := range view.Cells {
			if c.columnOf[cell] == 0 {
				if c.cells = append(c.cells, cell); len(c.columns) < len(c.cells) {
					c.columns = append(c.columns, nil)
				}
				c.columnOf[cell] = int32(len(c.cells))
			}
			column := &c.columns[c.columnOf[cell]-1]
			*column = append(*column, columnEntry{int32(i), view.Q[at]})
		}
	}
}

// holdersOf lists the columns whose cells hold a content.
func (c *overlapColumns) holdersOf(placed *placementIndex, content int32) []int32 {
	slot := placed.slot[content]
	if slot == 0 {
		return nil
	}
	for len(c.holding) <= int(slot) {
		c.holding = append(c.holding, holdingColumns{})
	}
	h := &c.holding[slot]
	if h.epoch != c.epoch {
		h.epoch, h.columns = c.epoch, h.columns[:0]
		for column, cell := range c.cells {
			if placed.holders[slot].has(cell) {
				h.columns = append(h.columns, int32(column))
			}
		}
	}
	return h.columns
}
