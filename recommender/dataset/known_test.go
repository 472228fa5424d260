package dataset

import (
	"fmt"
	"math"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/internal/text"
)

// The figures here were computed by a separate program, and are compared to the
// digits that it gave.

func TestTableIIIOfTheRealDataSets(t *testing.T) {
	for path, want := range map[string]string{
		"youtube-080727": "youtube 1147; 4.532 (1.17); 4798 (3.43)",
		"movielens-2016": "movielens 5738; 174.1 (0.53); 16.79 (1.71)",
		"amazon/meta_Magazine_Subscriptions.json.gz": "amazon 959; 11.32 (2.09); 1 (0.00)",
		"amazon/meta-1000.json":                      "amazon 24; 12.5 (0.34); 1 (0.00)",
	} {
		data := mustRead(t, CatalogFile{File: testenv.Path(t, "data/"+path)}, RelationsFile{}, Options{Utility: 1})
		s := Describe(data.Catalog)
		equal(t, fmt.Sprintf("%s %d; %.4g (%.2f); %.4g (%.2f)", data.Format, s.Contents,
			s.Related.Mean, s.Related.Variation, s.Popularity.Mean, s.Popularity.Variation), want)
	}
}

func TestMovieLensThresholds(t *testing.T) {
	for minUtility, want := range map[float64]string{0.75: "5738 1.35", 0.5: "5738 21.2", 0.25: "5738 69.4"} {
		s := Describe(mustRead(t, CatalogFile{File: testenv.Path(t, "data/movielens-2016")}, RelationsFile{}, Options{MinUtility: minUtility}).Catalog)
		equal(t, fmt.Sprintf("%d %.3g", s.Contents, s.Related.Mean), want)
	}
}

// Movies with few ratings tie for the tenth most similar, and the order of the
// rows decides among them. Four orders of this file gave 271.5 to 275.0, so the
// other program's figure can be met only to within that spread.
func TestMovieLensFilled(t *testing.T) {
	s := Describe(mustRead(t, CatalogFile{File: testenv.Path(t, "data/movielens-2016"), Fill: true}, RelationsFile{}, Options{}).Catalog)
	if s.Contents != 5738 || math.Abs(s.Related.Mean-273.5) > 2 {
		t.Errorf("%+v, want 5738 contents with a mean of 273.5", s)
	}
}

func TestCloudPhysicsRequests(t *testing.T) {
	keys := RequestsFile{File: testenv.Path(t, "data/cloudphysics/cloudPhysicsIO.csv"), Dialect: text.Dialect{Columns: map[string]string{"content": "lbn", "operation": text.Position(0)}}}
	requests, err := keys.Read(nil, Options{})
	if err != nil {
		t.Fatal(err)
	}
	rows := requests.Rows
	equal(t, fmt.Sprint(len(rows), requests.Data.Catalog.Len(), rows[len(rows)-1].Time, requests.Warnings), "113872 48974 7200 []")
}

func BenchmarkMovieLens(b *testing.B) {
	keys := CatalogFile{File: testenv.Path(b, "data/movielens-2016")}
	b.ReportAllocs()
	for b.Loop() {
		mustRead(b, keys, RelationsFile{}, Options{})
	}
}
