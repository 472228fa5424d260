package runner

import (
	"runtime"
	"sync"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// Options has the fields of scenarios.Options.
type Options struct {
	Out          string
	Workers      int
	Detail       Detail
	NoReport     bool
	Events       bool
	Shard        Shard
	Progress     func(done float64, total int)
	Warn         func(warning string)
	ExperimentID string
}

// Detail says which runs get a folder under detail/.
type Detail string

// The choices of Detail.
const (
	DetailFirst Detail = "first" // replication 0 of each point
	DetailAll   Detail = "all"
	DetailNone  Detail = "none"
)

func (d Detail) covers(s runID) bool {
	return d == DetailAll || d != DetailNone && s.replication == 0
}

// A Shard is part Index, from 0, of Count nearly equal parts. The zero value is the whole.
type Shard struct{ Index, Count int }

// Partial reports whether the shard is less than the whole.
func (s Shard) Partial() bool { return s.Count > 1 }

// holds gives each shard a block of neighbouring runs in the order in which they
// start, so that it has the points that share a coverage measurement.
func (s Shard) holds(position, runs int) bool {
	return !s.Partial() || int64(position)*int64(s.Count)/int64(runs) == int64(s.Index)
}

// checked fills in the defaults, and makes Warn safe to call from anywhere.
func (o Options) checked() (Options, error) {
	switch {
	case o.Workers < 0 || o.Workers > limit.Workers:
		return o, input.Errorf("--workers is %d: it must be from 1 to %d, or 0 for all cores", o.Workers, limit.Workers)
	case o.Detail != "" && o.Detail != DetailFirst && o.Detail != DetailAll && o.Detail != DetailNone:
		return o, input.Errorf("--detail is %q: it must be first, all or none", o.Detail)
	case o.Events && o.Detail == DetailNone:
		return o, input.Errorf("--events writes events.csv into the detail folders, and --detail none makes none: use --detail first or all, or leave out --events")
	case o.Shard != Shard{} && (o.Shard.Index < 0 || o.Shard.Index >= o.Shard.Count || o.Shard.Count > limit.Runs):
		return o, input.Errorf("--shard is %d/%d: in I/N, I counts from 0 to N-1, and N is at most %d", o.Shard.Index, o.Shard.Count, limit.Runs)
	}
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	var mu sync.Mutex
	warn, given := o.Warn, map[string]bool{}
	o.Warn = func(warning string) {
		mu.Lock()
		defer mu.Unlock()
		if warn != nil && !given[warning] {
			given[warning] = true
			warn(warning)
		}
	}
	return o, nil
}
