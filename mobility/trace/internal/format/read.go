// Package format owns the grammars of trace files and of tables of sites, and
// telling one from another.
package format

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/tally"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// Data is what the files of one trace hold.
type Data struct {
	Format   string
	Tracks   *track.Set // nil for a table of contacts
	Contacts *Contacts  // nil for fixes; stays have both
	Kind
	Duration float64 // as a file states it; else 0
	Dropped  tally.Tally
	Files    int
	// Columns says what was read as what, and Swap is the key that would swap
	// latitude and longitude; both are of the first file.
	Columns, Swap string
	Sheet         string
	Dated         bool // the times were dates
	Zone          int  // of the first date, in seconds east of UTC

	notes  []string // from the text layer
	strays []string
}

// A Kind is what all files of a trace must share.
type Kind struct{ Degrees, Static, OwnClock bool }

func (k Kind) String() string {
	words := "in metres"
	if k.Degrees {
		words = "in degrees"
	}
	if k.Static {
		words += " with no times"
	}
	return words
}

// mostNotes keeps a folder of a thousand like files from making a thousand warnings.
const mostNotes = 5

// Warnings words what was skipped, guessed or dropped.
func (d *Data) Warnings(name string) []string {
	warnings := slices.Clone(d.notes[:min(len(d.notes), mostNotes)])
	if more := len(d.notes) - mostNotes; more > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: and %s of that kind", name, text.Count(more, "more warning")))
	}
	return slices.Concat(warnings, d.strays, d.Dropped.Warnings(name))
}

// A reader gathers the files of one trace.
type reader struct {
	Data
	dialect     text.Dialect
	options     Options
	detected    bool // the key format is not set
	times       text.Extremes
	activities  []string // the files given that say when ns-2 nodes are present
	builder     track.Builder
	several     bool // the trace has more than one file
	contactList *contactList

	file     *text.File
	fileUser []byte // the id of the user, in formats with a file a user
	kindFrom string // the file that set Kind
}

// grammar finds the reader of one file of a format.
func grammar(format string) func(*reader) error {
	return map[string]func(*reader) error{
		"csv":         (*reader).csv,
		"cabspotting": (*reader).cabspotting,
		"geolife":     (*reader).geolife,
		"tdrive":      (*reader).tdrive,
		"gpx":         (*reader).gpx,
		"txy":         (*reader).txy,
		"ns2":         (*reader).ns2,
		"bonnmotion":  (*reader).bonnMotion,
		"sumo":        (*reader).sumo,
		"one":         (*reader).one,
		"contacts":    (*reader).contacts,
		"stays":       (*reader).contacts,
	}[format]
}

const formatNames = "csv, cabspotting, geolife, tdrive, gpx, txy, ns2, bonnmotion, sumo, one, contacts, stays"

// Options are the keys that say how a trace is read. Each may be empty.
type Options struct {
	Format, Units, Offsets, Strays string
	Dialect                        text.Dialect
}

func (o Options) check() error {
	switch {
	case o.Format != "" && grammar(o.Format) == nil:
		return input.Errorf("format %q is not known: give one of %s", o.Format, formatNames)
	case o.Offsets != "" && o.Offsets != "subtract" && o.Offsets != "keep":
		return input.Errorf(`offsets %q is not known: give "subtract" or "keep"`, o.Offsets)
	}
	return cmp.Or(checkUnits(o.Units), text.CheckStrays(o.Strays))
}

