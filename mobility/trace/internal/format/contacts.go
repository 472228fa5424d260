package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// Contacts is a table of the times at which users were in range of cells. Users
// and cells are in natural order of their ids.
type Contacts struct {
	Users, Cells []string
	OfUser       [][]mobility.Contact // by start, then cell, then end
	// Points has the position of each cell, or is nil unless all have one.
	Points []r2.Point
}

const (
	colCell = colUser + 1 + iota
	colStart
	colEnd
	colDuration
)

func contactColumns() []text.Column {
	return positionColumns(
		userColumn("client", "client_id", "client_mac", "mac", "sta", "imsi", "subscriber"),
		text.Column{Name: "cell", Required: true, Aliases: []string{
			"cell_id", "ap", "ap_id", "ap_name", "access_point", "bssid", "site", "site_id", "base_station", "station", "station_id",
			"bs", "bs_id", "tower", "tower_id", "enb", "enodeb", "gnb", "rsu", "helper",
		}},
		text.Column{Name: "start", Required: true, Aliases: []string{
			"start_time", "begin", "begin_time", "t_start", "time_start", "started", "enter", "arrival", "connect_time", "from", "time", "timestamp",
		}},
		text.Column{Name: "end", Aliases: []string{
			"end_time", "stop", "stop_time", "t_end", "time_end", "ended", "finish", "leave", "departure", "disconnect_time", "until", "to",
		}},
		text.Column{Name: "duration", Aliases: []string{"session_duration", "session_time", "dwell", "dwell_time"}},
	)
}

// mapsContacts reports whether the key columns names a column that only contacts have.
func mapsContacts(d text.Dialect) bool {
	return d.Columns["cell"]+d.Columns["start"]+d.Columns["end"]+d.Columns["duration"] != ""
}

// hasContactColumns reports whether the file starts as a table of contacts. A
// table with timed positions is a trace of those, whatever else it has.
func hasContactColumns(file *text.File) bool {
	return text.HasHeader(file, contactColumns()...) && !hasPositionColumns(file, colTime)
}

// A contactList gathers the rows of all files, with ids in order of first mention.
type contactList struct {
	users, cells map[string]int32
	ofUser       [][]mobility.Contact
	points       map[int32]r2.Point
	rows         int
}

func (r *reader) contacts() error {
	t, err := text.NewTable(r.file, contactColumns()...)
	if err != nil {
		return err
	}
	if !t.Has(colEnd) && !t.Has(colDuration) {
		return r.file.Errorf(`a table of contacts needs a column end or duration: rename one, or map it with columns = { end = "NAME" }`)
	}
	if r.contactList == nil {
		r.contactList = &contactList{users: map[string]int32{}, cells: map[string]int32{}, points: map[int32]r2.Point{}}
	}
	positions := withPositions(t, r.dialect)
	if positions != nil {
		if err := r.setKind(Kind{Degrees: positions.degrees}); err != nil {
			return err
		}
	}
	for t.Next() {
		if err := r.contact(t, positions); err != nil {
			return err
		}
	}
	if !t.Has(colUser) {
		r.Dropped.Add(oneUserPerFile, 1)
	}
	r.notes = append(r.notes, t.Warnings()...)
	return t.Err()
}

func (r *reader) contact(t *text.Table, positions *positionTable) error {
	list := r.contactList
	start, end, err := contactTimes(t)
	if err != nil {
		return err
	}
	id := []byte(r.fileUser)
	if t.Has(colUser) {
		id = t.Bytes(colUser)
	}
	switch {
	case len(id) == 0:
		return t.Errorf("user is empty: fill it in, or remove the row")
	case end == start:
		r.drop("contacts dropped because they have no length", t.LineNumber())
		return nil
	}
	user, cell := numberOf(list.users, id), int32(-1)
	if name := t.Bytes(colCell); text.MeansMissing(name) {
		r.drop("rows read as out of range, since their cell is a word for no value, such as NA", t.LineNumber())
	} else if len(name) > 0 {
		cell = numberOf(list.cells, name)
	}
	switch list.rows++; {
	case len(list.users) > limit.Users:
		return t.Errorf("%w", errManyUsers())
	case len(list.cells) > limit.Cells:
		return t.Errorf("the table has more than the limit of %d cells: check its cell column, or cut it to the area of interest", limit.Cells)
	case list.rows > limit.Fixes:
		return t.Errorf("the table has more than the limit of %d contacts: cut it to the time of interest", limit.Fixes)
	case int(user) == len(list.ofUser):
		list.ofUser = append(list.ofUser, nil)
	}
	list.ofUser[user] = append(list.ofUser[user], mobility.Contact{Start: start, End: end, Cell: cell})
	if positions == nil || cell < 0 {
		return nil
	}
	return r.placeCell(positions, cell)
}

