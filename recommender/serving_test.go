package recommender

import (
	"fmt"
	"math"
	"testing"
)

func TestServingAveragesToItsValue(t *testing.T) {
	const draws = 50_000
	round := Round{Offers: []Offer{{4, 0.5}, {9, 0.4}}, Last: true}
	for model, want := range map[Valuer]float64{
		Hard{}: 0, Recommend{}: 0.7, Recommend{Offers: 1}: 0.5, Recommend{Offers: 3}: 0.7,
		Deliver{MaxUtility: 1}: 0.5, Deliver{MaxUtility: 2}: 0.25,
	} {
		name := fmt.Sprintf("%#v", model)
		near(t, name, model.Value(round.Offers), want, 1e-15)
		near(t, name+" of no offers", model.Value(nil), 0, 0)
		src, sum := source(0), 0.0
		for range draws {
			if _, satisfaction, served := model.Serve(round, src); served {
				sum += satisfaction
			}
		}
		near(t, name+" served", sum/draws, want, 4*math.Sqrt(want*(1-want)/draws))
	}
}

func TestRecommendOffersEachSubstituteOnce(t *testing.T) {
	round := Round{Offers: []Offer{{4, 1}, {9, 1}}, Fresh: 1}
	if content, _, served := (Recommend{}).Serve(round, source(0)); !served || content != 9 {
		t.Errorf("got %d, %v; want the fresh offer", content, served)
	}
	if _, _, served := (Recommend{Offers: 1}).Serve(round, source(0)); served {
		t.Error("a second offer was made where one is allowed")
	}
}

func TestDeliverWaitsForTheBestUntilTheDeadline(t *testing.T) {
	round := Round{Offers: []Offer{{4, 0.2}, {9, 0.8}, {5, 0.3}}, Fresh: 2}
	if _, _, served := (Deliver{1}).Serve(round, nil); served {
		t.Error("served before the deadline")
	}
	round.Last = true
	if content, satisfaction, _ := (Deliver{1}).Serve(round, nil); content != 9 || satisfaction != 0.8 {
		t.Errorf("got %d at %v, want 9 at 0.8", content, satisfaction)
	}
}
