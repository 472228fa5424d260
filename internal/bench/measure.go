package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A command is a program that build made, with its arguments.
type command string

// A sample is what one whole process took.
type sample struct{ wall, cpu, mebibytes float64 }

func (c command) measure(dir string) (sample, error) {
	// softhit would reuse the runs that it finds.
	if err := os.RemoveAll(filepath.Join(dir, "results")); err != nil {
		return sample{}, err
	}
	args := strings.Fields(string(c))
	process := exec.Command(filepath.Join(dir, args[0]), args[1:]...)
	process.Dir = dir
	start := time.Now()
	if output, err := process.CombinedOutput(); err != nil {
		return sample{}, fmt.Errorf("%s: %w\n%s", c, err, output)
	}
	state := process.ProcessState
	return sample{time.Since(start).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peakMebibytes(state)}, nil
}

// median takes each figure's own.
func median(samples []sample) sample {
	of := func(figure func(sample) float64) float64 {
		var values []float64
		for _, s := range samples {
			values = append(values, figure(s))
		}
		slices.Sort(values)
		return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	return sample{
		wall:      of(func(s sample) float64 { return s.wall }),
		cpu:       of(func(s sample) float64 { return s.cpu }),
		mebibytes: of(func(s sample) float64 { return s.mebibytes }),
	}
}
