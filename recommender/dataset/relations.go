package dataset

import (
	"cmp"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// A RelationsFile names a table of requested, offered[, utility][, user], or a
// matrix of utilities.
// Every field's default is its zero value.
type RelationsFile struct {
	File      string `key:"file" unit:"file" help:"a table of requested, offered[, utility][, user], or a matrix of utilities"`
	Format    string `key:"format" zero:"auto" oneof:"csv,matrix" help:"a list of pairs, or a matrix; detected if left out"`
	Symmetric bool   `key:"symmetric" help:"each row of the file also holds the other way round"`
	text.Dialect

	embeddings bool // see Embeddings.Relations
	threshold  float64
}

// Read returns a copy of base with the file's relations in place of its own,
// and with the file's warnings added. It is for a synthetic catalog, whose ids
// count from 0, or one from a request table; CatalogFile.Read reads both files.
func (r RelationsFile) Read(base *Data, o Options) (*Data, error) {
	data, catalog := *base, *base.Catalog
	related, err := r.read(base.contentIndex(), catalog.Len(), o)
	if err != nil {
		return nil, err
	}
	data.Catalog = &catalog
	related.graph.attach(&data, o.MinUtility)
	related.report(&data)
	return &data, nil
}

const (
	relationRequested = iota
	relationOffered
	relationUtility
	relationUser
)

var relationColumns = []text.Column{
	{Name: "requested", Required: true, Aliases: []string{"requested_id", "request", "source", "src", "from", "from_node_id", "content"}},
	{Name: "offered", Required: true, Aliases: []string{"offered_id", "offer", "target", "dst", "to", "to_node_id", "related", "substitute", "recommended"}},
	{Name: "utility", Aliases: []string{"u", "similarity", "cosine", "weight", "probability", "score"}},
	userColumn,
}

// relationLayouts are the lists of pairs that are known without a header.
var relationLayouts = []text.Layout{
	{Columns: "requested offered", Source: "SNAP's graphs", Fits: func(s *text.Sample) bool { return s.Width == 2 }},
	{Columns: "requested offered utility", Fits: func(s *text.Sample) bool { return s.Width == 3 && s.All(2, text.IsNumber) }},
}

// A listedPair is one row of a relations file.
type listedPair struct {
	recommender.Relation
	user, line int32
}

type relationsReader struct {
	RelationsFile
	Options
	contents   *contentIndex
	count      int // of contents
	users      idIndex
	listed     []listedPair
	hasUtility bool
	log        readLog

	selfPairs, outside, negative int
}

// relationsRead is what a relations file gave; the zero value stands for no file.
type relationsRead struct {
	graph    *graph
	summary  string
	warnings []string
}

func (r relationsRead) report(data *Data) {
	if r.graph != nil {
		data.Warnings = slices.Concat(data.Warnings, r.warnings)
		data.Summaries = append(slices.Clip(data.Summaries), r.summary+"; "+text.Count(data.Catalog.Relations.Len(), "relation"))
	}
}

func (r RelationsFile) read(contents *contentIndex, count int, o Options) (relationsRead, error) {
	if r.Format != "" && r.Format != "csv" && r.Format != "matrix" {
		return relationsRead{}, input.Errorf(`relations.format is %q, but must be "csv" or "matrix"`, r.Format)
	}
	reader := &relationsReader{RelationsFile: r, Options: o, contents: contents, count: count, hasUtility: true}
	g, format, err := reader.readFile()
	if err != nil {
		return relationsRead{}, err
	}
	if reader.hasUtility {
		reader.log.unusedUtility(r.File, o)
	}
	return relationsRead{g, reader.log.summary(r.File, "relations, "+text.Format(format, reader.log.sheet, 1)), reader.log.list(r.File)}, nil
}

func (r *relationsReader) readFile() (g *graph, format string, err error) {
	stream, err := text.OpenStream(r.File)
	if err != nil {
		return nil, "", err
	}
	defer stream.Close()
	var f *text.File
	var a *array // nil for a list of pairs
	if isNPY(stream.Head()) && r.Format != "csv" {
		a, err = npyArray(r.File, stream, r.Dialect, &r.log)
	} else if f, err = stream.Text(r.Dialect); err == nil {
		defer f.Close()
		a, err = r.findArray(f)
	}
	switch {
	case err != nil:
	case r.embeddings:
		g, err = r.readEmbeddings(a)
		return g, "embeddings (" + a.format + ")", err
	case a != nil:
		format, err = "matrix ("+a.format+")", r.readMatrix(a)
	default:
		format, err = "csv", r.readPairs(f)
	}
	if err != nil {
		return nil, "", err
	}
	r.log.drop(r.File, r.selfPairs, "row", "dropped %s relating a content to itself")
	r.log.drop(r.File, r.outside, "row", "dropped %s naming a content that catalog.limit, catalog.component or a bad row left out")
	r.log.count(r.File, r.negative, "row", "found %s with a utility below 0; such a content is never delivered")
	if err := r.merge(); err != nil {
		return nil, "", err
	}
	g, err = r.graph()
	return g, format, err
}

// findArray is nil for a list of pairs.
func (r *relationsReader) findArray(f *text.File) (*array, error) {
	switch {
	case r.embeddings:
		return r.textEmbeddings(f)
	case r.Format == "matrix" && len(r.Columns) > 0:
		return nil, input.At(r.File, 0, "columns has no meaning for a matrix: remove it")
	case r.Format == "csv", r.Format == "" && (len(r.Columns) > 0 || text.HasHeader(f, relationColumns...)):
		return nil, nil
	}
	s := text.NewSample(f).WithoutTitles()
	if r.Format == "" && !r.isMatrix(s) {
		return nil, nil
	}
	a, err := r.textMatrix(f, s)
	if err == nil && r.Format == "" && a.headings == nil {
		f.Warn(`has no header, so it is read as a matrix of utilities; set format = "matrix" to confirm it, or "csv" for a list of pairs`)
	}
	return a, err
}

func (r *relationsReader) readPairs(f *text.File) error {
	f.Guess(relationLayouts, relationColumns...)
	t, err := text.NewTable(f, relationColumns...)
	if err != nil {
		return err
	}
	if r.hasUtility = t.Has(relationUtility); !r.hasUtility && len(t.Unused()) > 0 && r.Columns["utility"] == "" {
		f.Warn("no column utility, so every relation has utility %v; to use column %q, set %s", r.Utility, t.Unused()[0], t.Advice("utility", t.Unused()[0]))
	}
	return r.log.eachRow(t, func() error { return r.readRow(t) })
}

func (r *relationsReader) readRow(t *text.Table) (err error) {
	p, u := listedPair{line: int32(t.LineNumber())}, r.Utility
	if p.Requested, err = r.contents.content(t, relationRequested); err != nil {
		return err
	}
	if p.Offered, err = r.contents.content(t, relationOffered); err != nil {
		return err
	}
	if r.hasUtility {
		if u, err = t.Float(relationUtility); err != nil {
			return err
		}
	}
	if p.user, err = r.users.user(t, relationUser, r.IsUser); err != nil {
		return err
	}
	return r.addPair(p, u)
}

func (r *relationsReader) addPair(p listedPair, utility float64) (err error) {
	if p.Utility = utility; r.hasUtility {
		if p.Utility, err = r.checkUtility(utility, int(p.line)); err != nil {
			return err
		}
	}
	switch {
	case p.Requested == none || p.Offered == none:
		r.outside++
	case p.Requested == p.Offered:
		r.selfPairs++
	case len(r.listed) == limit.Relations:
		return input.At(r.File, int(p.line), "more than the limit of %d relations: remove the weakest, or give a catalog.file with catalog.limit", limit.Relations)
	default:
		r.listed = append(r.listed, p)
	}
	return nil
}

// singleRounding is how far a cosine computed in single precision may pass its bounds.
const singleRounding = 1e-5

func (r *relationsReader) checkUtility(u float64, line int) (float64, error) {
	most := cmp.Or(r.MaxUtility, 1)
	switch {
	case u > most && u <= most*(1+singleRounding), !r.NegativeUtility && u < 0 && u >= -singleRounding:
		r.log.counts.At("utilities a rounding error outside their range, moved to its end", r.File, line)
		return min(max(u, 0), most), nil
	case u < 0 && r.MinUtility > 0 && !r.NegativeUtility:
		r.log.counts.At("utilities below 0, which relations.min_utility drops", r.File, line)
		return 0, nil
	case r.NegativeUtility && u > most, math.IsInf(u, 0):
		return 0, input.At(r.File, line, "utility %v is above U_max, %v: rescale the utilities, or raise max_utility", u, most)
	case !r.NegativeUtility && (u < 0 || u > most):
		advice := "rescale the utilities"
		if u < 0 {
			advice += ", or drop the negative ones with relations.min_utility = 0.001"
		}
		return 0, input.At(r.File, line, `utility %v is outside [0, %v]: under serving = "recommend" it is a probability, so %s`, u, most, advice)
	case u < 0:
		r.negative++
	}
	return u, nil
}

func compareListed(a, b listedPair) int {
	if a.user != b.user {
		return cmp.Compare(a.user, b.user)
	}
	return comparePairs(a.Relation, b.Relation)
}

// merge leaves each user's pairs once and in order, both ways if Symmetric.
func (r *relationsReader) merge() error {
	slices.SortFunc(r.listed, func(a, b listedPair) int { return cmp.Or(compareListed(a, b), cmp.Compare(a.line, b.line)) })
	for i := 1; i < len(r.listed); i++ {
		if a, b := r.listed[i-1], r.listed[i]; compareListed(a, b) == 0 && a.Utility != b.Utility {
			return input.At(r.File, int(b.line), "this pair has utility %v here and %v on line %d: keep one of the rows", b.Utility, a.Utility, a.line)
		}
	}
	rows := len(r.listed)
	r.listed = slices.CompactFunc(r.listed, func(a, b listedPair) bool { return compareListed(a, b) == 0 })
	r.log.drop(r.File, rows-len(r.listed), "repeated row", "dropped %s")
	if !r.Symmetric {
		return nil
	}
	for _, p := range r.listed {
		p.Requested, p.Offered = p.Offered, p.Requested
		r.listed = append(r.listed, p)
	}
	slices.SortFunc(r.listed, func(a, b listedPair) int { return cmp.Or(compareListed(a, b), cmp.Compare(b.Utility, a.Utility)) })
	uneven := 0
	for i := 1; i < len(r.listed); i++ {
		if a, b := r.listed[i-1], r.listed[i]; compareListed(a, b) == 0 && a.Utility != b.Utility {
			uneven++
		}
	}
	r.listed = slices.CompactFunc(r.listed, func(a, b listedPair) bool { return compareListed(a, b) == 0 })
	r.log.count(r.File, uneven/2, "pair", "symmetric = true, so took the higher utility of %s whose two directions differ")
	return nil
}

// graph joins two contents if anyone has a utility for them, either way. A file
// without utilities has the same components whatever Options.Utility is.
func (r *relationsReader) graph() (*graph, error) {
	contents := r.count
	g := newGraph(contents)
	g.users, g.byUser = r.users.ids, make([][]recommender.Relation, len(r.users.ids))
	for _, p := range r.listed {
		if p.Utility > 0 || !r.hasUtility {
			g.components.join(p.Requested, p.Offered)
		}
		if p.user == none {
			g.pairs = append(g.pairs, p.Relation)
		} else {
			g.byUser[p.user] = append(g.byUser[p.user], p.Relation)
		}
	}
	// Each user holds a copy of the defaults, and rows that weigh four pairs each.
	if len(r.listed)+len(g.users)*(len(g.pairs)+4*contents) > limit.Relations {
		return nil, input.At(r.File, 0, "%d users with relations of their own, over %d contents, need more than the limit of %d relations: set catalog.limit, or give fewer users rows",
			len(g.users), contents, limit.Relations)
	}
	return g, nil
}
