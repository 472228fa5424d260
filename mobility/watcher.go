package mobility

import (
	"context"
	"fmt"
	"slices"

	"github.com/softhit-sim/softhit/internal/stream"
)

// A watcher is one goroutine's part of Measure. It follows a user at a time.
type watcher struct {
	survey    Survey
	tracer    Tracer
	lookahead *lookahead // nil without patience
	sets      setCounter
	sums      userSums
	legs      int

	// The user being followed.
	present float64
	seconds []float64 // in reach of each cell
	met     []int32   // the cells with any

	stride, nextInstant float64 // of sampled sets, in seconds of presence

	_ [64]byte // keeps two watchers off one cache line
}

func newWatcher(f *Field, survey Survey, stride float64) *watcher {
	w := &watcher{
		survey:  survey,
		tracer:  Tracer{field: f},
		seconds: make([]float64, len(f.cells)),
		stride:  stride,
		sets: setCounter{
			table:  newSetTable(survey.MaxSets),
			keys:   f.keys,
			origin: survey.From,
			rate:   ticksAWindow / max(survey.To-survey.From, 1e-200),
		},
	}
	if survey.Patience > 0 {
		w.lookahead = &lookahead{patience: survey.Patience, until: survey.To, emit: w.tally, latest: make([]int32, len(f.cells))}
	}
	return w
}

func (w *watcher) follow(ctx context.Context, group Group, user int) error {
	visit, until := w.tally, w.survey.To+w.survey.Patience
	if w.lookahead != nil {
		visit = w.lookahead.add
	}
	if w.survey.Horizon > 0 {
		until = min(until, w.survey.Horizon)
	}
	if w.stride > 0 {
		w.nextInstant = w.stride * stream.Unit(uint64(stream.Seed(group.Seed).For("instants").At(w.survey.Sample).At(user)))
	}
	cursor := NewCursor(group.Path(w.tracer.field.area, user))
	for now := w.survey.From; now < until; {
		leg, ok := cursor.Seek(now)
		if !ok || leg.Start >= until {
			break
		}
		start := max(now, leg.Start)
		now = min(leg.End, until)
		w.sums.distance += length(leg.Velocity) * (now - start)
		w.tracer.Trace(leg, start, now, w.survey.Nearest, visit)
		if w.legs++; w.legs%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if err := cursor.Err(); err != nil {
		return fmt.Errorf("user %d: %w", user, err)
	}
	if w.lookahead != nil {
		w.lookahead.finish()
	}
	w.closeRow(user)
	return nil
}

// tally counts a stretch of the user's presence, given all its contacts.
func (w *watcher) tally(start, end float64, contacts []Contact) {
	n, entries := len(w.met), 0
	met := slices.Grow(w.met, len(contacts))[:n+len(contacts)]
	for i := range contacts {
		c := &contacts[i]
		seconds := &w.seconds[c.Cell]
		met[n] = c.Cell
		n += count(*seconds <= 0)
		*seconds += c.End - c.Start
		entries += count(c.Start > start)
	}
	w.met = met[:n]
	w.sums.entries += int64(entries)
	before := w.present
	w.present += end - start
	if w.stride == 0 {
		w.sets.add(start, end, contacts)
		return
	}
	for ; w.nextInstant < w.present; w.nextInstant += w.stride {
		w.sets.addInstant(start+w.nextInstant-before, contacts)
	}
}

// closeRow turns the user's seconds into q_ij, and makes ready for the next.
func (w *watcher) closeRow(user int) {
	if w.present == 0 {
		return
	}
	if w.survey.KeepRow != nil && w.survey.KeepRow(user) {
		row := Row{User: user, Present: w.present, Cells: slices.Clone(w.met), Q: make([]float64, len(w.met))}
		slices.Sort(row.Cells)
		for i, j := range row.Cells {
			row.Q[i] = min(1, w.seconds[j]/w.present)
		}
		w.sums.rows = append(w.sums.rows, row)
	}
	missed := 1.0
	for _, j := range w.met {
		w.sums.inReach += w.seconds[j]
		missed *= 1 - min(1, w.seconds[j]/w.present)
		w.seconds[j] = 0
	}
	w.sums.present += w.present
	w.sums.independent += w.present * (1 - missed)
	w.present, w.met = 0, w.met[:0]
}
