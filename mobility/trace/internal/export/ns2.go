package export

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/tally"
)

type ns2Writer struct {
	out      *bufio.Writer
	ids      []string
	keepIDs  bool
	duration float64

	started bool
	absent  bool // the current user was, at some time
	last    Piece
	node    string

	written, absentees, jumped int
	err                        error
}

// NewNS2 writes an ns-2 movement script of the given duration. Nodes keep their
// ids if all are small whole numbers; otherwise they count from 0, and a comment
// gives each one's id.
func NewNS2(w io.Writer, ids []string, duration float64) Writer {
	return &ns2Writer{out: bufio.NewWriter(w), ids: ids, keepIDs: areNodeNumbers(ids), duration: duration}
}

func areNodeNumbers(ids []string) bool {
	for _, id := range ids {
		if n, err := strconv.Atoi(id); err != nil || n < 0 || n >= limit.Users || strconv.Itoa(n) != id {
			return false
		}
	}
	return true
}

// number has no exponent, which not every reader of these scripts takes.
func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func (n *ns2Writer) printf(format string, args ...any) {
	_, n.err = fmt.Fprintf(n.out, format, args...)
}

func (n *ns2Writer) Piece(user int, p Piece) error {
	switch {
	case !n.started:
		n.begin(user, p.From)
	case jumps(n.last.To, p.From):
		n.jumped++
		n.printf("$ns_ at %[1]s \"%[2]s set X_ %[3]s\"\n$ns_ at %[1]s \"%[2]s set Y_ %[4]s\"\n", number(p.Start), n.node, number(p.From.X), number(p.From.Y))
	}
	n.absent = n.absent || p.Start-n.last.End > rounding
	if p.From != p.To {
		n.setdest(p.Start, p.To, p.To.Sub(p.From).Norm()/(p.End-p.Start))
	}
	n.last = p
	return n.err
}

func (n *ns2Writer) begin(user int, at r2.Point) {
	n.started, n.absent, n.last = true, false, Piece{}
	id := n.ids[user]
	if !n.keepIDs {
		id = strconv.Itoa(n.written)
		n.printf("# node %s is user %q\n", id, n.ids[user])
	}
	n.written++
	n.node = "$node_(" + id + ")"
	n.printf("%[1]s set X_ %[2]s\n%[1]s set Y_ %[3]s\n%[1]s set Z_ 0\n", n.node, number(at.X), number(at.Y))
}

func (n *ns2Writer) setdest(t float64, to r2.Point, speed float64) {
	n.printf("$ns_ at %s \"%s setdest %s %s %s\"\n", number(t), n.node, number(to.X), number(to.Y), number(speed))
}

// EndUser stops the node at the end of the window, which tells a reader how long that is.
func (n *ns2Writer) EndUser(int) {
	if !n.started {
		return
	}
	n.started = false
	n.setdest(n.duration, n.last.To, 0)
	if n.absent || n.duration-n.last.End > rounding {
		n.absentees++
	}
}

func (n *ns2Writer) Close() ([]string, error) {
	var lost tally.Tally
	lost.Add("users who are absent for a time; ns-2 cannot say so, and they wait in place, which changes their q_ij (CSV can)", n.absentees)
	lost.Add("jumps, written as a timed `set X_`, which ns-3's reader also applies at time 0", n.jumped)
	lost.Add(neverPresent, len(n.ids)-n.written)
	return lost.Warnings("ns-2 export"), n.out.Flush()
}

const neverPresent = "users left out because they are never present in the window"
