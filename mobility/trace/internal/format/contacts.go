package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/tally"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/internal/unit"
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
		text.Column{Name: "cell", Aliases: []string{
			"cell_id", "ap", "ap_id", "ap_name", "access_point", "bssid", "site", "site_id", "base_station", "station", "station_id",
			"bs", "bs_id", "tower", "tower_id", "enb", "enodeb", "gnb", "rsu", "helper",
		}},
		text.Column{Name: "start", AlsoMappedAs: "time", Required: true, Aliases: []string{
			"start_time", "begin", "begin_time", "t_start", "time_start", "started", "started_at", "enter", "arrival", "connect_time", "from", "time", "timestamp",
		}},
		text.Column{Name: "end", SameUnitAs: "start", Aliases: []string{
			"end_time", "stop", "stop_time", "t_end", "time_end", "ended", "ended_at", "finished_at", "finish", "leave", "departure", "disconnect_time", "until", "to",
		}},
		text.Column{Name: "duration", Aliases: []string{"session_duration", "session_time", "dwell", "dwell_time"}},
		text.DateColumn,
	)
}

// contactFormat is "contacts" or "stays" if the file starts as such a table, and
// else "". Positions with a time beside their start are fixes, whatever else they have.
func (r *reader) contactFormat(file *text.File, asFixes []string) string {
	h := text.Headings(file, contactColumns()...)
	if r.dialect.Maps("cell") {
		return "contacts"
	}
	if h == nil {
		if r.dialect.Maps("start", "end", "duration") {
			return "stays"
		}
		return ""
	}
	hasEnd := h[colEnd]+h[colDuration] != ""
	if hasPosition(asFixes) && (asFixes[colLatLon] == "" || h[colCell] == "") && !r.dialect.Maps("start", "end", "duration") {
		time := strings.ToLower(asFixes[colTime])
		if !hasEnd || time != "" && time != "date" && !strings.Contains(time, "start") {
			return ""
		}
	}
	switch {
	case h[colCell] != "":
		return "contacts"
	case hasEnd:
		return "stays"
	}
	return ""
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
	positions := withPositions(t, r.options.Units)
	switch stays := r.Format == "stays"; {
	case stays && positions == nil, !stays && !t.Has(colCell):
		return r.file.Errorf("a table of contacts needs a column cell, and one of stays a position: map one of %s with %s or %s",
			text.Some(t.Unused()), t.Advice("cell", "NAME"), t.Advice("lat", "NAME", "lon", "NAME"))
	case !stays && positions != nil && positions.x == colLatLon && !t.Mapped(colLatLon):
		positions = nil // beside a cell, a location is rather the name of a place
	case positions != nil:
		r.Swap = cmp.Or(r.Swap, positions.swapAdvice())
		if err := r.setKind(Kind{Degrees: positions.degrees}); err != nil {
			return err
		}
	}
	if err := t.Each(func() error { return r.contact(t, positions) }); err != nil {
		return err
	}
	if !t.Has(colUser) {
		r.Dropped.Add(oneUserPerFile, 1)
	}
	r.endTable(t)
	return nil
}

func (r *reader) contact(t *text.Table, positions *positionTable) error {
	list := r.contactList
	start, end, err := r.contactTimes(t)
	id := r.fileUser
	if err == nil && t.Has(colUser) {
		id, err = t.ID(colUser)
	}
	if err != nil {
		return err
	}
	if end == start {
		r.drop("contacts dropped because they have no length", t.LineNumber())
		return nil
	}
	cell, err := r.cellOf(t, positions)
	if err != nil {
		return err
	}
	if cell < 0 && r.Format == "stays" {
		t.Drop(noPosition)
		return nil
	}
	user := numberOf(list.users, id)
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
	r.times.Add(start, r.file.Name(), t.LineNumber())
	r.times.Add(end, r.file.Name(), t.LineNumber())
	return nil
}

// cellOf numbers the row's cell, or gives -1 if it has none. The cell of a stay
// is named by its position.
func (r *reader) cellOf(t *text.Table, positions *positionTable) (cell int32, err error) {
	var point r2.Point
	placed := false
	if positions != nil {
		if point, placed, err = positions.point(); err != nil {
			return 0, err
		}
		if placed = placed && (!r.Degrees || point != r2.Point{}); placed {
			if err := checkPoint(point, r.Degrees, r.Swap); err != nil {
				return 0, t.Fault(impossiblePosition, t.Errorf("%w", err))
			}
		}
	}
	var name []byte
	switch {
	case r.Format == "stays" && placed:
		name = fmt.Appendf(nil, "%v/%v", point.Y, point.X)
	case r.Format == "stays", len(t.Bytes(colCell)) == 0:
		return -1, nil
	case text.MeansMissing(t.Bytes(colCell)):
		r.count("rows read as out of range, since their cell is a word for no value, such as NA", t.LineNumber())
		return -1, nil
	default:
		if name, err = t.ID(colCell); err != nil {
			return 0, err
		}
	}
	if cell = numberOf(r.contactList.cells, name); placed {
		r.placeCell(cell, point, t.LineNumber())
	}
	return cell, nil
}

