package result

// An Experiment is all the finished runs of one scenario and one command.
type Experiment struct {
	Name, Description string
	CoverageOnly      bool     // made by `softhit coverage`
	Scenario          string   // the resolved TOML
	Build             string   // the program that made the runs
	Keys              []string // the swept keys
	Units             []Unit   // of each key; nil if none is known
	Points            []Point
}

// A Point is one combination of the swept values.
type Point struct {
	Values []string // one for each of Experiment.Keys, as the CSV files have them
	Runs   []*Run   // by replication; nil where one is missing or failed
}
