package bound

// When at most m offers are made, only the m highest worths count, and for any
// cut θ >= 0 their sum is at most m·θ + Σ (worth - θ)⁺. Each group then has a cut
// for each requested content, beside its line. The best cut is the one that m
// offers pass.

// cutStep is the step size of the cuts, as a share of that of the lines.
const cutStep = 0.25

// cutWorth is c_Gn under limited offers.
func (d *dual) cutWorth(g *group, offers []offer) (sum float64) {
	for i := range offers {
		o := &offers[i]
		sum += o.demand * max(0, d.rule.lines.at(g.levels[o.requested]).worth(o)-float64(g.cuts[o.requested]))
	}
	return sum
}

// addCutLoads counts the offers that pass their cuts; only they load the lines.
func (s *search) addCutLoads(g *group, offers []offer, reach, response float64) {
	each := 1 / float64(s.rule.offers)
	for i := range offers {
		o := &offers[i]
		if l := s.rule.lines.at(g.levels[o.requested]); l.worth(o) >= float64(g.cuts[o.requested]) {
			s.loads[o.requested].add(l.load(o), reach, response)
			s.passing[o.requested].add(each, reach, response)
		}
	}
}

func (s *search) moveCuts(g *group) {
	for k := range g.cuts {
		s.passing[k].update(&g.cuts[k], cutStep*s.lineStep)
	}
	clear(s.passing)
}
