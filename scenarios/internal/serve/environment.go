package serve

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/runner"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

const (
	agentName = "agent"
	agentKeys = "schemes." + agentName + "."
	eachMiss  = "miss"
)

// An environment is a scenario with one more scheme, which the caller steps through episodes.
type environment struct {
	*runner.FirstPoint
	scenario *spec.Scenario
	agent    *agent // of the latest episode; nil before the first
}

// A shape is the size of an episode's observations.
type shape struct {
	Type     string `json:"type"`
	Cells    int    `json:"cells"`
	Slots    int    `json:"slots"` // no cell can hold more contents
	Contents int    `json:"contents"`

	catalog *recommender.Catalog
}

func (s *session) open(ctx context.Context, m *message) error {
	loaded, err := loadWithAgent(m, s.registry)
	if err != nil {
		return err
	}
	env := &environment{}
	e := &runner.Experiment{Spec: loaded, Bind: func(scheme *spec.Scheme, _, _ int) {
		env.agent.period, scheme.Policy, scheme.Joint = scheme.Replan, env.agent, env.agent
	}}
	env.scenario, _ = loaded.Point(0) // it was checked
	if external := slices.DeleteFunc(slices.Clone(env.scenario.Schemes), func(s spec.Scheme) bool { return !s.IsExternal() }); len(external) != 1 {
		return input.Errorf("an environment adds one external scheme, %q, and the scenario would have %d; leave out the others, and any sweep of schemes", agentName, len(external))
	}
	if env.FirstPoint, err = e.FirstPoint(ctx, runner.Options{Workers: m.Workers, Warn: s.warn}); err != nil {
		return err
	}
	first, err := env.shape(0)
	if err == nil {
		s.env = env
		send(s.conn, first)
	}
	return err
}

// loadWithAgent adds the agent to the resolved scenario. What is set for all schemes is set for it too.
func loadWithAgent(m *message, registry *spec.Registry) (*spec.Experiment, error) {
	const scheme = `name = "` + agentName + `"` + "\n" + `policy = "external"`
	var first, again []string
	alone := false
	for _, set := range m.Set {
		key, value, _ := strings.Cut(set, "=")
		own := strings.HasPrefix(key, agentKeys)
		ofAll, is := strings.CutPrefix(key, "schemes.")
		if own || is && !strings.Contains(ofAll, ".") && !slices.Contains([]string{"policy", "preset", "replan"}, ofAll) {
			again = append(again, set)
		}
		if key == "schemes" && value == "[]" {
			alone, set = true, "schemes=[{"+strings.Replace(scheme, "\n", ", ", 1)+"}]"
		}
		if !own {
			first = append(first, set)
		}
	}
	e, err := spec.Load(m.Scenario, first, registry)
	if err != nil {
		return nil, err
	}
	text := e.TOML()
	if !alone {
		text += "\n[[schemes]]\n" + scheme + "\n"
	}
	if m.Period != eachMiss {
		again = append(again, agentKeys+"replan="+m.Period)
	}
	with, err := spec.Parse([]byte(text), e.Name, ".", again, registry)
	if err != nil {
		return nil, fmt.Errorf(`with scheme %q added, whose replan is the period unless that is "miss": %w`, agentName, err)
	}
	point, _ := with.Point(0)
	for _, s := range point.Schemes {
		if s.Name == agentName && (s.Replan == 0) != (m.Period == eachMiss) {
			return nil, input.Errorf(`the period is %q: it must be a time above 0, such as "1h", or "miss" for an agent without a replan`, m.Period)
		}
	}
	with.Warnings = e.Warnings
	return with, nil
}

// shape is the same in every replication as far as it can be, since a learner's inputs have a fixed size.
func (env *environment) shape(replication int) (shape, error) {
	capacities, catalog, err := env.Room(replication)
	if err != nil {
		return shape{}, err
	}
	room, slots := slices.Max(append(capacities, 0)), 0
	if c := env.scenario.Cells.Capacity; catalog.Sizes == nil && c.Low < c.High && !c.Bytes {
		room = max(room, c.High)
	}
	if catalog.Sizes == nil {
		slots = int(min(room, math.MaxInt32))
	}
	for _, size := range slices.Sorted(slices.Values(catalog.Sizes)) {
		if room -= size; room >= -1e-9*size {
			slots++
		}
	}
	if catalog.Sizes != nil {
		slots = 1 << bits.Len(uint(slots)) // drawn sizes then seldom change it
	}
	return shape{"shape", len(capacities), max(1, min(slots, catalog.Len())), catalog.Len(), catalog}, nil
}

func checkReplication(replication int) error {
	if replication < 0 {
		return fmt.Errorf("the replication is %d: it must be 0 or more", replication)
	}
	return nil
}

// playEpisodes plays a replication, and if the caller resets in its course, that one instead.
func (s *session) playEpisodes(ctx context.Context, replication int) error {
	for {
		size, err := s.env.shape(replication)
		if err != nil {
			return err
		}
		send(s.conn, size)
		episode, abandon := context.WithCancel(ctx)
		a := newAgent(episode, abandon, askedPolicy{s, agentName, 0, replication}, size)
		s.env.agent = a
		e, err := s.env.Run(episode, replication)
		if abandon(); a.resetTo != nil {
			replication = *a.resetTo
			continue
		}
		if err == nil {
			err = s.sendResults(e, "")
		}
		if err == nil {
			a.step.Done = true
			a.sendStep(a.end)
		}
		return err
	}
}
