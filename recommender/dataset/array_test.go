package dataset

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

func npyOf[T float32 | float64](fortran bool, rows int, values []T) string {
	header := fmt.Sprintf("{'descr': '<f%d', 'fortran_order': %s, 'shape': (%d, %d), }\n",
		binary.Size(values[0]), map[bool]string{true: "True", false: "False"}[fortran], rows, len(values)/rows)
	data, _ := binary.Append(append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...), binary.LittleEndian, values)
	return string(data)
}

const threeLetters = "content,popularity\nA,1\nB,1\nC,1\n"

func numbered(count int) *Data {
	return &Data{Catalog: &recommender.Catalog{Popularity: make([]float64, count)}}
}

var matrices = map[string]string{
	"ids all round":     ",A,B,C\nA,1,0.5,0\nB,0.25,1,0\nC,0,0.75,1\n",
	"in another order":  "id;C;A;B\nB;0;0,25;1\nC;1;0;0,75\nA;NA;1;0,5\n",
	"a title and gaps":  "Similar films,,,,\n,A,B,C,\nA,1,0.5,,\nB,0.25,1,#N/A,\nC,,0.75,1,\n",
	"ids above":         "A,B,C\n1,0.5,0\n0.25,1,0\n0,0.75,1\n",
	"ids at the left":   "A\t1\t0.5\t0\nB\t0.25\t1\t0\nC\t0\t0.75\t1\n",
	"as R writes it":    "\"A\" \"B\" \"C\"\n\"A\" 1 0.5 0\n\"B\" 0.25 1 0\n\"C\" 0 0.75 1\n",
	"no ids":            "1.0e+00 5.0e-01 0\n2.5e-01 1 0\n0 7.5e-01 1\n",
	"npy":               npyOf(false, 3, []float32{1, 0.5, 0, 0.25, 1, 0, 0, 0.75, 1}),
	"npy, by its sides": npyOf(true, 3, []float64{1, 0.25, 0, 0.5, 1, 0.75, 0, 0, 1}),
}

func TestEveryWayOfWritingAMatrixGivesTheSameRelations(t *testing.T) {
	for name, saved := range matrices {
		t.Run(name, func(t *testing.T) {
			c := mustRead(t, CatalogFile{File: file(t, threeLetters)}, RelationsFile{File: file(t, saved)}, Options{Utility: 1}).Catalog
			equal(t, showPairs(c, c.Relations), " A>B:0.5 B>A:0.25 C>B:0.75")
		})
	}
}