func contactTimes(t *text.Table) (start, end float64, err error) {
	start, startIsDate, err := t.Time(colStart)
	if err != nil {
		return 0, 0, err
	}
	col := colEnd
	if !t.Has(colEnd) {
		col = colDuration
	}
	end, endIsDate, err := t.Time(col)
	switch {
	case err != nil:
		return 0, 0, err
	case col == colDuration && endIsDate:
		return 0, 0, t.Errorf(`duration %s is a date: map the column with columns = { end = %q }`, text.Quote(t.Bytes(col)), t.Heading(col))
	case col == colDuration && end < 0:
		return 0, 0, t.Errorf("the contact ends before it starts, since its duration is %s: correct or remove the row", text.Quote(t.Bytes(col)))
	case col == colDuration:
		end += start
	case startIsDate != endIsDate:
		return 0, 0, t.Errorf("only one of start %s and end %s is a date: write both in the same way", text.Quote(t.Bytes(colStart)), text.Quote(t.Bytes(col)))
	case end < start:
		return 0, 0, t.Errorf("the contact ends at %s, before it starts at %s: correct or remove the row", text.Quote(t.Bytes(col)), text.Quote(t.Bytes(colStart)))
	}
	if err := cmp.Or(track.CheckTime(start), track.CheckTime(end)); err != nil {
		return 0, 0, t.Errorf("%w", err)
	}
	return start, end, nil
}

// placeCell keeps the row's position as the cell's. Of several it keeps the
// least, so that the order of the rows does not matter.
func (r *reader) placeCell(t *positionTable, cell int32) error {
	point, found, err := t.point()
	if err != nil || !found || t.degrees && point == (r2.Point{}) {
		return err
	}
	if err := track.CheckPoint(point, t.degrees); err != nil {
		return t.Errorf("%w", err)
	}
	known, seen := r.contactList.points[cell]
	if seen && known != point {
		r.drop("rows that give their cell a second position, of which the westernmost is kept", t.LineNumber())
	}
	if !seen || cmp.Or(cmp.Compare(point.X, known.X), cmp.Compare(point.Y, known.Y)) < 0 {
		r.contactList.points[cell] = point
	}
	return nil
}

func numberOf(numbers map[string]int32, id []byte) int32 {
	n, known := numbers[string(id)]
	if !known {
		n = int32(len(numbers))
		numbers[string(id)] = n
	}
	return n
}

func (r *reader) finishContacts(path string) (*Data, error) {
	list, data := r.contactList, r.Data
	if len(list.cells) == 0 {
		return nil, input.At(path, 0, "holds no contact with a cell%s: check the columns cell, start and end", r.whyEmpty())
	}
	users, userRanks := naturalOrder(list.users)
	cells, cellRanks := naturalOrder(list.cells)
	data.Contacts = &Contacts{Users: users, Cells: cells, OfUser: make([][]mobility.Contact, len(users))}
	for user, contacts := range list.ofUser {
		for i, c := range contacts {
			if c.Cell >= 0 {
				contacts[i].Cell = cellRanks[c.Cell]
			}
		}
		slices.SortFunc(contacts, func(a, b mobility.Contact) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Cell, b.Cell), cmp.Compare(a.End, b.End))
		})
		distinct := slices.Compact(contacts)
		data.Dropped.Add("repeated contacts dropped", len(contacts)-len(distinct))
		data.Contacts.OfUser[userRanks[user]] = distinct
	}
	if len(list.points) == len(cells) {
		data.Contacts.Points = make([]r2.Point, len(cells))
		for cell, point := range list.points {
			data.Contacts.Points[cellRanks[cell]] = point
		}
	} else if len(list.points) > 0 {
		data.Dropped.Add("cells with no position, so that no cell's position is kept", len(cells)-len(list.points))
	}
	return &data, nil
}

// naturalOrder sorts the ids, and gives the new place of each old number.
func naturalOrder(numbers map[string]int32) (ids []string, ranks []int32) {
	for id := range numbers {
		ids = append(ids, id)
	}
	slices.SortFunc(ids, func(a, b string) int { return cmp.Or(compareNaturally(a, b), strings.Compare(a, b)) })
	ranks = make([]int32, len(ids))
	for rank, id := range ids {
		ranks[numbers[id]] = int32(rank)
	}
	return ids, ranks
}

// compareNaturally compares runs of digits by their value: ap2 comes before ap10.
func compareNaturally(a, b string) int {
	const digits = "0123456789"
	for a != "" && b != "" {
		restA, restB := strings.TrimLeft(a, digits), strings.TrimLeft(b, digits)
		order := cmp.Compare(a[0], b[0])
		if len(restA) < len(a) && len(restB) < len(b) {
			x, y := strings.TrimLeft(a[:len(a)-len(restA)], "0"), strings.TrimLeft(b[:len(b)-len(restB)], "0")
			order = cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(x, y))
		} else {
			restA, restB = a[1:], b[1:]
		}
		if order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return cmp.Compare(len(a), len(b))
}
