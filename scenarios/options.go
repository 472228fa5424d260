package scenarios

import "github.com/softhit-sim/softhit/scenarios/internal/runner"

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

	Events bool // add the event log, events.csv, to each detail folder

	// ExperimentID is for Report: an id that ListExperiments shows, or its first few
	// characters. It is empty for the folder's current experiment.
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

// A Shard is part Index, from 0, of Count nearly equal parts. The zero value is the whole.
type Shard struct{ Index, Count int }

func (o Options) internal() runner.Options {
	return runner.Options{
		Out: o.Out, Workers: o.Workers, Detail: runner.Detail(o.Detail), NoReport: o.NoReport, Events: o.Events,
		Shard: runner.Shard(o.Shard), Progress: o.Progress, Warn: o.Warn, ExperimentID: o.ExperimentID,
	}
}

// Slurm says how to spread an experiment over a Slurm cluster.
type Slurm struct {
	Tasks    int      // shards in the job array; no more are used than there are runs
	Coverage bool     // as Experiment.Coverage rather than Experiment.Run
	Wait     bool     // until the results are written
	DryRun   bool     // write the scripts and show the commands, but submit nothing
	Sbatch   []string // more arguments, for both jobs
}