func TestEveryWayOfWritingAnNPYHeaderGivesItsShape(t *testing.T) {
	for dictionary, version := range map[string]byte{
		"{'descr': '<f4', 'fortran_order': True, 'shape': (30, 128), }  \n": 1,
		"{'descr': '<f4', 'fortran_order': True, 'shape': (30, 128)}\n":     1,
		"{'descr':'<f4','fortran_order':True,'shape':(30L,128L,)}":          2,
		`{"shape": (30, 128), "fortran_order": True, "descr": "<f4"}`:       3,
	} {
		start := binary.LittleEndian.AppendUint32([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', version, 0}, uint32(len(dictionary)))
		header, err := readNPYHeader(strings.NewReader(string(start[:8+2*min(version, 2)]) + dictionary))
		equal(t, fmt.Sprint(header, err), "{<f4 true [30 128]} <nil>")
	}
}

func TestHalfFloatsHaveTheirStandardValues(t *testing.T) {
	for bits, want := range map[uint16]float64{0: 0, 1: 0x1p-24, 0x0400: 0x1p-14, 0x3555: 0.333251953125, 0x3c00: 1, 0xc000: -2, 0x7bff: 65504, 0xfc00: math.Inf(-1), 0x7e00: math.NaN()} {
		equal(t, fmt.Sprint(halfFloat(bits)), fmt.Sprint(want))
	}
}

func TestNumbersAsIDsTellAMatrixFromPairs(t *testing.T) {
	for saved, want := range map[string]string{
		",0,1,2\n0,1,0.5,0\n1,0,1,0\n2,0,0,1\n": " 0>1:0.5",
		"0,1,2\n1,0.5,0\n0,1,0\n0,0,1\n":        " 0>1:0.5",
		"1 1 0\n0 1 0\n0 0 1\n":                 " 0>1:1",
		"0 1 0.5\n1 2 0.3\n2 0 0.1\n":           " 0>1:0.5 1>2:0.3 2>0:0.1",
		"0 1\n2 1\n":                            " 0>1:1 2>1:1",
	} {
		data, err := RelationsFile{File: file(t, saved)}.Read(numbered(3), Options{Utility: 1})
		if err != nil {
			t.Fatalf("%q: %v", saved, err)
		}
		equal(t, showPairs(data.Catalog, data.Catalog.Relations), want)
	}
}

var embeddingFiles = map[string]string{
	"ids":      "content,d0,d1\nC,0,2\nA,1,0\nB,0.8,0.6\nZ,1,1\n",
	"word2vec": "3 2\nA 1 0\nB 0.8 0.6\nC 0 2\n",
	"no ids":   "d0;d1\n1;0\n4;3\n0;2\n",
	"npy":      npyOf(false, 3, []float64{1, 0, 0.8, 0.6, 0, 2}),
}

func TestEveryWayOfWritingEmbeddingsGivesTheSameRelations(t *testing.T) {
	for name, saved := range embeddingFiles {
		t.Run(name, func(t *testing.T) {
			c := mustRead(t, CatalogFile{File: file(t, threeLetters)}, Embeddings{File: file(t, saved), Threshold: 0.5}.Relations(), Options{}).Catalog
			equal(t, showPairs(c, c.Relations), " A>B:0.6 B>A:0.6 B>C:0.2 C>B:0.2")
		})
	}
	// Whole numbers that differ would be taken for ids.
	e := Embeddings{File: file(t, "1 0\n4 3\n0 2\n"), Threshold: 0.7, Dialect: text.Dialect{Columns: map[string]string{"content": text.Position(0)}}}
	c := mustRead(t, CatalogFile{File: file(t, threeLetters)}, e.Relations(), Options{}).Catalog
	equal(t, showPairs(c, c.Relations), " A>B:0.3333 B>A:0.3333")
}

func randomVectors(count, width int) []float32 {
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float32, count*width)
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	return values
}

func TestEmbeddingsAgreeWithEveryPairsCosine(t *testing.T) {
	const count, width, threshold = 333, 7, 0.6
	values := randomVectors(count, width)
	data, err := Embeddings{File: file(t, npyOf(false, count, values)), Threshold: threshold}.Relations().Read(numbered(count), Options{})
	if err != nil {
		t.Fatal(err)
	}
	dot := func(k, n int) (sum float64) {
		for i := range width {
			sum += float64(values[k*width+i]) * float64(values[n*width+i])
		}
		return sum
	}
	for k := range count {
		got, row := make([]float64, count), data.Catalog.Relations.Substitutes(int32(k))
		for i, n := range row.Contents {
			got[n] = row.Utilities[i]
		}
		for n := range count {
			if want := max(0, (dot(k, n)/math.Sqrt(dot(k, k)*dot(n, n))-threshold)/(1-threshold)); n != k && math.Abs(got[n]-want) > 1e-12 {
				t.Fatalf("u(%d, %d) is %v, want %v", k, n, got[n], want)
			}
		}
	}
}

func BenchmarkEmbeddings(b *testing.B) {
	const count = 100_000
	keys := Embeddings{File: file(b, npyOf(false, count, randomVectors(count, 128))), Threshold: 0.3}.Relations()
	for b.Loop() {
		data, err := keys.Read(numbered(count), Options{})
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(data.Catalog.Relations.Len()), "relations")
	}
}

func FuzzArrays(f *testing.F) {
	for _, saved := range matrices {
		f.Add(saved, false)
	}
	for _, saved := range embeddingFiles {
		f.Add(saved, true)
	}
	f.Add("\"0\nA,0,.0\nB,.0,0,NA\n0000,", false)
	base := &Data{Catalog: &recommender.Catalog{IDs: []string{"A", "B", "C"}, Popularity: []float64{1, 1, 1}}}
	write := scratch(f)
	f.Fuzz(func(t *testing.T, saved string, embeddings bool) {
		data, err := RelationsFile{File: write(t, saved), embeddings: embeddings}.Read(base, Options{Utility: 1})
		if err != nil {
			wantBad(t, err)
			return
		}
		for k := range int32(3) {
			for _, u := range data.Catalog.Relations.Substitutes(k).Utilities {
				if !(u > 0 && u <= 1) {
					t.Fatalf("a utility of %v", u)
				}
			}
		}
	})
}
