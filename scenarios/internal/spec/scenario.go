// Package spec owns what a scenario says: its keys and their defaults, the names
// of plug-ins, --set and sweeps. It turns TOML into checked, typed Scenarios.
//
// Each table has a file table_NAME.go with its tableDecl, the struct whose tagged
// fields are its keys, and the function that reads it. Beside the tags of package
// keys, a table's own key may have these:
//
//	default  its value if it is left out, written as for --set
//	for      the plug-ins for which it has a meaning, as "layout=list" or
//	         "model!=trace,static"; "@online" stands for a class of plug-ins
//	when     the conditions that it needs to have a meaning, joined by "; "
//	unused   "zero" if its field is zero, and not the default, where it has no meaning
//	changes  "nothing", "results", or the results and "movement" or "catalog";
//	         what its table changes if left out
//
// A key that release.go does not list is printed in the resolved scenario only
// where it was given, so a new key changes no other scenario's text.
package spec

import "github.com/softhit-sim/softhit/mobility"

// A Scenario is one point of an experiment, checked, with defaults filled in and
// paths made absolute. Points share their parts: change none.
type Scenario struct {
	Seed        int64 `key:"seed" default:"1" changes:"movement,catalog" help:"all randomness derives from it and the replication's number"`
	Time        Time
	Area        mobility.Area
	Cells       Cells
	Users       []Group
	Catalog     Catalog
	Relations   Relations
	Requests    Requests
	Analysis    Analysis
	Schemes     []Scheme
	Collectors  []Collector
	Assumptions []Assumption
	Links       *Links // nil if downloads take no time
	Report      Report

	// AreaFromFiles says that Area is only the default, which files may overrule.
	AreaFromFiles bool

	tables []*table // what it was read from
}
