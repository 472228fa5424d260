package caching

import (
	"context"

	"github.com/softhit-sim/softhit/caching/internal/objective"
	"github.com/softhit-sim/softhit/internal/text"
)

// Model opens the gains to the tests.
func (p *Problem) Model() (*objective.Model, error) { return p.model() }

// ReadBytes is Place without a file on disk.
func (f File) ReadBytes(data []byte, problem *Problem) (Placement, error) {
	file, err := text.OpenBytes("placement.csv", data, f.Dialect)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return f.read(context.Background(), file, problem)
}
