package sim

// Counts says how requests ended.
type Counts struct{ HardHits, SoftHits, Misses int64 }

// Requests is their number.
func (c Counts) Requests() int64 { return c.HardHits + c.SoftHits + c.Misses }

func (c *Counts) add(other Counts) {
	c.HardHits += other.HardHits
	c.SoftHits += other.SoftHits
	c.Misses += other.Misses
}

// A Tally is one scheme's sums over the requests made in the measured window.
// Sizes are in the unit of Catalog.Size.
type Tally struct {
	Counts
	Satisfaction float64
	Wait         float64 // seconds until each was settled
	SizeAsked    float64
	SizeHit      float64 // asked for by hard and soft hits

	// Fetched counts the contents that crossed the backhaul: one for a miss, or one
	// for each cache that took a copy, and those Pushed by replanning.
	Fetched, Pushed int64
	SizeFetched     float64

	Timeline []Counts // by the time of the request, in equal steps
	Log      []Record // of the requests that Watch chose
}

// A Record is how one request ended: a hard hit if Taken is its Content, a miss
// if Taken is online.Miss, and else a soft hit.
type Record struct {
	Request
	Taken int32
	Wait  float64
}

// A counter collects one scheme's Tally. Its sums do not depend on the order in
// which users are played.
type counter struct {
	timeline         []Counts
	softSatisfaction []sum // by step of the timeline
	wholeRun         []sum // see Outcome.WholeRun
	wait             sum
	// These sizes are summed only if contents differ in size.
	sizeAsked, sizeHit, sizeFetched sum
	fetched, pushed                 int64
	log                             []Record
}

func (c *counter) add(other *counter) {
	for bin, counts := range other.timeline {
		c.timeline[bin].add(counts)
		c.softSatisfaction[bin].merge(other.softSatisfaction[bin])
	}
	for step := range other.wholeRun {
		c.wholeRun[step].merge(other.wholeRun[step])
	}
	c.wait.merge(other.wait)
	c.sizeAsked.merge(other.sizeAsked)
	c.sizeHit.merge(other.sizeHit)
	c.sizeFetched.merge(other.sizeFetched)
	c.fetched += other.fetched
	c.pushed += other.pushed
	c.log = append(c.log, other.log...)
}

func (c *counter) tally(equalSizes bool) Tally {
	t := Tally{
		Wait: c.wait.value(), SizeAsked: c.sizeAsked.value(), SizeHit: c.sizeHit.value(), SizeFetched: c.sizeFetched.value(),
		Fetched: c.fetched, Pushed: c.pushed, Timeline: c.timeline, Log: c.log,
	}
	var soft sum
	for bin, counts := range c.timeline {
		t.Counts.add(counts)
		soft.merge(c.softSatisfaction[bin])
	}
	t.Satisfaction = float64(t.HardHits) + soft.value()
	if equalSizes {
		t.SizeAsked, t.SizeHit, t.SizeFetched = float64(t.Requests()), float64(t.HardHits+t.SoftHits), float64(t.Fetched)
	}
	return t
}

func (c *counter) satisfactionByStep() []float64 {
	steps := make([]float64, len(c.timeline))
	for bin, counts := range c.timeline {
		steps[bin] = float64(counts.HardHits) + c.softSatisfaction[bin].value()
	}
	return steps
}
