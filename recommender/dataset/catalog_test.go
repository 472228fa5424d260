package dataset

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/recommender"
)

const letters = "content,popularity\nA,5\nB,4\nC,3\nD,2\nE,1\n"

func TestCatalogTablesAsPeopleSaveThem(t *testing.T) {
	for _, saved := range []string{
		"content,popularity,size\nCafé,1234.5,2000000\n-x,0,500000\n",
		"\uFEFFSize (MB);Views;Video ID\r\n2;1.234,5;Café\r\n0,5;0;'-x\r\n",
		"Our catalog\n\ncontent\tweight\tbytes\nCaf\xe9\t1,234.5\t2,000,000\n-x\t0\t5e5\nTotal\t1,234.5\t2,500,000\n",
	} {
		data := mustRead(t, CatalogFile{File: file(t, saved)}, RelationsFile{}, Options{Sizes: true})
		equal(t, show(data.Catalog), "[Café -x] [1234.5 0] [2e+06 500000]")
		equal(t, fmt.Sprintln(data.Format, data.HasPopularity, data.HasRelations), "csv true false\n")
	}
}

func TestSizesAreReadOnlyOnRequest(t *testing.T) {
	data := mustRead(t, CatalogFile{File: file(t, "content,popularity,size\nA,1,huge\n")}, RelationsFile{}, Options{})
	equal(t, show(data.Catalog), "[A] [1] []")
}

func TestUsersHaveTheirOwnPopularity(t *testing.T) {
	const own = "content,popularity,user,size\nB,3,ann,20\nA,1,bob,10\nB,2,bob,\n"
	data := mustRead(t, CatalogFile{File: file(t, own)}, RelationsFile{}, Options{Sizes: true})
	equal(t, show(data.Catalog)+fmt.Sprint(data.UserPopularity), "[B A] [5 1] [20 10]map[ann:[3 0] bob:[2 1]]")
	data = mustRead(t, CatalogFile{File: file(t, own+"C,7,,\n")}, RelationsFile{}, Options{})
	equal(t, show(data.Catalog)+fmt.Sprint(data.UserPopularity), "[B A C] [0 0 7] []map[ann:[3 0 0] bob:[2 1 0]]")
}

func TestBadCatalogs(t *testing.T) {
	sizes, onlyAnn := Options{Sizes: true}, Options{IsUser: func(id string) bool { return id == "ann" }}
	for _, c := range []struct {
		saved, want string
		keys        CatalogFile
		Options
	}{
		{saved: "content,popularity\nA,1\nB,-1\n", want: "f:3: popularity is -1"},
		{saved: "content,popularity\nA,1\nA,2\n", want: `f:3: content "A" is listed twice`},
		{saved: "content,popularity\n,1\n", want: "f:2: content is empty"},
		{saved: "content,popularity\nA,0\n", want: "popularity 0"},
		{saved: "content,popularity\n", want: "no contents"},
		{saved: "lbn,popularity\n1,1\n", want: `columns = {content = "NAME"}`},
		{saved: "content,popularity,size\nA,1,-5\n", want: "f:2: size is -5", Options: sizes},
		{saved: "content,popularity,size\nA,1,\n", want: "f:2: size is empty", Options: sizes},
		{saved: "content,popularity,size,user\nA,1,5,a\nA,1,6,b\n", want: "f:3: content \"A\" has size 6", Options: sizes},
		{saved: "content,popularity,size,user\nA,1,,a\n", want: "gives its size", Options: sizes},
		{saved: letters, want: "no column size", Options: sizes},
		{saved: "content,popularity,user\nA,1,ann\nA,1,bob\n", want: `f:3: unknown user "bob"`, Options: onlyAnn},
		{saved: "content,popularity,user\nA,1,ann\nA,0,bob\n", want: `user "bob" has popularity 0`},
		{saved: letters, want: "relations.file", keys: CatalogFile{Component: "largest"}},
		{saved: letters, want: "catalog.fill", keys: CatalogFile{Fill: true}},
		{saved: letters, want: "catalog.format", keys: CatalogFile{Format: "netflix"}},
		{saved: "a\t1\n", want: "f:1: the row has 2 fields", keys: CatalogFile{Format: "youtube"}},
		{saved: video("a", 1, 1) + "b\tx\t1\tMusic\t1\tmany\t1\t1\t1\n", want: `f:2: views "many"`},
		{saved: video("a", 1, 1) + "b\tx\t1\n", want: "f:2: the row has 3 fields"},
		{saved: "1\t2\t3\t874965758\n1\t2\n", want: "f:2: a row without a header"},
		{saved: "lbn,hits,stars,size\n1,2,3,4\n", want: "no column content"},
		{saved: "film,who,mark,when\n1,2,3,874965758\n", want: "f:1: the header lacks userId"},
		{saved: "userId,movieId,rating\n1,2,3\n", want: "has no sizes", Options: sizes},
		{saved: "{'asin': 'a'}\n{'asin': 'b', 'title': 'cut sh", want: "f:2: a string is never closed"},
		{saved: "{'asin': 'a'}\n{'title': 'b'}\n", want: "f:2: the record has no asin"},
		{saved: "{'asin': 'a', 'also_buy': 'b'}\n", want: "not a list"},
		{saved: "{'asin': 'a', 'x': " + strings.Repeat("[", 100), want: "f:1: the record is nested deeper"},
	} {
		c.keys.File = file(t, c.saved)
		_, err := c.keys.Read(RelationsFile{}, c.Options)
		wantBad(t, err, c.want)
	}
}

