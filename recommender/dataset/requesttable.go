package dataset

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

const (
	requestTime = iota
	requestContent
	requestUser
	requestSize
	requestCount
	requestOperation
)

var requestColumns = []text.Column{
	{Name: "time", Typical: true, Aliases: []string{"timestamp", "datetime", "t", "ts", "request_time", "unix_time", "seconds", "start_time", "date"}},
	contentColumn,
	userColumn,
	sizeColumn,
	{Name: "count", Aliases: []string{"request_count", "num_requests", "requests"}},
	{Name: "operation", Aliases: []string{"op", "op_type", "opcode", "method", "http_method", "command"}},
	text.DateColumn,
	{Name: "weight", Aliases: []string{"hits", "views", "plays", "downloads", "frequency", "n"}, Informative: true, IfUnread: "each row is one request (mapped as count, it repeats the row)"},
	{Name: "end", Aliases: []string{"end_time", "stop_time"}, Informative: true, IfUnread: "each row is one request at its start"},
}

// requestLayouts are the request tables that are known without a header.
var requestLayouts = []text.Layout{
	{Columns: "content", Fits: func(s *text.Sample) bool {
		return s.Width == 1 && s.All(0, func(id string) bool { return !strings.ContainsAny(id, " <{") })
	}},
	{Columns: "time content", Fits: func(s *text.Sample) bool { return s.Width == 2 && (s.UnixTimes(0) || s.All(0, text.IsDate)) }},
	{Columns: "time content size", Source: "the traces of webcachesim and LRB", Fits: func(s *text.Sample) bool {
		return s.Ascending(0) && s.All(2, text.IsWhole) && !s.UnixTimes(2) && !hasRatings(s) && (s.Width == 3 || s.Separator == ' ')
	}},
	{Columns: "user content - time", Source: "MovieLens ratings", Fits: hasRatings},
	{Columns: "time - user - content", Source: "the YouTube traces of UMass", Fits: func(s *text.Sample) bool {
		return s.All(3, func(field string) bool { return field == "GETVIDEO" })
	}},
	{Columns: "time content - size user operation", Source: "Twitter's cache traces", Fits: hasTwitterOperations},
}

func hasRatings(s *text.Sample) bool { return s.Width == 4 && s.Within(2, 0, 10) && s.UnixTimes(3) }

func hasTwitterOperations(s *text.Sample) bool {
	return s.Width == 7 && s.All(5, func(field string) bool { _, known := operationReads[strings.ToLower(field)]; return known })
}

// operationReads has the operations of caches, disks and HTTP, and whether each asks for the content.
var operationReads = map[string]bool{
	"get": true, "gets": true, "read": true, "r": true, "getvideo": true,
	"set": false, "add": false, "replace": false, "cas": false, "append": false, "prepend": false, "incr": false, "decr": false,
	"write": false, "w": false, "put": false, "post": false, "patch": false, "update": false, "insert": false,
	"delete": false, "del": false, "remove": false, "purge": false, "head": false, "options": false,
}

// mayNameUsers knows the headings that traces and logs have for their users. They
// are no aliases, since a log's clients need not be the scenario's users.
func mayNameUsers(heading string) bool {
	name := strings.TrimRight(strings.TrimSuffix(strings.ToLower(heading), "id"), "_- ")
	return slices.Contains([]string{"client", "node", "ue", "vehicle", "taxi", "cab", "person", "agent", "device", "subscriber"}, name)
}

// A requestTable reads the rows of one file.
type requestTable struct {
	*requestsReader
	t       *text.Table
	file    *text.File
	started bool
	// The causes of what is counted, which name the key that overrules them.
	notRead, notKnown, repeated string
}

