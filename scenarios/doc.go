// Package scenarios turns a scenario, in TOML, into runs and result files. It
// is the softhit command as a library.
//
// A [Registry] holds the names that a scenario may use, to which a program can
// add its own models and policies. [Registry.Load] gives an [Experiment], and
// running that gives [Results]. With a result folder, each finished run is kept
// there, and running again does only what is missing. [Report] merges folders.
package scenarios

import "github.com/softhit-sim/softhit/internal/input"

// IsBadInput reports whether err blames a scenario, a data file or an option,
// rather than the machine or the program.
func IsBadInput(err error) bool { return input.IsBad(err) }
