package validation_test

import (
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/validation"
)

func init() {
	validation.Printed = func(p result.Point) string {
		text := tables.Text(&result.Experiment{CoverageOnly: true, Points: []result.Point{p}}, tables.DefaultWidth)
		_, text, _ = strings.Cut(text, "present_hours\n")
		_, afterCoverage, _ := strings.Cut(text, "\n\n")
		return afterCoverage
	}
}
