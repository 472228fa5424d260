package replication

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/metric"
	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/sim"
)

// plainName reports whether a name is safe as a column, in a file name and in HTML.
func plainName(name string) bool {
	return name != "" && len(name) <= 40 && name[0] >= 'a' && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789_") == ""
}

var errNotPlain = errors.New(`needs a plain name, such as "mean_stay2": a lower-case letter, then up to 39 such letters, digits or _`)

// addOutput adds what a collector ended with to the run, whose Schemes must be
// there already, and to its detail.
func addOutput(collector string, out sim.Output, run *result.Run, detail *result.Detail) error {
	earlier := len(run.Collected)
	given := map[schemeMetric]bool{}
	for _, m := range out.Metrics {
		err := errors.New("is given twice; give it once, or once for each scheme")
		if key := (schemeMetric{m.Name, m.Scheme}); !given[key] {
			given[key], err = true, addMetric(m, run, earlier)
		}
		if err != nil {
			return fmt.Errorf("collector %q: its metric %q %w", collector, m.Name, err)
		}
	}
	for _, table := range out.Tables {
		if err := checkTable(table, detail.Tables); err != nil {
			return fmt.Errorf("collector %q: its table %q %w", collector, table.Name, err)
		}
		detail.Tables = append(detail.Tables, table)
	}
	return nil
}

type schemeMetric struct {
	name   string
	scheme int
}

// addMetric checks and adds one metric. run.Collected[:earlier] came from other collectors.
func addMetric(m sim.Metric, run *result.Run, earlier int) error {
	perScheme := m.Scheme != sim.AllSchemes
	known := slices.IndexFunc(run.Collected, func(c result.Collected) bool { return c.Name == m.Name })
	switch {
	case !plainName(m.Name):
		return errNotPlain
	case metric.IsBuiltin(m.Name):
		return errors.New("has the name of a built-in column; choose another")
	case known >= 0 && known < earlier:
		return errors.New("has the name of another collector's; choose another")
	case known >= 0 && run.Collected[known].PerScheme != perScheme:
		return errors.New("is given both for the whole run and for a scheme; use two names")
	case perScheme && (m.Scheme < 0 || m.Scheme >= len(run.Schemes)):
		return fmt.Errorf("is for scheme %d, but the run has %d, counted from 0; a figure of the whole run is for sim.AllSchemes", m.Scheme, len(run.Schemes))
	case math.IsInf(m.Value, 0):
		return errors.New("is infinite; give NaN where it does not apply")
	}
	c := result.Collected{Name: m.Name, Label: m.Label, Unit: m.Unit, PerScheme: perScheme, Value: m.Value}
	schemes := run.Schemes
	if perScheme {
		c.Value, schemes = math.NaN(), schemes[m.Scheme:m.Scheme+1]
	}
	if known < 0 {
		run.Collected = append(run.Collected, c)
	}
	for i := range schemes {
		schemes[i].SetValue(m.Name, m.Value)
	}
	return nil
}

func checkTable(table sim.Table, others []sim.Table) error {
	switch {
	case !plainName(table.Name):
		return errNotPlain
	case tables.IsDetailFile(table.Name + ".csv"):
		return errors.New("has the name of a built-in file; choose another")
	case slices.ContainsFunc(others, func(other sim.Table) bool { return other.Name == table.Name }):
		return errors.New("is given twice in this run; choose another name")
	case len(table.Columns) == 0:
		return errors.New("has no columns")
	}
	for i, row := range table.Rows {
		if len(row) != len(table.Columns) {
			return fmt.Errorf("has %d columns, but Rows[%d] has %d fields", len(table.Columns), i, len(row))
		}
	}
	return nil
}
