package mobility

// Users is a group as it moves among the field's discs: the contact source that
// has positions.
func (f *Field) Users(group Group) Users {
	return Users{Source: &geometry{f, group}, First: group.First, Count: group.Count, Seed: group.Seed}
}

type geometry struct {
	field *Field
	group Group
}

func (g *geometry) Cells() int { return len(g.field.cells) }

func (g *geometry) Follow(user int, query Query) Track {
	return g.restart(new(geometryTrack), user, query)
}

// restart is Follow in the memory of an earlier track.
func (g *geometry) restart(t *geometryTrack, user int, query Query) Track {
	t.field, t.query, t.cursor = g.field, query, NewCursor(g.group.Path(g.field.area, user))
	t.contacts = contactState{nearest: NoCell, inRange: t.contacts.inRange[:0]}
	t.pieces.to, t.pieces.start = query.From, query.From
	return t
}

// A geometryTrack solves for all the crossings of a leg at once.
type geometryTrack struct {
	field    *Field
	query    Query
	cursor   Cursor
	leg      Leg
	pieces   pieces // what is left of the leg
	contacts contactState
}

type geometryScratch struct {
	tracer Tracer
	sorter crossingSorter
}

// samePlace is the metres within which two positions differ only by rounding.
const samePlace = 1e-6

func (t *geometryTrack) Leg() *Leg { return &t.leg }

func (t *geometryTrack) Next(buf []Event) ([]Event, error) {
	if !t.query.Crossings && !t.query.Handovers {
		return t.nextTurn(buf[:0])
	}
	scratch := t.field.scratch.Get().(*geometryScratch)
	events, err := t.next(buf[:0], scratch)
	t.field.scratch.Put(scratch)
	return events, err
}

func (t *geometryTrack) nextTurn(events []Event) ([]Event, error) {
	var s stretch
	if !t.nextLeg(&s) {
		return t.contacts.vanish(events), t.cursor.Err()
	}
	s.start, s.end = t.pieces.start, t.pieces.to
	return t.contacts.begin(events, &s), nil
}

func (t *geometryTrack) next(events []Event, scratch *geometryScratch) ([]Event, error) {
	for len(events) == 0 {
		var s stretch
		if t.pieces.start >= t.pieces.to && !t.nextLeg(&s) {
			return t.contacts.vanish(events), t.cursor.Err()
		}
		var piece Leg
		t.pieces.next(&t.leg, &piece)
		s.start, s.end = piece.Start, piece.End
		speed := length(t.leg.Velocity)
		if speed*(s.end-s.start) > 4*samePlace {
			s.rounding = samePlace / speed
		}
		scratch.tracer.solve(&piece, speed, s.rounding, t.query.Handovers)
		if t.query.Handovers {
			s.nearest = scratch.tracer.keepNearest(&piece)
		}
		if t.query.Crossings {
			s.inRange = scratch.tracer.inRange(2 * s.rounding)
		}
		events = t.contacts.add(events, &s, &scratch.sorter)
	}
	return events, nil
}

// nextLeg moves on to the next leg within the window, whose first stretch is s.
func (t *geometryTrack) nextLeg(s *stretch) bool {
	now := t.pieces.to
	if now >= t.query.To {
		return false
	}
	leg, ok := t.cursor.Seek(now)
	if !ok || leg.Start >= t.query.To {
		return false
	}
	start := max(now, leg.Start)
	gap := t.field.area.Displacement(t.leg.at(start), leg.at(start))
	s.turn, s.jump = true, gap.Dot(gap) > jumpMetres*jumpMetres
	t.leg.Start, t.leg.End, t.leg.From, t.leg.Velocity = leg.Start, leg.End, leg.From, leg.Velocity
	t.pieces.begin(t.field.area, leg, start, min(leg.End, t.query.To))
	return true
}

// jumpMetres is well above what rounding leaves between two legs, even after a year.
const jumpMetres = 1e-3
