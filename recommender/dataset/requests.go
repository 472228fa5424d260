package dataset

import (
	"cmp"
	"math"
	"os"
	"slices"
	"time"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/recommender"
)

// A RequestsFile names a table of content[, time][, user][, size].
// Every field's default is its zero value.
type RequestsFile struct {
	File    string  `key:"file" unit:"file" help:"a table of content[, time][, user][, size] to replay: a file, folder or glob"`
	Format  string  `key:"format" zero:"auto" oneof:"csv,oracleGeneral" help:"the file's format; detected if left out"`
	Speedup float64 `key:"speedup" zero:"none" min:"1e-6" max:"1e9" help:"plays the table so many times faster"`
	Strays  string  `key:"strays" zero:"auto" oneof:"drop,keep" help:"what becomes of a few times far from all the rest; if left out, they are dropped when over 30 days out"`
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

// A RequestLog is Requests with what else their files say. Its times are the
// files' divided by Speedup; rows without times count as a second apart.
type RequestLog struct {
	Requests
	// Date is that of First, in the zone in which the file has it. It is zero
	// unless the times are dates or seconds since 1970.
	Date    time.Time
	Summary string // what was read, on one line
}

type requestsReader struct {
	RequestsFile
	Options
	contents       *contentIndex
	own            *recommender.Catalog // nil if a catalog is given
	users          idIndex
	rows           []Request
	times          text.Extremes
	untimed, dated bool
	zone           int
	backwards      int
	leftOut        int
	firstLeftOut   float64 // the earliest time of those rows
	resized        map[int32]bool
	log            readLog
}

// Read reads the table against a catalog. If catalog is nil, the table makes its
// own: its contents in order of first mention, as popular as they are requested.
func (r RequestsFile) Read(catalog *Data, o Options) (*Requests, error) {
	log, err := r.ReadLog(catalog, o)
	if err != nil {
		return nil, err
	}
	return &log.Requests, nil
}

// ReadLog is Read, and also says what was read.
func (r RequestsFile) ReadLog(catalog *Data, o Options) (*RequestLog, error) {
	if err := cmp.Or(text.CheckSpeedup(r.Speedup), text.CheckStrays(r.Strays)); err != nil {
		return nil, err
	}
	if r.Format != "" && r.Format != "csv" && r.Format != oracleGeneral {
		return nil, input.Errorf(`requests.format is %q, but must be "csv" or "oracleGeneral"`, r.Format)
	}
	reader := &requestsReader{RequestsFile: r, Options: o, firstLeftOut: math.Inf(1), resized: map[int32]bool{}}
	if catalog != nil {
		reader.contents = catalog.contentIndex()
	} else {
		reader.contents, reader.own = &contentIndex{}, &recommender.Catalog{}
		catalog = &Data{Catalog: reader.own, Format: "csv", HasPopularity: true, fromRequests: true}
	}
	files, err := r.files(&reader.log)
	if err != nil {
		return nil, err
	}
	for _, path := range files {
		if err := reader.readFile(path); err != nil {
			return nil, err
		}
	}
	if len(reader.rows) == 0 {
		return nil, input.At(r.File, 0, "has no requests for any content of the catalog%s", reader.log.counts.WhyEmpty("in all"))
	}
	if reader.untimed && r.Strays != "" {
		return nil, input.At(r.File, 0, "has no times, so the key strays has no meaning: remove it")
	}
	return reader.finish(catalog, len(files))
}

// Untimed reports, from the start of its first file, whether the table has no
// times. It is false if that cannot be read.
func (r RequestsFile) Untimed() (untimed bool) {
	files, err := r.files(&readLog{})
	if err != nil || r.Format == oracleGeneral {
		return false
	}
	if info, err := os.Stat(files[0]); err == nil && !info.Mode().IsRegular() {
		return false // a pipe can be read only once
	}
	err = withFile(files[0], r.Dialect, func(f *text.File) error {
		f.Guess(requestLayouts, requestColumns...)
		headings := text.Headings(f, requestColumns...)
		untimed = headings != nil && headings[requestTime] == ""
		return nil
	})
	return err == nil && untimed
}

// files leaves out a README beside the data. Rows without times are played in the
// order of the files, so part2 comes before part10.
func (r RequestsFile) files(log *readLog) ([]string, error) {
	files, err := log.members(r.File)
	if data := slices.DeleteFunc(slices.Clone(files), text.IsNote); len(data) > 0 {
		slices.SortStableFunc(data, text.CompareNaturally)
		return data, nil
	}
	return files, err
}

func (r *requestsReader) readFile(path string) error {
	stream, err := text.OpenStream(path)
	if err != nil {
		return err
	}
	defer stream.Close()
	if r.Format == oracleGeneral || r.Format == "" && isOracleGeneral(stream.Head()) {
		r.Format = oracleGeneral
		return r.readOracleGeneral(path, stream)
	}
	f, err := stream.Text(r.Dialect)
	if err != nil {
		return err
	}
	defer f.Close()
	r.Format = "csv"
	return r.readTable(f)
}

// add stores a request, unless its content is left out.
func (r *requestsReader) add(row Request, file string, line int) error {
	if row.Content == none {
		r.leftOut, r.firstLeftOut = r.leftOut+1, min(r.firstLeftOut, row.Time)
		return nil
	}
	if len(r.rows) == limit.RequestRows {
		return input.At(file, line, "more than the limit of %d requests: cut requests.file short", limit.RequestRows)
	}
	if r.untimed {
		row.Time = float64(len(r.rows))
	}
	if len(r.rows) > 0 && row.Time < r.rows[len(r.rows)-1].Time {
		r.backwards++
	}
	if r.times.Add(row.Time, file, line); r.times.Last-r.times.First > limit.Seconds {
		return input.At(file, line, "time %g is more than the limit of %g seconds from another row's: correct it", row.Time, limit.Seconds)
	}
	r.rows = append(r.rows, row)
	return nil
}

// ownContent numbers a content of the table's own catalog. It reports false at the limit.
func (r *requestsReader) ownContent(id []byte, size float64) (int32, bool) {
	k, known := r.contents.find(id)
	switch {
	case !known && len(r.contents.ids) == limit.Contents:
		return 0, false
	case !known && r.Sizes:
		r.own.Sizes = append(r.own.Sizes, size)
		fallthrough
	case !known:
		k = r.contents.add(string(id))
	case r.Sizes && size != r.own.Sizes[k]:
		r.own.Sizes[k], r.resized[k] = max(size, r.own.Sizes[k]), true
	}
	return k, true
}

func errManyContents(file string, line int) error {
	return input.At(file, line, "more than the limit of %d contents: cut requests.file short", limit.Contents)
}

func (r *requestsReader) finish(catalog *Data, files int) (*RequestLog, error) {
	from, to, strays := r.times.Strays(len(r.rows), func(i int) float64 { return r.rows[i].Time }, r.Strays)
	if rows := len(r.rows); strays != nil {
		r.rows = slices.DeleteFunc(r.rows, func(row Request) bool { return row.Time < from || row.Time > to })
		r.log.warnings = append(r.log.warnings, strays...)
		r.log.counts.Omit(rows - len(r.rows))
	}
	if r.own != nil {
		r.countPopularity()
	}
	if earlier := func(a, b Request) int { return cmp.Compare(a.Time, b.Time) }; r.backwards > 0 && !slices.IsSortedFunc(r.rows, earlier) {
		slices.SortStableFunc(r.rows, earlier)
		r.log.count(r.File, r.backwards, "row", "time goes backwards at %s, so the requests were sorted")
	}
	first, last, speedup := r.rows[0].Time, r.rows[len(r.rows)-1].Time, cmp.Or(r.Speedup, 1)
	// Cutting the catalog down leaves time 0 where it was, unless a stray row would set it.
	if !r.untimed && first-r.firstLeftOut < max(last-first, unit.Day) {
		first = min(first, r.firstLeftOut)
	}
	for i := range r.rows {
		r.rows[i].Time = (r.rows[i].Time - first) / speedup
	}
	r.log.drop(r.File, r.leftOut, "request", "dropped %s for contents that catalog.limit or catalog.component left out")
	r.log.count(r.File, len(r.resized), "content", "took the largest size of %s whose rows differ in size")
	log := &RequestLog{Requests: Requests{Rows: r.rows, First: first / speedup, Users: r.users.ids, Data: catalog, Warnings: r.log.list(r.File)}}
	span, holds := "no times", text.Count(len(r.rows), "request")
	if !r.untimed {
		log.Date = text.DateOf(first, r.dated, r.zone)
		span = text.Span(first, last, log.Date, r.Speedup)
	}
	if r.own != nil {
		holds += " for " + text.Count(r.own.Len(), "content")
	}
	if len(r.users.ids) > 0 {
		holds += " by " + text.Count(len(r.users.ids), "user")
	}
	log.Summary = r.log.summary(r.File, "requests, "+text.Format(r.Format, r.log.sheet, files), holds, span)
	return log, nil
}

// countPopularity completes the table's own catalog, less the contents that only stray rows named.
func (r *requestsReader) countPopularity() {
	c := r.own
	c.IDs, c.Popularity = r.contents.ids, make([]float64, len(r.contents.ids))
	for _, row := range r.rows {
		c.Popularity[row.Content]++
	}
	if !slices.Contains(c.Popularity, 0) {
		return
	}
	numbers, kept := slices.Repeat([]int32{none}, len(c.IDs)), int32(0)
	for k, requests := range c.Popularity {
		if requests > 0 {
			numbers[k], kept = kept, kept+1
		}
	}
	for i, row := range r.rows {
		r.rows[i].Content = numbers[row.Content]
	}
	c.IDs, c.Popularity, c.Sizes = retain(c.IDs, numbers), retain(c.Popularity, numbers), retain(c.Sizes, numbers)
}
