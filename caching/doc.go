// Package caching owns what cells hold: the two objectives, the policies that
// place contents in advance, and the upper bound on what any placement achieves.
package caching
