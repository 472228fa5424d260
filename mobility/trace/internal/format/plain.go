package format

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/text"
)

// The formats of this file have one fix a line, in fixed columns.

// eachRow calls do with the fields of each line, which must be as many as the
// grammar has.
func (r *reader) eachRow(kind Kind, grammar string, do func(fields [][]byte) error) error {
	if err := r.setKind(kind); err != nil {
		return err
	}
	split := splitWords
	if strings.Contains(grammar, ",") {
		split = splitRow
	}
	fields := split([]byte(grammar), nil)
	want, started := len(fields), false
	return r.eachLine(func(line []byte) error {
		if started = started || bytes.ContainsAny(line, "0123456789"); !started {
			r.count("lines of title skipped", r.file.LineNumber())
			return nil
		}
		if fields = split(line, fields); len(fields) != want {
			return r.malformed(line, grammar)
		}
		return do(fields)
	})
}

func (r *reader) cabspotting() error {
	const grammar = "lat lon occupied unix_time"
	id := r.fileUser
	r.setGrammar(grammar, r.Columns == "" && !slices.ContainsFunc(firstLines(r.file.Peek(headBytes)), isUnixCabLine), "columns = {lat = 1, lon = 2, time = 4}")
	r.Swap = "columns = {lon = 1, lat = 2, time = 4}"
	return r.eachRow(Kind{Degrees: true}, grammar, func(f [][]byte) error {
		if _, err := r.number("occupied", f[2]); err != nil {
			return err
		}
		return r.addTimed(id, f[3], f[1], f[0])
	})
}

func (r *reader) txy() error {
	id := r.fileUser
	r.setGrammar("t x y", true, "columns = {user = 1, x = 2, y = 3}")
	return r.eachRow(Kind{}, "t x y", func(f [][]byte) error { return r.addTimed(id, f[0], f[1], f[2]) })
}

func (r *reader) tdrive() error {
	const grammar = "id,YYYY-MM-DD HH:MM:SS,lon,lat"
	r.Swap = "columns = {user = 1, time = 2, lat = 3, lon = 4}"
	r.setGrammar(grammar, true, r.Swap)
	return r.eachRow(Kind{Degrees: true}, grammar, func(f [][]byte) error {
		if len(f[0]) == 0 {
			return r.file.Errorf("the id is empty: fill it in, or remove the line")
		}
		return r.addDated(f[0], f[1], f[2], f[3])
	})
}

const geolifeHeaderLines = 6

// geolife joins the files of USER/Trajectory into one user.
func (r *reader) geolife() error {
	id := r.fileUser
	if folder, err := filepath.Abs(filepath.Dir(r.file.Name())); err == nil && strings.EqualFold(filepath.Base(folder), "Trajectory") {
		id = []byte(filepath.Base(filepath.Dir(folder)))
	}
	for skipped := 0; skipped < geolifeHeaderLines; {
		line, ok := r.file.Line()
		if !ok {
			break
		}
		if fields := splitRow(line, nil); len(fields) == 7 && bytes.Contains(fields[6], []byte(":")) {
			return r.file.Errorf("a geolife file starts with %d lines of header, but this is a fix: restore the header", geolifeHeaderLines)
		}
		if len(bytes.TrimSpace(line)) > 0 {
			skipped++
		}
	}
	var date []byte
	const grammar = "lat,lon,0,feet,days,date,time"
	r.setGrammar(grammar, false, "")
	return r.eachRow(Kind{Degrees: true}, grammar, func(f [][]byte) error {
		date = append(append(append(date[:0], f[5]...), ' '), f[6]...)
		return r.addDated(id, date, f[1], f[0])
	})
}

// one reads the external movement files of the ONE simulator. As there, the
// least x and y of the first line are subtracted from all others.
func (r *reader) one() error {
	if err := r.setKind(Kind{}); err != nil {
		return err
	}
	r.setGrammar("time id x y", false, "")
	var fields [][]byte
	var corner r2.Point
	return r.eachLine(func(line []byte) error {
		first := fields == nil
		fields = splitWords(line, fields)
		switch n := len(fields); {
		case first && (n != 6 && n != 8 || allNumbers(line) == 0):
			return r.malformed(line, "minT maxT minX maxX minY maxY [minZ maxZ]")
		case first:
			if r.options.Offsets != "keep" && !r.Degrees {
				corner = r2.Point{X: text.Number(string(fields[2])), Y: text.Number(string(fields[4]))}
			}
			if r.options.Offsets == "" && corner != (r2.Point{}) {
				r.file.Warn(`subtracted the first line's x = %g and y = %g, as the ONE does; if the cells are in the file's own coordinates, set offsets = "keep"`, corner.X, corner.Y)
			}
			return nil
		case n != 4 && n != 5:
			return r.malformed(line, "time id x y [z]")
		case n == 5:
			if _, err := r.number("z", fields[4]); err != nil {
				return err
			}
		}
		seconds, err := r.number("time", fields[0])
		if err != nil {
			return err
		}
		point, err := r.point(fields[2], fields[3])
		if err == nil {
			_, err = r.add(r.file.LineNumber(), fields[1], seconds, point.Sub(corner))
		}
		return r.forgiveEmpty("position", err, fields[2], fields[3])
	})
}
