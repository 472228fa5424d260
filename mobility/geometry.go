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
	query.Ahead = max(0, query.Ahead)
	t.field, t.query, t.cursor = g.field, query, NewCursor(g.group.Path(g.field.area, user))
	t.contacts = contactState{nearest: NoCell, inRange: t.contacts.inRange[:0]}
	t.pieces.to, t.pieces.start = query.From, query.From
	return t
}

// A geometryTrack solves for all the crossings of a leg at once, and sorts those of a batch of legs together.
type geometryTrack struct {
	field    *Field
	query    Query
	cursor   Cursor
	pieces   pieces // what is left of the cursor's leg
	contacts contactState
}

type geometryScratch struct {
	tracer Tracer
	sorter eventSorter
}

// samePlace is the metres within which two positions differ only by rounding.
const samePlace = 1e-6

func (t *geometryTrack) Next(batch *Batch) error {
	batch.clear()
	fill := t.fillWithContacts
	if !t.query.Crossings && !t.query.Handovers {
		fill = t.fillWithTurns
	}
	if ended := fill(batch); ended {
		batch.Events = t.contacts.vanish(batch.Events)
	}
	return t.cursor.Err()
}

func (t *geometryTrack) fillWithTurns(batch *Batch) (ended bool) {
	for len(batch.Events) <= t.query.Ahead {
		var s stretch
		if !t.nextLeg(&s, batch) {
			return true
		}
		s.start, s.end = t.pieces.start, t.pieces.to
		batch.Events = t.contacts.begin(batch.Events, &s)
	}
	return false
}

func (t *geometryTrack) fillWithContacts(batch *Batch) (ended bool) {
	scratch := t.field.scratch.Get().(*geometryScratch)
	for len(scratch.sorter.events) <= t.query.Ahead {
		var s stretch
		if ended = t.pieces.start >= t.pieces.to && !t.nextLeg(&s, batch); ended {
			break
		}
		t.solvePiece(&s, &scratch.tracer)
		t.contacts.add(&scratch.sorter, &s)
	}
	batch.Events = scratch.sorter.sortInto(batch.Events)
	t.field.scratch.Put(scratch)
	return ended
}

// solvePiece makes s the next piece of the leg.
func (t *geometryTrack) solvePiece(s *stretch, tracer *Tracer) {
	var piece Leg
	t.pieces.next(&t.cursor.leg, &piece)
	s.start, s.end = piece.Start, piece.End
	speed := length(piece.Velocity)
	if speed*(s.end-s.start) > 4*samePlace {
		s.rounding = samePlace / speed
	}
	tracer.solve(&piece, speed, s.rounding)
	if t.query.Handovers {
		s.nearest = tracer.keepNearest(&piece)
	}
	if t.query.Crossings {
		s.inRange = tracer.inRange(2 * s.rounding)
	}
}

// nextLeg moves on to the next leg within the window, whose first stretch is s.
func (t *geometryTrack) nextLeg(s *stretch, batch *Batch) bool {
	now := t.pieces.to
	if now >= t.query.To {
		return false
	}
	was := t.cursor.leg.at(now)
	leg, ok := t.cursor.Seek(now)
	if !ok || leg.Start >= t.query.To {
		return false
	}
	start := max(now, leg.Start)
	gap := t.field.area.Displacement(was, leg.at(start))
	s.turn, s.jump = true, gap.Dot(gap) > jumpMetres*jumpMetres
	batch.Legs = append(batch.Legs, Leg{})
	batch.Legs[len(batch.Legs)-1].set(leg)
	t.pieces.begin(t.field.area, leg, start, min(leg.End, t.query.To))
	return true
}

// jumpMetres is well above what rounding leaves between two legs, even after a year.
const jumpMetres = 1e-3

// set copies field by field: one wide read of what was just written stalls the processor.
func (l *Leg) set(from *Leg) {
	l.Start, l.End, l.From.X, l.From.Y = from.Start, from.End, from.From.X, from.From.Y
	l.Velocity.X, l.Velocity.Y = from.Velocity.X, from.Velocity.Y
}
