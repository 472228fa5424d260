package format

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
)

// A candidate is one of several files, after a look at its start.
type candidate struct {
	path    string
	format  string // "" if none is recognised
	empty   bool
	numeric bool // it starts as a line of data would
}

// choose settles the format of several files, and keeps those that hold data.
func (r *reader) choose(path string, files []string) ([]string, error) {
	candidates := make([]candidate, len(files))
	for i, file := range files {
		var err error
		if candidates[i], err = r.inspect(file); err != nil {
			return nil, err
		}
	}
	if r.Format == "" {
		if err := r.chooseFormat(path, candidates); err != nil {
			return nil, err
		}
	}
	endings := map[string]bool{}
	for _, c := range candidates {
		endings[ending(c.path)] = endings[ending(c.path)] || c.format == r.Format
	}
	recognised := slices.ContainsFunc(candidates, func(c candidate) bool { return c.format == r.Format })
	var chosen []string
	for _, c := range candidates {
		// A damaged file among its peers must be an error, not a file skipped.
		peer := endings[ending(c.path)] && c.format == "" || !recognised
		switch {
		case c.format == activityFormat && r.Format == "ns2":
			r.activities = append(r.activities, c.path)
		case c.empty:
			r.Dropped.At("empty files skipped", c.path, 0)
		case c.format == r.Format, isTable(r.Format) && isTable(c.format) && !r.detected, peer && (c.numeric || isTable(r.Format) && isTableName(c.path)):
			chosen = append(chosen, c.path)
		default:
			r.Dropped.At("files skipped because they hold no "+r.Format+" trace", c.path, 0)
		}
	}
	if len(chosen) == 0 {
		return nil, input.At(path, 0, "none of the %d files there is a %s trace: check the path, or the key format", len(files), r.Format)
	}
	return chosen, nil
}

func (r *reader) inspect(path string) (candidate, error) {
	c := candidate{path: path}
	if isCompanion(path) {
		return c, nil
	}
	file, err := text.Open(path, r.dialect)
	if errors.Is(err, text.ErrNotText) {
		return c, nil
	} else if err != nil {
		return c, err
	}
	defer file.Close()
	c.format = r.detect(file)
	if head := bytes.TrimSpace(file.Peek(headBytes)); len(head) > 0 {
		c.numeric = strings.IndexByte("+-0123456789", head[0]) >= 0
		return c, nil
	}
	file.Line() // brings out any error that left nothing to see
	if errors.Is(file.Err(), text.ErrNotText) {
		return c, nil
	}
	c.empty = true
	return c, file.Err()
}

// isCompanion knows the files that come with data sets, and may quote their data.
func isCompanion(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	return text.IsNote(path) || stem(name) == "_cabs" ||
		slices.Contains([]string{"labels.txt", "log.txt"}, unpacked(name)) ||
		slices.Contains([]string{".params", ".ns_params", ".md", ".pdf", ".toml"}, ending(name))
}

func isTableName(path string) bool { return ending(path) == ".csv" || ending(path) == ".tsv" }

// chooseFormat takes the one format that the candidates show.
func (r *reader) chooseFormat(path string, candidates []candidate) error {
	var first candidate
	for _, c := range candidates {
		switch {
		case c.format == "", c.format == activityFormat:
		case first.format == "":
			first = c
		case c.format != first.format:
			return input.At(path, 0, "holds more than one format (%s is %s, %s is %s): name one file, choose some with a glob, or set format",
				first.path, first.format, c.path, c.format)
		}
	}
	switch r.Format = first.format; {
	case r.Format != "":
	case len(r.dialect.Columns) > 0, slices.ContainsFunc(candidates, func(c candidate) bool { return isTableName(c.path) && !c.empty }):
		r.Format = "csv" // whose reader says what the header lacks
	default:
		return input.At(path, 0, "none of the %d files there is a trace in a known format (%s): give one file, to learn what it lacks", len(candidates), formatNames)
	}
	return nil
}