func (r *requestsReader) readTable(f *text.File) error {
	f.Guess(requestLayouts, requestColumns...)
	t, err := text.NewTable(f, requestColumns...)
	if err != nil {
		return err
	}
	if err := needSizes(t, requestSize); err != nil && r.Sizes && r.own != nil {
		return err
	}
	if len(r.rows) > 0 && r.untimed == t.Has(requestTime) {
		return t.Errorf("only some of the files have a column time: give those alone, or set %s", t.Advice("time", text.Position(0)))
	}
	r.untimed = !t.Has(requestTime)
	off := func(column string) string { return t.Advice(column, text.Position(0)) }
	table := &requestTable{
		requestsReader: r, t: t, file: f,
		notRead:  "their operation is no read (" + off("operation") + " plays them all)",
		notKnown: "rows played as reads, although their operation is not known as one (" + off("operation") + " confirms it)",
		repeated: "rows played as often as their column count says, all at one instant (" + off("count") + " plays each once)",
	}
	err = r.log.eachRow(t, table.readRow)
	r.zone = cmp.Or(r.zone, t.Zone())
	return err
}

// warnOfColumns is called at the first row, whose values may show a column of times.
func (r *requestTable) warnOfColumns() {
	t, unused := r.t, r.t.Unused()
	if name := t.Heading(requestContent); strings.EqualFold(name, "id") && !t.Mapped(requestContent) && len(unused) > 0 {
		r.file.Warn("took column %q for the content; if it numbers the requests, name the right one with %s", name, t.Advice("content", unused[0]))
	}
	if at := slices.IndexFunc(unused, mayNameUsers); at >= 0 && !t.Has(requestUser) && r.Columns["user"] == "" {
		r.file.Warn("no column user, so the requests go to users at random; to use column %q, set %s", unused[at], t.Advice("user", unused[at]))
	}
	if r.untimed && r.Columns["time"] == "" {
		advice := ""
		if len(unused) > 0 {
			advice = "; if the table has times, set " + t.Advice("time", cmp.Or(t.UnusedDate(), "NAME"))
		}
		r.file.Warn("no column time, so the rows are played in order, at the pace of requests.interval%s", advice)
	}
}

// readRow changes nothing until it knows that the row is kept.
func (r *requestTable) readRow() (err error) {
	t := r.t
	if !r.started {
		r.started = true
		r.warnOfColumns()
	}
	var row Request
	if !r.untimed {
		if row.Time, r.dated, err = t.Time(requestTime); err != nil {
			return err
		}
	}
	times, err := r.repeats()
	if err != nil || times == 0 {
		return err
	}
	if row.Content, err = r.readContent(); err != nil {
		return err
	}
	if row.User, err = r.users.user(t, requestUser, r.IsUser); err != nil {
		return err
	}
	if row.Content == none {
		times = 1
	}
	for ; times > 0 && err == nil; times-- {
		err = r.add(row, r.file.Name(), t.LineNumber())
	}
	return err
}

// repeats is the number of requests that the row stands for.
func (r *requestTable) repeats() (int, error) {
	t := r.t
	if t.Has(requestOperation) {
		reads, known := operationReads[string(t.Bytes(requestOperation))]
		if field := t.Bytes(requestOperation); !known && len(field) > 0 && field[0] >= 'A' && field[0] <= 'Z' {
			reads, known = operationReads[strings.ToLower(string(field))]
		}
		if !known {
			t.Count(r.notKnown)
		} else if !reads {
			t.Drop(r.notRead)
			return 0, nil
		}
	}
	if !t.Has(requestCount) {
		return 1, nil
	}
	count, err := t.Float(requestCount)
	switch {
	case err != nil && text.IsMissing(t.Bytes(requestCount)):
		return 0, err
	case err != nil || count < 0 || count != math.Trunc(count) || count > float64(limit.RequestRows-len(r.rows)):
		return 0, t.Errorf("count %s must be a whole number of requests, within the limit of %d in all: correct it, or set %s",
			text.Quote(t.Bytes(requestCount)), limit.RequestRows, t.Advice("count", text.Position(0)))
	case count == 0:
		t.Drop("their count is 0")
	case count > 1:
		t.Count(r.repeated)
	}
	return int(count), nil
}

func (r *requestTable) readContent() (int32, error) {
	if r.own == nil {
		return r.contents.content(r.t, requestContent)
	}
	id, err := r.t.ID(requestContent)
	size := 0.0
	if err == nil && r.Sizes {
		size, err = readSize(r.t, requestSize)
	}
	if err != nil {
		return 0, err
	}
	if k, ok := r.ownContent(id, size); ok {
		return k, nil
	}
	return 0, errManyContents(r.file.Name(), r.t.LineNumber())
}