func (r *reader) contactTimes(t *text.Table) (start, end float64, err error) {
	if start, r.Dated, err = t.Time(colStart); err != nil {
		return 0, 0, err
	}
	endIsDate := r.Dated
	if t.Has(colEnd) {
		end, endIsDate, err = t.Time(colEnd)
	} else if end, err = t.Duration(colDuration); end < 0 {
		return 0, 0, t.Errorf("the contact ends before it starts, since its duration is %s: correct or remove the row", text.Quote(t.Bytes(colDuration)))
	} else {
		end += start
	}
	if err == nil && t.HasDay() && start-end > unit.Day/2 && start-end < unit.Day {
		r.count("contacts that end over 12 hours before they start, read as ending on the next day", t.LineNumber())
		end += unit.Day
	}
	switch {
	case err != nil:
		return 0, 0, err
	case endIsDate != r.Dated:
		return 0, 0, t.Errorf("only one of start %s and end %s is a date: write both in the same way", text.Quote(t.Bytes(colStart)), text.Quote(t.Bytes(colEnd)))
	case end < start:
		return 0, 0, t.Errorf("the contact ends at %s, before it starts at %s: correct or remove the row", text.Quote(t.Bytes(colEnd)), text.Quote(t.Bytes(colStart)))
	}
	if err := cmp.Or(track.CheckTime(start), track.CheckTime(end)); err != nil {
		return 0, 0, t.Errorf("%w", err)
	}
	return start, end, nil
}

// placeCell keeps the row's position as the cell's. Of several it keeps the
// least, so that the order of the rows does not matter.
func (r *reader) placeCell(cell int32, point r2.Point, line int) {
	known, seen := r.contactList.points[cell]
	if seen && known != point {
		r.count("rows that give their cell a second position, of which the westernmost is kept", line)
	}
	if !seen || cmp.Or(cmp.Compare(point.X, known.X), cmp.Compare(point.Y, known.Y)) < 0 {
		r.contactList.points[cell] = point
	}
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
		return nil, input.At(path, 0, "holds no contact with a cell or position%s: check its columns", r.Dropped.WhyEmpty("read as "+r.Format))
	}
	data.strays = r.dropStrayContacts(&data.Dropped)
	users, userRanks := naturalOrder(list.users, len(list.ofUser))
	cells, cellRanks := naturalOrder(list.cells, len(list.cells))
	data.Contacts = &Contacts{Users: users, Cells: cells, OfUser: make([][]mobility.Contact, len(users))}
	repeats := 0
	for _, user := range list.users {
		contacts := list.ofUser[user]
		for i, c := range contacts {
			if c.Cell >= 0 {
				contacts[i].Cell = cellRanks[c.Cell]
			}
		}
		slices.SortFunc(contacts, func(a, b mobility.Contact) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Cell, b.Cell), cmp.Compare(a.End, b.End))
		})
		distinct := slices.Compact(contacts)
		repeats += len(contacts) - len(distinct)
		data.Contacts.OfUser[userRanks[user]] = distinct
	}
	data.Dropped.Add("repeated contacts dropped", repeats)
	data.Dropped.Omit(repeats)
	if len(list.points) == len(cells) {
		data.Contacts.Points = make([]r2.Point, len(cells))
		for cell, point := range list.points {
			data.Contacts.Points[cellRanks[cell]] = point
		}
	} else if len(list.points) > 0 {
		data.Dropped.Add("cells with no position, so that no cell's position is kept", len(cells)-len(list.points))
	}
	if r.Format == "stays" {
		data.Tracks = stayTracks(data.Contacts)
	}
	return &data, nil
}

// dropStrayContacts also forgets the users who are left with none.
func (r *reader) dropStrayContacts(dropped *tally.Tally) (warnings []string) {
	list := r.contactList
	times := make([]float64, 0, 2*list.rows)
	for _, contacts := range list.ofUser {
		for _, c := range contacts {
			times = append(times, c.Start, c.End)
		}
	}
	slices.Sort(times) // so that the order of the rows does not matter
	from, to, warnings := r.times.Strays(len(times), func(i int) float64 { return times[i] }, r.options.Strays)
	for id, user := range list.users {
		rows := len(list.ofUser[user])
		list.ofUser[user] = slices.DeleteFunc(list.ofUser[user], func(c mobility.Contact) bool { return c.Start < from || c.End > to })
		if dropped.Omit(rows - len(list.ofUser[user])); len(list.ofUser[user]) == 0 {
			delete(list.users, id)
		}
	}
	return warnings
}