func TestRelationsTables(t *testing.T) {
	const weighted = "requested,offered,utility\nA,B,0.2\nC,D,0.4999999\nE,D,0.1\nA,A,1\nA,C,0\n"
	for _, c := range []struct {
		saved, want, warning string
		keys                 CatalogFile
		symmetric            bool
		Options
	}{
		{saved: weighted, want: " A>B:0.2 C>D:0.5 E>D:0.1", warning: "1 row relating a content to itself"},
		{saved: weighted, want: " C>D:0.5 D>C:0.5", symmetric: true, Options: Options{MinUtility: 0.5}},
		// The component is chosen first, so E stays although its relation goes.
		{saved: weighted, want: "[C D E] [3 2 1] [] C>D:0.5", keys: CatalogFile{Component: "largest"}, Options: Options{MinUtility: 0.5}},
		{saved: weighted, want: "[A B C] [5 4 3] [] A>B:0.2", keys: CatalogFile{Limit: 3}, warning: "dropped 2 rows naming"},
		{saved: "From;To;Jaccard\nA;B;1\nA;B;1\n", want: " A>B:0.7", Options: Options{Utility: 0.7}, warning: `columns = {utility = "Jaccard"}`},
		{saved: "requested,offered,utility\nA,B,0.2\nB,A,0.3\n", want: " A>B:0.3 B>A:0.3", symmetric: true, warning: "higher utility of 1 pair"},
		{saved: "requested,offered,utility\nA,B,4\nB,A,-2\n", want: " A>B:4", Options: Options{MaxUtility: 5, NegativeUtility: true}, warning: "below 0"},
	} {
		c.keys.File = file(t, letters)
		data := mustRead(t, c.keys, RelationsFile{File: file(t, c.saved), Symmetric: c.symmetric}, c.Options)
		equal(t, strings.TrimPrefix(show(data.Catalog), "[A B C D E] [5 4 3 2 1] []"), c.want)
		mentions(t, data.Warnings, c.warning)
	}
}

func TestBadRelations(t *testing.T) {
	for _, c := range []struct {
		rows, want string
		Options
	}{
		{rows: "A,B,1.5", want: "f:2: utility 1.5 is outside [0, 1]"},
		{rows: "A,B,-0.1", want: "f:2: utility -0.1 is outside"},
		{rows: "A,B,6", want: "f:2: utility 6 is above U_max", Options: Options{MaxUtility: 5, NegativeUtility: true}},
		{rows: "A,E,1\nA,Z,1", want: `f:3: unknown content "Z"`},
		{rows: "A,B,1\nB,C,1\nA,B,0.5", want: "f:4: this pair has utility 0.5 here and 1 on line 2"},
	} {
		_, err := CatalogFile{File: file(t, letters), Limit: 4}.Read(RelationsFile{File: file(t, "requested,offered,utility\n"+c.rows)}, c.Options)
		wantBad(t, err, c.want)
	}
}

func TestIDsMatchAcrossTheirSpellings(t *testing.T) {
	data := mustRead(t, CatalogFile{File: file(t, "content,popularity\nCafé,1\n7,1\n")},
		RelationsFile{File: file(t, "requested,offered\nCafe\u0301,7.0\n")}, Options{Utility: 1})
	equal(t, showPairs(data.Catalog, data.Catalog.Relations), " Café>7:1")
}

