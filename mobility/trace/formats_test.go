package trace_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"
)

// A sight is where a user should be at some time, from where it was first seen
// if the trace is in degrees. NaN means absent.
type sight struct {
	user       int
	time, x, y float64
}

func absent(user int, time float64) sight { return sight{user, time, math.NaN(), 0} }

// north is a thousandth of a degree along a meridian, in metres.
const north = 111.195

const geolifeHeader = "Geolife trajectory\nWGS 84\nAltitude is in Feet\nReserved 3\n0,2,255,My Track,0,0,2,8421376\n0\n"

var formatCases = []struct {
	name, format string
	files        files
	ids          string
	end          float64
	sights       []sight
	warnings     []string
}{
	{
		name: "rows in any order", format: "csv", ids: "b a", end: 30,
		files:  files{"t.csv": "Y,Node,X,T\n0,b,30,130\n5,a,0,100\n0,b,10,110\n5,a,20,120\n0,b,20,115\n"},
		sights: []sight{{1, 5, 5, 5}, absent(1, 20), absent(0, 9), {0, 12.5, 15, 0}, {0, 22.5, 25, 0}},
	},
	{
		name: "jumps, absences and long legs in metres", format: "csv", ids: "a", end: 5000,
		files:    files{"t.csv": "user,time,x,y,leaves\na,0,0,0,0\na,10,10,0,0\na,10,50,0,0\na,20,60,0,1\na,25,,,0\na,30,0,0,0\na,5000,4970,0,0\n"},
		sights:   []sight{{0, 9, 9, 0}, {0, 10, 50, 0}, absent(0, 25), {0, 1030, 1000, 0}},
		warnings: []string{"read as jumps: 1", "position is empty: 1"},
	},
	{
		name: "degrees win over X and Y", format: "csv", ids: "7", end: 100,
		files:  files{"t.csv": "id;X;Y;Latitude;Long_;timestamp\n7;1;1;60,0;10;2024-01-31 12:00:00\n7;2;2;60,001;10,002;2024-01-31 12:01:40\n"},
		sights: []sight{{0, 50, north / 2, north / 2}},
	},
	{
		name: "static users", format: "csv", ids: "0 1",
		files:    files{"t.csv": "x,y\n1,2\n30,40\n"},
		sights:   []sight{{0, 0, 1, 2}, {1, 1e9, 30, 40}},
		warnings: []string{"never move, since there is no time column: 2"},
	},
	{
		name: "a file a user", format: "csv", ids: "a/walk b/walk", end: 20,
		files:    files{"a/walk.csv": "time,x,y\n0,0,0\n10,10,0\n", "b/walk.csv": "y,x,time\n0,0,10\n10,0,20\n", "notes.txt": "Two walks.\n"},
		sights:   []sight{{0, 5, 5, 0}, {1, 15, 0, 5}},
		warnings: []string{"one user each", "hold no csv trace: 1"},
	},
	{
		name: "newest first, a gap, a stray and other files", format: "cabspotting", ids: "new_a new_b", end: 90060,
		files: files{
			"new_a.txt": "10.003 20 0 1000090060\n10.002 20 1 1000090000\n10.001 20 1 1000000060\n10 20 0 1000000000\n",
			"new_b.txt": "10 20 0 1000000000\n10.001 20 0 1000000010\n-30 150 0 1000000020\n10.001 20 0 1000000030\n10.002 20 0 1000000040\n",
			"README":    "For example:\n10 20 0 1000000000\n", "_cabs.txt": `<cab id="a" updates="4"/>`, "map.png": "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01",
		},
		sights:   []sight{{0, 30, 0, north / 2}, absent(0, 100), {0, 90030, 0, 2.5 * north}, absent(1, 15), absent(1, 25), {1, 35, 0, 1.5 * north}},
		warnings: []string{"hold no cabspotting trace: 3", "max_gap (600 s), on which the user is absent: 1", "max_speed (60 m/s), on which the user is absent: 2", "stray fixes", "over 500 km"},
	},
	{
		name: "many files a user", format: "geolife", ids: "000 001", end: 20,
		files: files{
			"000/Trajectory/1.plt": geolifeHeader + "40,116,0,492,39744.1,2008-10-23,02:53:00\n",
			"000/Trajectory/2.plt": geolifeHeader + "40.001,116,0,492,39744.1,2008-10-23,02:53:10\n",
			"001/Trajectory/1.plt": geolifeHeader + "40,116,0,-777,39744.1,2008-10-23,02:53:10\n39.999,116,0,1,39744.1,2008-10-23,02:53:20\n",
			"001/labels.txt":       "Start Time\tEnd Time\tTransportation Mode\n2008/10/23 02:53:00\t2008/10/23 02:54:00\tbus\n",
		},
		sights:   []sight{{0, 5, 0, north / 2}, {1, 15, 0, -north / 2}},
		warnings: []string{"labels.txt"},
	},
	{
		name: "empty files, 0/0 and repeated times", format: "tdrive", ids: "1", end: 200,
		files: files{
			"1.txt": "1,2008-02-02 15:00:00,116,40\n1,2008-02-02 15:00:00,116,40\n1,2008-02-02 15:01:00,0,0\n1,2008-02-02 15:03:20,116,40.002\n",
			"2.txt": "",
		},
		sights:   []sight{{0, 100, 0, north}},
		warnings: []string{"read as tdrive", "empty files skipped: 1", "0/0 is no position: 1", "repeated fixes dropped: 1"},
	},
	{
		name: "several tracks", format: "gpx", ids: "walk", end: 100,
		files: files{"walk.gpx": `<?xml version="1.0" encoding="ISO-8859-1"?><gpx xmlns="http://www.topografix.com/GPX/1/1">
			<metadata><time>2001-01-01T00:00:00Z</time></metadata><wpt lat="1" lon="1"><time>2020-01-01T00:00:50Z</time></wpt>
			<trk><trkseg><trkpt lat="45" lon="13"><time>2020-01-01T00:00:00Z</time></trkpt><trkpt lat="46" lon="13"/></trkseg></trk>
			<trk><trkseg><trkpt lat="45" lon="13"><time>2020-01-01T00:00:20Z</time></trkpt><trkpt lon="13" lat="45.001"><ele>3</ele><time> 2020-01-01T01:01:40+01:00 </time></trkpt></trkseg></trk></gpx>`},
		sights:   []sight{absent(0, 10), {0, 60, 0, north / 2}},
		warnings: []string{"no movement: 1", "no time: 1", "between track segments", "stray fixes dropped", "stretch the trace"},
	},
	{
		name: "padding and exponents", format: "txy", ids: "walk.1 walk.2", end: 30,
		files:    files{"walk.1": "  0.0e+000\t -1.0e+001\t 0\t\n  3.0e+001\t 2.0e+001\t 0\t\n", "walk.2": "0 0 0\n10 0 5\n"},
		sights:   []sight{{0, 15, 5, 0}, {1, 2, 0, 1}, absent(1, 10)},
		warnings: []string{"read as txy"},
	},
	{
		name: "saved by a spreadsheet", format: "txy", ids: "walk", end: 30,
		files:    files{"walk.tsv": "A walk\n\n\"0\"\t\"0,5\"\t\"0\"\n\"30\"\t\"30,5\"\t\"0\"\n"},
		sights:   []sight{{0, 15, 15.5, 0}},
		warnings: []string{"read as txy", "title skipped: 1"},
	},
	{
		name: "a receiver with no date yet", format: "csv", ids: "a", end: 1e9 + 10,
		files:    files{"t.csv": "user,time,lat,lon\na,0,1,1\na,1000000000,1,1\na,1000000010,1.001,1\n"},
		sights:   []sight{absent(0, 5), {0, 1e9 + 5, 0, north / 2}},
		warnings: []string{"max_gap", "stray fixes dropped", "by 1000000000 s in which nobody"},
	},
	{
		name: "interruptions, stops and jumps", format: "ns2", ids: "2 10 11", end: 70,
		files: files{"s.tcl": `# a comment
			set god_ [God instance]
			$ns_ at 20 "$node_(10) setdest 10 100 2";
			$ns_ at 10 "$node_(10) setdest 100 0 1"  # interrupted
			$ns_ at 30 "$node_(10) setdest 500 500 0"
			$ns_ at 40 "$node_(10) setdest 10 20 5"
			$ns_ at 50 "$node_(10) set X_ 70"
			$ns_ at 5 "$god_ set-dist 0 1 2"
			$god_ set-dist 0 1 1
			$ns_ at 60 "$node_(2) setdest 30 0 40 5"
			$node_(10) set X_ 0; $node_(10) set Y_ 0
			$node_(11) set X_ 3
			$node_(11) set Y_ 4`},
		sights: []sight{
			{1, 0, 0, 0}, {1, 15, 5, 0}, {1, 25, 10, 10}, {1, 45, 10, 20}, {1, 50, 70, 20}, {1, 1e6, 70, 20},
			{0, 0, 0, 0}, {0, 65, 15, 0}, {2, 33, 3, 4},
		},
		warnings: []string{"before their first move", "no start position"},
	},
	{
		name: "a slow last leg", format: "ns2", ids: "0", end: 110,
		files:    files{"s.tcl": "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$ns_ at 10 \"$node_(0) setdest 100 0 1\"\n"},
		sights:   []sight{{0, 60, 50, 0}},
		warnings: []string{"last command is at 10 s"},
	},
	{
		name: "waiting before and after", format: "bonnmotion", ids: "0 1", end: 90,
		files:    files{"s.movements": "10 0 0 20 10 0 30 10 10\n0.0 7 8\n", "s.params": "duration=90.0\ndim=3\n"},
		sights:   []sight{{0, 0, 0, 0}, {0, 25, 10, 5}, {0, 500, 10, 10}, {1, 50, 7, 8}},
		warnings: []string{"s.params"},
	},
	{
		name: "3D by its first line", format: "bonnmotion", ids: "0", end: 20,
		files:  files{"s": "#3D\n0 0 0 9 10 10 0 9 20 10 10 9\n"},
		sights: []sight{{0, 15, 10, 5}},
	},
	{
		name: "3D by its parameters", format: "bonnmotion", ids: "0", end: 20,
		files:    files{"s.movements": "0 0 0 9 10 10 0 9 20 10 10 9\n", "s.params": "J=3D\n"},
		sights:   []sight{{0, 15, 10, 5}},
		warnings: []string{"s.params"},
	},
	{
		name: "nodes that never move", format: "bonnmotion", ids: "0 1",
		files:    files{"s.txt": "0.0 1 2\n0.0 30 40\n"},
		sights:   []sight{{1, 15, 30, 40}},
		warnings: []string{"read as bonnmotion"},
	},
	{
		name: "a line longer than detection looks", format: "bonnmotion", ids: "0", end: 10,
		files:    files{"s.txt": strings.Repeat("0.0 1.25 2.25 ", 9000) + "10 11.25 2.25"},
		sights:   []sight{{0, 5, 6.25, 2.25}},
		warnings: []string{"read as bonnmotion"},
	},
	{
		name: "coming, going and coming back", format: "sumo", ids: "a person:a", end: 4,
		files: files{"fcd.xml": `<!-- <fcd-output.geo value="false"/> --><fcd-export><timestep time="9"/>
			<timestep time="10"><vehicle id="a" x="0" y="0"/><person id="a" x="5" y="5"/></timestep>
			<timestep time="11"><vehicle id="a" x="10" y="0"/><person id="a" x="5" y="6"/></timestep><timestep time="12"/>
			<timestep time="00:00:13"><vehicle id="a" x="90" y="0"/></timestep>
			<timestep time="14.00"><vehicle id="a" x="100" y="0"/></timestep></fcd-export>`},
		sights:   []sight{{0, 0.5, 5, 0}, absent(0, 2), {0, 3.5, 95, 0}, {1, 0.5, 5, 5.5}, absent(1, 1)},
		warnings: []string{"come back: 1"},
	},
	{
		name: "any token as id", format: "one", ids: "p1 bus", end: 10,
		files:  files{"s.txt": "100 110 0 50 0 50\n100 p1 0 0\n100 bus 9 9 1\n110 p1 10 0\n110 bus 9 19 1\n"},
		sights: []sight{{0, 5, 5, 0}, {1, 5, 9, 14}},
	},
}

