package spec

import (
	"fmt"
	"slices"
	"strings"
)

// An audit follows the overrides through all points, since one that has a
// meaning at some point or in some group is sound. A nil audit notes nothing.
type audit struct {
	used      map[*override]bool
	wasted    map[*override]*reason   // the first reason for which it had no meaning
	beatenBy  map[*override]*override // a stronger one for the same thing
	contested map[*override]bool      // a --set that beat the sweep, as no written key would
	warnings  []string
}

func newAudit() *audit {
	return &audit{
		used: map[*override]bool{}, wasted: map[*override]*reason{},
		beatenBy: map[*override]*override{}, contested: map[*override]bool{},
	}
}

func (a *audit) use(s *setting) {
	if a != nil && s.by != nil {
		a.used[s.by] = true
	}
}

func (a *audit) waste(c claim) {
	if a != nil && a.wasted[c.by] == nil {
		a.wasted[c.by] = c.void
	}
}

// beat notes that one setting prevailed over another; either may be nil.
func (a *audit) beat(winner, loser *setting) {
	if a == nil || winner == nil || loser == nil || winner.by == nil || loser.by == nil || winner.by == loser.by {
		return
	}
	if winner.key == loser.key {
		a.beatenBy[loser.by] = winner.by
	}
	if winner.rank == forced && loser.rank == swept {
		a.contested[winner.by] = true
	}
}

func (a *audit) warn(message string) {
	if a != nil && !slices.Contains(a.warnings, message) {
		a.warnings = append(a.warnings, message)
	}
}

// check reads every point. It starts again whenever a line of the sweep has
// turned out to give way.
func (e *Experiment) check() error {
	for {
		if err := e.prepare(); err != nil {
			return err
		}
		a := newAudit()
		if err := e.readAll(a); err != nil {
			return err
		}
		switch dropped, err := e.dropIdle(a); {
		case err != nil:
			return err
		case !dropped:
			e.contested, e.Warnings = a.contested, append(e.Warnings, a.warnings...)
			return nil
		}
	}
}

func (e *Experiment) prepare() error {
	if err := e.expandSweep(); err != nil {
		return err
	}
	e.aim()
	if err := e.settleNames("users"); err != nil {
		return err
	}
	return e.settleNames("schemes")
}

func (e *Experiment) readAll(a *audit) error {
	e.first = nil
	for point := range e.points {
		r := &reading{Experiment: e, point: point, audit: a}
		s, err := r.read()
		if err != nil {
			return e.atPoint(err, point)
		}
		if point == 0 {
			e.first = s
			if err := e.takeHeader(r.header, s.tables[0]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *Experiment) atPoint(err error, point int) error {
	var values []string
	for _, o := range e.swept() {
		values = append(values, o.String()+" = "+o.at(point).value.Brief())
	}
	if values == nil {
		return err
	}
	return fmt.Errorf("%w\n  at point %d of the sweep, where %s", err, point, strings.Join(values, ", "))
}

// dropIdle deals with the overrides that had a meaning nowhere. Those that --set
// has pinned or pushed aside are dropped; any other is an error.
func (e *Experiment) dropIdle(a *audit) (dropped bool, err error) {
	for _, o := range e.overrides() {
		winner, why := a.beatenBy[o], a.wasted[o]
		switch {
		case a.used[o] || why == nil && winner == nil:
			continue
		case why == nil && winner.rank == forced:
		case why == nil:
			return false, o.errorf("the sweep over %s has no effect, as that over %s takes its place", o, winner)
		case o.from.flag == "" && slices.ContainsFunc(why.causes, isFlagged):
			e.warnf("the scenario's sweep over %s is left out: it has no meaning %s", o, why.why(o.key))
		default:
			return false, o.errorf("%s has no meaning %s", o, why.why(o.key))
		}
		e.release(o.address)
		dropped = true
	}
	return dropped, nil
}

func isFlagged(s *setting) bool { return s != nil && s.origin().from.flag != "" }