func TestAUsersRowsOverrideTheDefaultPairByPair(t *testing.T) {
	base := &Data{Catalog: &recommender.Catalog{Popularity: make([]float64, 3)}}
	data, err := RelationsFile{File: file(t, "requested,offered,utility,user\n0,1,0.1,ann\n0,1,0.5,\n0,2,0.5,\n1,2,0.5,\n0,2,0,ann\n2,0,0.9,ann\n")}.Read(base, Options{})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, showPairs(data.Catalog, data.Catalog.Relations), " 0>1:0.5 0>2:0.5 1>2:0.5")
	equal(t, showPairs(data.Catalog, data.UserRelations["ann"]), " 0>1:0.1 1>2:0.5 2>0:0.9")
	if base.Catalog.Relations != nil || !data.HasRelations {
		t.Error("the relations went into the base, not its copy")
	}
	_, err = RelationsFile{File: file(t, "requested,offered\n0,3\n")}.Read(base, Options{})
	wantBad(t, err, "f:2:", "numbered 0 to 2")
}

func TestWrittenCatalogsReadBackExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	want := &recommender.Catalog{IDs: []string{"-dash", "'q", "=1+1", "a,\"b\"\r\n", " pad ", "#1", "007", "7", "content", "1.5", "no relations"}}
	var pairs []recommender.Relation
	for k := range int32(len(want.IDs)) {
		want.Popularity, want.Sizes = append(want.Popularity, r.ExpFloat64()), append(want.Sizes, 1.234)
		pairs = append(pairs, recommender.Relation{Requested: k % 10, Offered: r.Int32N(10), Utility: r.Float64()})
	}
	want.Relations = recommender.NewRelations(want.Len(), pairs)
	for range 2 {
		var catalog, relations strings.Builder
		if err := errors.Join(WriteCatalog(&catalog, want), WriteRelations(&relations, want)); err != nil {
			t.Fatal(err)
		}
		got := mustRead(t, CatalogFile{File: file(t, catalog.String())}, RelationsFile{File: file(t, relations.String())}, Options{Sizes: want.Sizes != nil})
		if !reflect.DeepEqual(got.Catalog, want) || got.Warnings != nil {
			t.Errorf("got %s, %q\nwant %s", show(got.Catalog), got.Warnings, show(want))
		}
		want.Sizes, want.Relations = nil, recommender.NewRelations(want.Len(), nil)
	}
}

func FuzzCatalog(f *testing.F) {
	for _, seed := range []string{
		letters, "content,popularity,size,user\nA,1,2,u\n", video("a", 1, 2, "b") + video("b", 1, 2),
		"userId,movieId,rating\n1,1,1\n2,1,2\n1,2,1\n2,2,5\n", "1::2::3::874965758\n", "{'asin': 'a', 'related': {'also_bought': ['b']}}\n{\"asin\": \"b\"}",
	} {
		f.Add(seed, "requested,offered,utility,user\nA,B,0.5,\nA,B,1,u\n", uint8(0))
	}
	f.Fuzz(func(t *testing.T, catalog, relations string, keys uint8) {
		c, r := CatalogFile{File: file(t, catalog), Limit: int(keys & 3), Fill: keys&4 != 0, Neighbours: int(keys >> 7)}, RelationsFile{}
		if keys&8 != 0 {
			r, c.Component = RelationsFile{File: file(t, relations), Symmetric: keys&16 != 0}, "largest"
		}
		data, err := c.Read(r, Options{Utility: 1, Sizes: keys&32 != 0})
		if err != nil {
			wantBad(t, err)
			return
		}
		s := Describe(data.Catalog)
		if sum := s.Related.Variation + s.Popularity.Variation + s.Size.Variation; s.Contents != len(data.Catalog.IDs) || !(sum >= 0) {
			t.Fatalf("%+v for %s", s, show(data.Catalog))
		}
	})
}

func TestAUtilityThatHasNoEffectGetsAWarning(t *testing.T) {
	catalog, weighted := CatalogFile{File: file(t, letters)}, RelationsFile{File: file(t, "requested,offered,utility\nA,B,0.2\n")}
	if data := mustRead(t, catalog, weighted, Options{Utility: 1}); len(data.Warnings) > 0 {
		t.Errorf("got %q, want no warning", data.Warnings)
	}
	mentions(t, mustRead(t, catalog, weighted, Options{Utility: 0.3}).Warnings, "relations.utility has no effect")
	ratings := CatalogFile{File: file(t, "userId,movieId,rating,timestamp\n1,1,5,0\n2,1,1,0\n1,2,4,0\n2,2,2,0\n")}
	mentions(t, mustRead(t, ratings, RelationsFile{}, Options{Utility: 0.3}).Warnings, "relations.utility has no effect")
}
