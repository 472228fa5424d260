package spec

import "slices"

// A reading makes the Scenario of one point. It goes on after an error, and keeps
// the first.
type reading struct {
	*Experiment
	point int
	usage *usageLog // nil once the experiment is checked
	err   error

	failsAtAllPoints bool // the error is in a table that no sweep changes

	s      Scenario
	header header
}

func (r *reading) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// read makes the point. A table that no sweep changes is read at the first point
// only: the others start from a copy of that.
func (r *reading) read() (*Scenario, error) {
	if r.first != nil {
		r.s = *r.first
	}
	r.s.tables = resized(r.s.tables, r.tableCount)
	for _, d := range tables {
		d.read(r, r.sections[d.name])
	}
	for _, d := range tables {
		if r.err == nil && r.usage != nil && d.check != nil {
			r.err = d.check(r)
		}
	}
	return &r.s, r.err
}

// tableOf returns a table that has been opened.
func (r *reading) tableOf(name string, i int) *table { return r.s.tables[r.sections[name][i].index] }

// resized copies a list, or makes one that is not there yet.
func resized[T any](list []T, length int) []T {
	fresh := make([]T, length)
	copy(fresh, list)
	return fresh
}

func (r *reading) readTable(s *section, read func(*table)) {
	if r.first != nil && !s.varies {
		return
	}
	t, failedBefore := r.open(s), r.err != nil
	if r.s.tables[s.index] = t; s.isAbsent() {
		return
	}
	if read(t); r.err == nil && r.usage != nil {
		t.close(r.usage)
	}
	if r.err != nil && !failedBefore {
		r.failsAtAllPoints = !s.varies
	}
}

// indexSections numbers the sections in the order of printing, and finds those that
// differ from point to point.
func (e *Experiment) indexSections() {
	e.tableCount = 0
	isSwept := func(table string) bool { return slices.ContainsFunc(e.sections[table], (*section).isSwept) }
	for _, table := range append([]string{""}, tableNames()...) {
		dependsOnSweep := slices.ContainsFunc(findTable(table).dependsOn, isSwept)
		for _, s := range e.sections[table] {
			s.index, s.varies = e.tableCount, dependsOnSweep || s.isSwept()
			e.tableCount++
		}
	}
}
