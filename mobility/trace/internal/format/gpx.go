package format

import (
	"cmp"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
	"github.com/softhit-sim/softhit/mobility/trace/internal/xmlscan"
)

// gpx joins all tracks of a file into one user, who is absent between their
// segments: GPX starts a new one when reception is lost or the receiver is off.
func (r *reader) gpx() error {
	if err := r.setKind(Kind{Degrees: true}); err != nil {
		return err
	}
	r.Columns, r.Dated = "lat, lon and time of each trkpt", true
	var (
		xml     = xmlscan.New(r.file.Name(), r.file)
		id      = []byte(r.fileUser)
		point   r2.Point
		line    int
		seconds float64
		timed   bool
		last    *track.Fix
		ended   bool // its segment has
		err     error
	)
	for err == nil {
		switch event, name := xml.Next(); {
		case event == xmlscan.Done:
			return xml.Err()
		case event == xmlscan.Start && (name == "wpt" || name == "rtept"):
			r.count("waypoints and route points skipped, since they are no movement", xml.Line())
		case event == xmlscan.Start && name == "trkpt":
			point.X, point.Y, err = xml.Floats("lon", "lat")
			line, timed = xml.Line(), false
		case event == xmlscan.End && name == "time" && xml.Outer(0) == "trkpt" && len(text.Trim(xml.Text())) > 0:
			date := text.Trim(xml.Text())
			if seconds, err = text.ParseDate(date); err != nil {
				return xml.Errorf("time %w", err)
			}
			timed = true
		case event == xmlscan.End && name == "trkpt" && timed:
			if ended && last != nil {
				last.Leaves = true
				r.count("gaps between track segments, in which the user is absent", line)
			}
			var fix *track.Fix
			fix, err = r.add(line, id, seconds, point)
			last, ended = cmp.Or(fix, last), false
		case event == xmlscan.End && (name == "trkseg" || name == "trk"):
			ended = true
		case event == xmlscan.End && name == "trkpt":
			r.drop("track points dropped because they have no time", line)
		}
	}
	return err
}
