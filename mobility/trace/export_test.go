package trace_test

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

var box = mobility.Area{Width: 1000, Height: 1000}

func movementOf(model mobility.Model, ids []string, area mobility.Area, from, to float64) trace.Movement {
	group := mobility.Group{Model: model, Count: len(ids), Seed: 1}
	return trace.Movement{IDs: ids, Area: area, From: from, To: to, Path: func(user int) mobility.Path { return group.Path(area, user) }}
}

func numbered(users int) []string {
	ids := make([]string, users)
	for i := range ids {
		ids[i] = strconv.Itoa(i)
	}
	return ids
}

func export(t *testing.T, name string, m trace.Movement) (path string, warnings []string) {
	t.Helper()
	format, err := trace.ExportFormat(name)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if warnings, err = trace.Export(t.Context(), &out, format, m); err != nil {
		t.Fatal(err)
	}
	return files{name: out.String()}.write(t), warnings
}

// walks replays rows of user, time, x, y and leaves.
func walks(t *testing.T, rows string) (*trace.Replay, []string) {
	loaded := read(t, files{"t.csv": "user,time,x,y,leaves\n" + rows}.write(t))
	return replay(loaded), loaded.IDs
}

func TestAnExportReadsBackToTheSameQ(t *testing.T) {
	torus := mobility.Area{Width: 1000, Height: 900, Torus: true}
	waypoint := mobility.RandomWaypoint{Speed: mobility.Range{Low: 1, High: 20}, Pause: mobility.Range{High: 60}}
	// Along a seam, through a corner, several times round, and a jump.
	awkward, _ := walks(t, "a,0,0,0,0\na,1000,0,-3000,0\na,3000,0,0,0\nb,0,500,450,0\nb,1500,3500,3150,0\nb,1500,10,10,0\nb,3000,-5000,10,0\n")
	for name, c := range map[string]struct {
		model mobility.Model
		users int
		area  mobility.Area
	}{
		"box":     {waypoint, 20, box},
		"torus":   {waypoint, 20, torus},
		"static":  {mobility.Static{}, 5, box},
		"awkward": {awkward, 2, torus},
	} {
		for _, file := range []string{"out.csv", "out.tcl"} {
			t.Run(name+" "+file, func(t *testing.T) {
				const from, to = 123.4, 2500
				path, _ := export(t, file, movementOf(c.model, numbered(c.users), c.area, from, to))
				back, field := replay(read(t, path)), gridField(c.area, 0)
				wantNear(t, "End", back.End, to-from, 1e-6)
				wantNear(t, "worst q", worstQ(t, measure(t, field, c.model, c.users, from, to), measure(t, field, back, c.users, 0, back.End)), 0, 1e-9)
				if !r2.RectFromPoints(r2.Point{}, r2.Point{X: c.area.Width, Y: c.area.Height}).ExpandedByMargin(1e-6).Contains(back.Bounds) {
					t.Errorf("positions reach %v, outside the area", back.Bounds)
				}
			})
		}
	}
}

func TestAbsencesSurviveCSVAndAreReportedForNS2(t *testing.T) {
	model, ids := walks(t, "=a,0,0,0,0\n=a,100,500,500,1\n=a,300,900,100,0\n=a,400,100,100,0\n\"b,c\",200,0,900,0\n\"b,c\",350,900,900,0\nlate,500,0,0,0\nlate,600,0,0,0\n")
	movement, field := movementOf(model, ids, box, 0, 400), gridField(box, 0)
	path, warnings := export(t, "out.csv", movement)
	wantWarnings(t, warnings, "never present in the window: 1")
	back := read(t, path)
	if !slices.Equal(back.IDs, []string{"=a", "b,c"}) {
		t.Errorf("the ids came back as %q", back.IDs)
	}
	before, after := measure(t, field, model, 3, 0, 400), measure(t, field, replay(back), 2, 0, 400)
	wantNear(t, "worst q", worstQ(t, before, after), 0, 1e-12)
	wantNear(t, "time present", after.Present, 350, 1e-9)

	path, warnings = export(t, "out.ns2", movement)
	wantWarnings(t, warnings, "(CSV can): 2", "also applies at time 0: 1", "never present in the window: 1")
	if got, _ := positionAt(legsOf(replay(read(t, path)), 0), 200); got.Sub(r2.Point{X: 500, Y: 500}).Norm() > 1e-9 {
		t.Errorf("an absent node waits at %v, want where it left", got)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestExportReportsFailure(t *testing.T) {
	movement := movementOf(mobility.Static{}, numbered(3), box, 0, 10)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, format := range []string{"csv", "ns2"} {
		if _, err := trace.Export(t.Context(), fullDisk{}, format, movement); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s to a full disk: %v", format, err)
		}
		if _, err := trace.Export(cancelled, io.Discard, format, movement); !errors.Is(err, context.Canceled) {
			t.Errorf("%s after cancelling: %v", format, err)
		}
	}
	_, err := trace.ExportFormat("out.xlsx")
	wantBadInput(t, err, "out.xlsx", ".csv")
}
