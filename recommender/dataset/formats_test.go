package dataset

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// video is a row of a crawl, whose ids are padded to YouTube's length.
func video(id string, length, views int, related ...string) string {
	row := fmt.Sprintf("%s\tsomeone\t1200\tNews & Politics\t%d\t%d\t4.5\t10\t3", longID(id), length, views)
	for _, id := range related {
		row += "\t" + longID(id)
	}
	return row + "\r\n"
}

func longID(id string) string { return id + strings.Repeat("_", 11-len(id)) }

func TestYouTubeCrawl(t *testing.T) {
	files := []string{
		"0.txt", video("a", 10, 500, "-b", "unlisted", "a") + longID("gone") + "\n" + video("alone", 5, 9),
		"1.txt", video("-b", 30, 0) + video("c", 20, 7, "-b", "gone") + video("a", 10, 501),
		"log.txt", "video ID, uploader, age, category, length, views, rate, ratings, comments, related ID\n\ndepth\tvideo\ttime\n0\t3\t68\n",
		"chart.png", "\x89PNG\x00\x00\x00\x01\x02\x03\x04\x05",
	}
	read := func(c CatalogFile, r RelationsFile, o Options) (string, []string) {
		c.File = folder(t, files...)
		data := mustRead(t, c, r, o)
		return strings.ReplaceAll(show(data.Catalog), "_", ""), data.Warnings
	}
	got, warnings := read(CatalogFile{}, RelationsFile{}, Options{Utility: 0.5, Sizes: true})
	equal(t, got, "[a -b c] [500 0 7] [10 30 20] a>-b:0.5 -b>a:0.5 -b>c:0.5 c>-b:0.5")
	mentions(t, warnings, "chart.png, log.txt", "1 row with only an id", "1 row repeating", "2 links to ids", "1 link from", "length in seconds stands in", "3 of 4")

	got, _ = read(CatalogFile{Limit: 3, Component: "all"}, RelationsFile{}, Options{Utility: 1})
	equal(t, got, "[a alone -b] [500 9 0] [] a>-b:1 -b>a:1")
	got, _ = read(CatalogFile{}, RelationsFile{}, Options{Utility: 0})
	equal(t, got, "[a -b c] [500 0 7] []")
	got, _ = read(CatalogFile{}, RelationsFile{File: file(t, "requested,offered\n"+longID("c")+","+longID("alone"))}, Options{Utility: 1})
	equal(t, got, "[alone c] [9 7] [] c>alone:1")

	files = append(files, "size.txt", longID("a")+"\t10\t1500\n"+longID("-b")+"\t30\t2500\n"+longID("other")+"\t1\t1\n")
	got, warnings = read(CatalogFile{}, RelationsFile{}, Options{Sizes: true})
	equal(t, got, "[a -b c] [500 0 7] [1500 2500 2000]")
	mentions(t, warnings, "no size for 2 videos")
}

func TestAmazonInBothNotations(t *testing.T) {
	for _, saved := range []string{
		`{'title': "It's {odd}", 'asin': 'a', 'related': {'also_viewed': ['d'], 'also_bought': ['b', 'z']}}
{u'asin': u'b', 'title': 'say \'asin\': \\', 'price': 1.5, 'brand': None}
{'asin': 'c', 'salesRank': {'Books': 5}}
{'asin': 'd'}
{'asin': 'c', 'related': {'also_bought': ['a']}}`,
		`[{"also_buy": ["b", "z"], "also_view": ["d"], "details": {"asin": "x"}, "asin": "a"},

{"asin": "b", "also_buy": null}, {"asin": "c", "also_buy": ["a"]},
{"asin": "d", "also_buy": []}]`,
	} {
		data := mustRead(t, CatalogFile{File: file(t, saved)}, RelationsFile{}, Options{Utility: 1})
		equal(t, show(data.Catalog), "[a b c] [1 1 1] [] a>b:1 a>c:1 b>a:1 c>a:1")
		equal(t, fmt.Sprintln(data.Format, data.HasPopularity, data.HasRelations), "amazon false true\n")
		data = mustRead(t, CatalogFile{File: file(t, saved), Limit: 2}, RelationsFile{}, Options{Utility: 1})
		equal(t, show(data.Catalog), "[a b] [1 1] [] a>b:1 b>a:1")
	}
}

func TestMovieLensInEveryNotation(t *testing.T) {
	// Centred, 10 is (1, -1, 0) and 20 is (2, 0, -2), so their cosine is 1/2.
	// 30 opposes 10 and 20, and 40 has no direction.
	rows := strings.ReplaceAll("1,10,1,9\n1,10,4.5,9\n2,10,2.5,9\n1,20,5,9\n2,20,3,9\n3,20,1,9\n1,30,1,9\n2,30,2,9\n1,40,3,9\n2,40,3,9\n", ",9", ",874965758")
	for _, saved := range []string{
		"userId,movieId,rating,timestamp\n" + rows, rows, strings.ReplaceAll(rows, ",", "\t"), strings.ReplaceAll(rows, ",", "::"),
		"Ratings\n" + strings.NewReplacer(",", ";", ".", ",").Replace(rows),
	} {
		dir := folder(t, "u.data", saved, "u1.base", rows, "movies.csv", "movieId,title\n10,Up\n", "README", "userId,movieId,rating\n")
		data := mustRead(t, CatalogFile{File: dir}, RelationsFile{}, Options{})
		equal(t, show(data.Catalog), "[10 20] [2 3] [] 10>20:0.5 20>10:0.5")
		mentions(t, data.Warnings, "dropped 1 rating ", "u1.base")
	}
	_, err := CatalogFile{File: folder(t, "ratings.csv", rows, "catalog.csv", letters)}.Read(RelationsFile{}, Options{})
	wantBad(t, err, "set catalog.format")
}