// checkKeys refuses, or warns of, the keys that have no meaning for the format.
func (r *reader) checkKeys() error {
	switch o := r.options; {
	case len(o.Dialect.Columns) > 0 && !isTable(r.Format):
		return input.At(r.file.Name(), 0, "columns has no meaning for the format %s, whose columns are fixed: remove it; the key units says whether positions are degrees or metres", r.Format)
	case o.Offsets != "" && r.Format != "one":
		return input.At(r.file.Name(), 0, "offsets has a meaning only for the format one, and this is %s: remove it", r.Format)
	case o.Units == degrees && (r.Format == "ns2" || r.Format == "bonnmotion"):
		return input.At(r.file.Name(), 0, "the format %s is always in metres: remove the key units", r.Format)
	}
	isXML := r.Format == "gpx" || r.Format == "sumo"
	if d := r.dialect; r.kindFrom == "" && !isTable(r.Format) && (d.Separator+d.DateOrder != "" || isXML && d.Decimal != "") {
		r.file.Warn("the format %s fixes its separator and its dates, and XML its decimal mark too, so those keys have no effect; remove them", r.Format)
	}
	return nil
}

// Read loads a file, folder or glob. An empty format is detected.
func Read(path string, o Options) (*Data, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	files, skipped, err := text.Members(path)
	if err != nil {
		return nil, err
	}
	r := &reader{Data: Data{Format: o.Format, notes: skipped}, dialect: o.Dialect, options: o, detected: o.Format == ""}
	if len(files) > 1 {
		if files, err = r.choose(path, files); err != nil {
			return nil, err
		}
	}
	r.Files = len(files)
	r.several = len(files) > 1
	for i, id := range fileUsers(files) {
		file, err := text.Open(files[i], o.Dialect)
		if err != nil {
			return nil, err
		}
		err = r.read(file, id)
		file.Close()
		if err != nil {
			return nil, err
		}
	}
	return r.finish(path)
}

func (r *reader) read(file *text.File, user string) error {
	r.file, r.fileUser = file, []byte(user)
	if r.Format == "" {
		if r.Format = r.detect(file); r.Format == "" || r.Format == activityFormat {
			return r.explainUnknownFormat()
		}
	}
	if err := r.checkKeys(); err != nil {
		return err
	}
	if err := grammar(r.Format)(r); err != nil {
		return err
	}
	if !isTable(r.Format) { // a table's warnings include its file's
		r.notes = append(r.notes, file.Warnings()...)
	}
	return file.Err()
}

func (r *reader) finish(path string) (*Data, error) {
	if r.contactList != nil {
		return r.finishContacts(path)
	}
	if err := r.Dropped.Check(r.builder.Fixes()); err != nil {
		return nil, err
	}
	if r.builder.Fixes() == 0 {
		return nil, input.At(path, 0, "holds no positions%s: check the path, or set format", r.Dropped.WhyEmpty("read as "+r.Format))
	}
	data := r.Data
	data.Tracks = r.builder.Finish()
	if fixes := data.Tracks.Fixes; !r.OwnClock {
		var from, to float64
		from, to, data.strays = r.times.Strays(len(fixes), func(i int) float64 { return fixes[i].Time }, r.options.Strays)
		data.Dropped.Omit(data.Tracks.Keep(from, to))
	}
	return &data, nil
}

// setKind states the kind of the current file.
func (r *reader) setKind(kind Kind) error {
	kind.Degrees = inDegrees(r.options.Units, kind.Degrees)
	switch {
	case r.kindFrom == "":
		r.Kind, r.kindFrom = kind, r.file.Name()
	case kind != r.Kind:
		return input.At(r.file.Name(), 0, "is %v, but %s is %v: the files of one trace must agree; choose them with a glob", kind, r.kindFrom, r.Kind)
	}
	return nil
}

