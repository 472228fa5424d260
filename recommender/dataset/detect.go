package dataset

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
)

// A format is one kind of catalog file.
type format struct {
	name string
	fits func(*text.File, text.Dialect) bool // by the file's first lines
	read func(d *catalogReader, files []string) error
}

// formats are tried in this order: those with a header before those without.
var formats = [...]format{
	{"amazon", fitsAmazon, (*catalogReader).readAmazon},
	{"csv", fitsTable, (*catalogReader).readTables},
	{"movielens", fitsMovieLens, (*catalogReader).readMovieLens},
	{"youtube", fitsYouTube, (*catalogReader).readYouTube},
}

// Detect finds the file's format from its first lines, if Format does not name it.
func (c CatalogFile) Detect() (string, error) {
	d := &catalogReader{CatalogFile: c}
	found, _, err := d.detect()
	if err == nil && d.unrecognised {
		_, err = c.Read(RelationsFile{}, Options{Utility: 1}) // to learn what it lacks
	}
	return found.name, err
}

// detect finds the format and the files that have it. A lone file that fits no
// format goes to the reader that was named, or that of csv, to learn what it lacks.
func (d *catalogReader) detect() (format, []string, error) {
	candidates := formats[:]
	fallback := slices.IndexFunc(candidates, func(f format) bool { return f.name == d.Format || d.Format == "" && f.name == "csv" })
	if fallback < 0 {
		return format{}, nil, input.Errorf(`catalog.format is %q, but must be "csv", "youtube", "movielens" or "amazon"`, d.Format)
	}
	if d.Format != "" {
		candidates = candidates[fallback : fallback+1]
	}
	paths, err := d.log.members(d.File)
	if err != nil {
		return format{}, nil, err
	}
	if len(paths) == 1 && d.Format != "" {
		return formats[fallback], paths, nil
	}
	var found format
	var files, others []string
	for _, path := range paths {
		if len(paths) > 1 && text.IsNote(path) { // may quote a header
			others = append(others, path)
			continue
		}
		f, err := d.formatOf(path, candidates)
		switch {
		case err != nil && (len(paths) == 1 || !errors.Is(err, text.ErrNotText)):
			return format{}, nil, err
		case f.name == "":
			others = append(others, path)
		case found.name != "" && found.name != f.name:
			return format{}, nil, input.At(d.File, 0, "%s is %s, but %s is %s: give one file, or set catalog.format", files[0], found.name, path, f.name)
		default:
			found, files = f, append(files, path)
		}
	}
	switch {
	case len(files) > 0:
		d.warnSkipped(others, "with no "+found.name+" data")
		return found, files, nil
	case len(paths) == 1:
		d.unrecognised = true
		return formats[fallback], paths, nil
	}
	return format{}, nil, input.At(d.File, 0, "none of its %d files is a catalog: give one file, to learn what it lacks", len(paths))
}

func (d *catalogReader) formatOf(path string, candidates []format) (found format, err error) {
	err = withFile(path, d.Dialect, func(f *text.File) error {
		if i := slices.IndexFunc(candidates, func(c format) bool { return c.fits(f, d.Dialect) }); i >= 0 {
			found = candidates[i]
			return nil
		}
		f.Line() // an unreadable file fits nothing, but must not pass for a README
		return f.Err()
	})
	return found, err
}

func (d *catalogReader) warnSkipped(paths []string, why string) {
	const shown = 5
	var list []string
	for _, path := range paths[:min(len(paths), shown)] {
		list = append(list, filepath.Base(path))
	}
	if len(paths) > shown {
		list = append(list, "...")
	}
	if len(paths) > 0 {
		d.log.add(d.File, "skipped %s %s: %s", text.Count(len(paths), "file"), why, strings.Join(list, ", "))
	}
}

// headerlessSeparator finds the separator with which one of the first rows of a table
// without a header fits, or else 0.
func headerlessSeparator(f *text.File, separators []byte, fits func(*text.Table) bool) byte {
	const headBytes, rows = 16 << 10, 200
	for _, separator := range separators {
		head, err := text.OpenBytes(f.Name(), f.Peek(headBytes), text.Dialect{})
		if err != nil {
			return 0
		}
		t := text.NewHeaderlessTable(head, separator)
		for row := 0; row < rows && t.Next(); row++ {
			if fits(t) {
				return separator
			}
		}
	}
	return 0
}

// isNumeral is a loose test for a number, in any notation.
func isNumeral(field []byte) bool {
	s := string(text.Trim(field))
	digits := strings.TrimLeft(s, "+-.")
	return digits != "" && digits[0] >= '0' && digits[0] <= '9' && strings.Trim(digits, "0123456789.,'’ \u00a0\u202f+-eE") == ""
}

// isTitle tells a title or header from a row of data, which has numbers.
func isTitle(t *text.Table) bool {
	for place := 1; place < t.Width(); place++ {
		if isNumeral(t.Field(place)) {
			return false
		}
	}
	return true
}