func TestEachFormatIsDetectedAndReplayed(t *testing.T) {
	for _, c := range formatCases {
		t.Run(c.format+"/"+c.name, func(t *testing.T) {
			path := c.files.write(t)
			loaded := read(t, path)
			if loaded.Format != c.format || !slices.Equal(loaded.IDs, strings.Fields(c.ids)) {
				t.Fatalf("read %s with users %q, want %s with %s", loaded.Format, loaded.IDs, c.format, c.ids)
			}
			wantWarnings(t, loaded.Warnings, c.warnings...)
			model := replay(loaded)
			wantNear(t, "End", model.End, c.end, 1e-9)
			for _, s := range c.sights {
				legs := legsOf(model, s.user)
				got, present := positionAt(legs, s.time)
				if loaded.Degrees {
					got = got.Sub(legs[0].From)
				}
				if present == math.IsNaN(s.x) || present && got.Sub(r2.Point{X: s.x, Y: s.y}).Norm() > 0.01 {
					t.Errorf("got %v, present %v; want %+v", got, present, s)
				}
			}
			stated := keys(path)
			stated.Format = c.format
			if again, err := stated.Read(); err != nil || again.Fixes != loaded.Fixes {
				t.Errorf("stating the format changes the result: %v", err)
			}
		})
	}
}
