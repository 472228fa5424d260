// Package trace owns movement and sites that come from files: traces in ten
// formats, tables of cell sites, street maps, and the export of any movement
// for other simulators.
//
// Reading is apart from projecting, because all the files of a scenario share
// one plane and one clock. [File.Read], [SiteFile.Read] and [Streets.Read] load
// data in the file's own units, and each result has a [Place]. The caller picks
// one [Projection] and one time zero, and hands them to [Trace.Replay],
// [Sites.Positions] and [Map.Model]. Loaded data never changes, so goroutines
// may share it.
package trace
