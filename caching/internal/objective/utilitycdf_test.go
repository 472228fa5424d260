package objective

import (
	"testing"

	"github.com/softhit-sim/softhit/recommender"
)

// Only a long search fills the store of steps, so this one is given little.
func TestStepsThatAreBuiltAfreshGiveTheSameGains(t *testing.T) {
	lower(t, &maxSteps, 200)
	for _, serving := range []recommender.Valuer{recommender.Deliver{MaxUtility: 1}, recommender.Recommend{Offers: 2}} {
		model := chain(t, 4, 6, 50, 40, serving)
		checkGains(t, model, model.Gains())
	}
}
