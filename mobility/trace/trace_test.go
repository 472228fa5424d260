package trace_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

func TestBadInputNamesItsPlaceAndCause(t *testing.T) {
	const cab = "10 20 0 1000000000\n10 20 0 1000000060\n"
	for _, c := range []struct {
		files files
		want  []string
	}{
		{files{"t.csv": "user,time,x,y\na,0,0,0\na,1,oops,0\n"}, []string{"t.csv:3", "oops"}},
		{files{"t.csv": "user,time,x,y\na,0,0,\n"}, []string{"t.csv:2", "y is empty"}},
		{files{"t.csv": "user,time,x,y\na,0,nan,0\n"}, []string{"t.csv:2", "nan"}},
		{files{"t.csv": "user,time,x,y\na,0,1e300,0\n"}, []string{"t.csv:2", "limit"}},
		{files{"t.csv": "user,time,x,y\n,0,1,0\n"}, []string{"t.csv:2", "user is empty"}},
		{files{"t.csv": "user,time,x,y\na,1700000000000,0,0\n"}, []string{"t.csv:2", "milliseconds", `"time (ms)"`}},
		{files{"t.csv": "user,time,x,y,leaves\na,0,0,0,2\n"}, []string{"t.csv:2", "leaves"}},
		{files{"t.csv": "user,time,lat,lon\na,0,-122.4,37.8\n"}, []string{"t.csv:2", "swapped"}},
		{files{"t.csv": "user,time,lat,lon\na,0,4000,500\n"}, []string{"t.csv:2", "metres"}},
		{files{"t.csv": "user,when,x,y\na,0,0,0\na,1,1,1\n"}, []string{"t.csv:3", "no time column"}},
		{files{"t.csv": "user,time,east,north\na,0,0,0\n"}, []string{"t.csv:1", "columns ="}},
		{files{"t.csv": "user,time,x,y\n"}, []string{"no positions"}},
		{files{"t.csv": "user,time,x,y\na,0,0,0\nb,1,1,1\n"}, []string{"no user is ever present"}},
		{files{"t.csv": "user,time,lat,lon\na,0,1,1\na,9000,1,1\n"}, []string{"max_gap"}},
		{files{"t.txt": ""}, []string{"no positions"}},
		{files{"t.txt": "Dear diary\n"}, []string{"no known format", "set format"}},
		{files{"t.osm": "<osm></osm>"}, []string{"streets"}},
		{files{"a.txt": cab, "b.txt": "10 20 0\n" + cab}, []string{"b.txt:1", "lat lon occupied unix_time"}},
		{files{"a.txt": cab, "b.txt": "10 2O 0 1000000000\n"}, []string{"b.txt:1", "2O"}},
		{files{"a.txt": cab, "b.txt": "0 0 0\n1 1 1\n"}, []string{"more than one format"}},
		{files{"a.txt": "Hello\n", "b.txt": "Bye\n"}, []string{"none of the 2 files"}},
		{files{"a.csv": "time,x,y\n0,1,1\n", "b.csv": "time,lat,lon\n0,1,1\n"}, []string{"b.csv", "in degrees", "in metres"}},
		{files{"a.csv": "time,x,y\n0,1,1\n", "b.csv": "time,x,z\n0,1,1\n"}, []string{"b.csv:1"}},
		{files{"t.txt": "0 1,500 2\n1 1 1\n"}, []string{"t.txt:1", "decimal"}},
		{files{"1.txt": "1,01/02/2008 15:00:00,116,40\n"}, []string{"1.txt:1", "01/02/2008"}},
		{files{"t.plt": "Geolife trajectory\n40,116,0,492,39744.1,2008-10-23,02:53:00\n"}, []string{"t.plt:2", "header"}},
		{files{"t.tcl": "$node_(0) set X_ 1\n$node_(0) fly 1 2\n"}, []string{"t.tcl:2", "setdest"}},
		{files{"t.tcl": `$ns_ at 1 "$node_(0) setdest 1 2 -3"`}, []string{"t.tcl:1", "negative"}},
		{files{"t.tcl": `$ns_ at -1 "$node_(0) setdest 1 2 3"`}, []string{"t.tcl:1", "time"}},
		{files{"t.tcl": `$ns_ at 1 "$node_(0) setdest 1 2 3.1`}, []string{"t.tcl:1", "cut short"}},
		{files{"t.movements": "0 1 1\n0 1 1 5 2\n"}, []string{"t.movements:2", "cut short"}},
		{files{"t.movements": "0 50 50 1 10 90 90 1 20 70 70 1\n"}, []string{"t.movements:1", "#3D"}},
		{files{"t.movements": "0 1 1\n", "t.params": "duration=soon\n"}, []string{"t.params:1", "soon"}},
		{files{"t.one": "0 1 0 1 0 1\n0 a 1 1\n1 a 1\n"}, []string{"t.one:3"}},
		{files{"t.xml": "<fcd-export>\n<timestep time=\"0\">\n<vehicle id=\"a\" x=\"1\"/>"}, []string{"t.xml:3", "attribute y"}},
		{files{"t.xml": "<fcd-export>\n<timestep time=\"0\">\n<vehicle id=\"a\" x=\"1\" y=\"1\"/>"}, []string{"t.xml:3", "cut short"}},
		{files{"t.gpx": "<gpx>\n<trk></gpx>"}, []string{"t.gpx:2", "malformed"}},
		{files{"t.gpx": "<gpx>" + strings.Repeat("<a>", 100)}, []string{"t.gpx:1", "nest"}},
		{files{"t.gpx": `<gpx><trkpt lat="1" lon="1"/></gpx>`}, []string{"no positions", "no time"}},
	} {
		t.Run(strings.Join(c.want, " "), func(t *testing.T) {
			_, err := keys(c.files.write(t)).Read()
			wantBadInput(t, err, c.want...)
		})
	}
}

