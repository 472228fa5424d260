package dataset

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/parallel"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// Embeddings names a file with a vector for each content. Two contents are
// related both ways, with u = max(0, (cosine - Threshold)/(1 - Threshold)).
type Embeddings struct {
	File string `key:"file" unit:"file" help:"a table of content, d0, d1, ..., or a .npy array with a row for each content"`
	// Threshold is 0.8 by default, and must be below 1.
	Threshold float64 `key:"threshold" min:"-1" max:"0.999999" help:"the cosine up to which two contents are unrelated"`
	text.Dialect
}

// Relations is the file as CatalogFile.Read and RelationsFile.Read take it.
func (e Embeddings) Relations() RelationsFile {
	return RelationsFile{File: e.File, Dialect: e.Dialect, embeddings: true, threshold: e.Threshold}
}

// textEmbeddings takes the first column for ids if it has words, or whole numbers
// that differ while its heading, if any, is not one of a series such as d0.
func (r *relationsReader) textEmbeddings(f *text.File) (*array, error) {
	s := text.NewSample(f).WithoutTitles()
	if len(s.Rows) == 0 {
		return nil, input.At(r.File, 0, "holds no rows of numbers: check the path")
	}
	header, data := hasArrayHeader(s), *s
	if header {
		data.Rows = s.Rows[1:]
	}
	first := s.Rows[0]
	series := header && len(first) == s.Width && strings.TrimRight(first[0], "0123456789") != first[0] && !strings.HasPrefix(first[0], "Unnamed")
	labelled := !data.All(0, text.IsNumber) || data.All(0, text.IsWhole) && data.Distinct(0) && !series
	for name, value := range r.Columns {
		position, ok := text.PositionOf(value)
		if name != "content" || !(ok && position <= 1 || header && value == first[0]) {
			return nil, input.At(r.File, 0, "embeddings have their ids in the first column or nowhere: set columns = {content = 1} or {content = 0}, or remove it")
		}
		labelled = !ok || position == 1
	}
	if labelled && !header && r.Columns == nil && data.All(0, text.IsNumber) {
		f.Warn("has no header, so its first column is read as the ids; set columns = {content = 1} to confirm it, or 0 if there are none")
	}
	return textArray(f, s, header, labelled, &r.log)
}

// unitVectors are the contents' directions, one after another.
type unitVectors struct {
	contents []int32
	width    int
	values   []float64
}

func (v *unitVectors) at(i int) []float64 { return v.values[i*v.width : (i+1)*v.width] }

func (r *relationsReader) readVectors(a *array) (*unitVectors, error) {
	v, seen, rows := &unitVectors{width: a.width}, make([]bool, r.count), 0
	err := a.each(func(id []byte, values []float64, line int) error {
		k, known := int32(rows), rows < r.count
		if rows++; a.labelled {
			k, known = r.contents.number(id)
		}
		length := floats.Norm(values, 2)
		switch {
		case !known && a.labelled && r.contents.count > 0:
			return input.At(r.File, line, "%w", r.contents.unknown(id))
		case !known || k == none:
			r.log.counts.Drop("vectors dropped because their content is not in the catalog", r.File, line)
		case seen[k]:
			return input.At(r.File, line, "content %s has a second vector: keep one", text.Quote(id))
		case !(length > 1e-300 && length < math.Inf(1)):
			r.log.counts.Drop("vectors dropped because they are 0 or have a missing value", r.File, line)
		case len(v.values) > limit.ArrayNumbers:
			return input.At(r.File, line, "more than the limit of %d numbers: give fewer vectors, or a catalog.file with catalog.limit", limit.ArrayNumbers)
		default:
			floats.Scale(1/length, values)
			v.contents, v.values, seen[k] = append(v.contents, k), append(v.values, values...), true
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case !a.labelled && rows > r.count && r.contents.excluded.ids != nil && !r.contents.excluded.onlyLast:
		return nil, input.At(r.File, 0, "has %d vectors with no ids, which cannot be matched with the %s left after some were dropped from the catalog: add the ids, or remove those rows from both files",
			rows, text.Count(r.count, "content"))
	case !a.labelled && (rows < r.count || rows > r.count && !r.contents.excluded.onlyLast):
		return nil, input.At(r.File, 0, "has %d vectors with no ids, but the catalog has %s: %s",
			rows, text.Count(r.count, "content"), r.adviseCatalog(rows))
	case len(v.contents) == 0:
		return nil, input.At(r.File, 0, "has no vector for any content of the catalog%s: check that both files have the same ids", r.log.counts.WhyEmpty("in all"))
	}
	r.log.count(r.File, r.count-len(v.contents), "content", "found no vector for %s, so left them unrelated")
	r.log.columns = fmt.Sprintf("%s a content, in the order of the catalog", text.Count(a.width, "number"))
	if a.labelled {
		r.log.columns = "content from column 1, then " + text.Count(a.width, "number")
	} else {
		r.warnOfOrder()
	}
	r.warnOfOddHeadings(a)
	return v, nil
}

// warnOfOddHeadings finds a column such as views among those of a series such as d0, d1.
func (r *relationsReader) warnOfOddHeadings(a *array) {
	names := a.headings[max(0, len(a.headings)-a.width):]
	odd := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return strings.TrimRight(name, "0123456789") != name })
	if len(odd) > 0 && len(names)-len(odd) >= 2 {
		r.log.add(r.File, "every column is read as part of the vectors, also %s; remove any that is not", text.Some(odd))
	}
}

