package recommender

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/stream"
)

// A RelationModel draws the relations of a synthetic catalog.
type RelationModel interface {
	// Relate relates count contents, drawing from src alone.
	Relate(count int, src rand.Source) (*Relations, error)
}

// Links holds the keys that the built-in relation models share. Their relations
// are symmetric, and independent of popularity.
type Links struct {
	// Degree is 5 by default. From count - 1 up, all contents are related.
	Degree float64 `key:"degree" min:"0" help:"the mean number of related contents"`
	// Utility is 1 by default.
	Utility float64 `key:"utility" min:"0" help:"the utility of a related content, or its mean if utilities are drawn"`
	// UtilityLaw is "constant" by default, or if empty. "exponential" draws each
	// pair's utility from the exponential law, cut off at 1, whose mean is
	// Utility: with a mean of 0.12 it is shaped like MovieLens.
	UtilityLaw string `key:"utility_law" oneof:"constant,exponential" help:"whether all pairs have one utility, or each draws its own from (0, 1]"`
}

// Check refuses a mean that drawn utilities cannot have.
func (l Links) Check() error {
	if l.drawsUtilities() && l.Utility >= 1 {
		return input.Errorf(`utility_law "exponential" draws from (0, 1], so its mean cannot be %v; set utility below 1, such as 0.12`, l.Utility)
	}
	return nil
}

func (l Links) drawsUtilities() bool { return l.UtilityLaw == "exponential" }

// A link is an unordered pair of contents.
type link struct{ a, b int32 }

// Fits refuses a catalog of so many contents that its relations pass the limit.
func (l Links) Fits(count int) error {
	if pairs := min(l.Degree, float64(count-1)) * float64(count); pairs > limit.Relations {
		return input.Errorf("relations.degree %v with %d contents makes %.0f relations, and the limit is %d; lower one of the two",
			l.Degree, count, pairs, limit.Relations)
	}
	return nil
}

// relate builds the relations from the distinct links that draw makes among
// count places, given a mean degree in (0, count - 1]. Contents take the places
// in a random order.
func (l Links) relate(count int, src rand.Source, draw func(degree float64, add func(a, b int))) (*Relations, error) {
	if err := cmp.Or(l.Check(), l.Fits(count)); err != nil {
		return nil, err
	}
	degree := min(l.Degree, float64(count-1))
	pairs := degree * float64(count)
	if degree <= 0 || l.Utility <= 0 {
		return nil, nil
	}
	order := shuffled(count, src)
	links := make([]link, 0, int(pairs/2+4*math.Sqrt(pairs)))
	draw(degree, func(a, b int) { links = append(links, link{order[a], order[b]}) })
	rows := sortedRows(count, links)
	l.setUtilities(rows, stream.Seed(src.Uint64()))
	return SymmetricRelations(rows), nil
}

// sortedRows lists each content's neighbours in ascending order, in linear time:
// transposing a matrix sorts its rows, and this one is its own transpose.
func sortedRows(count int, links []link) []Row {
	starts := make([]int, count+1)
	for _, l := range links {
		starts[l.a]++
		starts[l.b]++
	}
	for k := range count {
		starts[k+1] += starts[k]
	}
	unsorted := make([]int32, 2*len(links))
	for _, l := range links {
		starts[l.a]--
		starts[l.b]--
		unsorted[starts[l.a]], unsorted[starts[l.b]] = l.b, l.a
	}
	rows := make([]Row, count)
	contents, utilities := make([]int32, len(unsorted)), make([]float64, len(unsorted))
	for k := range rows {
		start, end := starts[k], starts[k+1]
		rows[k] = Row{contents[start:start:end], utilities[start:end:end]}
	}
	for k := range rows {
		for _, n := range unsorted[starts[k]:starts[k+1]] {
			rows[n].Contents = append(rows[n].Contents, int32(k))
		}
	}
	return rows
}

func (l Links) setUtilities(rows []Row, seed stream.Seed) {
	utility := func(int, int) float64 { return l.Utility }
	if l.drawsUtilities() {
		law := newCutExponential(l.Utility)
		utility = func(k, n int) float64 { return law.draw(uint64(seed.At(min(k, n)).At(max(k, n)))) }
	}
	for k, row := range rows {
		for i, n := range row.Contents {
			row.Utilities[i] = utility(k, int(n))
		}
	}
}

// skip draws how many trials fail before one succeeds, if each does with
// probability p. The answer is at most most.
func skip(p float64, most int, src rand.Source) int {
	if p >= 1 {
		return 0
	}
	if failures := math.Log(1-stream.Unit(src.Uint64())) / math.Log1p(-p); failures < float64(most) {
		return int(failures)
	}
	return most
}

// bisect finds where below turns false in [low, high], or else the nearer end.
func bisect(low, high float64, steps int, below func(float64) bool) float64 {
	for range steps {
		if middle := (low + high) / 2; below(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}
