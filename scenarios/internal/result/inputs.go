package result

// Inputs says what was read from each input file, on one line each.
func (e *Experiment) Inputs() []string {
	return e.gather(func(p Point) []string {
		if run := p.first(); run != nil {
			return run.Inputs
		}
		return nil
	})
}

// SizesInSeconds reports whether the point's sizes are lengths of videos, and not bytes.
func (p Point) SizesInSeconds() bool { return p.first() != nil && p.first().SizesInSeconds }
