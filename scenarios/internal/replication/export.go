package replication

import (
	"context"
	"io"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// Export writes the movement of replication 0 during the measured window, in the
// format that the path's ending asks for.
func (in *Inputs) Export(ctx context.Context, s *spec.Scenario, path string, out io.Writer) error {
	format, err := trace.ExportFormat(path)
	if err != nil {
		return err
	}
	set, err := in.prepare(s, false)
	if err != nil {
		return err
	}
	if err := set.needPositions("--export", "--events writes the contacts"); err != nil {
		return err
	}
	w := set.newWorld(Job{})
	movement := trace.Movement{Path: w.path, Area: w.Area, From: w.measured.from, To: w.measured.to}
	for number := range w.userIndex.size() {
		movement.IDs = append(movement.IDs, w.userIndex.id(number))
	}
	warnings, err := trace.Export(ctx, out, format, movement)
	in.warnOf(warnings...)
	return err
}

func (w *world) path(number int) mobility.Path {
	g, member := w.userIndex.locate(number)
	return w.group(g).Path(w.Area, member)
}
