package mobility

// A Set is a coverage set G with its weight w(G): the share of the users' time
// present in which exactly these cells are reachable.
type Set struct {
	Cells []int32 // ascending; empty for "out of reach"
	Share float64
}

// A Row holds one user's q_ij above 0, as shares of its time present.
type Row struct {
	User    int
	Present float64 // seconds
	Cells   []int32 // ascending
	Q       []float64
}

// Coverage is what one Survey of one Group found. Means over users weigh them
// by their time present; all are 0 if nobody was present.
type Coverage struct {
	Present float64 // seconds, summed over users
	Sets    []Set   // in lexical order; the shares sum to 1
	Rows    []Row   // of the users that Survey.KeepRow chose and that were present

	Covered            float64 // share of time with a cell in reach
	MeanCells          float64 // mean number of cells in reach
	IndependentCovered float64 // mean of 1 - Π_j (1 - q_ij)

	// Entries counts the times that a moving user came into a cell's range, and
	// Distance is the metres travelled. Both are 0 under patience or Nearest.
	Entries  int64
	Distance float64

	// Sampled says that there were more sets than Survey.MaxSets, so that Sets
	// holds those of evenly spaced instants. The other fields are still exact.
	Sampled bool
}

// A Survey says what Field.Measure measures.
type Survey struct {
	From, To float64 // the window, in seconds
	Nearest  bool    // only the nearest cell in range is reachable

	// Patience makes a cell reachable at t if it is met during [t, t+Patience].
	// If Horizon is above 0, movement after that time goes unseen.
	Patience, Horizon float64
	// Dwell, which is at most Patience, also asks for an unbroken stay that long within that time.
	Dwell float64

	// MaxSets, if above 0, is the most sets to count exactly, with 64 cells each
	// on average. Under patience their number grows without end.
	// Past it sets are sampled, and each value of Sample gives another sample.
	MaxSets, Sample int

	KeepRow func(user int) bool // whose q_ij to keep; nil for nobody's
	Workers int                 // goroutines to use; the result does not depend on it
}
