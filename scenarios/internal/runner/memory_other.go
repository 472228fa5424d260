//go:build !linux

package runner

// memoryLimit is not known on systems whose swap grows as it is needed.
func memoryLimit() float64 { return 0 }
