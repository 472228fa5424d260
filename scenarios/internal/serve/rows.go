package serve

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A field is one JSON value of a row.
type field = json.RawMessage

var null = field("null")

func whole[T int | int32](n T) field { return strconv.AppendInt(nil, int64(n), 10) }

// number always has a point or an exponent, so that it is not read as a whole number.
func number(x float64) field {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return null
	}
	digits := strconv.AppendFloat(nil, x, 'g', -1, 64)
	if !bytes.ContainsAny(digits, ".e") {
		digits = append(digits, ".0"...)
	}
	return digits
}

func text(s string) field {
	quoted, _ := json.Marshal(s) // any string can be
	return quoted
}

// A table goes out in as many lines as it needs.
type table struct {
	Type    string    `json:"type"`
	Table   string    `json:"table"`
	Columns []string  `json:"columns"`
	Rows    [][]field `json:"rows"`

	conn  *conn
	bytes int
}

func (c *conn) newTable(name string, columns ...string) *table {
	return &table{Type: "rows", Table: name, Columns: columns, Rows: [][]field{}, conn: c}
}

func (t *table) add(row ...field) {
	for _, f := range row {
		t.bytes += len(f)
	}
	if t.Rows = append(t.Rows, row); t.bytes > maxLine/64 {
		t.flush()
	}
}

func (t *table) flush() {
	send(t.conn, t)
	t.Rows, t.bytes = t.Rows[:0], 0
}

type results struct {
	Type    string   `json:"type"`
	Text    string   `json:"text"`
	Caveats []string `json:"caveats"`
	Out     string   `json:"out"`
}

var (
	sentTables   = []string{"runs.csv", "summary.csv", "differences.csv", "coverage.csv"}
	textColumns  = []string{"scheme", "baseline", "metric", result.LabelKey}
	wholeColumns = []string{"point", "replication", "requests", "hard_hits", "soft_hits", "misses", "n", "batches"}
)

// sendResults reads the CSV files' own text, so that the rows cannot differ from them.
func (c *conn) sendResults(e *result.Experiment, out string) error {
	for _, file := range tables.Files(e) {
		if !slices.Contains(sentTables, file.Path) {
			continue
		}
		var written bytes.Buffer
		if err := file.Write(&written); err != nil {
			return err
		}
		if err := c.sendCSV(strings.TrimSuffix(file.Path, ".csv"), csv.NewReader(&written), e.Keys); err != nil {
			return err
		}
	}
	send(c, results{"results", tables.Text(e, tables.DefaultWidth), append([]string{}, e.Caveats()...), out})
	return nil
}

func (c *conn) sendCSV(name string, r *csv.Reader, swept []string) error {
	columns, err := r.Read()
	if err != nil {
		return err
	}
	t := c.newTable(name, columns...)
	for {
		record, err := r.Read()
		if err == io.EOF {
			t.flush()
			return nil
		} else if err != nil {
			return err
		}
		row := make([]field, len(record))
		for i, s := range record {
			row[i] = typed(s, columns[i], slices.Contains(swept, columns[i]))
		}
		t.add(row...)
	}
}

func typed(s, column string, swept bool) field {
	x, err := strconv.ParseFloat(s, 64)
	switch {
	case slices.Contains(textColumns, column), swept && (err != nil || !json.Valid([]byte(s))):
		return text(strings.TrimPrefix(s, "'")) // which only keeps a spreadsheet from taking it for a formula
	case err != nil:
		return null
	case swept, slices.Contains(wholeColumns, column):
		return field(s)
	}
	return number(x)
}
