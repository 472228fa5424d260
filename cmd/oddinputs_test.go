package cmd_test

import (
	"os"
	"path/filepath"
	"runtime/metrics"
	"strings"
	"testing"
)

// More files of the kinds in inputs_test.go, each of which was once misread or refused.
func init() {
	inputCases = append(inputCases, []inputCase{
		{command: "odd run one requests.file=@millis.csv", want: "requests 2 present_hours 0.01"},
		{command: "odd run one requests.file=@nodates.csv", want: "requests 2 present_hours 1", says: "stand-in for no date: 3"},
		{command: "odd run one requests.file=@oneinms.csv", want: "requests 2 present_hours 1", says: "far too large"},
		{command: "odd run one requests.file=@counts.csv", want: "requests 3", says: "content is a word for no value"},
		{command: "odd run one requests.file=@shifted.txt requests.columns={time=1,content=2}", want: "requests 4", says: "shifted.txt:3: found 1 line with more fields"},
		{command: "odd run one requests.file=@counts.csv requests.columns={time=1,content=1}", want: "hard_hits 1", says: "both as time and as content"},
		{command: `odd run one requests.file=@minutes.csv requests.columns={date="date",time="hour(h)"}`, want: "present_hours 1", says: `"minute" is not read`},
		{command: "odd run one requests.file=@parts requests.columns={content=1}", want: "requests 5 hard_hits 1"},
		{command: "odd run one requests.file=@parts requests.columns={content=1} requests.strays=drop", says: "strays has no meaning"},
		{command: "odd run one requests.file=@twice", want: "requests 2", says: "skipped a.csv.gz"},
		{command: "odd run one requests.file=@**/a.csv", want: "requests 2", says: "one level of folders"},
		{command: "odd coverage users.file=@baddays.csv", want: "present_hours 1", says: "their date is #VALUE!"},
		{command: "odd coverage users.file=@night.csv", want: "present_hours 3", says: "on the next day"},
		{command: "odd coverage users.file=@newest-first.gpx", want: "present_hours 0.1"},
		{command: "odd coverage users.file=@stored.xlsx users.decimal=comma cells.positions=[[0,0]]", want: "covered 1 present_hours 0.002778"},
		{command: "odd run one requests.file=@twice.zip", want: "requests 2", says: "skipped a.csv.gz"},
		{command: "odd catalog catalog.file=@sized.csv catalog.sizes=file relations.model=embeddings relations.file=@vectors.txt", says: "cannot be matched"},
		{command: "odd catalog catalog.file=@sized.csv catalog.limit=3 relations.model=embeddings relations.file=@vectors.txt", want: "contents 3 relations 2"},
		{command: "odd catalog catalog.file=@sized.csv catalog.sizes=file relations.file=@matrix.txt", says: "a matrix of 4 columns"},
		{command: "odd catalog catalog.file=@sized.csv relations.file=@matrix.txt", want: "relations 4", says: "catalog's order (3, 0, 2, 1)"},
		{command: "odd catalog catalog.file=@sized.csv relations.model=embeddings relations.file=@withviews.csv", want: "relations 12", says: "also views"},
		{command: `odd catalog catalog.file=@sized.csv catalog.sizes=file catalog.columns.size=size(s)`, want: "contents 3", says: "unit in their heading is s"},
		{command: "odd run one requests.file=@numbers.csv relations.model=embeddings relations.file=@vectors.txt", want: "requests 4", says: "order of their first requests (3, 0, 1, 2)"},
		{command: "odd run one requests.file=@numbers.csv relations.model=embeddings relations.file=@vectors.txt catalog.file=@sized.csv", want: "requests 4", says: "catalog's order (3, 0, 2, 1)"},
		{command: "odd run one requests.file=@hhmm.csv", want: "requests 3 present_hours 15.83", says: "HHMM;"},
		{command: "odd run one requests.file=@hhmm.csv catalog.sizes=lognormal catalog.mean_size=100B catalog.size_sigma=2 cells.capacity=20B", want: "requests 3", says: "about 1 of the 2 contents fit in no cell"},
		{command: "odd coverage users.file=@faults.csv cells.file=@../more/deg.csv", want: halfWay, says: "their time is empty: 1"},
		{command: "odd check users.file=@stored.xlsx users.decimal=comma cells.positions=[[0,0]]", want: "cells 1", says: `movement, format xlsx, sheet "`},
	}...)
}

func TestEmbeddingsAreComparedOnAsManyCoresAsAreAskedFor(t *testing.T) {
	path := filepath.Join(t.TempDir(), "vectors.txt")
	if err := os.WriteFile(path, []byte("1.5 1\n"+strings.Repeat("1.5 -1\n-1.5 1\n1.5 1\n-1 -1.5\n", 200)), 0o666); err != nil {
		t.Fatal(err)
	}
	goroutines := func(workers string) int {
		created := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
		metrics.Read(created)
		before := created[0].Value.Uint64()
		if printed, figures := runCommand(t, "check", []string{"--workers", workers, "catalog.count=801", "relations.model=embeddings", "relations.file=" + path}); figures == nil {
			t.Fatal(printed)
		}
		metrics.Read(created)
		return int(created[0].Value.Uint64() - before)
	}
	if many, few := goroutines("12"), goroutines("1"); many-few < 10 {
		t.Errorf("%d goroutines for 12 workers, and %d for 1", many, few)
	}
}
