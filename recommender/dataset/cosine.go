package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/recommender"
)

// A vector is sparse, with ascending indices: a movie's ratings by user, or its
// similarities by movie.
type vector []entry

type entry struct {
	index int32
	value float64
}

// rounding is the most that the cosine of orthogonal vectors can come to.
const rounding = 1e-12

// centre subtracts from ratings, which are sorted by movie and user, each
// movie's mean. Equal ratings give exact zeros, which have no direction.
func centre(ratings []rating, movies int) []vector {
	vectors := make([]vector, movies)
	for _, r := range ratings {
		vectors[r.movie] = append(vectors[r.movie], entry{r.user, r.stars})
	}
	for _, v := range vectors {
		first, sum := v[0].value, 0.0
		for _, e := range v {
			sum += e.value - first
		}
		for i := range v {
			v[i].value = v[i].value - first - sum/float64(len(v))
		}
	}
	return vectors
}

// A cosines finds one movie's similarity to all others, through the users who
// rated it, so that it never holds movies × movies numbers.
type cosines struct {
	centred         []vector
	byMovie, byUser []vector // scaled so that each movie has length 1
	dots            []float64
	touched         []int32
	row             vector
}

func newCosines(vectors []vector, users int) (*cosines, error) {
	c := &cosines{centred: vectors, byMovie: make([]vector, len(vectors)), byUser: make([]vector, users), dots: make([]float64, len(vectors))}
	for movie, v := range vectors {
		squares := 0.0
		for _, e := range v {
			squares += e.value * e.value
		}
		for _, e := range v {
			if e.value != 0 && squares > 0 {
				unit := e.value / math.Sqrt(squares)
				c.byMovie[movie] = append(c.byMovie[movie], entry{e.index, unit})
				c.byUser[e.index] = append(c.byUser[e.index], entry{int32(movie), unit})
			}
		}
	}
	terms := 0.0
	for _, v := range c.byUser {
		terms += float64(len(v)) * float64(len(v))
	}
	if terms > limit.CosineTerms {
		return nil, fmt.Errorf("comparing its movies takes %.2g products, over the limit of %g: set catalog.limit", terms, limit.CosineTerms)
	}
	return c, nil
}

// positive lists the other movies with a cosine above 0, until the next call.
// Both directions add the same terms in the same order, so they agree exactly.
func (c *cosines) positive(movie int) vector {
	dots, terms := c.dots, 0
	for _, own := range c.byMovie[movie] {
		terms += len(c.byUser[own.index])
		for _, other := range c.byUser[own.index] {
			dots[other.index] += own.value * other.value
		}
	}
	dots[movie], c.row = 0, c.row[:0]
	if terms > len(dots)/32 { // scanning all is then cheaper than sorting those touched
		for other := range dots {
			c.take(int32(other))
		}
		return c.row
	}
	c.touched = c.touched[:0]
	for _, own := range c.byMovie[movie] {
		for _, other := range c.byUser[own.index] {
			c.touched = append(c.touched, other.index)
		}
	}
	slices.Sort(c.touched)
	for _, other := range c.touched {
		c.take(other)
	}
	return c.row
}

// take moves a dot product to the row, if it is positive.
func (c *cosines) take(other int32) {
	dot := c.dots[other]
	if c.dots[other] = 0; dot > 1-rounding {
		dot = 1
	}
	if dot > rounding {
		c.row = append(c.row, entry{other, dot})
	}
}

// highest appends the n largest entries of row to top, highest first, and of those that tie
// the earliest.
func highest(top, row vector, n int) vector {
	for _, e := range row {
		if len(top) == n && e.value <= top[n-1].value+rounding {
			continue
		}
		i, _ := slices.BinarySearchFunc(top, e, func(held, e entry) int { return cmp.Compare(e.value, held.value+rounding) | 1 })
		top = slices.Insert(top[:min(len(top), n-1)], i, e)
	}
	return top
}

// relate gives u = max(0, cosine). It drops what minUtility and
// neighbours will not keep as it goes, but finds components before either.
func (c *cosines) relate(minUtility float64, neighbours int) (*graph, error) {
	movies := len(c.byMovie)
	g := newGraph(movies)
	tooMany := fmt.Errorf("its %d movies have more than the limit of %d relations: set catalog.neighbours or catalog.limit", movies, limit.Relations)
	var top vector
	keep := func(row vector) vector {
		// Looser than Relations.AtLeast, which is applied afterwards.
		row = slices.DeleteFunc(row, func(e entry) bool { return e.value < minUtility-1e-5 })
		if neighbours == 0 || len(row) <= neighbours {
			return row
		}
		top = highest(top[:0], row, neighbours)
		return top
	}
	if estimatePairs(c, keep) > 1.2*limit.Relations {
		return nil, tooMany
	}
	if neighbours == 0 {
		g.rows = make([]recommender.Row, movies)
	}
	pairs := 0
	for movie := range movies {
		row := c.positive(movie)
		for _, e := range row {
			if int(e.index) > movie {
				g.components.join(int32(movie), e.index)
			}
		}
		row = keep(row)
		if pairs += len(row); pairs > limit.Relations {
			return nil, tooMany
		}
		g.store(int32(movie), row)
	}
	return g, nil
}

// estimatePairs scales up a sample of rows, so that a refusal need not wait for
// the memory to be taken. It is 0 if the limit is out of reach.
func estimatePairs(c *cosines, keep func(vector) vector) float64 {
	const samples = 100
	movies, pairs := len(c.byMovie), 0
	if float64(movies)*float64(movies) <= limit.Relations {
		return 0
	}
	for i := range samples {
		pairs += len(keep(c.positive((2*i + 1) * movies / (2 * samples))))
	}
	return float64(pairs) * float64(movies) / samples
}

func (g *graph) store(k int32, row vector) {
	if g.rows == nil {
		for _, e := range row {
			g.pairs = append(g.pairs, recommender.Relation{Requested: k, Offered: e.index, Utility: e.value})
		}
		return
	}
	stored := recommender.Row{Contents: make([]int32, len(row)), Utilities: make([]float64, len(row))}
	for i, e := range row {
		stored.Contents[i], stored.Utilities[i] = e.index, e.value
	}
	g.rows[k] = stored
}

// fillNeighbours is the paper's number of similar movies.
const fillNeighbours = 10

// filled is item-to-item collaborative filtering. Where a user has not rated a
// movie but has rated some of its most similar ones, it takes the mean of those
// centred ratings, weighted by similarity.
func (c *cosines) filled() (*cosines, error) {
	vectors, users, ratings := c.centred, len(c.byUser), 0
	filled := make([]vector, len(vectors))
	sums, weights := make([]float64, users), make([]float64, users)
	var top vector
	var touched []int32
	for movie, own := range vectors {
		top, touched = highest(top[:0], c.positive(movie), fillNeighbours), touched[:0]
		for _, similar := range top {
			for _, e := range vectors[similar.index] {
				touched = append(touched, e.index)
				sums[e.index] += similar.value * e.value
				weights[e.index] += similar.value
			}
		}
		for _, e := range own {
			touched = append(touched, e.index)
			sums[e.index], weights[e.index] = e.value, 1
		}
		slices.Sort(touched)
		for _, user := range slices.Compact(touched) {
			filled[movie] = append(filled[movie], entry{user, sums[user] / weights[user]})
			sums[user], weights[user] = 0, 0
		}
		if ratings += len(filled[movie]); ratings > limit.Ratings {
			return nil, fmt.Errorf("catalog.fill makes more than the limit of %d ratings: remove it, or set catalog.limit", limit.Ratings)
		}
	}
	return newCosines(filled, users)
}
