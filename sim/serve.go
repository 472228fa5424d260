package sim

import (
	"cmp"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/recommender"
)

// An activeRequest is a request being served.
type activeRequest struct {
	Request
	user       *user
	acceptSeed stream.Seed // the same for every scheme, so that their results are paired
	bin        int         // of the timeline; -1 during the warm-up
	part       int         // of the load's grid, or None
	watched    bool
}

func (a *activeRequest) counted() bool { return a.bin >= 0 }

// An attempt is one scheme's progress with one request.
type attempt struct {
	offers  []recommender.Offer
	holders []int32 // of the offers of earlier rounds, if anyone needs them
	met     []int32 // the cells in reach so far, if a learner needs them
	source  stream.Source
	settled bool
}

func (a *attempt) begin(request *activeRequest) {
	a.offers, a.holders, a.source, a.settled = a.offers[:0], a.holders[:0], stream.Source(request.acceptSeed), false
	a.met = a.met[:0]
}

// serve makes a request of a user who is present.
func (r *Run) serve(i, content int32, acceptSeed stream.Seed) {
	if r.onlyCounts {
		r.countHardHits(&r.users[i], content)
		return
	}
	p, request := r.plan, &r.request // set field by field: copying a literal here stalls the processor
	request.Time, request.User, request.Content = r.now, r.firstUser+i, content
	request.user, request.acceptSeed, request.bin, request.watched = &r.users[i], acceptSeed, -1, false
	if r.now >= p.From {
		request.bin = p.binAt(r.now)
		request.watched = p.Watch != nil && p.Watch(int(request.User), r.now)
		if p.Load != nil {
			r.locate(request)
		}
	}
	r.events[Requested]++
	if r.hears(Requested) {
		r.tell(r.requestEvent(Requested, request))
	}
	if r.requested != nil {
		r.requested[content]++
	}
	if p.Patience > 0 {
		r.wait(request)
		return
	}
	r.reach.moveTo(request.user, request.Time)
	for i := range r.schemes {
		r.attempt.begin(request)
		r.try(&r.schemes[i], request, &r.attempt, true)
	}
}

// countsSuffice says that no request takes a substitute, and that nothing follows from one but its count.
func (r *Run) countsSuffice() bool {
	p := r.plan
	if p.Patience > 0 || p.Links != nil || p.Watch != nil || p.WholeRunSteps > 0 || r.needsHolders() || r.hears(Requested) || r.hears(Miss) || r.requested != nil {
		return false
	}
	soft := slices.ContainsFunc(r.users, func(u user) bool { return u.population.soft.Relations != nil })
	for i := range r.schemes {
		if s := &r.schemes[i]; s.placed == nil || soft && !s.hard || p.Catalog.Sizes != nil {
			return false
		}
	}
	return true
}

// countHardHits is serve where counts suffice. It spares filling in a request and an attempt.
func (r *Run) countHardHits(u *user, content int32) {
	r.events[Requested]++
	r.reach.moveTo(u, r.now)
	for i := range r.schemes {
		s, hit := &r.schemes[i], int64(0)
		if s.placed.holders[content].own != 0 {
			hit = int64(count(s.placed.has(content, r.reachOf(s))))
		}
		r.events[HardHit] += hit
		r.events[Miss] += 1 - hit
		if r.now >= r.plan.From {
			counts := &s.timeline[r.plan.binAt(r.now)]
			counts.HardHits += hit
			counts.Misses += 1 - hit
			s.fetched += 1 - hit
		}
	}
}

func (r *Run) requestEvent(kind Kind, request *activeRequest) Event {
	e := r.newEvent(kind)
	e.User, e.Content, e.Asked, e.Wait, e.Counted = request.User, request.Content, request.Content, r.now-request.Time, request.counted()
	return e
}

// try lets a scheme look into the cells now in reach, and settles the request if that
// serves it or is the last chance.
func (r *Run) try(s *scheme, request *activeRequest, a *attempt, last bool) {
	r.caller = caller{byScheme, int32(s.number)}
	taken, satisfaction := online.Miss, 0.0
	if soft := s.soft(request, r.plan.Clock); s.placed == nil || len(a.offers) > 0 || s.placed.mayServe(request.Content, soft) {
		taken, satisfaction = r.look(s, request, a, soft, last)
	}
	if s.learner != nil && r.plan.Patience > 0 {
		for _, cell := range r.rankedReach(s) {
			if !slices.Contains(a.met, cell) {
				a.met = append(a.met, cell)
			}
		}
	}
	a.settled = last || taken != online.Miss
	if a.settled {
		r.settle(s, request, a, taken, satisfaction)
	}
}

// soft says that a substitute might do for the request.
func (s *scheme) soft(request *activeRequest, clock float64) bool {
	return !s.hard && request.user.population.soft.Relations != nil && (s.SoftHours == nil || s.softAt(request.Time+clock))
}

func (s *scheme) softAt(t float64) bool {
	t = math.Mod(t, unit.Day)
	for _, hours := range s.SoftHours {
		if hours.Low <= t && t < hours.High {
			return true
		}
	}
	return false
}

