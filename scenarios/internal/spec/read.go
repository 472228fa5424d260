package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios/internal/tomltree"
)

// A reading makes the Scenario of one point. It goes on past an error, and keeps
// the first.
type reading struct {
	*Experiment
	point int
	audit *audit // nil once the experiment is checked
	err   error

	s      Scenario
	header header
	replay *setting // requests.file, empty or not
}

func (r *reading) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reading) read() (*Scenario, error) {
	s := &r.s
	*s = defaultScenario
	r.header = defaultHeader
	one := func(table string) *table { return r.open(r.sections[table][0]) }
	top, time, area, cells := one(""), one("time"), one("area"), one("cells")
	catalog, relations, requests, analysis := one("catalog"), one("relations"), one("requests"), one("analysis")

	top.bind(&r.header)
	top.bind(s)
	r.readArea(area)
	r.readCells(cells)
	r.readRequests(requests)
	users := r.readUsers()
	r.readTime(time)
	r.readCatalog(catalog)
	r.readRelations(relations, catalog)
	s.Analysis = defaultAnalysis
	analysis.bind(&s.Analysis)
	schemes := r.readSchemes()

	s.tables = slices.Concat([]*table{top, time, area, cells}, users, []*table{catalog, relations, requests, analysis}, schemes)
	for _, t := range s.tables {
		if r.err == nil && t.reading == r {
			t.close()
		}
	}
	if r.err == nil {
		r.checkCapacity(cells)
		r.checkUtility(relations)
		r.checkReplans(schemes)
	}
	return s, r.err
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

func (r *reading) readUsers() []*table {
	sections := r.sections["users"]
	tables, total, traced := make([]*table, len(sections)), 0, false
	r.s.Users = make([]Group, len(sections))
	for i, section := range sections {
		g := &r.s.Users[i]
		tables[i] = r.open(section)
		r.readGroup(tables[i], g)
		traced = traced || g.Trace != nil
		if total += g.Count; total > limit.Users {
			tables[i].failf("count", "brings the users to %d, past the limit of %d", total, limit.Users)
		}
	}
	if total == 0 && !traced {
		tables[0].failf("count", "is 0, so there are no users; it must be at least 1 in some group")
	}
	return tables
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
