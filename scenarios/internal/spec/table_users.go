package spec

import (
	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender"
)

var usersTable = tableDecl{
	name: "users", structs: []any{new(withDefaults[Group]())}, changes: changesMovement, dependsOn: []string{"requests"},
	list:  &listDecl{noun: "group", limit: limit.Groups, nameOf: givenName},
	read:  each(func(s *Scenario) *[]Group { return &s.Users }, (*reading).readGroup),
	check: (*reading).checkUsers,
}

var modelImplications = []implication{{"file", "trace"}, {"positions", "static"}}

const noPositions condition = "there are no positions"

// A Group is users who move by just one of Model, Trace and Streets.
type Group struct {
	Name        string     `key:"name" changes:"results" help:"lets --set and sweeps address this group, as users.NAME.speed"`
	Count       int        `key:"count" default:"50" for:"model!=trace" when:"there are no positions" unused:"zero" limit:"users" help:"the number of users; positions or a trace set their own"` // 0 with Trace
	ModelName   string     `key:"model" default:"random-waypoint" help:"how they move"`
	Positions   []r2.Point `key:"positions" for:"model=static" help:"the users' places in metres; implies model \"static\""` // Model has them too
	Substitutes bool       `key:"substitutes" default:"true" changes:"results" help:"false: this group takes only what it asked for"`
	// Interval is 0 for that of Requests, and Exponent nil for the catalog's popularity.
	Interval float64             `key:"interval" when:"there is no requests.file" changes:"results" unit:"time" above:"0" help:"this group's own mean time between a user's requests; requests.interval if left out"`
	Exponent *float64            `key:"exponent" when:"there is no requests.file" changes:"results" help:"this group's own Zipf exponent; the catalog's popularity if left out"`
	Ranking  recommender.Ranking `key:"ranking" default:"same" when:"there is no requests.file" changes:"results" oneof:"same,reversed,shuffled" help:"the order in which this group likes the contents, against the catalog's"`

	Model   mobility.Model
	Trace   *trace.File
	Streets *trace.Streets
}

// IsDrawn reports whether the users move in the area, and not where a file or positions say.
func (g Group) IsDrawn() bool { return g.Model != nil && len(g.Positions) == 0 }

func (r *reading) readGroup(t *table, g *Group) {
	*g = withDefaults[Group]()
	causes := t.inferPlugin(&r.registry.models, modelImplications)
	t.allowAgreeingCount()
	t.bind(g)
	if r.s.Requests.File != nil {
		t.unmet(noRequestsFile, r.besideRequestsFile())
	}
	fromData := !t.get("file").isEmpty() || len(g.Positions) > 0
	switch model := t.choose(&r.registry.models, g.ModelName, fromData, causes...).(type) {
	case *trace.File:
		g.Trace = model
		model.MaxGapGiven, model.MaxSpeedGiven = !t.leaveToFiles("max_gap"), !t.leaveToFiles("max_speed")
		t.requireFile("model")
	case *trace.Streets:
		g.Streets = model
		t.requireFile("model")
	case *mobility.Static:
		g.Model = model
		if len(g.Positions) > 0 {
			t.unmet(noPositions, because("beside positions, which set it", true, t.get("positions"), t.get("model")))
			model.Positions, g.Count = g.Positions, len(g.Positions)
		}
	case mobility.Model:
		g.Model = model
	}
}

func (r *reading) checkUsers() error {
	total, traced := 0, false
	for i, g := range r.s.Users {
		traced = traced || g.Trace != nil
		if total += g.Count; total > limit.Users {
			return r.tableOf("users", i).errorf("count", "brings the users to %d, past the limit of %d", total, limit.Users)
		}
	}
	if total == 0 && !traced {
		return r.tableOf("users", 0).errorf("count", "is 0, so there are no users; it must be at least 1 in some group")
	}
	return nil
}
