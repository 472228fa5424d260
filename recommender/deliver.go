package recommender

import "math/rand/v2"

// Deliver is the paper's Definition 2: the best substitute is handed over, and
// satisfies the user by u/U_max. With patience it waits for the deadline, since
// a better one may still come.
type Deliver struct {
	MaxUtility float64 `key:"max_utility" above:"0" help:"U_max, the utility of the very content that was asked for"`
}

// Serve hands over the best substitute met, in the last round.
func (d Deliver) Serve(round Round, _ rand.Source) (int32, float64, bool) {
	if !round.Last {
		return 0, 0, false
	}
	best := round.Offers[0]
	for _, offer := range round.Offers[1:] {
		if offer.Utility > best.Utility {
			best = offer
		}
	}
	return best.Content, best.Utility / d.MaxUtility, true
}

// Value is the highest u/U_max, the paper's Eq. 16.
func (d Deliver) Value(offers []Offer) float64 {
	if len(offers) == 0 {
		return 0
	}
	return offers[0].Utility / d.MaxUtility
}
