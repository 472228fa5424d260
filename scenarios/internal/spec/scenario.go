// Package spec owns what a scenario says: its keys and their defaults, the names
// of plug-ins, --set and sweeps. It turns TOML into checked, typed Scenarios.
package spec

import (
	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
)

// A Scenario is one point of an experiment, checked, with defaults filled in and
// paths made absolute. Points share their parts: change none.
type Scenario struct {
	Seed      int64 `key:"seed" help:"all randomness derives from it and the replication's number"`
	Time      Time
	Area      mobility.Area
	Cells     Cells
	Users     []Group
	Catalog   Catalog
	Relations Relations
	Requests  Requests
	Analysis  Analysis
	Schemes   []Scheme

	tables []*table // what it was read from
}

// Time is in seconds.
type Time struct {
	// Survey is 0 for hindsight.
	Survey float64 `key:"survey" unit:"time" above:"0" zero:"hindsight" help:"how long the planner watches movement before it places; with hindsight it sees the measured window itself"`
	Warmup float64 `key:"warmup" unit:"time" help:"how long requests are served before they are counted"`
	// Start is nil if it is not given; see WindowStart.
	Start *float64 `key:"start" unit:"time" help:"when the measured window begins; survey + warmup if left out. Fix it to keep the window while sweeping the survey"`
	// Duration is 0 if a trace or a request table is to set it.
	Duration float64 `key:"duration" unit:"time" above:"0" help:"the length of the measured window; with a trace or request table, to its last instant if left out"`
	Clock    float64 `key:"clock" unit:"clock" max:"86400" help:"the time of day at time 0, for requests.daily and soft_hours"`
}

// WindowStart is when the measured window begins.
func (t Time) WindowStart() float64 {
	if t.Start != nil {
		return *t.Start
	}
	return t.Survey + t.Warmup
}

// Cells come from just one of Layout, Positions and File.
type Cells struct {
	LayoutName string         `key:"layout" help:"where the cells stand"`
	Count      int            `key:"count" min:"1" limit:"cells" help:"the number of cells; positions or a file set their own"` // 0 with File
	Range      mobility.Range `key:"range" unit:"length" above:"0" help:"metres, drawn for each cell; a user exactly at the range is covered"`
	Capacity   Capacity       `key:"capacity" help:"what a cell holds, drawn for each: contents (of mean size, if sizes differ), or bytes as \"2GB\""`
	Positions  []r2.Point     `key:"positions" help:"the cells' places in metres; implies layout \"list\""`

	Layout mobility.Layout
	File   *trace.SiteFile
}

// A Group is users who move by just one of Model, Trace and Streets.
type Group struct {
	Name        string     `key:"name" help:"lets --set and sweeps address this group, as users.NAME.speed"`
	Count       int        `key:"count" limit:"users" help:"the number of users; positions or a trace set their own"` // 0 with Trace
	ModelName   string     `key:"model" help:"how they move"`
	Positions   []r2.Point `key:"positions" help:"the users' places in metres; implies model \"static\""` // Model has them too
	Substitutes bool       `key:"substitutes" help:"false: this group takes only what it asked for"`
	// Interval is 0 for that of Requests, and Exponent nil for the catalog's popularity.
	Interval float64             `key:"interval" unit:"time" above:"0" help:"this group's own mean time between a user's requests; requests.interval if left out"`
	Exponent *float64            `key:"exponent" help:"this group's own Zipf exponent; the catalog's popularity if left out"`
	Ranking  recommender.Ranking `key:"ranking" oneof:"same,reversed,shuffled" help:"the order in which this group likes the contents, against the catalog's"`

	Model   mobility.Model
	Trace   *trace.File
	Streets *trace.Streets
}

// A Catalog is read from File; or else taken from Requests.File; or else drawn.
type Catalog struct {
	Count      int     `key:"count" min:"1" limit:"contents" help:"the number of contents; a file sets its own"` // 0 unless drawn
	Popularity string  `key:"popularity" zero:"file" help:"the law of popularity. With a file, if left out: the file's own, or zipf-values where it has none"`
	Sizes      string  `key:"sizes" oneof:"equal,lognormal,file" help:"the contents' sizes; only with \"file\" is a size column read"`
	MeanSize   float64 `key:"mean_size" unit:"bytes" min:"1" max:"1e15" help:"the mean size of a content; \"100MB\" for lognormal sizes if left out. Equal sizes need it for a capacity in bytes"` // 0 if unset
	SizeSigma  float64 `key:"size_sigma" max:"10" help:"for lognormal sizes, the standard deviation of a size's natural logarithm"`
	Lifetime   float64 `key:"lifetime" unit:"time" help:"shot noise: how long a content is asked for after its birth; 0 keeps demand steady"`

	File      *dataset.CatalogFile
	Law       recommender.PopularityLaw // nil for the file's own popularity
	ShotNoise *recommender.ShotNoise    // nil if demand is steady
}

// Relations are drawn by Model, or read from File. With neither, they are those
// of the catalog's data set if Own, and else there are none.
type Relations struct {
	ModelName  string  `key:"model" zero:"own" help:"how contents are related. With a data set, if left out: its own relations"`
	Utility    float64 `key:"utility" help:"the utility of a related content, where the relations give none; its mean if utilities are drawn"`
	MinUtility float64 `key:"min_utility" help:"the paper's u_min: relations of lower utility are dropped"`
	Spread     float64 `key:"spread" help:"each user's own utilities are uniform within this of their mean"`

	Model recommender.RelationModel
	File  *dataset.RelationsFile
}

