package sim

import (
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
)

// Downloads is one scheme's sums over the downloads of the counted requests.
type Downloads struct {
	Count, Handovers      int64
	Delay                 float64   // seconds from the request to the last byte
	DelayPercentiles      []float64 // from 0 to 100, good to 0.2%; nil if Count is 0
	CellBytes, MacroBytes float64

	Cells []CellDownloads
}

// CellDownloads says how busy one cell was.
type CellDownloads struct {
	Busy float64 // the share of the window in which it was sending
	// At the window's end: its downloads, and the seconds since it last had none.
	Backlog int
	BusyFor float64
}

// A download is a content on its way to a user.
type download struct {
	bytes, rate float64 // still to come when it joined its sender, and a second
	asked       float64
	recheckAt   float64 // when its sender is next chosen anew; +Inf for never
	sequence    uint64
	user        int32 // its place in Run.users
	scheme      int32 // likewise
	content     int32
	sender      int32 // a cell, None for the macro cell, or unassigned
	place       int32 // in its sender's heap
	counted     bool
	ownCopies   []int32 // the cells that fetched the content for this very request
}

const unassigned = None - 1

// A downloadList is the downloads of all a run's schemes.
type downloadList struct {
	all     []download
	free    []int32
	counted int // under way; the run goes on until they have ended
}

// schemeDownloads is one scheme's senders and sums.
type schemeDownloads struct {
	senders   []sender // the macro cell, and then the cells
	onEnd     handlerID
	byContent chains
	underWay  int

	handovers                    int64
	delay, cellBytes, macroBytes sum
	delays                       histogram
}

func (r *Run) startSenders(s *scheme) {
	d := &schemeDownloads{senders: make([]sender, 1+len(r.plan.Field.Cells()))}
	for i := range d.senders {
		d.senders[i] = sender{shared: i > 0 && r.plan.Links.Sharing, due: math.Inf(1)}
		if i > 0 && s.Caches != nil {
			d.senders[i].contents = map[int32]int32{}
		}
	}
	if s.changes() {
		d.byContent.first = make([]int32, r.plan.Catalog.Len())
	}
	s.downloads, d.onEnd = d, r.addHandler(func(cell int32) { r.endNext(s, cell) })
}

func (r *Run) startDownload(s *scheme, request *activeRequest, content int32) {
	if r.finishAtOnce(s, request, content) {
		return
	}
	if s.downloads.underWay++; s.downloads.underWay > limit.Downloads {
		r.Fail(input.Errorf("over %d downloads are under way at %g s, which is the limit: they start faster than they end; raise links.rate and links.macro_rate, or lower the contents' size, users.count or the rate of requests",
			limit.Downloads, r.now))
	}
	slot := takeSlot(&r.downloads.all, &r.downloads.free)
	d, u := &r.downloads.all[slot], request.user
	r.sequence++
	d.bytes, d.asked, d.recheckAt, d.sequence = r.size(content), request.Time, math.Inf(1), r.sequence
	d.user, d.scheme, d.content, d.sender, d.counted = request.User-r.firstUser, s.place, content, unassigned, request.counted()
	d.ownCopies = d.ownCopies[:0]
	for _, copied := range s.copied {
		if copied.content == content {
			d.ownCopies = append(d.ownCopies, copied.cell)
		}
	}
	u.downloads = append(u.downloads, slot)
	if d.counted {
		r.downloads.counted++
	}
	s.downloads.byContent.add(content, slot)
	if s.changes() || u.next < len(u.batch.Events) && u.batch.Events[u.next].Time <= r.now {
		r.queueRecheck(slot, r.now) // a cache may yet change at this instant, or the user leave a cell
	} else {
		r.chooseSender(slot)
	}
}

// finishAtOnce counts a download that needs no events: no cell will ever hold its
// content, so its end is known, and nobody listens. Most downloads are such.
func (r *Run) finishAtOnce(s *scheme, request *activeRequest, content int32) bool {
	if s.changes() || s.placed.holders[content].own != 0 || r.hears(DownloadStart) || r.hears(DownloadEnd) {
		return false
	}
	end := r.now + r.size(content)/(r.plan.Links.MacroRate/8)
	if end > r.end {
		return false
	}
	r.events[DownloadStart]++
	r.events[DownloadEnd]++
	if request.counted() {
		s.downloads.macroBytes.add(r.size(content))
		s.downloads.countDelay(end - request.Time)
	}
	return true
}

