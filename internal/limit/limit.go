// Package limit holds the stated limits on input. Each is well above real use,
// and is checked before the memory is taken. docs/limits.md lists them.
package limit

const (
	Users         = 20_000_000
	Cells         = 1_000_000
	Contents      = 20_000_000
	Relations     = 200_000_000 // directed pairs
	Slots         = 200_000_000 // contents held, over all cells
	UserContents  = 100_000_000 // users with a demand of their own, times contents
	Fixes         = 200_000_000 // positions in one trace
	MapNodes      = 50_000_000  // nodes, and street segments, of one map
	RequestRows   = 200_000_000 // rows of one request table
	Ratings       = 100_000_000 // of a MovieLens table, filled ones included
	CosineTerms   = 1e11        // pairs of ratings by one user, over all users of a MovieLens table
	Runs          = 1_000_000   // points of a sweep, times replications
	Workers       = 4_096
	Schemes       = 1_000
	Assumptions   = 100
	FormulaBytes  = 2_000
	Groups        = 1_000
	Profiles      = 20_000       // users with a demand or utilities of their own
	Waiting       = 20_000_000   // requests that wait at one time
	Downloads     = 2_000_000    // under way at one time, under one scheme
	DownloadTail  = 365 * 86_400 // seconds after the window by which downloads must have ended
	Sets          = 500_000      // coverage sets counted exactly, and SetsACell more for each cell; more are sampled
	SetsACell     = 20
	PatientSets   = 100_000  // in all, under patience
	LegsASecond   = 10_000   // of one user of a movement model
	Replans       = 10_000   // of one scheme in one run
	Events        = 1e12     // legs, crossings and requests in one run
	Seconds       = 1e10     // any time: over 300 years
	Metres        = 1e9      // any length or coordinate
	LineBytes     = 64 << 20 // one line of a data file
	ScenarioBytes = 16 << 20
	Nesting       = 64       // of TOML, JSON and XML
	UnpackedBytes = 64 << 30 // of one compressed file
	UnpackedRatio = 500      // unpacked over packed bytes, once past LineBytes; data files reach about 20
)

// These are of single formats.
const (
	WholeFileBytes = 256 << 20   // a workbook as it is packed, or a GeoJSON file
	WorkbookBytes  = 1 << 30     // a sheet of a workbook, unpacked
	ArrayNumbers   = 200_000_000 // of a file of embeddings, or a .npy matrix
	EmbeddingTerms = 2e13        // pairs of embeddings, times the numbers of one
)
