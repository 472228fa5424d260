package trace_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/mobility/trace"
)

func siteFile(t testing.TB, content string, mapped bool) trace.SiteFile {
	file := trace.SiteFile{File: files{"sites.csv": content}.write(t)}
	if mapped {
		file.Columns = map[string]string{"range": "range", "capacity": "disk"}
	}
	return file
}

func readSites(t testing.TB, file trace.SiteFile) *trace.Sites {
	t.Helper()
	sites, err := file.Read()
	if err != nil {
		t.Fatal(err)
	}
	return sites
}

func TestRangeAndCapacityCountOnlyIfMapped(t *testing.T) {
	const table = "x,y,range,disk,capacity\n0,0,100,5,1\n30,40,250,7,1\n"
	plain := readSites(t, siteFile(t, table, false))
	origin := trace.Projection{Origin: r2.Point{X: 500}}
	if plain.Ranges != nil || plain.Capacities != nil || !slices.Equal(plain.Positions(origin), []r2.Point{{}, {X: 30, Y: 40}}) {
		t.Errorf("got %+v", plain)
	}
	if len(plain.Warnings) != 2 || !strings.Contains(plain.Warnings[0], `columns = {range = "range"}`) {
		t.Errorf("got %q, want a warning for each column left unread", plain.Warnings)
	}
	mapped := readSites(t, siteFile(t, table, true))
	if !slices.Equal(mapped.Ranges, []float64{100, 250}) || !slices.Equal(mapped.Capacities, []float64{5, 7}) || mapped.InBytes || len(mapped.Warnings) > 0 {
		t.Errorf("got %+v", mapped)
	}
}

func TestARowOfTotalsIsNoSiteAndNoUser(t *testing.T) {
	for last, want := range map[string]int{"Total,40,60": 2, "Total,40,61": 3, "c,40,60": 3} {
		file := siteFile(t, "id,x,y\na,10,20\nb,30,40\n"+last, false)
		sites, users := readSites(t, file), read(t, file.File)
		if got := len(sites.Positions(trace.Projection{})); got != want || len(sites.Warnings) != 3-want || len(users.IDs) != want {
			t.Errorf("%s: got %d sites, the users %q and the warnings %q; want %d of each", last, got, users.IDs, sites.Warnings, want)
		}
	}
}

func TestCapacitiesInBytes(t *testing.T) {
	for _, table := range []string{
		"x,y,range,disk\n1,1,9,0\n2,2,9,1.5GB\n3,3,9,1024 kib\n",
		"x;y;range;disk\n1;1;9;0\n2;2;9;1,5 GB\n3;3;9;1MiB\n",
		"x,y,range,disk (kB)\n1,1,9,0\n2,2,9,1500000\n3,3,9,1048.576\n",
	} {
		if sites := readSites(t, siteFile(t, table, true)); !sites.InBytes || !slices.Equal(sites.Capacities, []float64{0, 1.5e9, 1 << 20}) {
			t.Errorf("%q: got %v, in bytes %v", table, sites.Capacities, sites.InBytes)
		}
	}
}

func TestBadSites(t *testing.T) {
	for rows, want := range map[string]string{
		"":                     "no site",
		"1,1,-5,1\n":           "sites.csv:2: range",
		"1,1,,1\n":             "sites.csv:2: range is empty",
		"1,1,5,1.5\n":          "sites.csv:2: capacity",
		"1,1,5,2 acres\n":      "sites.csv:2: capacity",
		"1,1,5,2\n1,1,5,2GB\n": "sites.csv:3: capacity \"2GB\" mixes",
		"145,-38,5,1\n":        "swapped",
	} {
		_, err := siteFile(t, "lat,lon,range,disk\n"+rows, true).Read()
		wantBadInput(t, err, want)
	}
}

func FuzzSites(f *testing.F) {
	f.Add(geoJSONSites)
	f.Add("lat,lon,range,disk\n1,2,3,4GB\n0,0,1,1\n")
	f.Add("Sites\nX;Y;range (km);disk\n1,5;2;0,2;7\n")
	write := scratch(f)
	f.Fuzz(func(t *testing.T, content string) {
		file := trace.SiteFile{File: write(t, content)}
		file.Columns = map[string]string{"range": "range", "capacity": "disk"}
		sites, err := file.Read()
		if err != nil {
			wantBadInput(t, err)
			return
		}
		for i, p := range sites.Positions(trace.Projection{Centre: sites.Centre}) {
			if !(p.Norm() < 2e9 && sites.Ranges[i] >= 0 && sites.Capacities[i] >= 0) {
				t.Fatalf("site %d is at %v with range %g and capacity %g", i, p, sites.Ranges[i], sites.Capacities[i])
			}
		}
	})
}

const geoJSONSites = `{"type": "FeatureCollection", "features": [
	{"type": "Feature", "id": 7, "properties": {"range": 100, "disk": "2GB"}, "geometry": {"type": "Point", "coordinates": [11.5, 48.1, 520]}},
	{"type": "Feature", "id": 8, "properties": {"range": 1, "disk": "1GB"}, "geometry": null},
	{"type": "Feature", "id": 9, "properties": {"range": "50", "disk": "1GB"}, "geometry": {"type": "Polygon", "coordinates": [[[11, 48], [12, 48], [12, 49], [11, 49], [11, 48]]]}}]}`

func TestSitesAreTheSameHoweverTheirPositionsAreWritten(t *testing.T) {
	for _, content := range []string{
		geoJSONSites,
		"id,range,WKT\n7,100,POINT Z (11.5 48.1 520)\n8,1,POINT EMPTY\n9,50,SRID=4326;POINT(11.5 48.5)\n",
		"id,range,location\n7,100,48.1/11.5\n8,1,\n9,50,\"(48.5, 11.5)\"\n",
	} {
		file := trace.SiteFile{File: files{"sites": content}.write(t)}
		file.Columns = map[string]string{"range": "range"}
		sites, err := file.Read()
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%v %v %v %.9g", sites.Degrees, sites.IDs, sites.Ranges, sites.Coordinates()[1].Y); got != "true [7 9] [100 50] 48.5" || sites.Coordinates()[0].X != 11.5 {
			t.Errorf("%.30q: got %s at %v", content, got, sites.Coordinates())
		}
	}
}
