package online

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/softhit-sim/softhit/recommender"
)

// needValuer refuses a serving model that cannot say what a substitute is worth.
func needValuer(serving recommender.Serving) error {
	if _, ok := serving.(recommender.Valuer); !ok && serving != nil {
		return errors.New("it learns from what substitutes are worth, which this serving model does not say; give the model a Value method, or use another")
	}
	return nil
}

// appendSubstitutes adds a request's substitutes in random order. Relations lists them
// by number, which would break ties and may give away their popularity.
func appendSubstitutes(list []recommender.Offer, r *Request, random *rand.Rand) []recommender.Offer {
	first, related := len(list), r.Utilities.Relations.Substitutes(r.Content)
	for i, n := range related.Contents {
		if u := r.Utilities.Utility(r.Content, n, related.Utilities[i]); u > 0 && (r.Seen == nil || r.Seen[n]) {
			list = append(list, recommender.Offer{Content: n, Utility: u})
			last := len(list) - 1
			other := first + random.IntN(last-first+1)
			list[last], list[other] = list[other], list[last]
		}
	}
	return list
}

// marginals works out how one request's mean satisfaction would change with one copy
// fewer or one more in the cells that it met.
type marginals struct {
	caches *Caches
	valuer recommender.Valuer
	random *rand.Rand

	// These are set by evaluate.
	value  float64    // the mean satisfaction
	losses []marginal // of the copies without which it would be less

	holders       int                 // of the requested content, counted up to 2
	offers, trial []recommender.Offer // the substitutes in reach, best first; and a variant
	absent        []recommender.Offer // the other substitutes
	all           []recommender.Offer
}

// A marginal is what a copy of a content adds to a request's mean satisfaction.
type marginal struct {
	cell, content int32 // cell is not set for a gain, which is the same in every cell met
	value         float64
}

func newMarginals(setting Setting, src rand.Source) (marginals, error) {
	valuer, _ := setting.Serving.(recommender.Valuer)
	return marginals{caches: setting.Caches, valuer: valuer, random: rand.New(src)}, needValuer(setting.Serving)
}

// countHolders counts up to 2, and also returns the last holder counted.
func (m *marginals) countHolders(cells []int32, content int32) (count int, holder int32) {
	for _, cell := range cells {
		if m.caches.Holds(cell, content) {
			if count, holder = count+1, cell; count == 2 {
				break
			}
		}
	}
	return count, holder
}

func (m *marginals) valueOf(offers []recommender.Offer) float64 {
	if len(offers) == 0 {
		return 0
	}
	return m.valuer.Value(offers)
}

func bestFirst(a, b recommender.Offer) int { return cmp.Compare(b.Utility, a.Utility) }

// evaluate sets value and losses.
func (m *marginals) evaluate(r *Request) {
	m.value, m.losses, m.offers, m.absent = 1, m.losses[:0], m.offers[:0], m.absent[:0]
	var holder int32
	if m.holders, holder = m.countHolders(r.Met, r.Content); m.holders > 1 {
		return
	}
	m.all = appendSubstitutes(m.all[:0], r, m.random)
	for _, offer := range m.all {
		if count, _ := m.countHolders(r.Met, offer.Content); count > 0 {
			m.offers = append(m.offers, offer)
		} else {
			m.absent = append(m.absent, offer)
		}
	}
	slices.SortStableFunc(m.offers, bestFirst)
	if m.holders == 1 {
		m.losses = appendPositive(m.losses, marginal{holder, r.Content, 1 - m.valueOf(m.offers)})
		return
	}
	m.value = m.valueOf(m.offers)
	for i, offer := range m.offers {
		if count, holder := m.countHolders(r.Met, offer.Content); count == 1 {
			m.trial = append(append(m.trial[:0], m.offers[:i]...), m.offers[i+1:]...)
			m.losses = appendPositive(m.losses, marginal{holder, offer.Content, m.value - m.valueOf(m.trial)})
		}
	}
}

// appendGains adds what the request just evaluated would gain from each content that is
// out of its reach, beginning with the one that it asked for.
func (m *marginals) appendGains(gains []marginal, r *Request) []marginal {
	return m.appendGainsOver(gains, r, m.offers, m.value)
}

// appendGainsWithout is appendGains as if one of the copies in losses were gone.
func (m *marginals) appendGainsWithout(gains []marginal, r *Request, gone marginal) []marginal {
	m.all = slices.DeleteFunc(append(m.all[:0], m.offers...), func(o recommender.Offer) bool { return o.Content == gone.content })
	return m.appendGainsOver(gains, r, m.all, m.value-gone.value)
}

func (m *marginals) appendGainsOver(gains []marginal, r *Request, offers []recommender.Offer, value float64) []marginal {
	if value >= 1 {
		return gains
	}
	if m.holders == 0 {
		gains = append(gains, marginal{content: r.Content, value: 1 - value})
	}
	for _, offer := range m.absent {
		at, _ := slices.BinarySearchFunc(offers, offer, bestFirst)
		m.trial = append(append(append(m.trial[:0], offers[:at]...), offer), offers[at:]...)
		gains = append(gains, marginal{content: offer.Content, value: m.valueOf(m.trial) - value})
	}
	return gains
}

func appendPositive(list []marginal, m marginal) []marginal {
	if m.value > 0 {
		return append(list, m)
	}
	return list
}
