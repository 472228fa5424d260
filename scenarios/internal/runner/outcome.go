package runner

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/replication"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// An Outcome is the runs that a command ended with, and what it did to get them.
type Outcome struct {
	Experiments  []*result.Experiment // one for each command; two only from Report
	Shard        Shard
	Made, Reused int // runs

	out      string
	files    []string // that were written there
	replaced bool     // the folder held other results, none of which was of use
	events   []replication.EventCount
}

// Receipt is the command's closing remarks. It is empty if nothing was written.
func (o *Outcome) Receipt() string {
	var lines []string
	runs := o.Reused + o.Made
	if o.Reused > 0 {
		lines = append(lines, fmt.Sprintf("Reused %d of %s.", o.Reused, text.Count(runs, "finished run")))
	}
	switch {
	case o.out != "" && o.Shard.Partial():
		lines = append(lines, fmt.Sprintf("Shard %d/%d has %s in %s. After the last shard, `softhit report` writes the results.",
			o.Shard.Index, o.Shard.Count, text.Count(runs, "run"), o.out))
	case slices.Contains(o.files, reportFile):
		lines = append(lines, fmt.Sprintf("Results are in %s; open %s", o.out, filepath.Join(o.out, reportFile)))
	case len(o.files) > 0:
		lines = append(lines, "Results are in "+o.out)
	}
	if o.replaced {
		lines = append(lines, "They replace another experiment's, whose runs are kept: `softhit report "+o.out+" --list` shows both.")
	}
	if len(lines) > 0 && runs > 0 {
		lines = append(lines, played(o.events))
	}
	return strings.Join(lines, "\n")
}

// played writes "Played 1,200 events: 500 appear, 700 turn."
func played(events []replication.EventCount) string {
	var total int64
	var kinds []string
	for _, e := range events {
		total, kinds = total+e.N, append(kinds, tables.Whole(e.N)+" "+e.Kind)
	}
	switch total {
	case 0:
		return "Played 0 events."
	case 1:
		return "Played 1 event: " + kinds[0] + "."
	}
	return "Played " + tables.Whole(total) + " events: " + strings.Join(kinds, ", ") + "."
}
