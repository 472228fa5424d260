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

// The option fcd-output.geo is the only mark of degrees. The opening comment
// repeats it, or else the element metadata.
const sumoTrue = `(?i:true|t|1|yes|on|x)`

var (
	geoComment = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)<fcd-output\.geo\s+value\s*=\s*["']` + sumoTrue + `["']`)
	})
	geoValue = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^` + sumoTrue + `$`) })
)

// sumo reads floating car data.
func (r *reader) sumo() error {
	r.Columns = "id, x and y of each vehicle and person"
	s := sumoReader{reader: r, xml: xmlscan.New(r.file.Name(), r.file), seen: map[sumoName]*sumoUser{}, latest: &sumoUser{}}
	for {
		var err error
		switch event, name := s.xml.Next(); {
		case event == xmlscan.Done:
			return s.xml.Err()
		case event == xmlscan.Comment && s.xml.Outer(0) == "":
			s.geo = s.geo || bytes.Contains(s.xml.Text(), []byte("fcd-output")) && geoComment().Match(s.xml.Text())
		case event != xmlscan.Start:
		case name == "timestep":
			err = s.timestep()
		case name == "vehicle" || name == "person":
			err = s.addPosition(sumoName{name, s.xml.Attr("id")})
		case name == "container":
			r.drop("positions of containers skipped", s.xml.Line())
		case name == "fcd-output.geo":
			s.geo = geoValue().MatchString(s.xml.Attr("value"))
		}
		if err != nil {
			return err
		}
	}
}

// A sumoName has the kind too, since a vehicle and a person may share an id.
type sumoName struct{ kind, id string }

// sumoIDs puts the kind before the id of whichever of the two comes second.
type sumoIDs struct{ owners map[string]sumoName }

func (s *sumoIDs) distinct(name sumoName) []byte {
	if s.owners == nil {
		s.owners = map[string]sumoName{}
	}
	for id := name.id; ; id = name.kind + ":" + id {
		if owner, taken := s.owners[id]; !taken || owner == name {
			s.owners[id] = name
			return []byte(id)
		}
	}
}

type sumoUser struct {
	name  sumoName
	after *sumoUser // the one that followed it last
	id    []byte
	step  int
	fix   *track.Fix
}

type sumoReader struct {
	*reader
	sumoIDs
	xml    *xmlscan.Scanner
	seen   map[sumoName]*sumoUser
	latest *sumoUser
	geo    bool
	step   int
	time   float64
}

// setUnits looks at the first position too: for a network with no projection,
// SUMO writes metres although it was asked for degrees.
func (s *sumoReader) setUnits(first r2.Point) error {
	if s.geo && s.options.Units == "" && track.CheckPoint(first, true) != nil {
		s.geo = false
		s.file.Warn(`SUMO was asked for degrees, but the positions are none, so they are read as metres; set units = "metres" to confirm it`)
	}
	return s.setKind(Kind{Degrees: s.geo})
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

// user needs no hashing while the steps list their users in one order.
func (s *sumoReader) user(name sumoName) *sumoUser {
	user := s.latest.after
	if user == nil || user.name != name {
		if user = s.seen[name]; user == nil {
			user = &sumoUser{name: name, id: s.distinct(name)}
			s.seen[name] = user
		}
	}
	s.latest.after, s.latest = user, user
	return user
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
	if len(s.seen) == 0 {
		if err := s.setUnits(r2.Point{X: x, Y: y}); err != nil {
			return err
		}
	}
	last := s.user(name)
	if last.fix != nil && last.step < s.step-1 {
		last.fix.Leaves = true
		s.count("absences of users who are missing from some steps and come back", s.xml.Line())
	}
	last.step = s.step
	last.fix, err = s.add(s.xml.Line(), last.id, s.time, r2.Point{X: x, Y: y})
	return err
}
