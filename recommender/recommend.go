package recommender

import (
	"math/rand/v2"

	"github.com/softhit-sim/softhit/internal/stream"
)

// Recommend is the paper's Definition 1: each substitute is offered once, best
// first, and the user takes it with probability u.
type Recommend struct {
	Offers int `key:"offers" min:"1" zero:"all" help:"the most substitutes offered for one request"`
}

// Serve makes the round's new offers until one is taken.
func (r Recommend) Serve(round Round, src rand.Source) (int32, float64, bool) {
	offers := r.allowed(round.Offers)
	for _, offer := range offers[min(round.Fresh, len(offers)):] {
		if stream.Unit(src.Uint64()) < offer.Utility {
			return offer.Content, 1, true
		}
	}
	return 0, 0, false
}

// Value is 1 - Π (1 - u), the paper's Eq. 2.
func (r Recommend) Value(offers []Offer) float64 {
	refused := 1.0
	for _, offer := range r.allowed(offers) {
		refused *= 1 - offer.Utility
	}
	return 1 - refused
}

func (r Recommend) allowed(offers []Offer) []Offer {
	if r.Offers > 0 && r.Offers < len(offers) {
		return offers[:r.Offers]
	}
	return offers
}
