package trace_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

func TestContactsAreTheSameHoweverTheyAreWritten(t *testing.T) {
	want := [][]mobility.Contact{
		{{Start: 0, End: 60, Cell: 1}, {Start: 30, End: 90, Cell: 0}, {Start: 90, End: 120, Cell: -1}},
		{{Start: 10, End: 20, Cell: 0}},
	}
	for name, c := range map[string]struct {
		text    string
		columns map[string]string
	}{
		"plain":    {text: "user,cell,start,end\n2,ap10,0,60\n2,ap9,30,90\n2,,90,120\n10,ap9,10,20\n"},
		"shuffled": {text: "Stop;AP;Begin;Client\n20;ap9;10;10\n120;NA;90;2\n90;ap9;30;2\n60;ap10;0;2\n5;ap1;5;7\n20;ap9;10;10\n"},
		"duration": {text: "user,site,time,duration (min)\n2,ap10,0,1\n2,ap9,30,1\n2,,90,0.5\n10,ap9,10,0:00:10\n"},
		"dates": {text: "user,cell,start,end\n2,ap10,1970-01-01 00:00:00,1970-01-01 00:01:00\n2,ap9,1970-01-01 00:00:30,1970-01-01 00:01:30\n" +
			"2,,1970-01-01 00:01:30,1970-01-01 00:02:00\n10,ap9,1970-01-01 00:00:10,1970-01-01 00:00:20\n"},
		"mapped user": {"who,cell,start,end\n2,ap10,0,60\n2,ap9,30,90\n2,,90,120\n10,ap9,10,20\n", map[string]string{"user": "who"}},
		"mapped cell": {"user,room,start,end\n2,ap10,0,60\n2,ap9,30,90\n2,,90,120\n10,ap9,10,20\n", map[string]string{"cell": "room"}},
	} {
		file := keys(files{"log.csv": c.text}.write(t))
		file.Columns = c.columns
		loaded, err := file.Read()
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		cells, users := loaded.Contacts()
		if !slices.Equal(cells, []string{"ap9", "ap10"}) || !slices.Equal(loaded.IDs, []string{"2", "10"}) || !reflect.DeepEqual(users, want) ||
			loaded.First != 0 || loaded.Last != 120 || loaded.Fixes != 4 || loaded.ContactSites() != nil {
			t.Errorf("%s: got cells %v, users %v, contacts %v from %v to %v", name, cells, loaded.IDs, users, loaded.First, loaded.Last)
		}
		if dropped := strings.Contains(strings.Join(loaded.Warnings, "\n"), "no length: 1"); dropped != (name == "shuffled") {
			t.Errorf("%s: warnings %q", name, loaded.Warnings)
		}
		if legs := legsOf(replay(loaded), 0); legs != nil {
			t.Errorf("%s: a table of contacts has the legs %v", name, legs)
		}
	}
}

func TestBadContactsAreRefusedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"user,cell,start,end\na,1,0,5\na,1,9,7\n":        `log.csv:3: the contact ends at "7", before it starts at "9"`,
		"user,cell,start,duration\na,1,0,-5\n":           "log.csv:2: the contact ends before it starts",
		"user,cell,start,end\na,1,2024-01-31 12:00,60\n": "log.csv:2: only one of start",
		"user,cell,start,end\n,1,0,5\n":                  "log.csv:2: user is empty",
		"user,cell,start\na,1,0\n":                       "needs a column end or duration",
		"user,cell,start,end\na,,0,5\n":                  "holds no contact with a cell",
	} {
		if _, err := keys(files{"log.csv": text}.write(t)).Read(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestCellsKeepTheirIDsAndDegrees(t *testing.T) {
	want := []r2.Point{{X: 121.5, Y: 31.2}, {X: 121.4, Y: 31.1}}
	sites, err := trace.SiteFile{File: files{"sites.csv": "site_id,lat,lon\na,31.2,121.5\nb,31.1,121.4\n"}.write(t)}.Read()
	if err != nil {
		t.Fatal(err)
	}
	log := read(t, files{"log.csv": "user,cell,start,end,lat,lon\nu,b,0,5,31.1,121.4\nu,a,5,9,31.2,121.5\nu,,9,12,,\n"}.write(t))
	for _, s := range []*trace.Sites{sites, log.ContactSites()} {
		if !s.Degrees || !slices.Equal(s.IDs, []string{"a", "b"}) || !slices.Equal(s.Coordinates(), want) {
			t.Errorf("%s: got %v at %v", s.Name, s.IDs, s.Coordinates())
		}
	}
}

func TestTimedPositionsAreNoContacts(t *testing.T) {
	loaded := read(t, files{"log.csv": "user,time,x,y,cell,duration\na,0,0,0,1,5\na,5,9,9,1,5\n"}.write(t))
	if cells, users := loaded.Contacts(); loaded.Format != "csv" || cells != nil || users != nil {
		t.Errorf("read as %s, with cells %v", loaded.Format, cells)
	}
}

func TestOfOverlappingStaysTheLatestHolds(t *testing.T) {
	loaded := read(t, files{"stays.csv": "user,start,end,x,y\na,20,30,500,0\na,0,2000,100,0\na,2500,2600,900,0\na,2700,2800,,\n"}.write(t))
	legs := legsOf(replay(loaded), 0)
	for time, want := range map[float64]float64{10: 100, 25: 500, 1500: 100, 2200: 0, 2550: 900, 2750: 0} {
		if p, present := positionAt(legs, time); present != (want > 0) || p.X != want {
			t.Errorf("at %v s the user is at %v, present %v; want x = %v", time, p, present, want)
		}
	}
}

func FuzzContacts(f *testing.F) {
	f.Add("user,cell,start,end\na,1,0,5\nb,,2,3\na,2,4,9\n")
	f.Add("mac;ap;date;begin;duration;lat;lon\na;x;31.01.2024;2350;0:20:00;48,1;11,5\n")
	write := scratch(f)
	f.Fuzz(func(t *testing.T, content string) {
		loaded, err := trace.File{File: write(t, content), Format: "contacts"}.Read()
		if err != nil {
			wantBadInput(t, err)
			return
		}
		cells, users := loaded.Contacts()
		for _, contacts := range users {
			latest := loaded.First
			for _, c := range contacts {
				if !(latest <= c.Start && c.Start < c.End && c.End <= loaded.Last) || int(c.Cell) >= len(cells) {
					t.Fatalf("%+v among %v, with %d cells", c, contacts, len(cells))
				}
				latest = c.Start
			}
		}
	})
}