// plainCosines is the dense twin of cosines; NaN is a missing rating.
func plainCosines(centred [][]float64) [][]float64 {
	dot := func(a, b []float64) (sum float64) {
		for user := range a {
			if p := a[user] * b[user]; !math.IsNaN(p) {
				sum += p
			}
		}
		return sum
	}
	u := make([][]float64, len(centred))
	for k, a := range centred {
		u[k] = make([]float64, len(centred))
		for n, b := range centred {
			if n != k && dot(a, b) > 0 {
				u[k][n] = dot(a, b) / math.Sqrt(dot(a, a)*dot(b, b))
			}
		}
	}
	return u
}

func plainTop(u [][]float64, n int) [][]float64 {
	top := make([][]float64, len(u))
	for k, row := range u {
		least := slices.SortedFunc(slices.Values(row), func(a, b float64) int { return cmp.Compare(b, a) })[n-1]
		top[k] = slices.Clone(row)
		for i := range row {
			if row[i] < least {
				top[k][i] = 0
			}
		}
	}
	return top
}

func plainFill(centred [][]float64) (filled [][]float64) {
	for k, similar := range plainTop(plainCosines(centred), 10) {
		filled = append(filled, slices.Clone(centred[k]))
		for user, own := range centred[k] {
			var sum, weight float64
			for n, s := range similar {
				if !math.IsNaN(centred[n][user]) {
					sum, weight = sum+s*centred[n][user], weight+s
				}
			}
			if math.IsNaN(own) {
				filled[k][user] = sum / weight
			}
		}
	}
	return filled
}

func TestCosinesAgreeWithTheirDenseTwin(t *testing.T) {
	t.Run("dense", func(t *testing.T) { checkCosines(t, 60, 40, 8) })
	t.Run("sparse", func(t *testing.T) { checkCosines(t, 250, 400, 3) })
}

func checkCosines(t *testing.T, movies, users, spread int) {
	r, saved := rand.New(rand.NewPCG(7, 8)), "user,movie,rating\n"
	centred := make([][]float64, movies)
	for k := range centred {
		centred[k] = slices.Repeat([]float64{math.NaN()}, users)
		raters, mean := r.Perm(users)[:3+r.IntN(spread)], 0.0
		for _, user := range raters {
			centred[k][user] = 5 * r.Float64()
			mean += centred[k][user] / float64(len(raters))
			saved += fmt.Sprintf("%d,%d,%v\n", user, k, centred[k][user])
		}
		for user := range users {
			centred[k][user] -= mean
		}
	}
	for _, c := range []struct {
		keys       CatalogFile
		minUtility float64
		want       [][]float64
	}{
		{want: plainCosines(centred)},
		{want: plainCosines(centred), minUtility: 0.3},
		{want: plainTop(plainCosines(centred), 4), keys: CatalogFile{Neighbours: 4}},
		{want: plainCosines(plainFill(centred)), keys: CatalogFile{Fill: true}},
	} {
		c.keys.File, c.keys.Component = file(t, saved), "all"
		catalog := mustRead(t, c.keys, RelationsFile{}, Options{MinUtility: c.minUtility}).Catalog
		if catalog.Len() != movies {
			t.Fatalf("%+v: %d movies", c.keys, catalog.Len())
		}
		for k, wants := range c.want {
			got, row := make([]float64, movies), catalog.Relations.Substitutes(int32(k))
			for i, n := range row.Contents {
				got[n] = row.Utilities[i]
			}
			for n, want := range wants {
				if want < c.minUtility {
					want = 0
				}
				if math.Abs(got[n]-want) > 1e-9 {
					t.Fatalf("%+v: u(%d, %d) = %v, want %v", c.keys, k, n, got[n], want)
				}
			}
		}
	}
}

func TestTooManyPairsAreRefusedFromASample(t *testing.T) {
	var saved strings.Builder
	saved.WriteString("user,movie,rating\n")
	for k := range 20_000 {
		fmt.Fprintf(&saved, "1,%d,1\n2,%[1]d,5\n", k)
	}
	_, err := CatalogFile{File: file(t, saved.String())}.Read(RelationsFile{}, Options{})
	wantBad(t, err, "catalog.neighbours")

	_, err = newCosines(slices.Repeat([]vector{{{0, 1}}}, 400_000), 1)
	mentions(t, []string{fmt.Sprint(err)}, "1.6e+11 products")
}

func FuzzProduct(f *testing.F) {
	f.Add([]byte(`{"asin": "a", "also_buy": ["b"], "x": [{}, -1e3, null]} rest`))
	f.Add([]byte(`{u'asin': 'a\'', 'related': {'also_bought': ['b',]}}`))
	f.Fuzz(func(t *testing.T, line []byte) {
		var p product
		if rest, err := p.scan(line); err == nil && (len(rest) >= len(line) || len(p.asin) == 0) {
			t.Fatalf("read %q and left %q", p.asin, rest)
		}
	})
}
