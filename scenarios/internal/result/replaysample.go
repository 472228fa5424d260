package result

// A ReplaySample is a bounded sample of one run, for the report's map and heat map.
// Its numbers are finite. Result folders keep it under these JSON names.
type ReplaySample struct {
	Width  float64 `json:"width"` // the area; real sites and traces may lie outside it
	Height float64 `json:"height"`
	Torus  bool    `json:"torus"`
	Start  float64 `json:"start"` // the part of the measured window that Users cover
	End    float64 `json:"end"`

	Cells    []ReplayCell   `json:"cells"`    // all, or the few thousand nearest to the users shown
	Users    []ReplayUser   `json:"users"`    // a few dozen at most
	Contents []string       `json:"contents"` // the ids that Holds, Content and Taken index
	Schemes  []ReplayScheme `json:"schemes"`  // in the order of Run.Schemes

	Load *LoadMap `json:"load,omitempty"` // of all requests; nil for `softhit coverage`
}

// A ReplayCell is a cell under its number in the results.
type ReplayCell struct {
	Number int     `json:"number"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Range  float64 `json:"range"`
}

// A ReplayUser is a user that can be played.
type ReplayUser struct {
	ID   string      `json:"id"`
	Legs []ReplayLeg `json:"legs"` // absent between legs that do not touch in time
	Q    []ReplayQ   `json:"q"`    // over the whole measured window
}

// A ReplayLeg is straight movement; on a torus its points are not wrapped.
type ReplayLeg struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
	FromX float64 `json:"from_x"`
	FromY float64 `json:"from_y"`
	ToX   float64 `json:"to_x"`
	ToY   float64 `json:"to_y"`
}

// A ReplayQ is one q_ij above 0; Cell indexes ReplaySample.Cells.
type ReplayQ struct {
	Cell int     `json:"cell"`
	Q    float64 `json:"q"`
}

// A ReplayScheme is what one scheme held, and how it served the users shown.
type ReplayScheme struct {
	Holds    [][]int         `json:"holds"` // for each of ReplaySample.Cells its first few contents; nil for online caches
	Held     []int           `json:"held"`  // for each of ReplaySample.Cells, how many contents in all
	Requests []ReplayRequest `json:"requests"`
}

// A ReplayRequest is a hard hit if Taken equals Content, a miss if Taken is -1,
// and else a soft hit. User indexes ReplaySample.Users.
type ReplayRequest struct {
	Time    float64 `json:"time"`
	Wait    float64 `json:"wait"`
	User    int     `json:"user"`
	Content int     `json:"content"`
	Taken   int     `json:"taken"`
}
