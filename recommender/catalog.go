package recommender

import "strconv"

// A Catalog is the contents that users may ask for.
type Catalog struct {
	IDs        []string   // nil if contents go by their numbers
	Popularity []float64  // weights of any scale, such as views
	Sizes      []float64  // bytes; nil if all contents are equal
	Relations  *Relations // nil if there are none
}

// Len is the number of contents.
func (c *Catalog) Len() int { return len(c.Popularity) }

// ID is the name of a content in files.
func (c *Catalog) ID(content int32) string {
	if c.IDs == nil {
		return strconv.Itoa(int(content))
	}
	return c.IDs[content]
}

// Size is a content's bytes, or 1 if all contents are equal.
func (c *Catalog) Size(content int32) float64 {
	if c.Sizes == nil {
		return 1
	}
	return c.Sizes[content]
}
