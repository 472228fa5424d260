package cmd_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/scenarios"
	"github.com/softhit-sim/softhit/sim"
)

func TestListShowsCollectorsAndJointPolicies(t *testing.T) {
	registry := scenarios.NewRegistry()
	if err := errors.Join(
		registry.AddCollector("visits", "counts visits", func() sim.Collector { return struct{ sim.Collector }{} }),
		registry.AddJoint("gossip", "asks neighbours", func() online.JointPolicy { return struct{ online.JointPolicy }{} }),
	); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	code := cmd.Run(t.Context(), registry, []string{"list"}, &out, &out)
	for _, want := range []string{`collector, for collectors.kind\s+visits +counts visits`, `joint policy, for schemes.policy\n(.+\n)* +gossip +asks neighbours`} {
		if code != 0 || !regexp.MustCompile(want).MatchString(out.String()) {
			t.Errorf("exit code %d, and no match of %q in\n%s", code, want, &out)
		}
	}
}
