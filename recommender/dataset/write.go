package dataset

import (
	"io"
	"math"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// WriteCatalog writes content, popularity and size, which is empty if all
// contents are equal. CatalogFile reads it back to the same catalog.
func WriteCatalog(w io.Writer, c *recommender.Catalog) error {
	out := text.NewCSVWriter(w)
	out.Header("content", "popularity", "size")
	for k, popularity := range c.Popularity {
		size := math.NaN()
		if c.Sizes != nil {
			size = c.Sizes[k]
		}
		out.Text(c.ID(int32(k)))
		out.Float(popularity)
		out.Float(size)
		out.EndRow()
	}
	return out.Flush()
}

// WriteRelations writes requested, offered and utility, a row for each direction.
func WriteRelations(w io.Writer, c *recommender.Catalog) error {
	out := text.NewCSVWriter(w)
	out.Header("requested", "offered", "utility")
	for k := range int32(c.Len()) {
		requested, row := c.ID(k), c.Relations.Substitutes(k)
		for i, n := range row.Contents {
			out.Text(requested)
			out.Text(c.ID(n))
			out.Float(row.Utilities[i])
			out.EndRow()
		}
	}
	return out.Flush()
}
