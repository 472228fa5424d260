package dataset

import (
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// links are the lists of related ids in a crawl. They name contents that may
// come later, or never.
type links struct {
	targets idIndex
	pairs   [][2]int32 // a content, and an index into targets
}

func (l *links) add(d *catalogReader, k int32, id []byte) error {
	if !d.ownRelations || len(id) == 0 {
		return nil
	}
	if text.IsErrorValue(id) {
		d.log.counts.Add("links dropped because they are a spreadsheet's error value, "+string(id), 1)
		return nil
	}
	if 2*len(l.pairs) >= limit.Relations {
		return input.At(d.File, 0, "more than the limit of %d relations: set catalog.limit", limit.Relations)
	}
	target, ok := l.targets.find(id)
	if !ok {
		target = l.targets.add(string(id))
	}
	l.pairs = append(l.pairs, [2]int32{k, target})
	return nil
}

// resolve relates the listed contents both ways, at the scenario's utility.
func (l *links) resolve(d *catalogReader) {
	d.graph = newGraph(len(d.ids))
	unlisted, selfPairs := 0, 0
	for _, pair := range l.pairs {
		k := pair[0]
		switch n, listed := d.numbers[l.targets.ids[pair[1]]]; {
		case !listed:
			unlisted++
		case n == k:
			selfPairs++
		default:
			d.graph.components.join(k, n)
			d.graph.pairs = append(d.graph.pairs,
				recommender.Relation{Requested: k, Offered: n, Utility: d.Utility},
				recommender.Relation{Requested: n, Offered: k, Utility: d.Utility})
		}
	}
	d.log.count(d.File, unlisted, "link", "dropped %s to ids that are not listed")
	d.log.count(d.File, selfPairs, "link", "dropped %s from a content to itself")
}
