package online

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/recommender"
)

// MarginalLFU is LFU on marginal values. A cell scores a content that it holds by what
// requests would have lost without that copy, and any other by what they would have
// gained from it, as a substitute too. After a request, one cell in reach may swap: it
// fetches a content that beats those that must make room by more than chance explains.
//
// Scores fade, with a half-life that is learned as well. A cell keeps them for what it
// holds and for a bounded list of candidates.
type MarginalLFU struct{}

// These were chosen on the online and drift studies.
const (
	swapMargin = 0.75 // in standard deviations of the difference of two scores

	// A half-life is in rounds, each of which ends with the fading of a cell's scores.
	minRoundRequests, roundRequestsPerHeld  = 64, 2
	minHalfLife, firstHalfLife, maxHalfLife = 1, 16, 1000

	// A cell keeps up to so many scores: a base, and more for each content that it
	// holds and for each that an average miss would gain from.
	baseScores, scoresPerHeld, scoresPerGain = 1024, 4, 16
)

// Supports needs a recommender.Valuer.
func (MarginalLFU) Supports(serving recommender.Serving, _ bool) error { return needValuer(serving) }

// NewLearner starts one run.
func (MarginalLFU) NewLearner(setting Setting, src rand.Source) (Learner, error) {
	m, err := newMarginals(setting, src)
	if err != nil {
		return nil, err
	}
	return &marginalLearner{marginals: m, tables: make([]*scoreTable, m.caches.NumCells()), halfLife: firstHalfLife}, nil
}

type marginalLearner struct {
	marginals
	tables   []*scoreTable // by cell; nil until a request reaches it
	active   int           // tables that are not nil
	halfLife float64

	// Over all requests so far: how many had gains, and the gains' number, sum and sum of squares.
	requestsWithGains, gainCount int
	gainSum, gainSquare          float64

	// These serve one request.
	gains, gainsWithout []marginal
	best                swap
	buffer              []float64
	victims, places     []int32
}

// A swap is a change to one cell.
type swap struct {
	cell, content int32
	victims       []int32
	lead          float64 // of the content's score over the victims', beyond the margin
	others        []int32 // more contents to fetch into the room of a large victim
	overlap       float64 // the part of its one victim's score that the content takes over
}

func (l *marginalLearner) Observe(r *Request) error {
	if len(r.Met) == 0 {
		return nil
	}
	l.evaluate(r)
	l.gains, l.best.lead = l.appendGains(l.gains[:0], r), 0
	l.countGains()
	for _, cell := range r.Met {
		l.countRequest(cell)
	}
	var greatest marginal
	for _, loss := range l.losses {
		if l.tables[loss.cell].of(loss.content).value += loss.value; loss.value > greatest.value {
			greatest = loss
		}
	}
	for _, cell := range r.Met {
		l.addGains(cell)
	}
	if greatest.value > 0 {
		l.addOverlaps(r, greatest)
	}
	if l.best.lead == 0 {
		return nil
	}
	return l.apply(l.best)
}

func (l *marginalLearner) countGains() {
	l.requestsWithGains, l.gainCount = l.requestsWithGains+min(1, len(l.gains)), l.gainCount+len(l.gains)
	for _, gain := range l.gains {
		l.gainSum, l.gainSquare = l.gainSum+gain.value, l.gainSquare+gain.value*gain.value
	}
}

// countRequest first drops a cell's weaker candidates, and ends its round, when it is time.
func (l *marginalLearner) countRequest(cell int32) {
	if l.tables[cell] == nil {
		l.tables[cell], l.active = newScoreTable(l.caches, cell), l.active+1
	}
	t, held := l.tables[cell], len(l.caches.Held(cell))
	if len(t.scores) > baseScores+scoresPerHeld*held+scoresPerGain*l.gainCount/max(1, l.requestsWithGains) {
		l.buffer = t.dropWeakCandidates(l.buffer)
	}
	if t.requests.recent() >= float64(max(minRoundRequests, roundRequestsPerHeld*held)) {
		// All cells share one half-life, as each alone has too few rounds to learn it.
		longer := t.fade(math.Exp2(-1 / l.halfLife))
		l.halfLife = min(max(l.halfLife*math.Exp(longer/float64(l.active)), minHalfLife), maxHalfLife)
		if !l.caches.EqualSizes() && held > 0 {
			l.considerSplit(t)
		}
	}
	t.requests.value++
}

