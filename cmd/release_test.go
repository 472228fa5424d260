package cmd_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"reflect"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/analytic"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/recommender/dataset"
	"github.com/softhit-sim/softhit/scenarios"
	"github.com/softhit-sim/softhit/sim"
)

// The program in testdata/outside stands for those that others wrote for release b0a3b9a.
// TestAnotherModuleAddsItsOwnPlugIns runs it.
func TestTheReleasesOutsideProgramIsUnchanged(t *testing.T) {
	for name, want := range map[string]string{
		"catalog.csv":   "ad2250d40feddab0",
		"main.go":       "cb04a2c4bd98e185",
		"related.csv":   "94c3dca84f44e84c",
		"scenario.toml": "6298c0386b53218c",
	} {
		data, err := os.ReadFile("testdata/outside/" + name)
		if got := fmt.Sprintf("%.8x", sha256.Sum256(data)); err != nil || got != want {
			t.Errorf("testdata/outside/%s is not the release's (%v); show anything new in a program beside it", name, err)
		}
	}
}

// A new field breaks a literal without field names, which .ci/check-api does not count as a break.
// These are the release's structs of up to four fields, but for those that hold a plug-in's keys.
func TestSmallStructsOfTheReleaseGainNoField(t *testing.T) {
	for fields, values := range map[int][]any{
		1: {mobility.Grid{}, mobility.Hex{}, mobility.Poisson{}, mobility.PoissonFixed{}, mobility.Static{}},
		2: {mobility.Cell{}, mobility.Range{}, mobility.Set{}, analytic.Poisson{}, trace.Projection{},
			recommender.Offer{}, recommender.Row{}, recommender.Taste{}, dataset.Moments{}, sim.Results{}, scenarios.Shard{}},
		3: {mobility.Area{}, analytic.Spread{}, recommender.Profile{}, recommender.Relation{}, recommender.Round{}, recommender.Spread{},
			dataset.Request{}, caching.Pool{}, caching.User{}, sim.Counts{}, sim.Record{}, sim.Request{}, scenarios.Builtin{}},
		4: {mobility.Group{}, mobility.Leg{}, mobility.Row{}, recommender.Catalog{}, scenarios.Estimate{}, scenarios.Key{}},
	} {
		for _, value := range values {
			if got := reflect.TypeOf(value).NumField(); got != fields {
				t.Errorf("%T has %d fields, and had %d in the release; add a new type instead", value, got, fields)
			}
		}
	}
}
