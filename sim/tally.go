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

// add adds all but the timeline, whose whole numbers can be summed in any order.
func (t *Tally) add(other *Tally) {
	t.Satisfaction += other.Satisfaction
	t.Wait += other.Wait
	t.SizeAsked += other.SizeAsked
	t.SizeHit += other.SizeHit
	t.Fetched += other.Fetched
	t.Pushed += other.Pushed
	t.SizeFetched += other.SizeFetched
	t.Log = append(t.Log, other.Log...)
}

func (t *Tally) addTimeline(timeline []Counts) {
	for bin, counts := range timeline {
		t.Timeline[bin].add(counts)
		t.Counts.add(counts)
	}
}