func (d *schemeDownloads) countDelay(seconds float64) {
	d.delay.add(seconds)
	d.delays.add(seconds)
}

func (r *Run) size(content int32) float64 {
	if sizes := r.plan.Catalog.Sizes; sizes != nil {
		return sizes[content]
	}
	return r.plan.Links.EqualSize
}

// queueRecheck has the sender chosen anew at the end of an instant, unless that happens sooner.
func (r *Run) queueRecheck(slot int32, at float64) {
	if d := &r.downloads.all[slot]; at < d.recheckAt {
		d.recheckAt = at
		r.queue.push(at, uint64(phaseSenders)+d.sequence, onRecheck, slot)
	}
}

func (r *Run) recheck(slot int32) {
	if d := &r.downloads.all[slot]; d.recheckAt == r.now {
		d.recheckAt = math.Inf(1)
		r.chooseSender(slot)
	}
}

// followMovement finds the downloads of a user that an event of movement may concern.
func (r *Run) followMovement(u *user, e *mobility.Event) {
	for _, slot := range u.downloads {
		d := &r.downloads.all[slot]
		s := &r.schemes[d.scheme]
		r.caller = caller{byScheme, int32(s.number)}
		concerned := false
		switch e.Kind {
		case mobility.Turn:
			concerned = len(r.plan.Links.Steps) > 1
		case mobility.Enter:
			concerned = s.holds(e.Cell, d.content)
		case mobility.Leave:
			concerned = e.Cell == d.sender
		case mobility.Handover:
			concerned = s.Nearest
		}
		if concerned {
			r.queueRecheck(slot, r.now)
		}
	}
}

// followChange finds the downloads that a cell's gain or loss of a content concerns.
func (r *Run) followChange(s *scheme, cell, content int32, inserted bool) {
	for slot := range s.downloads.byContent.of(content) {
		d := &r.downloads.all[slot]
		if inserted { // a new copy, fetched for someone else
			d.ownCopies = slices.DeleteFunc(d.ownCopies, func(own int32) bool { return own == cell })
		}
		if d.sender == cell || inserted && slices.Contains(r.users[d.user].inRange, cell) {
			r.queueRecheck(slot, r.now)
		}
	}
}

// followEvictions finds the contents that a cell is sending but no longer holds, since an
// online.Network does not report its evictions.
func (r *Run) followEvictions(s *scheme, cell int32) {
	for content := range s.downloads.senders[1+cell].contents {
		if !s.holds(cell, content) {
			r.followChange(s, cell, content, false)
		}
	}
}

// bestSender is the reachable holder with the highest rate: of equals the present
// sender, or else the nearest. The choice holds up to until, if the leg goes on.
func (r *Run) bestSender(s *scheme, d *download) (best int32, bits, until float64) {
	links, u, holders := r.plan.Links, &r.users[d.user], r.scratch[:0]
	best, until = None, math.Inf(1)
	for _, cell := range u.inRange {
		if (!s.Nearest || cell == u.nearest) && s.holds(cell, d.content) && !slices.Contains(d.ownCopies, cell) {
			holders = append(holders, cell)
		}
	}
	r.scratch = r.rank(u, holders)
	for _, cell := range holders {
		rate := links.Steps[0].Rate
		if len(links.Steps) > 1 {
			var holdsUntil float64
			rate, holdsUntil = links.rateFrom(r.plan.Field, cell, &u.leg, r.now)
			until = min(until, holdsUntil)
		}
		if rate > bits || rate == bits && cell == d.sender {
			best, bits = cell, rate
		}
	}
	if best == None {
		bits = links.MacroRate
	}
	return best, bits, until
}

