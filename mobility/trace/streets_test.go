package trace_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/softhit-sim/softhit/internal/modeltest"
	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
)

func osmNode(id int, lat, lon float64) string {
	return fmt.Sprintf(`<node id="%d" lat="%.7f" lon="%.7f"/>`, id, lat, lon)
}

func osmWay(tag, value string, nodes ...int) string {
	way := "<way>"
	for _, node := range nodes {
		way += fmt.Sprintf(`<nd ref="%d"/>`, node)
	}
	return way + fmt.Sprintf(`<tag k=%q v=%q/></way>`, tag, value)
}

// gridMap has side × side crossings astride the equator, where many ways tie.
func gridMap(side int) []string {
	var elements []string
	for i := range side {
		var row, column []int
		for j := range side {
			elements = append(elements, osmNode(i*side+j, 0.001*float64(i-side/2), 10+0.001*float64(j)))
			row, column = append(row, i*side+j), append(column, j*side+i)
		}
		elements = append(elements, osmWay("highway", "residential", row...), osmWay("highway", "residential", column...))
	}
	return elements
}

func streetsOf(t testing.TB, elements ...string) trace.Streets {
	return trace.Streets{File: files{"map.osm": "<osm>\n" + strings.Join(elements, "\n") + "\n</osm>"}.write(t)}
}

