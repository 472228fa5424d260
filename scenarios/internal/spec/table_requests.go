package spec

import (
	"fmt"

	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

// The keys of a request table change the catalog where that is taken from it.
var requestsTable = tableDecl{
	name: "requests", structs: []any{new(withDefaults[Requests]()), &dataset.RequestsFile{}}, changes: changesCatalog,
	read: single((*reading).readRequests),
}

const (
	noRequestsFile condition = "there is no requests.file"
	noRequestTimes condition = "no requests.file gives times"
)

// Requests are replayed from File if there is one, and else Poisson.
type Requests struct {
	Interval float64   `key:"interval" default:"216" when:"no requests.file gives times" changes:"results" unit:"time" above:"0" help:"the mean time between one user's requests (Poisson)"`
	Patience float64   `key:"patience" changes:"results" unit:"time" help:"how long a request waits for cells yet to be met"`
	Dwell    float64   `key:"dwell" changes:"results" unit:"time" help:"a cell is reachable only if the user stays in its range this long, unbroken, before the deadline. patience is dwell if left out"`
	Daily    []float64 `key:"daily" when:"there is no requests.file" changes:"results" help:"relative rates of requests over 24 hours, in equal steps from midnight; constant if left out"`

	File *dataset.RequestsFile
	// Untimed says that File has no times, so its rows are played at the pace of Interval.
	Untimed bool
}

func (r *reading) readRequests(t *table) {
	c := &r.s.Requests
	*c = withDefaults[Requests]()
	t.bind(c)
	if file := (&dataset.RequestsFile{}); t.bindFile(file) {
		c.File = file
		t.unmet(noRequestsFile, r.besideRequestsFile())
		if c.Untimed = r.err == nil && r.isUntimed(file); !c.Untimed {
			t.unmet(noRequestTimes, r.besideRequestsFile())
		}
	}
	// A scenario that spells out the default patience can still get a dwell from --set.
	if patience, dwell := t.get("patience"), t.get("dwell"); patience == nil || c.Patience == 0 && dwell != nil && dwell.rank > patience.rank {
		c.Patience = c.Dwell
	} else if c.Patience < c.Dwell {
		t.failf("patience", "is %g s, below requests.dwell of %g s, so no stay could be complete; raise it, or leave it out", c.Patience, c.Dwell)
	}
	if _, err := recommender.NewDaily(c.Daily); err != nil {
		t.failf("daily", "cannot be used: %v", err)
	}
}

// isUntimed looks at the start of a request table once.
func (e *Experiment) isUntimed(file *dataset.RequestsFile) bool {
	key := fmt.Sprint(*file)
	untimed, ok := e.untimed.Load(key)
	if !ok {
		untimed = file.Untimed()
		e.untimed.Store(key, untimed)
	}
	return untimed.(bool)
}

// requestsFile is the setting of requests.file, which may be nil or empty.
func (r *reading) requestsFile() *setting { return r.tableOf("requests", 0).get("file") }

func (r *reading) besideRequestsFile() *reason {
	return because("beside requests.file, which gives the requests", true, r.requestsFile())
}
