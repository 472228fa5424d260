package format

import (
	"bytes"
	"regexp"
	"strings"
	"sync"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
	"github.com/softhit-sim/softhit/mobility/trace/internal/xmlscan"
)

// geoOption is the only mark of degrees: the option, as the opening comment repeats it.
var geoOption = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)<fcd-output\.geo\s+value\s*=\s*["'](true|1|yes|on|x)["']`)
})

// sumo reads floating car data.
func (r *reader) sumo() error {
	s := sumoReader{reader: r, xml: xmlscan.New(r.file.Name(), r.file), seen: map[sumoName]*sumoUser{}, taken: map[string]bool{}}
	degrees := false
	for {
		var err error
		switch event, name := s.xml.Next(); {
		case event == xmlscan.Done:
			return s.xml.Err()
		case event == xmlscan.Comment && s.xml.Outer(0) == "":
			degrees = degrees || bytes.Contains(s.xml.Text(), []byte("fcd-output")) && geoOption().Match(s.xml.Text())
		case event != xmlscan.Start:
		case s.xml.Outer(1) == "":
			err = r.setKind(Kind{Degrees: degrees})
		case name == "timestep":
			err = s.timestep()
		case name == "vehicle" || name == "person":
			err = s.addPosition(sumoName{name, s.xml.Attr("id")})
		case name == "container":
			r.drop("positions of containers skipped", s.xml.Line())
		}
		if err != nil {
			return err
		}
	}
}

// A sumoName has the kind too, since a vehicle and a person may share an id.
type sumoName struct{ kind, id string }

type sumoUser struct {
	id   []byte
	step int
	fix  *track.Fix
}

type sumoReader struct {
	*reader
	xml   *xmlscan.Scanner
	seen  map[sumoName]*sumoUser
	taken map[string]bool
	step  int
	time  float64
}

// timestep reads seconds, or the [D:]H:M:S of --human-readable-time.
func (s *sumoReader) timestep() error {
	s.step++
	s.time = 0
	parts := strings.Split(s.xml.Attr("time"), ":")
	units := []float64{86400, 3600, 60, 1}
	for i, part := range parts {
		value, ok := text.ParseFloat([]byte(part))
		if !ok || len(parts) > len(units) {
			return s.xml.Errorf("<timestep> needs seconds in its attribute time, but has %.40q", s.xml.Attr("time"))
		}
		s.time += value * units[len(units)-len(parts)+i]
	}
	return nil
}

// addPosition stores a position. Whoever is missing from a step is absent until seen again.
func (s *sumoReader) addPosition(name sumoName) error {
	if name.id == "" || s.step == 0 {
		return s.xml.Errorf("<%s> needs an attribute id, and a <timestep> round it", name.kind)
	}
	x, y, err := s.xml.Floats("x", "y")
	if err != nil {
		return err
	}
	last := s.seen[name]
	if last == nil {
		id := name.id
		for s.taken[id] {
			id = name.kind + ":" + id
		}
		last = &sumoUser{id: []byte(id)}
		s.seen[name], s.taken[id] = last, true
	}
	if last.fix != nil && last.step < s.step-1 {
		last.fix.Leaves = true
		s.drop("absences of users who are missing from some steps and come back", s.xml.Line())
	}
	last.step = s.step
	last.fix, err = s.add(s.xml.Line(), last.id, s.time, r2.Point{X: x, Y: y})
	return err
}
