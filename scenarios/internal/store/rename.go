package store

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A scheme's name is no part of a run's hash. A run is stored with the names that its
// schemes had then, and takes those of its Key when it is read.

// renameRun also renames in the notes, which name a scheme in double quotes.
func renameRun(run *result.Run, names []string) {
	if len(names) != len(run.Schemes) {
		return
	}
	var pairs []string
	for i := range run.Schemes {
		if s := &run.Schemes[i]; s.Name != names[i] {
			pairs, s.Name = append(pairs, strconv.Quote(s.Name), strconv.Quote(names[i])), names[i]
		}
	}
	if pairs == nil {
		return
	}
	replacer := strings.NewReplacer(pairs...)
	for _, texts := range [][]string{run.Notes, run.Assumed, run.Warnings} {
		for i := range texts {
			texts[i] = replacer.Replace(texts[i])
		}
	}
}

// renamed is a stored table with the new names in its column "scheme", if it has one.
func (b blob) renamed(path string, old, names []string) File {
	if len(old) != len(names) || slices.Equal(old, names) {
		return b.as(path)
	}
	fields := map[string][]byte{}
	for i := range old {
		fields[string(csvField(old[i]))] = csvField(names[i])
	}
	return File{Path: path, Write: func(w io.Writer) error {
		file, err := os.Open(b.path)
		if err != nil {
			return err
		}
		defer file.Close()
		return replaceInColumn(w, bufio.NewReader(file), "scheme", fields)
	}}
}

func csvField(s string) []byte {
	var field bytes.Buffer
	w := text.NewCSVWriter(&field)
	w.Text(s)
	w.Flush() // a buffer takes all
	return field.Bytes()
}

// replaceInColumn copies CSV byte for byte, but for the given fields of one column.
func replaceInColumn(w io.Writer, r *bufio.Reader, heading string, fields map[string][]byte) error {
	var field []byte
	column, wanted, inHeader, quoted := 0, -1, true, false
	for {
		c, err := r.ReadByte()
		if err == io.EOF {
			return nil // every row ends in a newline
		} else if err != nil {
			return err
		}
		if quoted = quoted != (c == '"'); quoted || c != ',' && c != '\n' {
			field = append(field, c)
			continue
		}
		if inHeader && string(field) == heading {
			wanted = column
		} else if column == wanted && fields[string(field)] != nil {
			field = append(field[:0], fields[string(field)]...)
		}
		if _, err := w.Write(append(field, c)); err != nil {
			return err
		}
		if field, column = field[:0], column+1; c == '\n' {
			column, inHeader = 0, false
		}
	}
}