// look returns the content taken from the cells in reach, or online.Miss.
func (r *Run) look(s *scheme, request *activeRequest, a *attempt, soft, last bool) (taken int32, satisfaction float64) {
	reach := r.reachOf(s)
	if s.has(request.Content, reach) {
		return request.Content, 1
	}
	fresh := len(a.offers)
	if soft && len(reach.cells) > 0 && (s.placed == nil || s.placed.holders[request.Content].substitutes&reach.bits != 0) {
		s.addOffers(request, a, reach)
	}
	if len(a.offers) == 0 || len(a.offers) == fresh && !last {
		return online.Miss, 0
	}
	if len(a.offers) > fresh+1 {
		slices.SortFunc(a.offers[fresh:], func(x, y recommender.Offer) int {
			return cmp.Or(cmp.Compare(y.Utility, x.Utility), int(x.Content-y.Content))
		})
	}
	taken, satisfaction, served := s.Serving.Serve(recommender.Round{Offers: a.offers, Fresh: fresh, Last: last}, &a.source)
	if served {
		return taken, satisfaction
	}
	for i := fresh; i < len(a.offers) && !last && r.needsHolders(); i++ {
		a.holders = append(a.holders, r.nearestHolder(s, a.offers[i].Content))
	}
	return online.Miss, 0
}

// addOffers adds the substitutes in reach that were not met before.
func (s *scheme) addOffers(request *activeRequest, a *attempt, r *reach) {
	profile := &request.user.population.soft
	earlier, related := a.offers, profile.Relations.Substitutes(request.Content)
	for i, n := range related.Contents {
		if s.placed != nil && s.placed.holders[n].own&r.bits == 0 || !s.has(n, r) {
			continue
		}
		if slices.ContainsFunc(earlier, func(o recommender.Offer) bool { return o.Content == n }) {
			continue
		}
		if u := profile.Utility(request.Content, n, related.Utilities[i]); u > 0 {
			a.offers = append(a.offers, recommender.Offer{Content: n, Utility: u})
		}
	}
}

func (r *Run) needsHolders() bool { return r.plan.Load != nil || r.hears(HardHit) || r.hears(SoftHit) }

// nearestHolder is the nearest cell in reach that holds a content, or None.
func (r *Run) nearestHolder(s *scheme, content int32) int32 {
	for _, cell := range r.rankedReach(s) {
		if s.holds(cell, content) {
			return cell
		}
	}
	return None
}

// holderOf is the cell that served a request. A substitute that is handed over at the
// deadline may be out of reach by then: its holder is the one that was met.
func (r *Run) holderOf(s *scheme, a *attempt, taken int32) int32 {
	holder := r.nearestHolder(s, taken)
	for i := 0; holder == None && i < len(a.holders); i++ {
		if a.offers[i].Content == taken {
			holder = a.holders[i]
		}
	}
	return holder
}

// settle ends a request under one scheme: its caches learn, and it is counted and told.
func (r *Run) settle(s *scheme, request *activeRequest, a *attempt, taken int32, satisfaction float64) {
	kind, holder, copies := SoftHit, int32(None), 0
	switch taken {
	case online.Miss:
		kind = Miss
	case request.Content:
		kind = HardHit
	}
	if kind != Miss && r.needsHolders() {
		holder = r.holderOf(s, a, taken)
	}
	if s.placed == nil {
		copies = r.learn(s, request, taken, r.rankedReach(s), a.met)
	}
	if p, steps := r.plan, len(s.wholeRun); steps > 0 && p.To > p.Start {
		s.wholeRun[min(steps-1, int(float64(steps)*(request.Time-p.Start)/(p.To-p.Start)))].add(satisfaction)
	}
	if request.counted() {
		r.count(s, request, kind, satisfaction, copies)
		if s.load != nil {
			s.load.count(request, kind, holder)
		}
		if request.watched {
			s.log = append(s.log, Record{request.Request, taken, r.now - request.Time})
		}
	}
	r.events[kind]++
	if r.hears(kind) {
		e := r.requestEvent(kind, request)
		e.Scheme, e.Cell, e.Satisfaction = s.number, holder, satisfaction
		if kind == SoftHit {
			e.Content = taken
		}
		r.tell(e)
	}
	if s.downloads != nil {
		if kind == Miss {
			taken = request.Content
		}
		r.startDownload(s, request, taken)
	}
}

func (r *Run) count(s *scheme, request *activeRequest, kind Kind, satisfaction float64, copies int) {
	switch counts := &s.timeline[request.bin]; kind {
	case Miss:
		counts.Misses++
		copies = max(copies, 1)
	case HardHit:
		counts.HardHits++
	default:
		counts.SoftHits++
		s.softSatisfaction[request.bin].add(satisfaction)
	}
	r.countFetches(s, request.Content, copies)
	if r.now > request.Time {
		s.wait.add(r.now - request.Time)
	}
	if sizes := r.plan.Catalog.Sizes; sizes != nil {
		s.sizeAsked.add(sizes[request.Content])
		if kind != Miss {
			s.sizeHit.add(sizes[request.Content])
		}
	}
}
