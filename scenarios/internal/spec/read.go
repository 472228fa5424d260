package spec

import (
	"cmp"
	"slices"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A reading makes the Scenario of one point. It goes on past an error, and keeps
// the first.
type reading struct {
	*Experiment
	point int
	audit *audit // nil once the experiment is checked
	err   error

	failedAnywhere bool // the error is in a table that no sweep changes

	s      Scenario
	header header
	replay *setting // requests.file, empty or not
}

func (r *reading) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// read makes the point. A table that no sweep changes is read at the first point
// only: the others start from a copy of that.
func (r *reading) read() (*Scenario, error) {
	if r.first != nil {
		r.s = *r.first
	}
	r.s.Users, r.s.Schemes = resized(r.s.Users, len(r.sections["users"])), resized(r.s.Schemes, len(r.sections["schemes"]))
	r.s.tables = resized(r.s.tables, r.tableCount)
	one := func(name string, read func(*table)) *table { return r.readTable(r.sections[name][0], read) }

	one("", r.readTop)
	one("area", r.readArea)
	cells := one("cells", r.readCells)
	r.replay = one("requests", r.readRequests).get("file")
	for i, s := range r.sections["users"] {
		r.readTable(s, func(t *table) { r.readGroup(t, &r.s.Users[i]) })
	}
	one("time", r.readTime)
	catalog := one("catalog", r.readCatalog)
	relations := one("relations", func(t *table) { r.readRelations(t, catalog) })
	one("analysis", r.readAnalysis)
	for i, s := range r.sections["schemes"] {
		r.readTable(s, func(t *table) { r.readScheme(t, &r.s.Schemes[i]) })
	}
	if r.err != nil || r.audit == nil {
		return &r.s, r.err
	}
	return &r.s, cmp.Or(r.checkUsers(), r.checkCapacity(cells), r.checkUtility(relations), r.checkReplans())
}

// resized copies a list, or makes one that is not there yet.
func resized[T any](list []T, length int) []T {
	fresh := make([]T, length)
	copy(fresh, list)
	return fresh
}

func (r *reading) readTable(s *section, read func(*table)) *table {
	if r.first == nil || s.varies {
		t, sound := r.open(s), r.err == nil
		if read(t); r.err == nil && r.audit != nil {
			t.close(r.audit)
		}
		if sound && r.err != nil {
			r.failedAnywhere = !s.varies
		}
		r.s.tables[s.index] = t
	}
	return r.s.tables[s.index]
}

// dependencies lists the tables, beside its own, that reading a table looks at.
var dependencies = map[string][]string{
	"users": {"requests"}, "time": {"requests", "users"}, "catalog": {"requests"}, "relations": {"catalog"},
}

// arrange numbers the sections in the order of printing, and finds those that
// differ from point to point.
func (e *Experiment) arrange() {
	e.tableCount = 0
	isSwept := func(table string) bool { return slices.ContainsFunc(e.sections[table], (*section).isSwept) }
	for _, table := range append([]string{""}, tableNames...) {
		follows := slices.ContainsFunc(dependencies[table], isSwept)
		for _, s := range e.sections[table] {
			s.index, s.varies = e.tableCount, follows || s.isSwept()
			e.tableCount++
		}
	}
}

func (r *reading) readTop(t *table) {
	r.header, r.s.Seed = defaultHeader, defaultScenario.Seed
	t.bind(&r.header)
	t.bind(&r.s)
}

func (r *reading) readAnalysis(t *table) {
	r.s.Analysis = defaultAnalysis
	t.bind(&r.s.Analysis)
}

func (r *reading) readArea(t *table) {
	a := defaultArea
	t.bind(&a)
	r.s.Area = mobility.Area{Width: a.Width, Height: a.Height, Torus: a.Edge == "torus"}
}

func (r *reading) readTime(t *table) {
	c := &r.s.Time
	*c = defaultTime
	if r.s.Requests.File != nil || slices.ContainsFunc(r.s.Users, func(g Group) bool { return g.Trace != nil }) {
		c.Duration = 0
	}
	t.bind(c)
	// The sum may round up: 0.1 + 0.2 is above 0.3.
	if least := c.Survey + c.Warmup; c.WindowStart() < least*(1-1e-15) {
		t.failf("start", "is %s s, but the survey and the warm-up take until %s s; raise it, or leave it out",
			tomltree.NewNumber(*c.Start), tomltree.NewNumber(least))
	}
	if c.WindowStart()+c.Duration > limit.Seconds {
		t.failf("duration", "ends the run past the limit of %.0f s", limit.Seconds)
	}
}

func (r *reading) readCells(t *table) {
	c, layouts := &r.s.Cells, &r.registry.layouts
	*c = defaultCells
	causes := t.follow(layouts, layoutImplications)
	t.allowAgreeingCount()
	t.bind(c)
	switch layout := t.choose(layouts, c.LayoutName, &Cells{}, true, causes...).(type) {
	case *trace.SiteFile:
		c.File = layout
		t.needFile("layout")
	case *counted:
		c.Layout = (*layout)(c.Count)
	case *listed:
		if c.Count = len(c.Positions); c.Count == 0 {
			t.failf("layout", `"list" needs positions, such as [[400, 500], [600, 500]]`)
		} else if c.Count > limit.Cells {
			t.failf("positions", "lists %d cells, past the limit of %d", c.Count, limit.Cells)
		}
	}
}

// allowAgreeingCount accepts a count that says what the positions say.
func (t *table) allowAgreeingCount() {
	if count, positions := t.claim("count"), t.get("positions"); count != nil && !positions.isEmpty() {
		count.agrees = count.value.Number == float64(len(positions.value.Items))
	}
}

func (r *reading) readRequests(t *table) {
	c := &r.s.Requests
	*c = defaultRequests
	t.bind(c)
	r.replay = t.get("file")
	if file := (&dataset.RequestsFile{}); t.file(file) {
		c.File = file
		t.unbind(r.replayed(), &defaultRequests, "interval", "daily")
	}
	if _, err := recommender.NewDaily(c.Daily); err != nil {
		t.failf("daily", "cannot be used: %v", err)
	}
}

func (r *reading) replayed() *reason {
	return because("beside requests.file, which gives the requests", true, r.replay)
}

func (r *reading) readGroup(t *table, g *Group) {
	*g = defaultGroup
	causes := t.follow(&r.registry.models, modelImplications)
	t.allowAgreeingCount()
	t.bind(g)
	if r.s.Requests.File != nil {
		t.unbind(r.replayed(), &defaultGroup, "interval", "exponent", "ranking")
	}
	brought := !t.get("file").isEmpty() || len(g.Positions) > 0
	switch model := t.choose(&r.registry.models, g.ModelName, &Group{}, brought, causes...).(type) {
	case *trace.File:
		g.Trace = model
		t.needFile("model")
	case *trace.Streets:
		g.Streets = model
		t.needFile("model")
	case *mobility.Static:
		g.Model = model
		if len(g.Positions) > 0 {
			t.void(because("beside positions, which set it", true, t.get("positions"), t.get("model")), "count")
			model.Positions, g.Count = g.Positions, len(g.Positions)
		}
	case mobility.Model:
		g.Model = model
	}
}
