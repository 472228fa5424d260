package format

import (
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
		id      = r.fileUser
		point   r2.Point
		line    int
		seconds float64
		timed   bool
		latest  *track.Fix // of the segment
		ended   bool       // a segment has, and no fix has followed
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
			if timed = true; r.builder.Fixes() == 0 {
				r.Zone = text.ZoneOf(date)
			}
		case event == xmlscan.End && name == "trkpt" && timed:
			if ended {
				r.count("gaps between track segments, in which the user is absent", line)
			}
			var fix *track.Fix
			if fix, err = r.add(line, id, seconds, point); fix != nil && (latest == nil || fix.Time >= latest.Time) {
				latest = fix
			}
			ended = false
		case event == xmlscan.End && (name == "trkseg" || name == "trk") && latest != nil:
			latest.Leaves = true // also for the file's last segment, which need not be the last in time
			latest, ended = nil, true
		case event == xmlscan.End && name == "trkpt":
			r.drop("track points dropped because they have no time", line)
		}
	}
	return err
}
