package dataset

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

var ratingColumns = []text.Column{
	{Name: "user", Required: true, Aliases: userColumn.Aliases},
	{Name: "content", Required: true, Aliases: contentColumn.Aliases},
	{Name: "rating", Required: true, Aliases: []string{"stars", "score"}},
}

const ratingSeparators = "\t:,; "

// isRatingRow takes the separator "::" for two colons with nothing between.
func isRatingRow(t *text.Table) bool {
	step := 1
	if len(t.Field(1)) == 0 {
		step = 2
	}
	rating, _ := text.ParseFloat([]byte(strings.Replace(string(t.Field(2*step)), ",", ".", 1)))
	return t.Width() == 3*step+1 && rating > 0 && rating <= 5 &&
		isNumeral(t.Field(0)) && isNumeral(t.Field(step)) && isNumeral(t.Field(3*step))
}

// fitsMovieLens wants a Unix time in a row without a header, since many other
// tables have four numbers too.
func fitsMovieLens(f *text.File, d text.Dialect) bool {
	hasTime := func(t *text.Table) bool { return isRatingRow(t) && len(t.Field(t.Width()-1)) >= len("789652009") }
	return text.HasHeader(f, ratingColumns...) || headerlessSeparator(f, d.Separators(ratingSeparators), hasTime) != 0
}

// A rating is one user's stars for one movie.
type rating struct {
	movie, user int32
	stars       float64
}

type ratingsReader struct {
	*catalogReader
	raters  idIndex
	ratings []rating
	titles  int
}

func (d *catalogReader) readMovieLens(files []string) error {
	r := &ratingsReader{catalogReader: d}
	for _, path := range d.withoutSplits(files) {
		if err := withFile(path, d.Dialect, r.readFile); err != nil {
			return err
		}
	}
	d.log.drop(d.File, r.titles, "line", "skipped %s of title or header")
	// Reversed, so that the last of a user's ratings of one movie is kept.
	slices.Reverse(r.ratings)
	byMovie := func(a, b rating) int { return cmp.Or(cmp.Compare(a.movie, b.movie), cmp.Compare(a.user, b.user)) }
	slices.SortStableFunc(r.ratings, byMovie)
	rows := len(r.ratings)
	r.ratings = slices.CompactFunc(r.ratings, func(a, b rating) bool { return byMovie(a, b) == 0 })
	d.log.drop(d.File, rows-len(r.ratings), "rating", "dropped %s that the same user gave again further down")

	d.popularity = make([]float64, len(d.ids))
	for _, rating := range r.ratings {
		d.popularity[rating.movie]++
	}
	if !d.ownRelations {
		return nil
	}
	if err := r.relate(); err != nil {
		return input.At(d.File, 0, "%w", err)
	}
	return nil
}

func (r *ratingsReader) relate() error {
	c, err := newCosines(centre(r.ratings, len(r.ids)), len(r.raters.ids))
	if err == nil && r.Fill {
		c, err = c.filled()
	}
	if err == nil {
		r.graph, err = c.relate(r.MinUtility, r.Neighbours)
	}
	return err
}

// withoutSplits prefers a release's whole table to the training and test sets
// that lie beside it.
func (d *catalogReader) withoutSplits(files []string) []string {
	var whole, splits []string
	for _, path := range files {
		if name := strings.ToLower(filepath.Base(path)); strings.HasPrefix(name, "ratings.") || strings.HasPrefix(name, "u.data") {
			whole = append(whole, path)
		} else {
			splits = append(splits, path)
		}
	}
	if len(whole) == 0 {
		return files
	}
	d.warnSkipped(splits, "beside "+filepath.Base(whole[0]))
	return whole
}

func (r *ratingsReader) readFile(f *text.File) error {
	separator := headerlessSeparator(f, r.Separators(ratingSeparators), isRatingRow)
	if separator == 0 || len(r.Columns) > 0 || text.HasHeader(f, ratingColumns...) {
		t, err := text.NewTable(f, ratingColumns...)
		if err != nil {
			return err
		}
		return r.log.eachRow(t, func() error { return r.readRating(t, 1) })
	}
	columns, step := ratingColumns, 1
	if separator == ':' {
		columns, step = []text.Column{columns[0], {}, columns[1], {}, columns[2]}, 2
	}
	t, started := text.NewHeaderlessTable(f, separator, columns...), false
	return r.log.eachRow(t, func() error {
		if started = started || !isTitle(t); !started {
			if t.Width() == 3*step+1 && separator != ' ' {
				return t.Errorf(`the header lacks userId, movieId or rating: map its names with columns = {user = "NAME", content = "NAME", rating = "NAME"}`)
			}
			r.titles++
			return nil
		}
		if t.Width() != 3*step+1 {
			return t.Errorf("a row without a header must have four fields: user, movie, rating and time")
		}
		return r.readRating(t, step)
	})
}

// readRating finds user, movie and rating in columns that lie step apart.
func (r *ratingsReader) readRating(t *text.Table, step int) error {
	if _, err := t.ID(0); err != nil {
		return err
	}
	user, err := r.raters.user(t, 0, nil)
	if err != nil {
		return err
	}
	id, err := t.ID(step)
	if err != nil {
		return err
	}
	stars, err := t.Float(2 * step)
	if err != nil {
		return err
	}
	if math.Abs(stars) > maxAmount {
		return t.Errorf("rating %v is too large", stars)
	}
	if len(r.ratings) == limit.Ratings {
		return t.Errorf("more than the limit of %d ratings: set catalog.limit", limit.Ratings)
	}
	movie, _, err := r.addContent(id)
	if err == nil && movie != none {
		r.ratings = append(r.ratings, rating{movie, user, stars})
	} else {
		r.log.counts.Omit(1)
	}
	return err
}
