package export

import (
	"io"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/tally"
	"github.com/softhit-sim/softhit/internal/text"
)

type csvWriter struct {
	out     *text.CSVWriter
	ids     []string
	started bool
	last    Piece // its end is not yet written
	written int
}

// NewCSV writes the columns user, time, x, y and leaves. A jump is two rows of
// one time, and leaves is 1 where the user is absent after the row.
func NewCSV(w io.Writer, ids []string) Writer {
	c := &csvWriter{out: text.NewCSVWriter(w), ids: ids}
	c.out.Header("user", "time", "x", "y", "leaves")
	return c
}

func (c *csvWriter) row(user int, t float64, at r2.Point, leaves int) {
	c.out.Text(c.ids[user])
	c.out.Float(t)
	c.out.Float(at.X)
	c.out.Float(at.Y)
	c.out.Int(leaves)
	c.out.EndRow()
}

func (c *csvWriter) Piece(user int, p Piece) error {
	switch {
	case !c.started:
		c.started = true
		c.written++
	case p.Start-c.last.End > rounding:
		c.row(user, c.last.End, c.last.To, 1)
	case jumps(c.last.To, p.From):
		c.row(user, p.Start, c.last.To, 0)
	}
	c.row(user, p.Start, p.From, 0)
	c.last = p
	return nil
}

func (c *csvWriter) EndUser(user int) {
	if c.started {
		c.row(user, c.last.End, c.last.To, 1)
	}
	c.started = false
}

func (c *csvWriter) Close() ([]string, error) {
	var lost tally.Tally
	lost.Add(neverPresent, len(c.ids)-c.written)
	return lost.Warnings("CSV export"), c.out.Flush()
}
