package spec

import (
	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

func (r *reading) readScheme(t *table, s *Scheme) {
	*s = defaultScheme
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
		r.fail(t.blame(t.get("preset"), "%q is a policy, not a preset; write policy = %[1]q, or in a list of schemes { policy = %[1]q }", s.Preset))
	} else if t.get("preset") != nil {
		r.fail(t.blame(t.get("preset"), "schemes.preset %v", keys.NotAmong(s.Preset, presetNames())))
	}
	s.Name = t.name

	unused := defaultScheme
	unused.PlanWithRelations = false
	plugin := r.registry.policies.find(s.PolicyName)
	fixed := plugin != nil && plugin.kind == KindPolicy
	if c := t.claim("plan_with_relations"); fixed && c != nil && !s.PlanWithRelations {
		c.agrees = true
	}
	if policy := t.choose(&r.registry.policies, s.PolicyName, &unused, fixed); fixed {
		s.Policy, _ = policy.(caching.Policy)
	} else {
		s.Online, _ = policy.(online.Policy)
	}
	s.Serving, _ = t.choose(&r.registry.servings, s.ServingName, &unused, fixed).(recommender.Serving)
	if s.Replan == 0 {
		t.unbind(because("unless the scheme has a replan", true, t.get("replan"), t.get("policy")), &unused, "half_life")
	}
	if !s.PlanWithRelations {
		why := because("when the planner does not count soft hits; it is for plan_with_relations = true", true, t.get("plan_with_relations"), t.get("policy"))
		t.unbind(why, &unused, "utility_knowledge")
	}
}
