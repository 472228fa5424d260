package result

// Collected is a metric that a collector gave in one run. Its label and unit are
// kept with it, so that the results can be shown without the collector. Each
// scheme's value is in Scheme.Values.
type Collected struct {
	Name, Label, Unit string
	PerScheme         bool
	Value             float64 // of the whole run; NaN if PerScheme
}

// An Output is what a collector ends with.
type Output struct {
	Metrics []Metric
	Tables  []Table
}

// A Metric is one figure of a collector.
type Metric struct {
	Name, Label, Unit string
	Scheme            int // a place in Run.Schemes, or AllSchemes
	Value             float64
}

// AllSchemes is the Scheme of a figure of the whole run.
const AllSchemes = -1

// A Table becomes NAME.csv in the run's detail folder.
type Table struct {
	Name    string
	Columns []string
	Rows    [][]string
}
