package replication

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/sim"
)

// equalSize is the bytes that a download takes if the scenario gives no size.
const equalSize = 100e6

// links is nil if downloads take no time.
func (w *world) links() *sim.Links {
	if w.Links == nil {
		return nil
	}
	l := &sim.Links{Steps: w.Links.Rate.Steps, MacroRate: float64(w.Links.MacroRate), Sharing: w.Links.Sharing, EqualSize: cmp.Or(w.Catalog.MeanSize, equalSize)}
	if w.Links.Rate.Pico {
		longest := 0.0
		for _, cell := range w.field.Cells() {
			longest = max(longest, cell.Range)
		}
		l.Steps = sim.PicoSteps(longest)
	}
	if w.catalog.Sizes == nil && w.Catalog.MeanSize == 0 {
		w.note("Each download is taken to be 100 MB; catalog.mean_size changes that.")
	}
	return l
}

func (set *setting) checkLinks(Work) error {
	if set.Links != nil && (set.Links.Rate.Pico || len(set.Links.Rate.Steps) > 1) {
		return set.needPositions("a links.rate that depends on distance", `give a constant one, such as "50Mbit/s"`)
	}
	return nil
}

// A shared cell is overloaded if it ends the window with so many downloads, and has not
// been idle for this share of the window. Ordinary queues empty far more often.
const (
	overloadedBacklog = 10
	overloadedShare   = 0.1
)

func (w *world) recordDownloads(downloads []sim.Downloads, schemes []result.Scheme) {
	overloaded := map[int]bool{}
	for i, d := range downloads {
		out, count := &schemes[i], float64(d.Count)
		if out.Delays = d.DelayPercentiles; d.Count > 0 {
			metric.MeanDelay.Set(out, d.Delay/count)
			metric.P95Delay.Set(out, d.DelayPercentiles[95])
			metric.Offload.Set(out, d.CellBytes/(d.CellBytes+d.MacroBytes))
			metric.DownloadHandovers.Set(out, float64(d.Handovers)/count)
		}
		busiest := 0.0
		for j, cell := range d.Cells {
			busiest = max(busiest, cell.Busy)
			if w.Links.Sharing && cell.Backlog >= overloadedBacklog && cell.BusyFor >= overloadedShare*(w.measured.to-w.measured.from) {
				overloaded[j] = true
			}
		}
		metric.MaxBusy.Set(out, busiest)
	}
	if len(overloaded) > 0 {
		w.noteOverload(slices.Sorted(maps.Keys(overloaded)))
	}
}

// noteOverload names cells in the first replication only: the others may have other cells.
func (w *world) noteOverload(cells []int) {
	const mostNamed = 5
	if w.job.Replication > 0 {
		w.note("Later replications have overloaded cells, whose delay can grow with the window; with --detail all, load.csv shows them.")
		return
	}
	names := fmt.Sprint("cell ", cells[0], " is")
	if len(cells) > 1 {
		names = "cells " + strings.ReplaceAll(strings.Trim(fmt.Sprint(cells[:min(len(cells), mostNamed)]), "[]"), " ", ", ")
		if len(cells) > mostNamed {
			names += fmt.Sprintf(" and %d more", len(cells)-mostNamed)
		}
		names += " are"
	}
	w.note("In replication 0, " + names + " overloaded under some scheme: downloads pile up, so the delay can grow with the window. Raise links.rate or requests.interval.")
}