// lead is how far a gain exceeds a loss, less the margin. Each is taken as a compound
// Poisson sum, whose variance is its mean times E[g²]/E[g].
func (l *marginalLearner) lead(gain, loss float64) float64 {
	return gain - loss - swapMargin*math.Sqrt((gain+loss)*l.gainSquare/l.gainSum)
}

// findScores gives the place of each gain's score, or -1 if it is no gain or needs more
// room. Finding them all first lets their reads from memory overlap.
func (l *marginalLearner) findScores(t *scoreTable, gains []marginal, room float64) []int32 {
	l.places = l.places[:0]
	for _, gain := range gains {
		place := int32(-1)
		if gain.value > 0 && l.caches.Size(gain.content) <= room {
			place = t.place(gain.content)
		}
		l.places = append(l.places, place)
	}
	return l.places
}

// addGains credits a cell's candidates, and tries the best of them for its size
// against the weakest contents held.
func (l *marginalLearner) addGains(cell int32) {
	t := l.tables[cell]
	var content int32
	var value, density float64
	for i, place := range l.findScores(t, l.gains, l.caches.Capacity(cell)) {
		if place >= 0 {
			s := &t.scores[place]
			if s.value += l.gains[i].value; t.perSize(s.content, s.value) > density {
				content, value, density = s.content, s.value, t.perSize(s.content, s.value)
			}
		}
	}
	switch {
	case value == 0:
	case l.caches.Fits(cell, content):
		l.consider(swap{cell: cell, content: content, lead: value})
	default:
		var loss float64
		l.victims, loss = t.appendVictims(l.victims[:0], content, value)
		l.consider(swap{cell: cell, content: content, victims: l.victims, lead: l.lead(value, loss)})
	}
}

// addOverlaps credits the candidates that could have stood in for a copy that served
// the request, and tries each against that copy. By their gains alone, a content would
// never give way to a better one that serves mostly the same requests.
func (l *marginalLearner) addOverlaps(r *Request, held marginal) {
	t := l.tables[held.cell]
	loss, room := t.of(held.content).value, l.caches.free(held.cell)+l.caches.Size(held.content)
	l.gainsWithout, l.victims = l.appendGainsWithout(l.gainsWithout[:0], r, held), append(l.victims[:0], held.content)
	for i, gain := range l.gains {
		l.gainsWithout[i].value -= gain.value
	}
	for i, place := range l.findScores(t, l.gainsWithout, room) {
		gain := l.gainsWithout[i]
		if place < 0 || l.caches.Fits(held.cell, gain.content) {
			continue
		}
		if s := &t.scores[place]; t.addOverlap(s, held.content, gain.value) {
			overlap := min(s.overlap, loss)
			l.consider(swap{cell: held.cell, content: s.content, victims: l.victims, lead: l.lead(s.value, loss-overlap), overlap: overlap})
		}
	}
}

// considerSplit tries several smaller candidates against the weakest content held,
// which may be worth more than any one of them.
func (l *marginalLearner) considerSplit(t *scoreTable) {
	weakest := t.weakest[0]
	contents, gain := t.densestCandidates(weakest.value, l.caches.free(t.cell)+l.caches.Size(weakest.content))
	if len(contents) > 1 {
		lead := l.lead(gain, t.of(weakest.content).value)
		l.consider(swap{cell: t.cell, content: contents[0], others: contents[1:], victims: []int32{weakest.content}, lead: lead})
	}
}

// consider keeps the swap with the greatest lead.
func (l *marginalLearner) consider(s swap) {
	if s.lead > l.best.lead {
		s.victims = append(l.best.victims[:0], s.victims...)
		l.best = s
	}
}

func (l *marginalLearner) apply(s swap) error {
	t := l.tables[s.cell]
	for _, victim := range s.victims {
		l.caches.Evict(s.cell, victim)
	}
	if s.overlap > 0 {
		t.moveOverlap(s.victims[0], s.content, s.overlap)
	}
	err := t.insert(s.content)
	for _, content := range s.others {
		err = errors.Join(err, t.insert(content))
	}
	return err
}