func TestKeysOverrideDetection(t *testing.T) {
	dir := files{"a.txt": "0 1 2\n5 3 4\n", "b.tcl": "$node_(0) set X_ 1\n", "c.csv": "who,when,x,y\nu,0,10,50\nu,10,10,50.001\n"}.write(t)
	for _, c := range []struct {
		file        trace.File
		format, ids string
	}{
		{trace.File{File: dir, Format: "txy"}, "txy", "a"},
		{trace.File{File: filepath.Join(dir, "*.tcl")}, "ns2", "0"},
		{trace.File{File: filepath.Join(dir, "a.txt"), Format: "bonnmotion"}, "bonnmotion", "0 1"},
	} {
		loaded, err := c.file.Read()
		if err != nil || loaded.Format != c.format || !slices.Equal(loaded.IDs, strings.Fields(c.ids)) {
			t.Errorf("%+v: got %+v, %v", c.file, loaded, err)
		}
	}
	mapped := keys(filepath.Join(dir, "c.csv"))
	mapped.Columns = map[string]string{"user": "who", "time": "when", "lon": "x", "lat": "y"}
	loaded, err := mapped.Read()
	if err != nil {
		t.Fatal(err)
	}
	wantNear(t, "distance", distanceOf(legsOf(replay(loaded), 0)), north, 0.01)
	mapped.Format = "gpx"
	_, err = mapped.Read()
	wantBadInput(t, err, "columns")
	_, err = trace.File{File: dir, Format: "kml"}.Read()
	wantBadInput(t, err, "kml", "cabspotting")
}

func TestLimitsOnGapAndSpeedAreInclusiveAndCanBeLifted(t *testing.T) {
	path := files{"t.csv": "user,time,lat,lon\na,0,10,20\na,600,10,20\na,1201,10,20\na,1202,10.001,20\n"}.write(t)
	for _, c := range []struct {
		gap, speed float64
		legs       int
	}{{600, 60, 1}, {601, 111, 2}, {600, 112, 2}, {0, 0, 3}} {
		loaded, err := trace.File{File: path, MaxGap: c.gap, MaxSpeed: c.speed}.Read()
		if err != nil {
			t.Fatal(err)
		}
		if got := len(legsOf(replay(loaded), 0)); got != c.legs {
			t.Errorf("%+v: got %d legs", c, got)
		}
	}
}