func (r *relationsReader) readEmbeddings(a *array) (*graph, error) {
	if !(r.threshold >= -1 && r.threshold < 1) {
		return nil, input.Errorf("relations.threshold must be at least -1 and below 1, not %g", r.threshold)
	}
	v, err := r.readVectors(a)
	if err != nil {
		return nil, err
	}
	n := float64(len(v.contents))
	if terms := n * n / 2 * float64(v.width); terms > limit.EmbeddingTerms {
		return nil, input.At(r.File, 0, "comparing its vectors takes %.2g products, over the limit of %g: give fewer, or a catalog.file with catalog.limit", terms, limit.EmbeddingTerms)
	}
	g := newGraph(r.count)
	var fits bool
	if g.pairs, fits = v.similarPairs(r.threshold, cmp.Or(r.Workers, runtime.GOMAXPROCS(0))); !fits {
		return nil, input.At(r.File, 0, "its vectors make more than the limit of %d relations: raise relations.threshold", limit.Relations)
	}
	for _, p := range g.pairs {
		g.components.join(p.Requested, p.Offered)
	}
	return g, nil
}

// Blocks of this size stay in the processor's cache, and are too small for gonum to split.
const blockRows, blockColumns = 64, 128

// similarPairs lists, both ways, all pairs whose cosine is above the threshold,
// or reports false if they are too many. Blocks are multiplied in parallel in
// single precision, which only picks the pairs to compute in double.
func (v *unitVectors) similarPairs(threshold float64, workers int) (pairs []recommender.Relation, fits bool) {
	n := len(v.contents)
	if v.estimatePairs(threshold) > 1.2*limit.Relations {
		return nil, false
	}
	single := make([]float32, len(v.values))
	for i, x := range v.values {
		single[i] = float32(x)
	}
	block := func(from, rows int) blas32.General {
		return blas32.General{Rows: min(rows, n-from), Cols: v.width, Stride: v.width, Data: single[from*v.width:]}
	}
	loose := float32(threshold - 1e-7*float64(v.width+8)) // more than rounding can take from a sum of so many terms
	found := make([][]recommender.Relation, (n+blockRows-1)/blockRows)
	var total atomic.Int64
	scratch := make([][blockRows * blockColumns]float32, workers)
	err := parallel.Each(context.Background(), len(found), workers, func(worker, b int) error {
		top, cosines := block(b*blockRows, blockRows), scratch[worker][:]
		for left := b * blockRows; left < n; left += blockColumns {
			side := block(left, blockColumns)
			blas32.Gemm(blas.NoTrans, blas.Trans, 1, top, side, 0, blas32.General{Rows: top.Rows, Cols: side.Rows, Stride: side.Rows, Data: cosines})
			for at, cosine := range cosines[:top.Rows*side.Rows] {
				if cosine > loose {
					found[b] = v.appendPair(found[b], b*blockRows+at/side.Rows, left+at%side.Rows, threshold)
				}
			}
		}
		if total.Add(int64(len(found[b]))) > limit.Relations {
			return errStopReading
		}
		return nil
	})
	if err != nil {
		return nil, false
	}
	return slices.Concat(found...), true
}

func (v *unitVectors) appendPair(pairs []recommender.Relation, i, j int, threshold float64) []recommender.Relation {
	if i >= j {
		return pairs
	}
	cosine := floats.Dot(v.at(i), v.at(j))
	if cosine <= threshold+rounding {
		return pairs
	}
	if cosine > 1-rounding {
		cosine = 1
	}
	k, n, u := v.contents[i], v.contents[j], (cosine-threshold)/(1-threshold)
	return append(pairs, recommender.Relation{Requested: k, Offered: n, Utility: u}, recommender.Relation{Requested: n, Offered: k, Utility: u})
}

// estimatePairs scales up a sample of rows, so that a refusal need not wait for
// the memory to be taken. It is 0 if the limit is out of reach.
func (v *unitVectors) estimatePairs(threshold float64) float64 {
	const samples = 50
	n, pairs := len(v.contents), 0
	for s := 0; s < samples && float64(n)*float64(n) > limit.Relations; s++ {
		for j := range n {
			if floats.Dot(v.at((2*s+1)*n/(2*samples)), v.at(j)) > threshold {
				pairs++
			}
		}
	}
	return float64(pairs) * float64(n) / samples
}