// Own reports whether the relations are those that the catalog's data set brings.
func (r Relations) Own() bool { return r.ModelName == "" }

// Requests are replayed from File if there is one, and else Poisson.
type Requests struct {
	Interval float64   `key:"interval" unit:"time" above:"0" help:"the mean time between one user's requests (Poisson)"`
	Patience float64   `key:"patience" unit:"time" help:"how long a request waits for cells yet to be met"`
	Daily    []float64 `key:"daily" help:"relative rates of requests over 24 hours, in equal steps from midnight; constant if left out"`

	File *dataset.RequestsFile
}

// Analysis is what is computed beside the simulation.
type Analysis struct {
	Analytic         bool `key:"analytic" help:"softhit coverage also compares with the analytic q_ij and contact formulas"`
	Bound            bool `key:"bound" help:"also compute upper_bound"`
	PaperSampleUsers int  `key:"paper_sample_users" min:"1" limit:"users" help:"above this many users, the paper's objective is planned on one seeded sample and scored on another"`
}

// A Scheme has just one of Policy and Online. A key that means nothing for it
// holds its default, except that PlanWithRelations is then false.
type Scheme struct {
	Name              string                   `key:"name" help:"a label; that of the preset, or else the policy, if left out"`
	Preset            string                   `key:"preset" help:"brings its settings, which other keys override"`
	Association       string                   `key:"association" oneof:"all,nearest" help:"a user reaches all cells in range, or only the nearest of them"`
	PolicyName        string                   `key:"policy" help:"how the cells are filled"`
	Objective         caching.Objective        `key:"objective" oneof:"sets,independent" help:"what the planner maximises: the sum over coverage sets, or the paper's Eq. 5, 12 and 17"`
	PlanWithRelations bool                     `key:"plan_with_relations" help:"the planner counts soft hits"`
	CoverageKnowledge string                   `key:"coverage_knowledge" oneof:"measured,analytic,uniform,snapshot" help:"what the planner knows of q_ij"`
	UtilityKnowledge  caching.UtilityKnowledge `key:"utility_knowledge" oneof:"user,distribution,mean" help:"the planner knows each user's utilities, their distribution (the paper's sub-case 1) or their mean (sub-case 2)"`
	Replan            float64                  `key:"replan" unit:"time" zero:"never" help:"a fixed policy places again this often, from what it has seen so far"`  // 0 for never
	HalfLife          float64                  `key:"half_life" unit:"time" zero:"never" help:"with replan, how long it takes for a request to count half as much"` // 0 for never
	Update            online.Update            `key:"update" oneof:"one,all,lazy" help:"which of the online caches in range a request changes"`
	ServingName       string                   `key:"serving" help:"how a request is served whose content is out of reach"`
	SoftHours         Hours                    `key:"soft_hours" help:"soft hits happen only in these hours of the day; in all if left out"`

	Policy  caching.Policy
	Online  online.Policy
	Serving recommender.Serving // built-in ones are pointers, as *recommender.Hard
}

// Nearest reports whether a user reaches only the nearest cell in range.
func (s Scheme) Nearest() bool { return s.Association == "nearest" }

// header is the keys at the top that are no part of a run.
type header struct {
	Format       int    `key:"format" min:"1" help:"the version of the scenario format"`
	Name         string `key:"name" help:"names the results; the file's name if left out"`
	Description  string `key:"description" help:"one line, shown by list and run and in the report"`
	Label        string `key:"label" help:"names the rows of a line of the sweep; tables and the report show it in place of that line's other keys. It changes no result"`
	Replications int    `key:"replications" min:"1" limit:"runs" help:"independent runs of each point, from which the intervals come"`
}

type area struct {
	Width  float64 `key:"width" unit:"length" above:"0" limit:"metres" help:"metres"`
	Height float64 `key:"height" unit:"length" above:"0" limit:"metres" help:"metres"`
	Edge   string  `key:"edge" oneof:"box,torus" help:"a torus joins opposite edges. Traces and site files are never clipped to the area"`
}

// The defaults, where they depend on no other key.
var (
	defaultHeader    = header{Format: format, Replications: 10}
	defaultScenario  = Scenario{Seed: 1}
	defaultTime      = Time{Duration: day}
	defaultArea      = area{Width: 1000, Height: 1000, Edge: "box"}
	defaultCells     = Cells{LayoutName: "poisson-fixed", Count: 20, Range: mobility.Range{Low: 200, High: 200}, Capacity: Capacity{Range: mobility.Range{Low: 5, High: 5}}}
	defaultGroup     = Group{Count: 50, ModelName: "random-waypoint", Substitutes: true, Ranking: recommender.Same}
	defaultCatalog   = Catalog{Count: 2000, Popularity: "zipf", Sizes: "equal", SizeSigma: 1}
	defaultRelations = Relations{ModelName: "random", Utility: 1}
	defaultRequests  = Requests{Interval: 216}
	defaultAnalysis  = Analysis{Analytic: true, PaperSampleUsers: 2000}
	defaultScheme    = Scheme{
		Association: "all", PolicyName: "greedy", Objective: caching.Sets, PlanWithRelations: true,
		CoverageKnowledge: "measured", UtilityKnowledge: "user", Update: online.One, ServingName: "recommend",
	}
)

const (
	format          = 1
	day             = 24 * 60 * 60
	defaultMeanSize = 100e6
)
