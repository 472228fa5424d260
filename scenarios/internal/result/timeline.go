package result

import "slices"

// ChartedTimelines is how many replications the report's chart over time rests on, at most.
const ChartedTimelines = 1000

// Timeline is a scheme's timeline, summed over the replications, whose steps are the same.
func (p Point) Timeline(scheme int) (sum []Bin) {
	if scheme < len(p.pooled) {
		sum = slices.Clone(p.pooled[scheme])
	}
	for run := range p.Finished() {
		sum = addBins(sum, run.Schemes[scheme].Timeline)
	}
	return sum
}

// PoolTimelines takes the timelines out of a run, of which they are most of the
// memory, and keeps only what Timeline needs.
func (p *Point) PoolTimelines(run *Run) {
	if p.pooled == nil {
		p.pooled = make([][]Bin, len(run.Schemes))
	}
	for i := range run.Schemes {
		p.pooled[i], run.Schemes[i].Timeline = addBins(p.pooled[i], run.Schemes[i].Timeline), nil
		run.Schemes[i].Learning = nil
	}
}

func addBins(sum, bins []Bin) []Bin {
	if sum == nil {
		return slices.Clone(bins)
	}
	for i, bin := range bins[:min(len(bins), len(sum))] {
		sum[i].Requests += bin.Requests
		sum[i].HardHits += bin.HardHits
		sum[i].SoftHits += bin.SoftHits
	}
	return sum
}
