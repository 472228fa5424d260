package result

// A Presentation is how the report shows an experiment. It changes no result.
// Result folders keep it under these JSON names.
type Presentation struct {
	Width    float64 `json:"width,omitempty"`     // of a chart's files and a LaTeX table, in points; 0 for the default
	FontSize float64 `json:"font_size,omitempty"` // likewise

	// Labels replace the names of swept keys, swept words, schemes and metrics.
	Labels map[string]string `json:"labels,omitempty"`
	// LogAxes names the swept keys and metrics that get a log axis. If it is nil,
	// the report chooses by the values.
	LogAxes []string `json:"log_axes,omitzero"`
	// MapScheme names the scheme whose misses and load are mapped; if none has the name, it is the best.
	MapScheme string `json:"map_scheme,omitempty"`

	Schemes map[string]string `json:"schemes,omitempty"` // what each does, in a line, by name
}

// Label is the user's own label for a name, or else the usual one.
func (p Presentation) Label(name, usual string) string {
	if label, ok := p.Labels[name]; ok {
		return label
	}
	return usual
}
