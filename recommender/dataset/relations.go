package dataset

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// A RelationsFile names a table of requested, offered[, utility][, user].
// Every field's default is its zero value.
type RelationsFile struct {
	File      string `key:"file" unit:"file" help:"a table of requested, offered[, utility][, user]"`
	Symmetric bool   `key:"symmetric" help:"each row of the file also holds the other way round"`
	text.Dialect
}

// Read returns a copy of base with the file's relations in place of its own,
// and with the file's warnings added. It is for a synthetic catalog, whose ids
// count from 0, or one from a request table; CatalogFile.Read reads both files.
func (r RelationsFile) Read(base *Data, o Options) (*Data, error) {
	data, catalog, w := *base, *base.Catalog, warnings(slices.Clone(base.Warnings))
	g, err := r.read(base.contentIndex(), catalog.Len(), o, &w)
	if err != nil {
		return nil, err
	}
	data.Catalog, data.Warnings = &catalog, w
	g.attach(&data, o.MinUtility)
	return &data, nil
}

const (
	relationRequested = iota
	relationOffered
	relationUtility
	relationUser
)

var relationColumns = []text.Column{
	{Name: "requested", Required: true, Aliases: []string{"requested_id", "request", "source", "src", "from", "content"}},
	{Name: "offered", Required: true, Aliases: []string{"offered_id", "offer", "target", "dst", "to", "related", "substitute", "recommended"}},
	{Name: "utility", Aliases: []string{"u", "similarity", "weight", "probability", "score"}},
	userColumn,
}

// A listedPair is one row of a relations file.
type listedPair struct {
	recommender.Relation
	user, line int32
}

type relationsReader struct {
	RelationsFile
	Options
	contents                     *contentIndex
	users                        idIndex
	listed                       []listedPair
	selfPairs, outside, negative int // rows dropped
}

func (r RelationsFile) read(contents *contentIndex, count int, o Options, w *warnings) (*graph, error) {
	reader := &relationsReader{RelationsFile: r, Options: o, contents: contents}
	hasUtility := false
	err := withTable(r.File, r.Dialect, relationColumns, func(t *text.Table) error {
		if hasUtility = t.Has(relationUtility); !hasUtility && len(t.Unused()) > 0 {
			w.add(r.File, `no column utility, so every relation has utility %v; to use column %q, set columns = {utility = %[2]q}`, o.Utility, t.Unused()[0])
		} else if hasUtility {
			w.unusedUtility(r.File, o)
		}
		return w.eachRow(t, func() error { return reader.readRow(t) })
	})
	if err != nil {
		return nil, err
	}
	w.count(r.File, reader.selfPairs, "row", "dropped %s relating a content to itself")
	w.count(r.File, reader.outside, "row", "dropped %s naming a content that catalog.limit or catalog.component left out")
	w.count(r.File, reader.negative, "row", "found %s with a utility below 0; such a content is never delivered")
	if err := reader.merge(w); err != nil {
		return nil, err
	}
	return reader.graph(count, hasUtility)
}

func (r *relationsReader) readRow(t *text.Table) (err error) {
	p := listedPair{line: int32(t.LineNumber())}
	if p.Requested, err = r.contents.content(t, relationRequested); err != nil {
		return err
	}
	if p.Offered, err = r.contents.content(t, relationOffered); err != nil {
		return err
	}
	if p.user, err = r.users.user(t, relationUser, r.IsUser); err != nil {
		return err
	}
	if p.Utility, err = r.readUtility(t); err != nil {
		return err
	}
	switch {
	case p.Requested == none || p.Offered == none:
		r.outside++
	case p.Requested == p.Offered:
		r.selfPairs++
	case len(r.listed) == limit.Relations:
		return t.Errorf("more than the limit of %d relations: set catalog.limit", limit.Relations)
	default:
		r.listed = append(r.listed, p)
	}
	return nil
}

func (r *relationsReader) readUtility(t *text.Table) (float64, error) {
	if !t.Has(relationUtility) {
		return r.Utility, nil
	}
	u, err := t.Float(relationUtility)
	switch most := cmp.Or(r.MaxUtility, 1); {
	case err != nil:
		return 0, err
	case r.NegativeUtility && u > most:
		return 0, t.Errorf("utility %v is above U_max, %v: rescale the utilities, or raise max_utility", u, most)
	case !r.NegativeUtility && (u < 0 || u > most):
		return 0, t.Errorf(`utility %v is outside [0, %v]: under serving = "recommend" it is a probability, so rescale the utilities`, u, most)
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
func (r *relationsReader) merge(w *warnings) error {
	slices.SortFunc(r.listed, func(a, b listedPair) int { return cmp.Or(compareListed(a, b), cmp.Compare(a.line, b.line)) })
	for i := 1; i < len(r.listed); i++ {
		if a, b := r.listed[i-1], r.listed[i]; compareListed(a, b) == 0 && a.Utility != b.Utility {
			return input.At(r.File, int(b.line), "this pair has utility %v here and %v on line %d: keep one of the rows", b.Utility, a.Utility, a.line)
		}
	}
	rows := len(r.listed)
	r.listed = slices.CompactFunc(r.listed, func(a, b listedPair) bool { return compareListed(a, b) == 0 })
	w.count(r.File, rows-len(r.listed), "repeated row", "dropped %s")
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
	w.count(r.File, uneven/2, "pair", "symmetric = true, so took the higher utility of %s whose two directions differ")
	return nil
}

// graph joins two contents if anyone has a utility for them, either way. A file
// without utilities has the same components whatever Options.Utility is.
func (r *relationsReader) graph(contents int, hasUtility bool) (*graph, error) {
	g := newGraph(contents)
	g.users, g.byUser = r.users.ids, make([][]recommender.Relation, len(r.users.ids))
	for _, p := range r.listed {
		if p.Utility > 0 || !hasUtility {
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
