package caching_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/caching/internal/brute"
	"github.com/softhit-sim/softhit/internal/input"
)

const twoSchemes = "scheme,cell,content\nSingle,0,A\nSingle,1,A\nExactSCH*,0,'-C\nExactSCH*,1,B\n"

func TestFileReadsPlacements(t *testing.T) {
	for _, c := range []struct {
		scheme, table string
		want          caching.Placement
	}{
		{"", "cell,content\n1,B\n0,A\n1,-C\n", caching.Placement{{contentA}, {contentB, contentC}}},
		{"", "\ufeffContent;Cell\r\nB;1.0\r\n\r\n", caching.Placement{nil, {contentB}}},
		{"", "scheme,cell,content\nmine,0,B\n", caching.Placement{{contentB}, nil}},
		{"ExactSCH*", twoSchemes, caching.Placement{{contentC}, {contentB}}},
	} {
		path := filepath.Join(t.TempDir(), "placement.csv")
		if err := os.WriteFile(path, []byte(c.table), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := place(t, caching.File{Path: path, Scheme: c.scheme}, walk(0.4, 0.2), 0); !same(got, c.want) {
			t.Errorf("%q gave %v, want %v", c.table, got, c.want)
		}
	}
}

func TestFileNamesTheLineThatIsWrong(t *testing.T) {
	named, numbered, sized := walk(0.4, 0.2), walk(0.4, 0.2), walk(0.4, 0.2)
	numbered.Catalog.IDs = nil
	sized.Catalog.Sizes = []float64{1.5, 1, 1}
	for _, c := range []struct {
		problem             *caching.Problem
		scheme, table, want string
	}{
		{named, "", "cell,content\n0,A\n2,A\n", `placement.csv:3: cell "2" is unknown`},
		{named, "", "cell,content\n-1,A\n", `placement.csv:2: cell "-1" is unknown`},
		{named, "", "cell,content\n0.5,A\n", `placement.csv:2: cell "0.5" is unknown`},
		{named, "", "cell,content\n0,a\n", `placement.csv:2: content "a" is not in the catalog`},
		{numbered, "", "cell,content\n0,2\n0,3\n", `placement.csv:3: content "3" is not in the catalog; it has 3 contents`},
		{named, "", "cell,content\n0,A\n1,A\n0,A\n", `placement.csv:4: cell 0 already holds content "A", from line 2`},
		{named, "", "cell,content\n0,A\n0,B\n0,-C\n", "placement.csv:4: cell 0 is over capacity: it would hold 3 contents"},
		{sized, "", "cell,content\n0,A\n0,B\n", "placement.csv:3: cell 0 is over capacity: it would hold a size of 2.5"},
		{named, "", twoSchemes, "placement.csv:4: the table holds several schemes"},
		{named, "Exact", twoSchemes, `no row is of scheme "Exact"`},
		{named, "Exact", "cell,content\n0,A\n", "scheme"},
		{named, "", "cell,content\n", "no rows"},
	} {
		_, err := caching.File{Scheme: c.scheme}.ReadBytes([]byte(c.table), c.problem)
		if !input.IsBad(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want an input error with %q", c.table, err, c.want)
		}
	}
	if (caching.File{}).Check() == nil {
		t.Error("a File without a path passed its check")
	}
}

func TestFileTakesIDsAsOtherToolsSpellThem(t *testing.T) {
	p := walk(0.4, 0.2)
	p.Catalog.IDs = []string{"caf\u00e9", "7", "007"}
	got, err := caching.File{}.ReadBytes([]byte("cell,content\n0,cafe\u0301\n0,7.0\n1,007\n"), p)
	if want := (caching.Placement{{0, 1}, {2}}); err != nil || !same(got, want) {
		t.Errorf("got %v and the error %v, want %v", got, err, want)
	}
}

func TestFileNeverTakesAThousandForOne(t *testing.T) {
	p, table := oneCell(synthetic(t, 1001, 0, 1), 1), []byte("cell;content\n0;1.000\n")
	if got, err := (caching.File{}).ReadBytes(table, p); !input.IsBad(err) {
		t.Errorf("got %v and the error %v, want an input error", got, err)
	}
	var german caching.File
	german.Decimal = "comma"
	if got, err := german.ReadBytes(table, p); err != nil || !same(got, caching.Placement{{1000}}) {
		t.Errorf("got %v and the error %v, want content 1000", got, err)
	}
}

func FuzzFile(f *testing.F) {
	f.Add([]byte(twoSchemes), "Single")
	f.Add([]byte("title\n\ncell\tcontent\n0\tA\n1e0\t\"B\"\n"), "")
	f.Fuzz(func(t *testing.T, table []byte, scheme string) {
		p := walk(0.4, 0.2)
		x, err := caching.File{Scheme: scheme}.ReadBytes(table, p)
		if err != nil && !input.IsBad(err) || err == nil && !brute.Feasible(p, x) {
			t.Errorf("got %v and the error %v", x, err)
		}
	})
}
