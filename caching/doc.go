// Package caching owns what cells hold: the two objectives, what a planner may
// know of them, and the policies that place contents in advance. Its
// subpackages own online caches and the upper bound on any placement.
package caching
