package metric

import (
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// labelLengths words the metrics of bytes anew if the sizes of some run are the
// lengths of videos. Their names, and so the columns, stay.
func labelLengths(all []*Metric, points []result.Point) []*Metric {
	if !slices.ContainsFunc(points, result.Point.SizesInSeconds) {
		return all
	}
	ratio, backhaul := *ByteHitRatio, *BackhaulBytes
	ratio.Label, ratio.Heading, ratio.Title = "hit ratio by length", "hit ratio by length", "Hit ratio by length"
	ratio.Caption = "Seconds of video asked for by requests that hit, over all seconds asked for."
	backhaul.Unit, backhaul.Heading = "seconds of video", "backhaul seconds"
	all[slices.Index(all, ByteHitRatio)], all[slices.Index(all, BackhaulBytes)] = &ratio, &backhaul
	return all
}
