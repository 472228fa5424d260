package spec

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/sim"
)

type (
	histogram struct {
		sim.Collector
		Bins int `key:"bins" min:"1"`
	}
	keyless struct{ sim.Collector }
	gossip  struct {
		online.JointPolicy
		Rounds int `key:"rounds"`
	}
)

func extendedRegistry(t *testing.T) *Registry {
	r := NewRegistry()
	if err := errors.Join(
		r.AddCollector("histogram", "", func() sim.Collector { return &histogram{Bins: 10} }),
		r.AddCollector("keyless", "", func() sim.Collector { return keyless{} }),
		r.AddJoint("gossip", "", func() online.JointPolicy { return &gossip{Rounds: 1} }),
	); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestCollectorsAreChosenSetAndSwept(t *testing.T) {
	r, other := extendedRegistry(t), Collector{"keyless", keyless{}}
	bins := func(n int) Collector { return Collector{"histogram", &histogram{Bins: n}} }
	const both = "collectors = ['histogram', 'keyless']\n"
	plain := mustParseWith(t, r, "")
	for _, c := range []struct {
		text, set string
		want      []Collector // at the last point
	}{
		{"", "", []Collector{}},
		{both, "", []Collector{bins(10), other}},
		{"[[collectors]]\nkind = 'histogram'\nbins = 3\n[[collectors]]\nkind = 'histogram'", "", []Collector{bins(3), bins(10)}},
		{"", "collectors=histogram", []Collector{bins(10)}},
		{"", "collectors=[keyless, {kind=histogram, bins=2}]", []Collector{other, bins(2)}},
		{both, "collectors.bins=4", []Collector{bins(4), other}},
		{both, "sweep.collectors.histogram.bins=[5, 6]", []Collector{bins(6), other}},
		{"collectors = ['histogram']", "sweep.collectors.kind=[histogram, keyless]", []Collector{other}},
		{both + "sweep.'collectors.bins' = [1, 2]", "collectors=[]", []Collector{}},
	} {
		e := mustParseWith(t, r, c.text, cmp.Or(c.set, "seed=1"))
		s, what := point(t, e, e.Points()-1), c.text+" "+c.set
		equal(t, what, s.Collectors, c.want)
		equal(t, what+": printed", strings.Contains(e.TOML(), "collectors"), len(c.want) > 0)
		equal(t, what+": other runs", s.Fingerprint() != point(t, plain, 0).Fingerprint(), len(c.want) > 0)
	}
}

func TestAJointPolicyIsAScheme(t *testing.T) {
	s := point(t, mustParseWith(t, extendedRegistry(t), "schemes = [{policy = 'gossip', rounds = 3}]"), 0).Schemes[0]
	equal(t, "scheme", []any{s.Name, s.Joint, s.Policy, s.Online}, []any{"gossip", &gossip{Rounds: 3}, nil, nil})
}

func TestBadCollectorsAndJointPoliciesAreRefused(t *testing.T) {
	refused(t, "\ncollectors = ['histogram']", nil, "s.toml:2:", "this program has no collectors")
	r := extendedRegistry(t)
	for _, c := range []struct{ text, set, want string }{
		{"[[collectors]]\nbins = 1", "", `s:1: collectors.kind is missing; it must be "histogram" or "keyless"`},
		{"collectors = ['histgram']", "", `did you mean "histogram"`},
		{"[collectors.histogram]", "", `write kind = "histogram"`},
		{"collectors = [{kind = 'keyless', bins = 1}]", "", `collectors.bins has no meaning for kind "keyless"; it is for "histogram"`},
		{"", "collectors.bins=2", "there is no [[collectors]] table"},
		{"collectors = ['histogram', 'histogram']", "collectors.histogram.bins=2", "names several"},
		{"schemes = [{policy = 'gossip', update = 'all'}]", "", `update has no meaning for policy "gossip"`},
		{"schemes = [{policy = 'gossip', replan = 9}]", "", `replan has no meaning for policy "gossip"`},
		{"schemes = [{policy = 'gossip'}]", "schemes.objective=sets", `objective has no meaning for policy "gossip"`},
	} {
		_, err := Parse([]byte(c.text), "s", home, strings.Fields(c.set), r)
		if !input.IsBad(err) || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%q with %q: got %v, want %q", c.text, c.set, err, c.want)
		}
	}
}