// add checks and stores a fix from a line of the current file. It returns nil if
// the fix was dropped.
func (r *reader) add(line int, id []byte, seconds float64, point r2.Point) (*track.Fix, error) {
	if r.Degrees && point == (r2.Point{}) {
		r.drop("fixes dropped because 0/0 is no position", line)
		return nil, nil
	}
	if err := checkPoint(point, r.Degrees, r.Swap); err != nil {
		return nil, r.fault(impossiblePosition, line, input.At(r.file.Name(), line, "%w", err))
	}
	err := track.CheckTime(seconds)
	switch {
	case err != nil:
	case r.builder.Fixes() == limit.Fixes:
		err = fmt.Errorf("the trace has more than the limit of %d fixes: cut it to the time or area of interest", limit.Fixes)
	case r.builder.Users() == limit.Users && !r.builder.Knows(id):
		err = errManyUsers()
	default:
		r.times.Add(seconds, r.file.Name(), line)
		return r.builder.Add(track.Fix{Time: seconds, Point: point, User: r.builder.User(id)}), nil
	}
	return nil, input.At(r.file.Name(), line, "%w", err)
}

func errManyUsers() error {
	return fmt.Errorf("the trace has more than the limit of %d users: check its user column, or split it", limit.Users)
}

// checkPoint adds the key that would swap a table's coordinates, if that may help.
func checkPoint(p r2.Point, inDegrees bool, swap string) error {
	err := track.CheckPoint(p, inDegrees)
	if err == nil || !inDegrees {
		return err
	}
	if swap != "" && track.CheckPoint(r2.Point{X: p.Y, Y: p.X}, true) == nil {
		return fmt.Errorf("%w; set %s", err, swap)
	}
	return fmt.Errorf(`%w: correct or remove the row; if all positions are metres, set units = "metres"`, err)
}

// drop counts a fix that is left out, and count anything else worth a warning.
func (r *reader) drop(cause string, line int)  { r.Dropped.Drop(cause, r.file.Name(), line) }
func (r *reader) count(cause string, line int) { r.Dropped.At(cause, r.file.Name(), line) }

// fault drops a fix, as long as there are few such; with more, err ends the reading.
func (r *reader) fault(cause string, line int, err error) error {
	return r.Dropped.Fault(text.DroppedBecause+cause, r.file.Name(), line, r.builder.Fixes(), err)
}

// endTable takes what a table has to say once its rows are read.
func (r *reader) endTable(t *text.Table) {
	r.notes = append(r.notes, t.Warnings()...)
	r.Dropped.Merge(&t.Counts)
	if r.Columns == "" {
		r.Columns, r.Sheet, r.Zone = t.Columns(), t.Sheet(), t.Zone()
	}
}

// setGrammar says what the lines of the format hold. If nothing but their count
// of fields told the format, it warns, with an example of the key columns.
func (r *reader) setGrammar(grammar string, guessed bool, example string) {
	if r.Columns == "" && r.detected && guessed {
		r.file.Warn("has no header, so it is read as %s, `%s`; set format = %[1]q to confirm it, or give the columns' positions, as in %[3]s", r.Format, grammar, example)
	}
	r.Columns = "lines of `" + grammar + "`"
}

// fileUsers names each file's user: its path below the folder that holds them
// all, without endings unless these tell two files apart.
func fileUsers(files []string) []string {
	shared := filepath.ToSlash(files[0])
	for _, file := range files {
		for !strings.HasPrefix(filepath.ToSlash(file), shared) {
			shared = shared[:len(shared)-1]
		}
	}
	folder := strings.LastIndexByte(shared, '/') + 1
	ids, uses := make([]string, len(files)), map[string]int{}
	for i, file := range files {
		ids[i] = filepath.ToSlash(file)[folder:]
		uses[stem(ids[i])]++
	}
	for i, id := range ids {
		if uses[stem(id)] == 1 {
			ids[i] = stem(id)
		}
	}
	return ids
}

// unpacked is a path without the ending of a packed file.
func unpacked(path string) string {
	if ext := filepath.Ext(path); slices.Contains([]string{".gz", ".bz2", ".xz", ".zst"}, strings.ToLower(ext)) {
		return strings.TrimSuffix(path, ext)
	}
	return path
}

func ending(path string) string { return strings.ToLower(filepath.Ext(unpacked(path))) }

func stem(path string) string {
	path = unpacked(path)
	return strings.TrimSuffix(path, filepath.Ext(path))
}