func TestReplayFollowsTheScenariosClock(t *testing.T) {
	loaded := read(t, files{"t.csv": "user,time,x,y\na,100,0,0\na,110,10,0\na,120,10,30\nb,110,0,0\nb,120,0,0\n"}.write(t))
	if got := legsOf(loaded.Replay(trace.Projection{}, 60), 0)[0].Start; got != 40 {
		t.Errorf("an earlier zero starts the first leg at %g, want 40", got)
	}
	late := loaded.Replay(trace.Projection{}, 115)
	want := []mobility.Leg{{End: 5, From: r2.Point{X: 10, Y: 15}, Velocity: r2.Point{Y: 3}}}
	if got := legsOf(late, 0); !slices.Equal(got, want) || late.End != 5 {
		t.Errorf("a later zero gives %v until %g, want %v until 5", got, late.End, want)
	}
	wantNear(t, "MeanSpeed", late.MeanSpeed(mobility.Area{}), 40.0/30, 1e-12)
	wantNear(t, "LegRate", late.LegRate(mobility.Area{}), 3.0/40, 1e-12)
}

func TestCompanionsAreTheParameterFiles(t *testing.T) {
	dir := files{"s.movements": "0 1 1\n", "s.params": "duration=5\n", "other.params": ""}.write(t)
	got := keys(filepath.Join(dir, "s.movements")).Companions()
	if !slices.Equal(got, []string{filepath.Join(dir, "s.params")}) {
		t.Errorf("got %q", got)
	}
}

// FuzzRead gives every reader, and detection, any bytes: what is not refused as
// bad input must replay as finite legs in order of time.
func FuzzRead(f *testing.F) {
	formats := []string{"", "csv", "cabspotting", "geolife", "tdrive", "gpx", "txy", "ns2", "bonnmotion", "sumo", "one", "contacts", "stays"}
	for _, content := range []string{
		"user,cell,start,end\na,1,0,5\nb,,2,3\n", "user,start,duration,location\na,2024-01-31 12:00,60,48.1/11.5\n", "0 1 100 500\n9 1 200 500\n", "0\n1\n1\n0\n5\n2\n2\n2\n",
		"7;2021-03-01 08:00:00+01;POINT(48.1 11.5)\n7;2021-03-01 08:01:00+01;POINT(48.1 11.5)\n", "# date time x y\n20210301 081050 0 0\n20210301 081110 5 5\n", "time,polyline\n0,\"[[1,2],[1,2]]\"\n",
	} {
		f.Add(uint8(0), content)
	}
	for _, c := range formatCases {
		for _, content := range c.files {
			if len(content) < 1000 {
				f.Add(uint8(slices.Index(formats, c.format)), content)
				f.Add(uint8(0), content)
			}
		}
	}
	write := scratch(f)
	f.Fuzz(func(t *testing.T, format uint8, content string) {
		file := keys(write(t, content))
		file.Format = formats[int(format)%len(formats)]
		loaded, err := file.Read()
		if err != nil {
			wantBadInput(t, err)
			return
		}
		if loaded.Format == "contacts" {
			return
		}
		model := replay(loaded)
		if figures := fmt.Sprint(model.End, model.Bounds, model.MeanSpeed(mobility.Area{})); strings.Contains(figures, "NaN") || strings.Contains(figures, "Inf") {
			t.Fatalf("not finite: %s", figures)
		}
		for user := range loaded.IDs {
			now := 0.0
			for _, leg := range legsOf(model, user) {
				if sum := leg.From.Norm() + leg.Velocity.Norm(); !(now <= leg.Start && leg.Start < leg.End && sum < math.Inf(1)) {
					t.Fatalf("user %d at %g: %+v", user, now, leg)
				}
				now = leg.End
			}
		}
	})
}

func TestTimesOfDayThatPassMidnightGetAWarning(t *testing.T) {
	for rows, want := range map[string]bool{
		"a,23:50:00,0,0\nb,23:55:00,0,0\nb,23:56:00,1,1\na,00:06:00,9,9\n": true,
		"a,00:10:00,0,0\na,23:55:00,1,1\nb,00:06:00,0,0\nb,23:00:00,9,9\n": false,
		"a,90000,0,0\na,0,9,9\n": false,
	} {
		warnings := read(t, files{"t.csv": "user,time,x,y\n" + rows}.write(t)).Warnings
		if strings.Contains(strings.Join(warnings, "\n"), "midnight") != want {
			t.Errorf("%q: got the warnings %q", rows, warnings)
		}
	}
}
