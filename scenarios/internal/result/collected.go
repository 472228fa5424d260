package result

// Collected is a metric that a collector gave in one run. Its label and unit are
// kept with it, so that the results can be shown without the collector. Each
// scheme's value is in Scheme.Values.
type Collected struct {
	Name, Label, Unit string
	PerScheme         bool
	Value             float64 // of the whole run; NaN if PerScheme
}
