package spec

import (
	"cmp"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

var schemesTable = tableDecl{
	name: "schemes", structs: []any{new(withDefaults[Scheme]())},
	list:  &listDecl{noun: "scheme", limit: limit.Schemes, shorthand: "preset", defaults: presetNames(), nameOf: schemeName, numbered: true},
	read:  each(func(s *Scenario) *[]Scheme { return &s.Schemes }, (*reading).readScheme),
	check: func(r *reading) error { return cmp.Or(r.checkKnowledge(), r.checkSchemes()) },
}

const (
	replans            condition = "the scheme replans"
	plansWithRelations condition = "the planner counts soft hits"
)

// A Scheme has just one of Policy, Online and Joint. A key that means nothing for it
// holds its default, except that PlanWithRelations is then false.
type Scheme struct {
	Name              string                   `key:"name" changes:"nothing" help:"a label; that of the preset, or else the policy, if left out"`
	Preset            string                   `key:"preset" changes:"nothing" help:"brings its settings, which other keys override"`
	Association       string                   `key:"association" default:"all" oneof:"all,nearest" help:"a user reaches all cells in range, or only the nearest of them"`
	PolicyName        string                   `key:"policy" default:"greedy" help:"how the cells are filled"`
	Objective         caching.Objective        `key:"objective" default:"sets" for:"policy=@optimizing" oneof:"sets,independent" help:"what the planner maximises: the sum over coverage sets, or the paper's Eq. 5, 12 and 17"`
	PlanWithRelations bool                     `key:"plan_with_relations" default:"true" for:"policy=@optimizing" unused:"zero" help:"the planner counts soft hits"`
	CoverageKnowledge string                   `key:"coverage_knowledge" default:"measured" for:"policy=@optimizing" help:"what the planner knows of q_ij: \"measured\", \"analytic\", \"uniform\", \"snapshot\", or the name of one of the [[assumptions]]"`
	UtilityKnowledge  caching.UtilityKnowledge `key:"utility_knowledge" default:"user" for:"policy=@optimizing" when:"the planner counts soft hits" oneof:"user,distribution,mean" help:"the planner knows each user's utilities, their distribution (the paper's sub-case 1) or their mean (sub-case 2)"`
	Replan            float64                  `key:"replan" for:"policy=@optimizing,@simple" unit:"time" zero:"never" help:"a fixed policy places again this often, from what it has seen so far"`                            // 0 for never
	HalfLife          float64                  `key:"half_life" for:"policy=@optimizing,@simple" when:"the scheme replans" unit:"time" zero:"never" help:"with replan, how long it takes for a request to count half as much"` // 0 for never
	Update            online.Update            `key:"update" default:"one" for:"policy=@online" oneof:"one,all,lazy" help:"which of the online caches in range a request changes"`
	ServingName       string                   `key:"serving" default:"recommend" help:"how a request is served whose content is out of reach"`
	SoftHours         Hours                    `key:"soft_hours" for:"serving!=hard" help:"soft hits happen only in these hours of the day; in all if left out"`

	Policy  caching.Policy
	Online  online.Policy
	Joint   online.JointPolicy
	Serving recommender.Serving // built-in ones are pointers, as *recommender.Hard
}

// Nearest reports whether a user reaches only the nearest cell in range.
func (s Scheme) Nearest() bool { return s.Association == "nearest" }

func schemeName(find func(key string) *setting) string {
	if !find("name").isEmpty() {
		return givenName(find)
	}
	if p := findPreset(find("preset").word()); p != nil {
		return p.name
	}
	return cmp.Or(find("policy").word(), withDefaults[Scheme]().PolicyName)
}

func (r *reading) readScheme(t *table, s *Scheme) {
	*s = withDefaults[Scheme]()
	p := findPreset(t.get("preset").word())
	if p != nil {
		for _, entry := range p.settings() {
			t.imply(entry.Key, entry.Value, t.get("preset"))
		}
	}
	t.bind(s)
	if p != nil {
		s.Preset = p.name
	} else if r.registry.policies.find(s.Preset) != nil {
		r.fail(t.errorAt(t.get("preset"), "%q is a policy, not a preset; write policy = %[1]q, or in a list of schemes { policy = %[1]q }", s.Preset))
	} else if t.get("preset") != nil {
		r.fail(t.errorAt(t.get("preset"), "schemes.preset %v", keys.NotAmong(s.Preset, presetNames())))
	}
	s.Name = t.name

	plugin := r.registry.policies.find(s.PolicyName)
	fixed := plugin != nil && plugin.kind == KindPolicy
	if c := t.useOf("plan_with_relations"); fixed && c != nil && !s.PlanWithRelations {
		c.agrees = true
	}
	switch policy := t.choose(&r.registry.policies, s.PolicyName, fixed); {
	case fixed:
		s.Policy, _ = policy.(caching.Policy)
	case plugin != nil && plugin.kind == KindJoint:
		s.Joint, _ = policy.(online.JointPolicy)
	default:
		s.Online, _ = policy.(online.Policy)
	}
	s.Serving, _ = t.choose(&r.registry.servings, s.ServingName, fixed).(recommender.Serving)
	if s.Replan == 0 {
		t.unmet(replans, because("unless the scheme has a replan", true, t.get("replan"), t.get("policy")))
	}
	if !s.PlanWithRelations {
		why := because("when the planner does not count soft hits; it is for plan_with_relations = true", true, t.get("plan_with_relations"), t.get("policy"))
		t.unmet(plansWithRelations, why)
	}
}

func (r *reading) checkSchemes() error {
	for i, s := range r.s.Schemes {
		if span := r.s.Time.Warmup + r.s.Time.Duration; s.Replan > 0 && span/s.Replan > limit.Replans {
			return r.tableOf("schemes", i).errorf("replan", "places %.0f times in one run, past the limit of %d; make it longer", span/s.Replan, limit.Replans)
		}
		if policy, ok := s.Joint.(online.RestrictedPolicy); ok {
			if err := policy.Supports(s.Serving, r.s.Catalog.Sizes == "equal"); err != nil {
				return r.tableOf("schemes", i).errorf("policy", "%q cannot run here: %v", s.PolicyName, err)
			}
		}
	}
	return nil
}
