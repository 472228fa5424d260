package format

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

const (
	colUser = afterPosition + iota
	colTime
	colLeaves
)

func userColumn(moreAliases ...string) text.Column {
	return text.Column{Name: "user", Aliases: slices.Concat([]string{
		"user_id", "uid", "node", "node_id", "ue", "ue_id", "vehicle_id", "vehicle", "taxi_id", "taxi", "cab_id", "cab",
		"person_id", "person", "agent_id", "agent", "device_id", "device", "mmsi", "track_id",
	}, moreAliases, []string{"id"})}
}

const oneUserPerFile = "files read as one user each, since there is no user column (the key columns can map one)"

func traceColumns() []text.Column {
	return positionColumns(
		userColumn(),
		text.Column{Name: "time", Aliases: []string{
			"timestamp", "datetime", "t", "ts", "unix_time", "epoch", "seconds", "time_utc", "utc", "sim_time", "timestep_time", "timestep", "date",
		}},
		text.Column{Name: "leaves"},
	)
}

func (r *reader) csv() error {
	t, err := newPositionTable(r.file, r.dialect, traceColumns())
	if err != nil {
		return err
	}
	if err := r.setKind(Kind{Degrees: t.degrees, Static: !t.Has(colTime)}); err != nil {
		return err
	}
	before, fileUser := r.builder.Users(), []byte(r.fileUser)
	var clock midnightCheck
	for t.Next() {
		if err := r.row(t, fileUser, &clock); err != nil {
			return err
		}
	}
	switch {
	case r.Static:
		r.Dropped.Add("rows read as users who never move, since there is no time column", r.builder.Users()-before)
	case !t.Has(colUser):
		r.Dropped.Add(oneUserPerFile, 1)
	}
	r.notes = append(r.notes, t.Warnings()...)
	return t.Err()
}

func (r *reader) row(t *positionTable, id []byte, clock *midnightCheck) error {
	point, found, err := t.point()
	if err != nil {
		return err
	}
	if !found {
		r.drop("rows dropped because their position is empty", t.LineNumber())
		return nil
	}
	if r.Static && t.isTotal(point) {
		r.drop(totalsSkipped, t.LineNumber())
		return nil
	}
	switch {
	case t.Has(colUser):
		if id = t.Bytes(colUser); len(id) == 0 {
			return t.Errorf("user is empty: fill it in, or remove the row")
		}
	case r.Static:
		id = strconv.AppendInt(nil, int64(r.builder.Users()), 10)
	}
	var seconds float64
	var isDate bool
	if !r.Static {
		if seconds, isDate, err = t.Time(colTime); err != nil {
			return err
		}
	} else if r.builder.Knows(id) {
		return t.Errorf(`user %s has a second row, but the table has no time column: name one time, or map it with columns = { time = "NAME" }`, text.Quote(id))
	}
	fix, err := r.add(t.LineNumber(), id, seconds, point)
	if fix != nil && !r.Static && !isDate && clock.goesBack(t, fix) {
		r.drop("times of day that go back over 12 hours, read as the same day (if they pass midnight, add a column date)", t.LineNumber())
	}
	if fix != nil && t.Has(colLeaves) {
		fix.Leaves, err = leaves(t)
	}
	return err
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
