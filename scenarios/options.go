package scenarios

import (
	"runtime"
	"sync"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// Options say how to run an experiment. None of them changes a figure. The zero
// value runs all of it on every core, and writes no file.
type Options struct {
	Out      string // the result folder; empty for none
	Workers  int    // cores to use; 0 for all
	Detail   Detail // empty for DetailFirst, or in Report for all that was kept
	NoReport bool   // leave out report.html and its charts

	// Shard picks a part of the runs. With more than one part, the runs are only
	// stored, and Report makes the result files.
	Shard Shard

	// Progress hears how many of the runs still to do are done, counting parts
	// of those under way. Warn hears each distinct warning. Either may be nil;
	// neither is called by two goroutines at once.
	Progress func(done float64, total int)
	Warn     func(warning string)
}

// Detail says which runs get a folder under detail/.
type Detail string

// The choices of Detail.
const (
	DetailFirst Detail = "first" // replication 0 of each point
	DetailAll   Detail = "all"
	DetailNone  Detail = "none"
)

func (d Detail) covers(s slot) bool {
	return d == DetailAll || d != DetailNone && s.replication == 0
}

// A Shard is part Index, from 0, of Count nearly equal parts. The zero value is the whole.
type Shard struct{ Index, Count int }

func (s Shard) partial() bool { return s.Count > 1 }

// holds gives each shard a block of neighbouring runs in the order in which they
// start, so that it has the points that share a coverage measurement.
func (s Shard) holds(position, runs int) bool {
	return !s.partial() || int64(position)*int64(s.Count)/int64(runs) == int64(s.Index)
}

// checked fills in the defaults, and makes Warn safe to call from anywhere.
func (o Options) checked() (Options, error) {
	switch {
	case o.Workers < 0 || o.Workers > limit.Workers:
		return o, input.Errorf("--workers is %d: it must be from 1 to %d, or 0 for all cores", o.Workers, limit.Workers)
	case o.Detail != "" && o.Detail != DetailFirst && o.Detail != DetailAll && o.Detail != DetailNone:
		return o, input.Errorf("--detail is %q: it must be first, all or none", o.Detail)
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
