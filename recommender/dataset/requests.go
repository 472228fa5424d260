package dataset

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// A RequestsFile names a table of time, content[, user][, size].
type RequestsFile struct {
	File string `key:"file" unit:"file" help:"a table of time, content[, user][, size] to replay"`
	text.Dialect
}

// A Request is one row of a request table.
type Request struct {
	Time    float64 // seconds since the earliest row
	Content int32
	User    int32 // an index into Requests.Users, or -1 if the row names none
}

// Requests is a request table, ready to replay.
type Requests struct {
	Rows  []Request // by time, and in the file's order where times tie; never empty
	First float64   // the time of the earliest row; since 1970 if the table has dates
	Users []string  // the ids that the rows name, in order of first mention
	// Data has the catalog that Rows refer to: the one given, or the table's own.
	Data     *Data
	Warnings []string
}

const (
	requestTime = iota
	requestContent
	requestUser
	requestSize
)

var requestColumns = []text.Column{
	{Name: "time", Required: true, Aliases: []string{"timestamp", "datetime", "t", "ts", "request_time", "unix_time", "seconds", "date"}},
	contentColumn,
	userColumn,
	sizeColumn,
}

// mayNameUsers knows the headings that traces and logs have for their users. They
// are no aliases, since a log's clients need not be the scenario's users.
func mayNameUsers(heading string) bool {
	name := strings.TrimRight(strings.TrimSuffix(strings.ToLower(heading), "id"), "_- ")
	return slices.Contains([]string{"client", "node", "ue", "vehicle", "taxi", "cab", "person", "agent", "device", "subscriber"}, name)
}

type requestsReader struct {
	Options
	contents           *contentIndex
	own                *recommender.Catalog // nil if a catalog is given
	users              idIndex
	rows               []Request
	earliest, last     float64
	latest             float64
	backwards, dropped int
	resized            map[int32]bool
}

// Read reads the table against a catalog. If catalog is nil, the table makes its
// own: its contents in order of first mention, as popular as they are requested.
func (r RequestsFile) Read(catalog *Data, o Options) (*Requests, error) {
	reader := &requestsReader{Options: o, earliest: math.Inf(1), latest: math.Inf(-1), last: math.Inf(-1), resized: map[int32]bool{}}
	if catalog != nil {
		reader.contents = catalog.contentIndex()
	} else {
		reader.contents, reader.own = &contentIndex{}, &recommender.Catalog{}
		catalog = &Data{Catalog: reader.own, Format: "csv", HasPopularity: true}
	}
	var w warnings
	err := withTable(r.File, r.Dialect, requestColumns, func(t *text.Table) error {
		if err := needSizes(t, requestSize); err != nil && o.Sizes && reader.own != nil {
			return err
		}
		if name := t.Heading(requestContent); strings.EqualFold(name, "id") && r.Columns["content"] == "" && len(t.Unused()) > 0 {
			w.add(r.File, `took column %q for the content; if it numbers the requests, name the right one with columns = {content = %q}`, name, t.Unused()[0])
		}
		if at := slices.IndexFunc(t.Unused(), mayNameUsers); at >= 0 && !t.Has(requestUser) {
			w.add(r.File, `no column user, so the requests go to users at random; to use column %q, set columns = {user = %[1]q}`, t.Unused()[at])
		}
		return w.eachRow(t, func() error { return reader.readRow(t) })
	})
	if err != nil {
		return nil, err
	}
	if len(reader.rows) == 0 {
		return nil, input.At(r.File, 0, "has no requests for any content of the catalog")
	}
	if reader.own != nil {
		reader.own.IDs = reader.contents.ids
	}
	if reader.backwards > 0 {
		slices.SortStableFunc(reader.rows, func(a, b Request) int { return cmp.Compare(a.Time, b.Time) })
	}
	for i := range reader.rows {
		reader.rows[i].Time -= reader.earliest
	}
	w.count(r.File, reader.backwards, "row", "time goes backwards at %s, so the requests were sorted")
	w.count(r.File, reader.dropped, "request", "dropped %s for contents that catalog.limit or catalog.component left out")
	w.count(r.File, len(reader.resized), "content", "took the largest size of %s whose rows differ in size")
	return &Requests{Rows: reader.rows, First: reader.earliest, Users: reader.users.ids, Data: catalog, Warnings: w}, nil
}

func (r *requestsReader) readRow(t *text.Table) (err error) {
	var row Request
	if row.Content, err = r.readContent(t); err != nil {
		return err
	}
	if row.User, err = r.users.user(t, requestUser, r.IsUser); err != nil {
		return err
	}
	if row.Time, err = r.readTime(t); err != nil {
		return err
	}
	switch {
	case row.Content == none:
		r.dropped++
	case len(r.rows) == limit.RequestRows:
		return t.Errorf("more than the limit of %d requests: cut requests.file short", limit.RequestRows)
	default:
		r.rows = append(r.rows, row)
	}
	return nil
}

func (r *requestsReader) readTime(t *text.Table) (float64, error) {
	seconds, isDate, err := t.Time(requestTime)
	if err != nil {
		return 0, err
	}
	// Milliseconds since 1970 would otherwise stretch the table a thousandfold.
	if !isDate && math.Abs(seconds) > limit.Seconds {
		return 0, t.Errorf(`time %s is over the limit of %g seconds: if it is in another unit, say so in the header, as in "time (ms)"`, t.Bytes(requestTime), limit.Seconds)
	}
	if seconds < r.last {
		r.backwards++
	}
	r.last, r.earliest, r.latest = seconds, min(r.earliest, seconds), max(r.latest, seconds)
	if r.latest-r.earliest > limit.Seconds {
		return 0, t.Errorf("time %s is more than the limit of %g seconds from another row's: correct it", t.Bytes(requestTime), limit.Seconds)
	}
	return seconds, nil
}

func (r *requestsReader) readContent(t *text.Table) (int32, error) {
	if r.own == nil {
		return r.contents.content(t, requestContent)
	}
	id, err := requiredID(t, requestContent)
	if err != nil {
		return 0, err
	}
	k, known := r.contents.find(id)
	if !known {
		if r.own.Len() == limit.Contents {
			return 0, t.Errorf("more than the limit of %d contents: cut requests.file short", limit.Contents)
		}
		k, r.own.Popularity = r.contents.add(string(id)), append(r.own.Popularity, 0)
	}
	r.own.Popularity[k]++
	if !r.Sizes {
		return k, nil
	}
	size, err := readSize(t, requestSize)
	if !known {
		r.own.Sizes = append(r.own.Sizes, size)
	} else if size != r.own.Sizes[k] {
		r.own.Sizes[k], r.resized[k] = max(size, r.own.Sizes[k]), true
	}
	return k, err
}
