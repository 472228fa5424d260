package result

// A Sketch is a bounded sample of one run, for the report's map and heat map.
type Sketch struct {
	Width, Height float64 // the area; real sites and traces may lie outside it
	Torus         bool
	Start, End    float64 // the part of the measured window that Users cover

	Cells    []SketchCell   // all, or the few thousand nearest to the users shown
	Users    []SketchUser   // a few dozen at most
	Contents []string       // the ids that Holds, Content and Taken index
	Schemes  []SketchScheme // in the order of Run.Schemes
}

// A SketchCell is a cell under its number in the results.
type SketchCell struct {
	Number      int
	X, Y, Range float64
}

// A SketchUser is a user that can be played.
type SketchUser struct {
	ID   string
	Legs []SketchLeg // absent between legs that do not touch in time
	Q    []SketchQ   // over the whole measured window
}

// A SketchLeg is straight movement; on a torus its points are not wrapped.
type SketchLeg struct{ Start, End, FromX, FromY, ToX, ToY float64 }

// A SketchQ is one q_ij above 0; Cell indexes Sketch.Cells.
type SketchQ struct {
	Cell int
	Q    float64
}

// A SketchScheme is what one scheme held, and how it served the users shown.
type SketchScheme struct {
	Holds    [][]int // for each of Sketch.Cells its first few contents; nil for online caches
	Held     []int   // for each of Sketch.Cells, how many contents in all
	Requests []SketchRequest
}

// A SketchRequest is a hard hit if Taken equals Content, a miss if Taken is -1,
// and else a soft hit. User indexes Sketch.Users.
type SketchRequest struct {
	Time, Wait     float64
	User           int
	Content, Taken int
}
