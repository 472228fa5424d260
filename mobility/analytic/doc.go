// Package analytic owns the formulas that papers use in place of measuring
// movement: q_ij and coverage sets from the way users are spread, and the
// coverage and contacts of a Poisson field. Lengths are metres and times seconds.
package analytic