func (r *Run) chooseSender(slot int32) {
	d := &r.downloads.all[slot]
	s, old := &r.schemes[d.scheme], d.sender
	r.caller = caller{byScheme, int32(s.number)}
	cell, bits, until := r.bestSender(s, d)
	r.queueRecheck(slot, until)
	if cell == old && bits/8 == d.rate {
		return
	}
	if old != unassigned {
		r.leaveSender(s, slot, false)
		if d.bytes == 0 {
			r.finish(s, slot)
			return
		}
	}
	d.sender, d.rate = cell, bits/8
	to := &s.downloads.senders[1+cell]
	to.advance(r.now, r.plan.From, r.plan.To)
	to.add(r.downloads.all, slot, d.bytes/d.rate)
	r.queueEnd(s, cell)
	switch {
	case old == unassigned:
		r.tellDownload(DownloadStart, s, d)
	case old != cell:
		r.tellDownload(DownloadSwitch, s, d)
		if d.counted {
			s.downloads.handovers++
		}
	}
}

// leaveSender counts the bytes sent so far. A remainder within rounding error counts as sent.
func (r *Run) leaveSender(s *scheme, slot int32, ended bool) {
	d := &r.downloads.all[slot]
	from := &s.downloads.senders[1+d.sender]
	from.advance(r.now, r.plan.From, r.plan.To)
	left := min(d.bytes, from.remove(r.downloads.all, slot)*d.rate)
	if ended || left <= 1e-9*r.size(d.content) {
		left = 0
	}
	if d.counted && d.sender == None {
		s.downloads.macroBytes.add(d.bytes - left)
	} else if d.counted {
		s.downloads.cellBytes.add(d.bytes - left)
	}
	d.bytes = left
	r.queueEnd(s, d.sender)
}

// queueEnd has the queue call on a sender no later than its next download ends.
func (r *Run) queueEnd(s *scheme, cell int32) {
	from := &s.downloads.senders[1+cell]
	if end := from.nextEnd(); end < from.due {
		from.due = end
		r.schedule(end, phaseCompletions, s.downloads.onEnd, cell)
	}
}

func (r *Run) endNext(s *scheme, cell int32) {
	from := &s.downloads.senders[1+cell]
	if from.due != r.now {
		return
	}
	from.due = math.Inf(1)
	if from.nextEnd() > r.now {
		r.queueEnd(s, cell) // others have joined since, and slowed it
		return
	}
	slot := from.ends[0].slot
	r.leaveSender(s, slot, true)
	r.finish(s, slot)
}

func (r *Run) finish(s *scheme, slot int32) {
	d := &r.downloads.all[slot]
	u := &r.users[d.user]
	at := slices.Index(u.downloads, slot)
	u.downloads = append(u.downloads[:at], u.downloads[at+1:]...)
	s.downloads.byContent.remove(d.content, slot)
	s.downloads.underWay--
	if d.counted {
		r.downloads.counted--
		s.downloads.countDelay(r.now - d.asked)
	}
	d.recheckAt, r.downloads.free = math.Inf(1), append(r.downloads.free, slot)
	r.tellDownload(DownloadEnd, s, d)
}

func (r *Run) tellDownload(kind Kind, s *scheme, d *download) {
	r.events[kind]++
	if r.hears(kind) {
		e := r.newEvent(kind)
		e.User, e.Cell, e.Content, e.Scheme, e.Counted, e.Wait = r.firstUser+d.user, d.sender, d.content, s.number, d.counted, r.now-d.asked
		r.tell(e)
	}
}

func (d *schemeDownloads) sums(from, to float64) Downloads {
	sums := Downloads{
		Count: d.delays.count, Handovers: d.handovers, Delay: d.delay.value(), DelayPercentiles: d.delays.percentiles(),
		CellBytes: d.cellBytes.value(), MacroBytes: d.macroBytes.value(),
	}
	for i := range d.senders[1:] {
		cell := &d.senders[1+i]
		cell.advance(max(to, cell.since), from, to) // downloads of the warm-up may outlast the run
		sums.Cells = append(sums.Cells, CellDownloads{min(1, cell.busy/(to-from)), cell.backlog, cell.busyFor})
	}
	return sums
}
