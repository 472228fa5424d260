package format

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

const (
	colUser = afterPosition + iota
	colTime
	colLeaves
	colPolyline
	colPerson // SUMO's tables have columns of their own for persons
	colPersonX
	colPersonY
)

func userColumn(moreAliases ...string) text.Column {
	return text.Column{Name: "user", Typical: true, Aliases: slices.Concat([]string{
		"user_id", "uid", "node", "node_id", "ue", "ue_id", "vehicle_id", "vehicle", "taxi_id", "taxi", "cab_id", "cab",
		"person_id", "person", "agent_id", "agent", "device_id", "device", "mmsi", "track_id", "trajectory_id", "traj_id", "trip_id",
	}, moreAliases, []string{"id"})}
}

const oneUserPerFile = "files read as one user each, since there is no user column (the key columns can map one)"

func traceColumns() []text.Column {
	return positionColumns(
		userColumn(),
		text.Column{Name: "time", Typical: true, Aliases: []string{
			"timestamp", "datetime", "t", "ts", "unix_time", "epoch", "seconds", "time_utc", "utc", "sim_time", "timestep_time", "timestep",
			"tracked_at", "recorded_at", "gps_time", "start_time", "date",
		}},
		text.Column{Name: "leaves"},
		text.Column{Name: "polyline"},
		text.Column{Name: "person_id"}, text.Column{Name: "person_x"}, text.Column{Name: "person_y"},
		text.DateColumn,
		text.Column{Name: "end", Aliases: []string{"end_time", "stop_time", "finished_at", "ended_at"}, Informative: true, IfUnread: "each row is an instant and not a stay"},
	)
}

// A fixTable reads the rows of one table of fixes.
type fixTable struct {
	*reader
	t     *positionTable
	clock midnightCheck
	sumoIDs
}

func (r *reader) csv() error {
	r.file.Guess(traceLayouts, traceColumns()...)
	table, err := text.NewTable(r.file, traceColumns()...)
	if err != nil {
		return err
	}
	f := &fixTable{reader: r, t: withPositions(table, r.options.Units)}
	readRow := f.row
	switch {
	case f.t != nil:
		r.Swap = cmp.Or(r.Swap, f.t.swapAdvice())
	case table.Has(colPolyline) && table.Has(colTime):
		f.t, readRow = &positionTable{Table: table, degrees: true}, f.polyline
		r.file.Warn("read column %q as points %d s apart, longitude first, as in the trace of Porto's taxis", table.Heading(colPolyline), polylineStep)
	default:
		return lacksPosition(r.file, table)
	}
	if err := r.setKind(Kind{Degrees: f.t.degrees, Static: !table.Has(colTime)}); err != nil {
		return err
	}
	before := r.builder.Users()
	if err := table.Each(readRow); err != nil {
		return err
	}
	switch {
	case r.Static:
		r.Dropped.Add("rows read as users who never move, since there is no time column", r.builder.Users()-before)
	case !table.Has(colUser):
		r.Dropped.Add(oneUserPerFile, 1)
	}
	r.endTable(table)
	return nil
}

func (f *fixTable) row() error {
	t := f.t
	point, found, err := t.point()
	isPerson := err == nil && !found && t.Has(colPerson)
	if isPerson {
		point, found, err = t.pointIn(colPersonX, colPersonY)
	}
	switch {
	case err != nil:
		return err
	case !found:
		t.Drop(noPosition)
		return nil
	case f.Static && t.isTotal(point):
		t.Drop(holdTotal)
		return nil
	}
	id, err := f.user(isPerson)
	if err != nil {
		return err
	}
	var seconds float64
	if !f.Static {
		if seconds, f.Dated, err = t.Time(colTime); err != nil {
			return err
		}
	} else if f.builder.Knows(id) {
		return t.Errorf(`user %s has a second row, but the table has no time column: map it with %s`, text.Quote(id), t.Advice("time", cmp.Or(t.UnusedDate(), "NAME")))
	} else if f.builder.Fixes() == 0 {
		if dates := t.UnusedDate(); dates != "" {
			f.file.Warn("column %q holds times, but is not read; if the users move, set %s", dates, t.Advice("time", dates))
		}
	}
	fix, err := f.add(t.LineNumber(), id, seconds, point)
	if fix != nil && !f.Static && !f.Dated && f.clock.goesBack(t, fix) {
		f.count("times of day that go back over 12 hours, read as the same day (if they pass midnight, add a column date)", t.LineNumber())
	}
	if fix != nil && t.Has(colLeaves) {
		fix.Leaves, err = leaves(t)
	}
	return err
}

func (f *fixTable) user(isPerson bool) ([]byte, error) {
	switch t := f.t; {
	case isPerson:
		id, err := t.ID(colPerson)
		return f.distinct(sumoName{"person", string(id)}), err
	case t.Has(colUser) && t.Has(colPersonX):
		id, err := t.ID(colUser)
		return f.distinct(sumoName{"vehicle", string(id)}), err
	case t.Has(colUser):
		return t.ID(colUser)
	case f.Static:
		return strconv.AppendInt(nil, int64(f.builder.Users()), 10), nil
	}
	return f.fileUser, nil
}

const polylineStep = 15 // seconds

// polyline reads a trip, [[lon,lat],[lon,lat],...], after which the user is absent.
func (f *fixTable) polyline() error {
	t := f.t
	id, err := f.user(false)
	if err != nil {
		return err
	}
	seconds, _, err := t.Time(colTime)
	if err != nil {
		return err
	}
	var points [][]float64
	if json.Unmarshal(t.Bytes(colPolyline), &points) != nil || slices.ContainsFunc(points, func(p []float64) bool { return len(p) != 2 }) {
		return t.Errorf("polyline %s is no list such as [[11.5,48.1],[11.6,48.1]]: correct or remove the row", text.Quote(t.Bytes(colPolyline)))
	}
	if len(points) == 0 {
		t.Drop(noPosition)
	}
	for i, p := range points {
		fix, err := f.add(t.LineNumber(), id, seconds+float64(i*polylineStep), r2.Point{X: p[0], Y: p[1]})
		if err != nil {
			return err
		} else if fix != nil {
			fix.Leaves = i == len(points)-1
		}
	}
	return nil
}

// A midnightCheck notices times of day that pass midnight. With no date, they are
// sorted into one day, and the user moves slowly through the hours between.
type midnightCheck struct {
	started bool
	last    map[int32]float64 // by user; nil unless the first time is written h:mm
}

func (c *midnightCheck) goesBack(t *positionTable, fix *track.Fix) bool {
	if !c.started && bytes.ContainsRune(t.Bytes(colTime), ':') {
		c.last = map[int32]float64{}
	}
	if c.started = true; c.last == nil {
		return false
	}
	before := c.last[fix.User]
	c.last[fix.User] = fix.Time
	return before-fix.Time > 12*3600
}

func leaves(t *positionTable) (bool, error) {
	field := t.Bytes(colLeaves)
	if len(field) == 0 {
		return false, nil
	}
	if yes, err := strconv.ParseBool(string(field)); err == nil {
		return yes, nil
	}
	if value, err := t.Float(colLeaves); err == nil && (value == 0 || value == 1) {
		return value == 1, nil
	}
	return false, t.Errorf("leaves is %s: write 1 if the user is absent after this row, else 0", text.Quote(field))
}
