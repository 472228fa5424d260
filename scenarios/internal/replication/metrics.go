package replication

import (
	"fmt"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/sim"
)

// record turns the tallies into results.
func (w *world) record(results *sim.Results, schemes []result.Scheme) {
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
		at := func(bin int) float64 {
			return w.measured.from + (w.measured.to-w.measured.from)*float64(bin)/timelineBins
		}
		for bin, counts := range t.Timeline {
			out.Timeline = append(out.Timeline, result.Bin{Start: at(bin), End: at(bin + 1), Requests: counts.Requests(), HardHits: counts.HardHits, SoftHits: counts.SoftHits})
		}
		if t.Requests() == 0 {
			w.note("A run had no request in its measured window, so it has no ratios; lengthen time.duration or shorten requests.interval.")
		}
	}
}
