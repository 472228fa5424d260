package trace_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/s2"

	"github.com/softhit-sim/softhit/mobility/trace"
)

func sitesAt(t *testing.T, rows string) *trace.Sites {
	return readSites(t, siteFile(t, "lat,lon\n"+rows, false))
}

func TestProjectionKeepsDistancesAnywhere(t *testing.T) {
	for _, centre := range [][2]float64{{37.8, -122.4}, {-16.8, 179.99}, {89.7, 10}, {0.01, 0}} {
		var rows strings.Builder
		var points []s2.LatLng
		for i := range 25 {
			lat, lon := centre[0]+0.1*float64(i/5-2), math.Remainder(centre[1]+0.1*float64(i%5-2), 360)
			fmt.Fprintf(&rows, "%v,%v\n", lat, lon)
			points = append(points, s2.LatLngFromDegrees(lat, lon))
		}
		sites := sitesAt(t, rows.String())
		origin := r2.Point{X: 500, Y: 700}
		got := sites.Positions(trace.Projection{Centre: sites.Centre, Origin: origin})
		wantNear(t, "the middle site's distance from the origin", got[12].Sub(origin).Norm(), 0, 100)
		if !(got[13].X > got[12].X && got[17].Y > got[12].Y) {
			t.Errorf("at %v, x is not east or y is not north", centre)
		}
		for i := range points {
			for j := range i {
				want := points[i].Distance(points[j]).Radians() * 6371008.8
				wantNear(t, fmt.Sprint("a distance near ", centre), got[i].Sub(got[j]).Norm(), want, 1e-5*want)
			}
		}
	}
}

func TestAStrayMovesNeitherCentreNorBounds(t *testing.T) {
	sites := sitesAt(t, "37.80,-122.40\n-33.9,151.2\n37.81,-122.41\n0,0\n37.79,-122.39\n")
	wantNear(t, "km from the city", sites.Centre.Distance(s2.LatLngFromDegrees(37.8, -122.4)).Radians()*6371, 0, 2)
	wantWarnings(t, sites.Warnings, "0/0: 1", "over 500 km from the rest, where the projection stretches lengths: 1")

	rows := "user,time,lat,lon\nlost,0,-33.9,151.2\nlost,10,-33.9,151.2\n"
	for i := range 11 {
		rows += fmt.Sprintf("a,%d,%.3f,20\n", 10*i, 10+0.001*float64(i))
	}
	wantNear(t, "height of the bounds", replay(read(t, files{"t.csv": rows}.write(t))).Bounds.Y.Length(), 10*north, 0.1)
}

func TestPlacesThatCannotShareAProjection(t *testing.T) {
	berlin, swapped := sitesAt(t, "52.52,13.40\n52.53,13.41\n"), sitesAt(t, "13.405,52.525\n")
	paris, metres := sitesAt(t, "48.85,2.35\n"), trace.PlaceOf("cells.positions", []r2.Point{{X: 1, Y: 2}})
	wantBadInput(t, berlin.Match(swapped.Place), "swapped")
	wantBadInput(t, berlin.Match(metres), "sites.csv is in degrees", "cells.positions is in metres")
	wantBadInput(t, metres.Match(berlin.Place), "sites.csv is in degrees", "cells.positions is in metres")
	diagonal := sitesAt(t, "31.2,31.3\n")
	for _, pair := range [][2]trace.Place{{berlin.Place, paris.Place}, {diagonal.Place, diagonal.Place}, {metres, metres}} {
		if err := pair[0].Match(pair[1]); err != nil {
			t.Error(err)
		}
	}
	wantWarnings(t, []string{berlin.Apart(paris.Place)}, "latitude 48.8500, longitude 2.3500, about 878 km")
}

func TestDegreesUnderXAndYAreDoubted(t *testing.T) {
	wantWarnings(t, readSites(t, siteFile(t, "x,y\n-122.40,37.80\n-122.41,37.81\n", false)).Warnings, `set units = "degrees"`)
}

func TestTheHintOnMixedUnitsSuitsTheFile(t *testing.T) {
	berlin := sitesAt(t, "52.52,13.40\n")
	hints := []string{"units =", "detail/0-0/cells.csv", "--fcd-output.geo"}
	for i, content := range []string{
		"user,time,x,y\na,0,13.4,52.5\na,9,13.5,52.5\n",
		"user,time,x,y\na,0,1300,5200\na,9,1350,5200\n",
		`<fcd-export><timestep time="0"><vehicle id="a" x="1" y="2"/></timestep><timestep time="1"><vehicle id="a" x="9" y="200"/></timestep></fcd-export>`,
	} {
		err := read(t, files{"trace": content}.write(t)).Match(berlin.Place)
		for j, hint := range hints {
			if strings.Contains(fmt.Sprint(err), hint) != (i == j) {
				t.Errorf("want only the hint %q: %v", hints[i], err)
			}
		}
	}
}
