package sim

import (
	"cmp"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching/online"
	"github.com/softhit-sim/softhit/internal/stream"
	"github.com/softhit-sim/softhit/recommender"
)

const secondsADay = 24 * 60 * 60

// A server is one scheme at work in one engine.
type server struct {
	*Scheme
	stock   *stock // nil for online caches
	hard    bool   // it never takes a substitute
	replans int
	tally   Tally
}

// An ask is a request being served.
type ask struct {
	Request
	profile *recommender.Profile
	luck    stream.Seed // the same for every scheme, so that their results are paired
	bin     int         // of the timeline; -1 during the warm-up
	watched bool
}

// An attempt is one scheme's progress with one request.
type attempt struct {
	offers  []recommender.Offer
	source  stream.Source
	settled bool
}

func (a *attempt) begin(request *ask) {
	a.offers, a.source, a.settled = a.offers[:0], stream.Source(request.luck), false
}

func (s *server) has(content int32, r *reach) bool {
	if s.stock != nil {
		return s.stock.has(content, r)
	}
	return slices.ContainsFunc(r.cells, func(j int32) bool { return s.Caches.Holds(j, content) })
}

// soft says that a substitute might do for the request.
func (s *server) soft(request *ask, clock float64) bool {
	return !s.hard && request.profile.Relations != nil && (s.SoftHours == nil || s.softAt(request.Time+clock))
}

func (s *server) softAt(t float64) bool {
	t = math.Mod(t, secondsADay)
	for _, hours := range s.SoftHours {
		if hours.Low <= t && t < hours.High {
			return true
		}
	}
	return false
}

// look tries to serve a request from the cells in reach. It returns the content
// taken, or online.Miss.
func (s *server) look(request *ask, a *attempt, soft bool, r *reach, last bool) (taken int32, satisfaction float64) {
	if s.has(request.Content, r) {
		return request.Content, 1
	}
	fresh := len(a.offers)
	if soft && len(r.cells) > 0 {
		s.collect(request, a, r)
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
	if !served {
		return online.Miss, 0
	}
	return taken, satisfaction
}

// collect adds the substitutes in reach that were not met before.
func (s *server) collect(request *ask, a *attempt, r *reach) {
	earlier, related := a.offers, request.profile.Relations.Substitutes(request.Content)
	for i, n := range related.Contents {
		if s.stock != nil && s.stock.holders[n]&r.bits == 0 || !s.has(n, r) {
			continue
		}
		if slices.ContainsFunc(earlier, func(o recommender.Offer) bool { return o.Content == n }) {
			continue
		}
		if u := request.profile.Utility(request.Content, n, related.Utilities[i]); u > 0 {
			a.offers = append(a.offers, recommender.Offer{Content: n, Utility: u})
		}
	}
}

// settle lets online caches in these cells, nearest first, learn from a request,
// and counts it.
func (s *server) settle(request *ask, taken int32, satisfaction, wait, size float64, cells []int32) {
	fetched := 0
	if s.Caches != nil {
		fetched = s.Caches.Observe(cells, request.Content, size, taken)
	}
	if request.bin < 0 {
		return
	}
	t := &s.tally
	switch counts := &t.Timeline[request.bin]; taken {
	case online.Miss:
		counts.Misses++
		fetched = max(fetched, 1)
	case request.Content:
		counts.HardHits++
		t.SizeHit += size
	default:
		counts.SoftHits++
		t.SizeHit += size
	}
	t.Satisfaction += satisfaction
	t.Wait += wait
	t.SizeAsked += size
	t.Fetched += int64(fetched)
	t.SizeFetched += float64(fetched) * size
	if request.watched {
		t.Log = append(t.Log, Record{request.Request, taken, wait})
	}
}