func readMap(t testing.TB, streets trace.Streets) *trace.Map {
	t.Helper()
	m, err := streets.Read()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func streetModel(m *trace.Map, speed, pause mobility.Range) *trace.StreetModel {
	return m.Model(trace.Projection{Centre: m.Centre}, speed, pause)
}

// lopsided is one street with nodes at 0, 1, 2 and 10 thousandths of a degree.
// Its trips differ so much in length that a start without length bias shows.
var lopsided = []string{
	osmNode(1, 50, 8), osmNode(2, 50.001, 8), osmNode(3, 50.002, 8), osmNode(4, 50.010, 8), osmWay("highway", "primary", 1, 2, 3, 4),
}

func TestStreetsPassTheModelTest(t *testing.T) {
	speed := mobility.Range{Low: 1, High: 10}
	check := func(t *testing.T, streets trace.Streets, pause mobility.Range, users int) {
		model := streetModel(readMap(t, streets), speed, pause)
		modeltest.Run(t, modeltest.Case{Model: model, Area: box, Speed: speed, Bounds: model.Bounds.ExpandedByMargin(1), Users: users})
	}
	t.Run("lopsided", func(t *testing.T) { check(t, streetsOf(t, lopsided...), mobility.Range{Low: 20, High: 300}, 10000) })
	t.Run("grid", func(t *testing.T) { check(t, streetsOf(t, gridMap(6)...), mobility.Range{}, 2000) })
	t.Run("Oakland", func(t *testing.T) {
		check(t, trace.Streets{File: testenv.Path(t, "data/oakland/West-Oakland.osm.bz2")}, mobility.Range{High: 100}, 1000)
	})
}

func TestStreetsStartAsTheClosedFormSays(t *testing.T) {
	// The six trips are 1, 2, 10, 1, 9 and 8 long, and the last three cross the long segment.
	const users, meanTrip, onLongSegment = 40000, 31.0 / 6 * north, 3 * 8.0 / 31
	speed, pause := mobility.Range{Low: 1, High: 10}, mobility.Range{Low: 0, High: 200}
	travel := meanTrip * math.Log(10) / 9
	moving := travel / (travel + 100)
	model := streetModel(readMap(t, streetsOf(t, lopsided...)), speed, pause)
	wantNear(t, "MeanSpeed", model.MeanSpeed(box), meanTrip/(travel+100), 1e-4)

	var paused, long, slow, shortWait float64
	for user := range users {
		switch leg, _ := (mobility.Group{Model: model, Seed: 3}).Path(box, user).Next(); {
		case leg.Velocity.Norm() == 0:
			paused++
			if leg.End < 100 {
				shortWait++
			}
		case leg.From.Y > model.Bounds.Y.Lo+2*north:
			long++
			fallthrough
		default:
			if leg.Velocity.Norm() < math.Sqrt(10) {
				slow++
			}
		}
	}
	share := func(what string, count, p float64) { wantNear(t, what, count/users, p, 4*math.Sqrt(p*(1-p)/users)) }
	share("paused", paused, 1-moving)
	share("with under 100 s of pause left", shortWait, (1-moving)*0.75)
	share("on the long segment", long, moving*onLongSegment)
	share("below the geometric mean speed", slow, moving/2)
}

func TestStreetsIgnoreFileOrderAndGoroutines(t *testing.T) {
	elements := gridMap(7)
	forward := streetModel(readMap(t, streetsOf(t, elements...)), mobility.Range{Low: 1, High: 2}, mobility.Range{})
	slices.Reverse(elements)
	backward := streetModel(readMap(t, streetsOf(t, elements...)), mobility.Range{Low: 1, High: 2}, mobility.Range{})
	follow := func(model mobility.Model, user int) (legs [200]mobility.Leg) {
		path := mobility.Group{Model: model, Seed: 1}.Path(box, user)
		for i := range legs {
			legs[i], _ = path.Next()
		}
		return legs
	}
	var concurrent [16][200]mobility.Leg
	var all sync.WaitGroup
	for user := range concurrent {
		all.Go(func() { concurrent[user] = follow(backward, user) })
	}
	all.Wait()
	for user := range concurrent {
		if follow(forward, user) != concurrent[user] {
			t.Errorf("user %d takes another way", user)
		}
	}
}

func TestOnlyTheLargestPartOfTheStreetsIsKept(t *testing.T) {
	streets := streetsOf(t, append(slices.Clone(lopsided),
		osmNode(5, 50.02, 8), osmNode(6, 50.03, 8), osmNode(7, 50.011, 8),
		osmWay("highway", "service", 5, 6), osmWay("waterway", "river", 4, 5), osmWay("highway", "footway", 4, 7, 99))...)
	for highways, length := range map[string]float64{"": 11 * north, "primary, service": 10 * north} {
		streets.Highways = highways
		m := readMap(t, streets)
		wantNear(t, "length of the map", streetModel(m, mobility.Range{Low: 1, High: 1}, mobility.Range{}).Bounds.Y.Length(), length, 0.1)
		if highways == "" {
			wantWarnings(t, m.Warnings, "lacks one of their nodes: 1", "largest part of the map: 2")
		}
	}
}

func TestBadMaps(t *testing.T) {
	street := osmWay("highway", "path", 1, 2)
	for want, elements := range map[string][]string{
		"no street":                 {osmNode(1, 1, 1), osmNode(2, 1, 2), osmWay("building", "yes", 1, 2)},
		"no length":                 {osmNode(1, 1, 1), osmNode(2, 1, 1), street},
		"two positions":             {osmNode(1, 1, 1), osmNode(1, 1, 2), street},
		"map.osm:3: latitude 100":   {osmNode(1, 1, 1), osmNode(2, 100, 1), street},
		"map.osm:2: <node> needs a": {`<node id="1" lat="north" lon="1"/>`},
		"map.osm:2: <nd> needs a":   {`<way><nd/></way>`},
	} {
		_, err := streetsOf(t, elements...).Read()
		wantBadInput(t, err, want)
	}
	_, err := trace.Streets{File: files{"map.json": "{}"}.write(t)}.Read()
	wantBadInput(t, err, "must be OpenStreetMap XML or PBF")
}

func FuzzStreets(f *testing.F) {
	f.Add(strings.Join(lopsided, ""))
	f.Add(strings.Join(gridMap(2), ""))
	f.Add(osmNode(1, 1, 1) + osmNode(2, 1, 1) + osmNode(3, 1, 2) + osmWay("highway", "path", 1, 2, 3, 3, 1))
	write := scratch(f)
	f.Fuzz(func(t *testing.T, elements string) {
		m, err := trace.Streets{File: write(t, "<osm>"+elements+"</osm>")}.Read()
		if err != nil {
			wantBadInput(t, err)
			return
		}
		model := streetModel(m, mobility.Range{Low: 1, High: 2}, mobility.Range{})
		path := mobility.Group{Model: model}.Path(box, 0)
		for range 20 {
			if leg, _ := path.Next(); !(leg.Start < leg.End && leg.Velocity.Norm() < 2.001 && model.LegRate(box) > 0) {
				t.Fatalf("%+v at %g legs a second", leg, model.LegRate(box))
			}
		}
	})
}
