// Package mobility owns space and movement: the area, the cells, the paths of
// users, and what follows from them exactly, with no time step: crossings of a
// cell's edge, q_ij and coverage sets. Lengths are metres and times seconds.
package mobility
