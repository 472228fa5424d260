package sim

import (
	"context"
	"math"

	"github.com/softhit-sim/softhit/mobility"
)

// Measure finds q_ij and the coverage sets of a population from its events of
// movement. Each user has a queue of its own.
func Measure(ctx context.Context, users Population, survey mobility.Survey) (*mobility.Coverage, EventCounts, error) {
	p := newPlan(&Engine{Populations: []Population{users}})
	var runs []*Run
	coverage, err := survey.Measure(ctx, users.Users, func() mobility.Player {
		r := newRun(ctx, p, nil)
		r.reset(math.Inf(-1), math.Inf(1))
		r.setUsers(0, min(1, users.Count)) // a group may be empty
		runs = append(runs, r)
		return r.playTrack
	})
	var events eventCounts
	for _, r := range runs {
		events.add(&r.events, sharedKinds...)
	}
	return coverage, events[:], err
}

func (r *Run) playTrack(track mobility.Track, hear func(*mobility.Batch)) (err error) {
	defer r.recover(&err)
	r.users[0].track, r.survey = track, hear
	r.queueMovement(0)
	r.loop()
	return r.err
}
