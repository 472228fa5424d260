package trace

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace/internal/export"
)

// A Movement is some users' paths during a window of time.
type Movement struct {
	IDs      []string                     // one a user, all different
	Path     func(user int) mobility.Path // called once a user, in order
	Area     mobility.Area                // on a torus, positions are wrapped
	From, To float64
}

// ExportFormat is the format, "csv" or "ns2", that a file's name asks for.
func ExportFormat(path string) (string, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return "csv", nil
	case ".tcl", ".ns", ".ns2", ".ns_movements":
		return "ns2", nil
	}
	return "", input.At(path, 0, "the name does not say which format to write: end it in .csv, or in .tcl or .ns2 for ns-2")
}

// Export writes the movement in metres as "csv" or "ns2", with the start of the
// window as time 0, so that it reads back to the same q_ij. Crossing the seam of
// a torus is a jump. The warnings say what ns-2 cannot express.
func Export(ctx context.Context, w io.Writer, format string, m Movement) (warnings []string, err error) {
	var writer export.Writer
	switch format {
	case "csv":
		writer = export.NewCSV(w, m.IDs)
	case "ns2":
		writer = export.NewNS2(w, m.IDs, m.To-m.From)
	default:
		return nil, input.Errorf("cannot export as %q: the formats are csv and ns2", format)
	}
	for user := range m.IDs {
		for piece := range export.Pieces(m.Path(user), m.Area, m.From, m.To) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if err := writer.Piece(user, piece); err != nil {
				return nil, err
			}
		}
		writer.EndUser(user)
	}
	return writer.Close()
}
