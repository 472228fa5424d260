package replication

import (
	"fmt"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/sim"
)

// record turns the tallies into results.
func (w *world) record(results *sim.Outcome, schemes []result.Scheme) {
	if results.Absent > 0 {
		w.note(fmt.Sprintf("Rows of the request table that were not played, because their user was absent at the time: %d.", results.Absent))
	}
	for i, t := range results.Tallies {
		out, requests := &schemes[i], float64(t.Requests())
		out.Name = w.Schemes[i].Name
		out.Requests, out.HardHits, out.SoftHits, out.Misses = t.Requests(), t.HardHits, t.SoftHits, t.Misses
		metric.Satisfaction.Set(out, t.Satisfaction/requests)
		metric.Backhaul.Set(out, float64(t.Fetched))
		if w.Requests.Patience > 0 {
			metric.MeanWait.Set(out, t.Wait/requests)
		}
		if w.Schemes[i].Replan > 0 {
			metric.Pushed.Set(out, float64(t.Pushed))
		}
		bytesPerSize := w.Catalog.MeanSize // contents of equal size count as 1 each
		if w.catalog.Sizes != nil {
			bytesPerSize = 1
		}
		if bytesPerSize > 0 {
			metric.ByteHitRatio.Set(out, t.SizeHit/t.SizeAsked)
			metric.BackhaulBytes.Set(out, t.SizeFetched*bytesPerSize)
		}
		w.recordTimeline(out, t.Timeline, results.Satisfaction[i])
		if t.Requests() == 0 {
			w.note("A run had no request in its measured window, so it has no ratios; lengthen time.duration or shorten requests.interval.")
		}
	}
	w.recordLearning(results, schemes)
}

// recordTimeline joins the engine's steps into the timeline's bins, and on a recording
// into batches. With drawn paths and requests, intervals come from replications alone.
func (w *world) recordTimeline(out *result.Scheme, steps []sim.Counts, satisfaction []float64) {
	at := func(bin int) float64 {
		return w.measured.from + (w.measured.to-w.measured.from)*float64(bin)/timelineBins
	}
	out.Timeline = make([]result.Bin, timelineBins)
	for i := range out.Timeline {
		out.Timeline[i] = result.Bin{Start: at(i), End: at(i + 1)}
	}
	batches := make([]result.Batch, len(steps))
	for i, counts := range steps {
		bin := &out.Timeline[i*timelineBins/len(steps)]
		bin.Requests, bin.HardHits, bin.SoftHits = bin.Requests+counts.Requests(), bin.HardHits+counts.HardHits, bin.SoftHits+counts.SoftHits
		batches[i] = result.Batch{Requests: counts.Requests(), HardHits: counts.HardHits, SoftHits: counts.SoftHits, Satisfaction: satisfaction[i]}
	}
	if w.recorded() {
		out.Batches = result.CutBatches(batches)
	}
}
