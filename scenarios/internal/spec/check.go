package spec

import (
	"fmt"
	"slices"
	"strings"
)

// check reads every point. It starts again whenever a key of the sweep has been dropped.
func (e *Experiment) check() error {
	var leftOut droppedLines
	for {
		if err := e.prepare(); err != nil {
			return err
		}
		usage := newUsageLog()
		if err := e.readAll(usage); err != nil {
			return err
		}
		switch dropped, err := e.dropUnused(usage, &leftOut); {
		case err != nil:
			return err
		case !dropped:
			e.winsOverSweep, e.Warnings = usage.winsOverSweep, slices.Concat(e.Warnings, leftOut.warnings(), usage.warnings)
			return nil
		}
	}
}

func (e *Experiment) prepare() error {
	if err := e.expandSweep(); err != nil {
		return err
	}
	e.assignOverrides()
	e.indexSections()
	for _, d := range tables {
		if d.list == nil {
			continue
		}
		if err := e.assignNames(d.name); err != nil {
			return err
		}
	}
	return nil
}

func (e *Experiment) readAll(usage *usageLog) error {
	e.first = nil
	for point := range e.points {
		r := &reading{Experiment: e, point: point, usage: usage}
		s, err := r.read()
		if err != nil && r.failsAtAllPoints {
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
	for _, s := range usage.unusedKeys {
		if !usage.usedKeys[s.setting] {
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

// dropUnused handles the overrides that had a meaning nowhere. Those that --set
// has replaced or left without meaning are dropped; any other is an error.
func (e *Experiment) dropUnused(usage *usageLog, leftOut *droppedLines) (dropped bool, err error) {
	for _, o := range e.overrides() {
		stronger, why := usage.replacedBy[o], usage.unusedWhy[o]
		switch {
		case usage.used[o] && !usage.dropped[o] || why == nil && stronger == nil:
			continue
		case why == nil && stronger.rank == forced:
		case why == nil:
			return false, o.errorf("the sweep over %s has no effect, as that over %s takes its place", o, stronger)
		case o.from.flag == "" && slices.ContainsFunc(why.causes, isFromFlag):
			leftOut.add(o, why)
		default:
			return false, o.errorf("%s has no meaning %s", o, why.why(o.key))
		}
		e.removeOverrides(o.address)
		dropped = true
	}
	return dropped, nil
}

func isFromFlag(s *setting) bool { return s != nil && s.origin().from.flag != "" }
