package bound

import (
	"math"
	"sync"

	"github.com/softhit-sim/softhit/recommender"
)

// A line lies above a request's value: value(R) <= base + Σ_{n in R} worth(u_kn).
//
// Under delivery, max u <= base + Σ (u - base)⁺ for any base.
//
// Under recommendation the value is g(Σ h), where h = -ln(1 - u) is an offer's
// hazard and g(h) = 1 - exp(-h). Follow g's tangent at τ up to τ, and g itself
// from there on. That curve is concave and above g, so less its base it is
// subadditive, and can be summed over the offers. At τ = 0 it gives Σ u.
type line struct {
	base       float64
	breakpoint float64 // g(τ): an offer above it is worth u - base
	slope      float64 // g'(τ): one below it is worth slope·h
	perLevel   float64 // 1/τ
}

// An offer is one content standing in for another, or for itself.
type offer struct {
	requested       int32
	demand          float64 // p_k
	utility, hazard float64
}

func (l *line) worth(o *offer) float64 {
	return l.choose(o, o.utility-l.base, l.slope*o.hazard)
}

// load is how much the offer's worth falls as the base rises. The best line for
// a mix of offers is the one that they load by 1.
func (l *line) load(o *offer) float64 {
	return l.choose(o, 1, l.perLevel*o.hazard)
}

// choose picks by the offer's side of the breakpoint. As integers, the compiler picks
// without a branch, which could not be predicted.
func (l *line) choose(o *offer, above, below float64) float64 {
	chosen, other := math.Float64bits(below), math.Float64bits(above)
	if o.utility > l.breakpoint {
		chosen = other
	}
	return math.Float64frombits(chosen)
}

// topLine is the number of the last line of a family, the constant 1.
const topLine = 1024

// constantLine is that line. Its breakpoint is just below 1, so that certain offers still load it.
var constantLine = line{base: 1, breakpoint: 1 - 0x1p-53}

// A family is lines with bases from 0 to 1. The search moves among them by number,
// so that its inner loops take no logarithm.
type family [topLine + 1]line

func (f *family) at(level float32) *line { return &f[int(level*topLine+0.5)] }

var deliveryLines = sync.OnceValue(func() *family {
	var f family
	for i := range topLine {
		f[i] = line{base: float64(i) / topLine, breakpoint: float64(i) / topLine}
	}
	f[topLine] = constantLine
	return &f
})

// Small utilities need lines evenly spaced in the breakpoint, and those near 1 need
// them so in the base. These are evenly spaced in the mean of the two.
var recommendationLines = sync.OnceValue(func() *family {
	var f family
	f[0], f[topLine] = line{slope: 1}, constantLine
	tau := 0.0
	for i := 1; i < topLine; i++ {
		for range 8 { // Newton's method on 1 - (1 + τ/2)·exp(-τ) = i/topLine
			tau += (2 + tau - 2*(1-float64(i)/topLine)*math.Exp(tau)) / (1 + tau)
		}
		slope := math.Exp(-tau)
		f[i] = line{base: 1 - slope - slope*tau, breakpoint: 1 - slope, slope: slope, perLevel: 1 / tau}
	}
	return &f
})

// A rule is a serving model as the bound sees it.
type rule struct {
	lines       *family
	substitutes bool
	smooth      bool    // the lines are tangents, which use hazards; else they have corners
	maxUtility  float64 // U_max
	offers      int     // the most that are made; 0 if the lines need no cuts
}

// ruleOf treats recommending a single offer as delivery, which it equals.
func ruleOf(serving recommender.Valuer) (rule, bool) {
	switch s := serving.(type) {
	case recommender.Hard, *recommender.Hard:
		return rule{lines: deliveryLines(), maxUtility: 1}, true
	case recommender.Deliver:
		return rule{lines: deliveryLines(), substitutes: true, maxUtility: s.MaxUtility}, true
	case recommender.Recommend:
		if s.Offers == 1 {
			return ruleOf(recommender.Deliver{MaxUtility: 1})
		}
		return rule{lines: recommendationLines(), substitutes: true, smooth: true, offers: s.Offers, maxUtility: 1}, true
	case *recommender.Deliver:
		return ruleOf(*s)
	case *recommender.Recommend:
		return ruleOf(*s)
	}
	return rule{}, false
}

// certainHazard stands for the infinite one of u = 1. Such an offer is above
// every breakpoint but the top line's, whose slope is 0.
const certainHazard = 1e3

// appendOffers lists what content n does for users with this profile.
func (r rule) appendOffers(offers []offer, profile *recommender.Profile, n int32) []offer {
	offers = append(offers, offer{n, profile.Popularity[n], 1, certainHazard})
	row := profile.Relations.StandsInFor(n)
	for i, k := range row.Contents {
		o := offer{k, profile.Popularity[k], profile.Utility(k, n, row.Utilities[i]) / r.maxUtility, certainHazard}
		if r.smooth && o.utility < 1 {
			o.hazard = -math.Log1p(-o.utility)
		}
		offers = append(offers, o)
	}
	return offers
}
