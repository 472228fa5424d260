package spec

import (
	"fmt"
	"slices"
	"strings"
)

// An audit follows the settings through all points, since one that has a meaning
// at some point is sound. A nil audit notes nothing.
type audit struct {
	used      map[*override]bool
	retired   map[*override]bool
	wasted    map[*override]*reason   // the first reason for which it had no meaning
	beatenBy  map[*override]*override // a stronger one for the same thing
	contested map[*override]bool      // a --set that must outrank the sweep, as no written key would
	sound     map[*setting]bool       // of written ones: true once used, false while suspect
	suspects  []suspect
	warnings  []string
}

// A suspect is a written setting that had no meaning at some point, and no excuse.
type suspect struct {
	*setting
	err error
}

func newAudit() *audit {
	return &audit{
		used: map[*override]bool{}, retired: map[*override]bool{}, wasted: map[*override]*reason{},
		beatenBy: map[*override]*override{}, contested: map[*override]bool{}, sound: map[*setting]bool{},
	}
}

func (a *audit) use(s *setting) {
	if s.by != nil {
		a.used[s.by] = true
	} else if s.rank == written {
		a.sound[s] = true
	}
}

func (a *audit) waste(c claim) {
	if a.wasted[c.by] == nil {
		a.wasted[c.by] = c.void
	}
}

// retire drops a line of the sweep as a whole, even if other points use it.
func (a *audit) retire(o *override, why *reason) {
	if a != nil && o != nil {
		a.retired[o], a.wasted[o] = true, why
	}
}

func (a *audit) suspect(c claim, in *section) {
	if _, seen := a.sound[c.setting]; !seen {
		a.sound[c.setting] = false
		a.suspects = append(a.suspects, suspect{c.setting, c.errorf("%s has no meaning %s", in.label(c.key), c.void.why(c.key))})
	}
}

// beat notes that an override has taken the place of a setting of its key.
func (a *audit) beat(winner, loser *setting) {
	if a != nil && loser.by != nil {
		a.beatenBy[loser.by] = winner.by
		a.contest(winner, loser)
	}
}

// contest notes that rank decides between some settings, of which any may be nil.
func (a *audit) contest(rivals ...*setting) {
	if a == nil || !slices.ContainsFunc(rivals, func(s *setting) bool { return s != nil && s.rank == swept }) {
		return
	}
	for _, s := range rivals {
		if s != nil && s.rank == forced {
			a.contested[s.by] = true
		}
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
	var lost losses
	for {
		if err := e.prepare(); err != nil {
			return err
		}
		a := newAudit()
		if err := e.readAll(a); err != nil {
			return err
		}
		switch dropped, err := e.dropIdle(a, &lost); {
		case err != nil:
			return err
		case !dropped:
			e.contested, e.Warnings = a.contested, slices.Concat(e.Warnings, lost.warnings(), a.warnings)
			return nil
		}
	}
}

func (e *Experiment) prepare() error {
	if err := e.expandSweep(); err != nil {
		return err
	}
	e.aim()
	e.arrange()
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
		if err != nil && r.failedAnywhere {
			return err
		} else if err != nil {
			return e.atPoint(err, point)
		}
		if point == 0 {
			e.first = s
			if err := e.takeHeader(r.header, s.tables[0]); err != nil {
				return err
			}
		}
	}
	for _, s := range a.suspects {
		if !a.sound[s.setting] {
			return s.err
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
func (e *Experiment) dropIdle(a *audit, lost *losses) (dropped bool, err error) {
	for _, o := range e.overrides() {
		winner, why := a.beatenBy[o], a.wasted[o]
		switch {
		case a.used[o] && !a.retired[o] || why == nil && winner == nil:
			continue
		case why == nil && winner.rank == forced:
		case why == nil:
			return false, o.errorf("the sweep over %s has no effect, as that over %s takes its place", o, winner)
		case o.from.flag == "" && slices.ContainsFunc(why.causes, isFlagged):
			lost.add(o, why)
		default:
			return false, o.errorf("%s has no meaning %s", o, why.why(o.key))
		}
		e.release(o.address)
		dropped = true
	}
	return dropped, nil
}

func isFlagged(s *setting) bool { return s != nil && s.origin().from.flag != "" }
