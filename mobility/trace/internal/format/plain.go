package format

import (
	"bytes"
	"path/filepath"
	"strings"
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
			r.drop("lines of title skipped", r.file.LineNumber())
			return nil
		}
		if fields = split(line, fields); len(fields) != want {
			return r.malformed(line, grammar)
		}
		return do(fields)
	})
}

func (r *reader) cabspotting() error {
	id := []byte(r.fileUser)
	return r.eachRow(Kind{Degrees: true}, "lat lon occupied unix_time", func(f [][]byte) error {
		if _, err := r.number("occupied", f[2]); err != nil {
			return err
		}
		return r.addTimed(id, f[3], f[1], f[0])
	})
}

func (r *reader) txy() error {
	id := []byte(r.fileUser)
	return r.eachRow(Kind{}, "t x y", func(f [][]byte) error { return r.addTimed(id, f[0], f[1], f[2]) })
}

func (r *reader) tdrive() error {
	return r.eachRow(Kind{Degrees: true}, "id,YYYY-MM-DD HH:MM:SS,lon,lat", func(f [][]byte) error {
		if len(f[0]) == 0 {
			return r.file.Errorf("the id is empty: fill it in, or remove the line")
		}
		return r.addDated(f[0], f[1], f[2], f[3])
	})
}

const geolifeHeaderLines = 6

// geolife joins the files of USER/Trajectory into one user.
func (r *reader) geolife() error {
	id := []byte(r.fileUser)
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
	return r.eachRow(Kind{Degrees: true}, "lat,lon,0,feet,days,date,time", func(f [][]byte) error {
		date = append(append(append(date[:0], f[5]...), ' '), f[6]...)
		return r.addDated(id, date, f[1], f[0])
	})
}

// one reads the external movement files of the ONE simulator.
func (r *reader) one() error {
	if err := r.setKind(Kind{}); err != nil {
		return err
	}
	var fields [][]byte
	return r.eachLine(func(line []byte) error {
		first := fields == nil
		fields = splitWords(line, fields)
		switch n := len(fields); {
		case first && (n != 6 && n != 8 || allNumbers(line) == 0):
			return r.malformed(line, "minT maxT minX maxX minY maxY [minZ maxZ]")
		case first:
			return nil
		case n != 4 && n != 5:
			return r.malformed(line, "time id x y [z]")
		case n == 5:
			if _, err := r.number("z", fields[4]); err != nil {
				return err
			}
		}
		return r.addTimed(fields[1], fields[0], fields[2], fields[3])
	})
}
