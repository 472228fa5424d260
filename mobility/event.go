package mobility

// An EventKind is one of the things that happen to a moving user.
type EventKind uint8

// The meter and the engine compute with these values, so their order matters.
const (
	// Appear begins a stretch of presence.
	Appear EventKind = iota
	// Turn begins a leg, which is among Batch.Legs. It needs positions.
	Turn
	// Enter brings Event.Cell into range.
	Enter
	// Leave takes Event.Cell out of range.
	Leave
	// Handover makes Event.Cell the nearest cell in range; NoCell if none is left.
	Handover
	// Vanish ends a stretch of presence, after a Leave for each cell in range.
	Vanish
)

// NoCell is the cell of an event that has none.
const NoCell int32 = -1

// An Event is one change in a user's presence, leg or cells.
type Event struct {
	Time float64
	Cell int32
	Kind EventKind
	// Late says that the old state still holds at this very instant, as it does for
	// a user who walks out of a closed disc. The other events of the instant go first.
	Late bool
	// Jump marks an Enter that crosses no edge: the user appeared or jumped there.
	Jump bool
}

// A ContactSource tells when users are present, and which cells are in their range.
// Follow is called from many goroutines, and often again for the same user.
type ContactSource interface {
	// Cells is the number of cells, which count from 0.
	Cells() int
	// Follow starts the events of one user. Whatever is under way at an end of the
	// query's window begins or ends there.
	Follow(user int, query Query) Track
}

// A Query says which events are wanted: always Appear, Turn and Vanish.
type Query struct {
	From, To  float64 // finite
	Crossings bool    // also Enter and Leave, which a source without positions always gives
	Handovers bool
	// Ahead is about how many events a track may work out before they are needed. Long
	// batches are quicker, and short ones take less memory. 0 gives the shortest.
	Ahead int

	_ struct{} // so that it can gain fields
}

// A Track is one user's events, as a lazy stream in order of time.
type Track interface {
	// Next replaces the events of the batch by the next ones: by none once the track has
	// ended. The first call gives all those of its first instant.
	Next(batch *Batch) error
}

// A Batch is some of a user's events.
type Batch struct {
	Events []Event
	// Legs has one for each Turn. The user is present during all of it that is in the query's window.
	Legs []Leg

	_ struct{} // so that it can gain fields
}

func (b *Batch) clear() { b.Events, b.Legs = b.Events[:0], b.Legs[:0] }

// Users are the users First to First+Count-1 of one contact source.
type Users struct {
	Source       ContactSource
	First, Count int
	Seed         uint64 // for the instants at which their coverage sets are sampled
}
