package sim

import (
	"strconv"

	"github.com/softhit-sim/softhit/mobility"
)

// A Kind is a kind of event.
type Kind uint8

// The kinds of event. Those of movement are as in package mobility, but a Handover
// is always from one cell to another.
const (
	Appear   = Kind(mobility.Appear)
	Turn     = Kind(mobility.Turn)
	Enter    = Kind(mobility.Enter)
	Leave    = Kind(mobility.Leave)
	Handover = Kind(mobility.Handover)
	Vanish   = Kind(mobility.Vanish)

	Requested Kind = iota // a user asks for Content
	Deadline              // a request that Scheme has not settled runs out of patience
	Timer                 // a function that was given to Run.At is called
	HardHit               // Cell is the nearest holder
	SoftHit               // likewise, and Content is the substitute
	Miss
	DownloadStart  // Cell is the sender, or None for the macro cell
	DownloadSwitch // Cell is the new sender
	DownloadEnd    // Wait is the delay

	kindCount
)

var kindNames = [kindCount]string{
	"appear", "turn", "enter", "leave", "handover", "vanish", "request", "deadline", "timer",
	"hard_hit", "soft_hit", "miss", "download_start", "download_switch", "download_end",
}

// String is the kind's name in the event log.
func (k Kind) String() string {
	if k >= kindCount {
		return "kind " + strconv.Itoa(int(k))
	}
	return kindNames[k]
}

// None stands for the user, cell, content or scheme of an event that has none.
const None = -1

// An Event is something that has just happened.
type Event struct {
	Kind                Kind
	Time                float64
	User, Cell, Content int32
	Scheme              int // its place in Engine.Strategies
	// Counted says that the event, or the request that it ends, is in the measured window.
	Counted bool

	// Of a hit or a miss: what was asked for, the seconds since then, and what it is worth.
	Asked              int32
	Wait, Satisfaction float64

	_ struct{} // so that it can gain fields
}

// EventCounts is the number of events played, indexed by Kind.
type EventCounts []int64

type eventCounts [kindCount]int64

func (c *eventCounts) add(other *eventCounts, kinds ...Kind) {
	for _, kind := range kinds {
		c[kind] += other[kind]
	}
}

// The kinds that all schemes of a run share, and those of each scheme.
var (
	sharedKinds = []Kind{Appear, Turn, Enter, Leave, Handover, Vanish, Requested}
	schemeKinds = []Kind{Deadline, Timer, HardHit, SoftHit, Miss, DownloadStart, DownloadSwitch, DownloadEnd}
)
