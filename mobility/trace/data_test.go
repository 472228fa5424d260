package trace_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

// cityCoverage measures real users against real sites of range 200 m.
func cityCoverage(t testing.TB, usersPath, sitesPath string) *mobility.Coverage {
	users := read(t, testenv.Path(t, usersPath))
	sites := readSites(t, trace.SiteFile{File: testenv.Path(t, sitesPath)})
	if err := users.Match(sites.Place); err != nil {
		t.Fatal(err)
	}
	projection := trace.Projection{Centre: sites.Centre}
	var cells []mobility.Cell
	for _, position := range sites.Positions(projection) {
		cells = append(cells, mobility.Cell{Position: position, Range: 200})
	}
	model := users.Replay(projection, users.First)
	return measure(t, mobility.NewField(box, cells), model, len(users.IDs), 0, max(1, model.End))
}

func TestCoverageOfRealCities(t *testing.T) {
	want := func(what string, got, want float64) {
		t.Logf("%s: %.5f", what, got)
		wantNear(t, what, got, want, 0.002*want)
	}
	cabs := cityCoverage(t, "data/san-francisco/cabs", "data/san-francisco/cells.csv")
	want("San Francisco: hours present", cabs.Present/3600, 1312.1)
	want("San Francisco: covered", cabs.Covered, 0.7859)
	want("San Francisco: mean cells", cabs.MeanCells, 8.514)
	want("San Francisco: independent", cabs.IndependentCovered, 0.9715)
	melbourne := cityCoverage(t, "data/melbourne/users-melbcbd-generated.csv", "data/melbourne/site-optus-melbCBD.csv")
	want("Melbourne: covered", melbourne.Covered, 1)
	want("Melbourne: mean cells", melbourne.MeanCells, 7.575)
	want("Melbourne: independent", melbourne.IndependentCovered, 1)
}

func TestBonnMotionsThreeFormatsAgree(t *testing.T) {
	for _, scenario := range []string{"rwp2d", "rwp3d"} {
		coverage := func(ending string, shift, to float64) *mobility.Coverage {
			loaded := read(t, testenv.Path(t, "data/bonnmotion/"+scenario+ending))
			model := replay(loaded)
			if ending != ".one" && model.End != 600 {
				t.Errorf("%s%s ends at %g s, want 600", scenario, ending, model.End)
			}
			return measure(t, gridField(box, shift), model, len(loaded.IDs), 0, to)
		}
		ns2 := worstQ(t, coverage(".movements.gz", 0, 600), coverage(".ns_movements", 10, 600))
		one := worstQ(t, coverage(".movements.gz", 0, 595), coverage(".one", 0, 595))
		t.Logf("%s: q_ij differs by at most %.2g in ns-2 and %.2g in ONE", scenario, ns2, one)
		wantNear(t, scenario+" in ns-2", ns2, 0, 1e-9)
		wantNear(t, scenario+" in ONE", one, 0, 5.0/595) // one sample, at a corner that it cuts
	}
}

func TestSUMOInMetresAndDegreesAgree(t *testing.T) {
	metric := read(t, testenv.Path(t, "data/oakland/westoakland_metric.fcd.xml"))
	geo := read(t, testenv.Path(t, "data/oakland/westoakland_geo.fcd.xml"))
	if metric.Degrees || !geo.Degrees || !slices.Equal(metric.IDs, geo.IDs) {
		t.Fatalf("degrees: %v and %v; users: %q and %q", metric.Degrees, geo.Degrees, metric.IDs, geo.IDs)
	}
	inMetres, inDegrees := replay(metric), replay(geo)
	const lastDigit = north / 1000 // SUMO rounds degrees to 0.11 m, and two cars travel under 8 m
	var total, totalGeo, worst float64
	for user, id := range metric.IDs {
		want, got := distanceOf(legsOf(inMetres, user)), distanceOf(legsOf(inDegrees, user))
		total, totalGeo, worst = total+want, totalGeo+got, max(worst, got/want-1, 1-got/want)
		wantNear(t, "the distance of "+id, got, want, max(0.005*want, lastDigit))
	}
	wantNear(t, "the distance of all", totalGeo, total, 0.005*total)
	t.Logf("%d users travel %.0f m and %.0f m; the worst differs by %.2f%%", len(metric.IDs), total, totalGeo, 100*worst)
}

func TestRealGPXRecordings(t *testing.T) {
	loaded := read(t, testenv.Path(t, "data/gpx"))
	if want := 104 + 296; len(loaded.IDs) != 2 || loaded.Fixes != want { // the <trkpt> elements of the two
		t.Errorf("got %d fixes of %q, want %d of two users", loaded.Fixes, loaded.IDs, want)
	}
}

func TestNS2PositionsAgreeWithNS3(t *testing.T) {
	oracle := filepath.Join(t.TempDir(), "ns3_positions")
	build := exec.Command(testenv.Program(t, "g++"), "-std=c++17", testenv.Path(t, "peers/ns3_positions.cc"), "-o", oracle, "-lns3-mobility", "-lns3-network", "-lns3-core")
	if out, err := build.CombinedOutput(); err != nil {
		testenv.Missing(t, fmt.Sprintf("ns-3 (libns3-dev and libgsl-dev) to build its reader: %.300s", out))
	}
	waypoint := mobility.RandomWaypoint{Speed: mobility.Range{Low: 1, High: 20}, Pause: mobility.Range{High: 30}}
	exported, _ := export(t, "exported.tcl", movementOf(waypoint, numbered(10), box, 0, 600))
	interrupted := files{"interrupted.tcl": "$node_(0) set X_ 5\n$node_(0) set Y_ 5\n" +
		`$ns_ at 1 "$node_(0) setdest 900 5 2"` + "\n" + `$ns_ at 50.5 "$node_(0) setdest 0 700 3"` + "\n" +
		`$ns_ at 100 "$node_(0) setdest 0 0 0"` + "\n" + `$ns_ at 200 "$node_(0) setdest 40 40 7"` + "\n"}.write(t)
	for _, path := range []string{testenv.Path(t, "data/setdest/setdest_v2.tcl"), testenv.Path(t, "data/bonnmotion/rwp2d.ns_movements"), exported, interrupted} {
		out, err := exec.Command(oracle, "--trace="+path, "--end=600", "--step=0.75").Output()
		if err != nil {
			t.Fatal(err)
		}
		loaded := read(t, path)
		model := replay(loaded)
		rows := strings.Fields(string(out))[1:]
		if len(rows) != 801*len(loaded.IDs) {
			t.Fatalf("%s: ns-3 gave %d positions for %d nodes", path, len(rows), len(loaded.IDs))
		}
		worst := 0.0
		for _, row := range rows {
			var node int
			var time float64
			var want r2.Point
			if _, err := fmt.Sscanf(row, "%d,%g,%g,%g", &node, &time, &want.X, &want.Y); err != nil {
				t.Fatal(err)
			}
			got, _ := positionAt(legsOf(model, node), time)
			worst = max(worst, got.Sub(want).Norm())
		}
		t.Logf("%s: at most %.2g m from ns-3", filepath.Base(path), worst)
		wantNear(t, "metres from ns-3 in "+path, worst, 0, 1e-3)
	}
}
