// Package objective owns the two objectives: the value of a whole placement,
// and the gain from one more copy of a content while a placement is built.
package objective

import (
	"slices"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/caching/internal/utility"
	"github.com/softhit-sim/softhit/recommender"
)

// A View is what some requests see of the field: a coverage set, or a row of q_ij.
type View struct {
	Weight float64
	Cells  []int32
	Q      []float64 // nil for a coverage set
}

// A Pool is the views of users who share a profile.
type Pool struct {
	Profile *recommender.Profile
	Views   []View
}

// A rule is the way in which the substitutes within reach add up.
type rule int

const (
	anyAccepted   rule = iota // 1 - Π (1 - u); hard hits are the case with no relations
	firstAccepted             // the same over the best few offers
	bestDelivered             // max u / U_max
	bestExpected              // the mean of that maximum over F_kn
	custom                    // whatever a Valuer says
)

// A Model is one objective on one field. It never changes once built.
type Model struct {
	cells, contents int
	independent     bool
	pools           []Pool
	positions       []r2.Point
	copies          float64
	dense           bool // see isDense; each pool's sets are then in order of position
	certain         bool // see isCertain

	rule       rule
	serving    recommender.Valuer
	offers     int           // under firstAccepted
	maxUtility float64       // U_max; 1 unless contents are delivered
	laws       *utility.Laws // under bestExpected
}

// A Setting is what a Model is made from.
type Setting struct {
	Cells, Contents int
	Independent     bool       // the views are rows of q_ij
	Pools           []Pool     // the model takes them over
	Positions       []r2.Point // of the cells; may be nil
	Copies          float64    // about how many the cells can hold
	Serving         recommender.Valuer
	Laws            *utility.Laws // nil if the profiles' own utilities are known
}

// New builds the model, or returns false if no formula holds for the setting.
func New(s Setting) (*Model, bool) {
	m := &Model{cells: s.Cells, contents: s.Contents, independent: s.Independent, positions: s.Positions, copies: s.Copies, serving: s.Serving, maxUtility: 1}
	substitutes := m.chooseRule(s.Serving, s.Laws)
	if m.rule == custom && (s.Independent || s.Serving == nil) {
		return nil, false
	}
	related := false
	for _, pool := range s.Pools {
		pool.Views = slices.DeleteFunc(pool.Views, func(v View) bool { return v.Weight <= 0 || len(v.Cells) == 0 })
		if len(pool.Views) == 0 {
			continue
		}
		if substitutes && pool.Profile.Relations.Len() > 0 {
			related = true
		} else {
			pool.Profile = &recommender.Profile{Popularity: pool.Profile.Popularity}
		}
		m.pools = append(m.pools, pool)
	}
	if !related {
		m.rule, m.maxUtility = anyAccepted, 1
	}
	m.dense = m.isDense()
	m.certain = (m.dense || m.rule != anyAccepted) && m.isCertain() // else it changes nothing
	if m.dense {
		for i := range m.pools {
			m.pools[i].Views = m.byPosition(m.pools[i].Views)
		}
	}
	return m, true
}

// isCertain reports whether every substitute is as good as the content itself, as
// in the YouTube and Amazon data. One in reach is then enough, under any rule.
func (m *Model) isCertain() bool {
	if m.rule == custom || m.rule == bestExpected || m.maxUtility != 1 {
		return false
	}
	checked := map[*recommender.Relations]bool{nil: true}
	for _, pool := range m.pools {
		relations := pool.Profile.Relations
		if pool.Profile.Spread.HalfWidth(1) > 0 {
			return false
		}
		if checked[relations] {
			continue
		}
		for n := range int32(m.contents) {
			if slices.ContainsFunc(relations.StandsInFor(n).Utilities, func(u float64) bool { return u != 1 }) {
				return false
			}
		}
		checked[relations] = true
	}
	return true
}

// chooseRule reports whether the serving model takes substitutes at all.
func (m *Model) chooseRule(serving recommender.Valuer, laws *utility.Laws) bool {
	switch s := serving.(type) {
	case recommender.Hard, *recommender.Hard:
		return false
	case *recommender.Recommend:
		return m.chooseRule(*s, laws)
	case *recommender.Deliver:
		return m.chooseRule(*s, laws)
	case recommender.Recommend:
		if s.Offers > 0 {
			m.rule, m.offers = firstAccepted, s.Offers
		}
	case recommender.Deliver:
		m.rule, m.maxUtility = bestDelivered, s.MaxUtility
		if laws != nil && !laws.Certain() {
			m.rule, m.laws = bestExpected, laws
		}
	default:
		m.rule = custom
	}
	return true
}

// isProduct reports whether a request's value is 1 - Π (1 - u).
func (m *Model) isProduct() bool { return m.rule == anyAccepted || m.certain }
