package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// droppedSweepKeys are the keys of one line of the scenario's sweep that --set has left
// without meaning.
type droppedSweepKeys struct {
	line  *axis
	keys  []string
	why   string   // for the first key
	flags []string // the --set flags that cause it
}

type droppedLines []*droppedSweepKeys

func (all *droppedLines) add(o *override, why *reason) {
	i := slices.IndexFunc(*all, func(l *droppedSweepKeys) bool { return o.axis != nil && l.line == o.axis })
	if i < 0 {
		i, *all = len(*all), append(*all, &droppedSweepKeys{line: o.axis, why: why.why(o.key)})
	}
	l := (*all)[i]
	l.keys = append(l.keys, o.String())
	for _, cause := range why.causes {
		if !isFromFlag(cause) {
			continue
		}
		key, _, _ := strings.Cut(cause.origin().from.flag, "=")
		if flag := "--set " + tomltree.Shorten(key); !slices.Contains(l.flags, flag) {
			l.flags = append(l.flags, flag)
		}
	}
}

// warnings has one for each line.
func (all droppedLines) warnings() (warnings []string) {
	for _, l := range all {
		why := "it has no meaning " + l.why
		if len(l.keys) > 1 {
			why = "they have no meaning beside " + strings.Join(l.flags, " and ")
		}
		warnings = append(warnings, fmt.Sprintf("the scenario's sweep over %s is left out: %s", strings.Join(l.keys, ", "), why))
	}
	return warnings
}
