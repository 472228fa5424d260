package dataset

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/internal/unit"
)

// idIndex numbers ids in the order in which they first come.
type idIndex struct {
	ids     []string
	numbers map[string]int32
}

func (n *idIndex) find(id []byte) (int32, bool) {
	k, ok := n.numbers[string(id)]
	return k, ok
}

func (n *idIndex) add(id string) int32 {
	if n.numbers == nil {
		n.numbers = map[string]int32{}
	}
	k := int32(len(n.ids))
	n.ids, n.numbers[id] = append(n.ids, id), k
	return k
}

// excluded remembers the contents that limit, component or a bad row left out, since a row
// that names one is dropped, where an unknown id is an error.
type excluded struct {
	ids    map[string]bool
	unread bool // reading stopped at the limit, so any id may be among them
	// onlyLast says that limit left out the file's last rows and nothing else did, so
	// that the contents kept still have the numbers of their rows.
	onlyLast bool
}

func (c *excluded) add(id string) {
	if c.ids == nil {
		c.ids = map[string]bool{}
	}
	c.ids[id] = true
}

// none is the number of a content that was left out, and of no user.
const none = -1

// A contentIndex finds the contents that other tables name.
type contentIndex struct {
	idIndex
	count    int // of a catalog whose contents go by their numbers
	excluded excluded
	// fromRequests says that a request table made the catalog, in order of first mention.
	fromRequests bool
}

func (d *Data) contentIndex() *contentIndex {
	l := &contentIndex{excluded: d.excluded, fromRequests: d.fromRequests}
	if d.Catalog.IDs == nil {
		l.count = d.Catalog.Len()
	}
	for _, id := range d.Catalog.IDs {
		l.add(id)
	}
	return l
}

func (l *contentIndex) content(t *text.Table, col int) (int32, error) {
	id, err := t.ID(col)
	if err != nil {
		return 0, err
	}
	if k, known := l.number(id); known {
		return k, nil
	}
	return 0, t.Errorf("%w", l.unknown(id))
}

// number is none for a content that is known to be left out.
func (l *contentIndex) number(id []byte) (k int32, known bool) {
	if l.count > 0 {
		k, err := strconv.Atoi(strings.TrimSuffix(string(id), ".0"))
		return int32(k), err == nil && k >= 0 && k < l.count
	}
	if k, ok := l.find(id); ok {
		return k, true
	}
	for _, other := range text.OtherSpellings(id) {
		if k, ok := l.find(other); ok && !l.excluded.ids[string(id)] {
			return k, true
		}
	}
	return none, l.excluded.unread || l.excluded.ids[string(id)]
}

func (l *contentIndex) unknown(id []byte) error {
	if l.count > 0 {
		return fmt.Errorf("unknown content %s: the catalog's contents are numbered 0 to %d; raise catalog.count, or give catalog.file", text.Quote(id), l.count-1)
	}
	return fmt.Errorf("unknown content %s: correct the id, or list it in catalog.file", text.Quote(id))
}

// user numbers the row's user, or gives none if the field is empty.
func (n *idIndex) user(t *text.Table, col int, isUser func(string) bool) (int32, error) {
	id := t.Bytes(col)
	if len(id) == 0 {
		return none, nil
	}
	if err := t.CheckID(col, id); err != nil {
		return 0, err
	}
	if user, ok := n.find(id); ok {
		return user, nil
	}
	if isUser != nil && !isUser(string(id)) {
		return 0, t.Errorf("unknown user %s: users have the ids of their trace, or else count from 0; correct it, raise users.count, or set %s", text.Quote(id), t.Advice("user", text.Position(0)))
	}
	if len(n.ids) == limit.Users {
		return 0, t.Errorf("more than the limit of %d users", limit.Users)
	}
	return n.add(string(id)), nil
}

var (
	contentColumn = text.Column{Name: "content", Required: true, Aliases: []string{
		"content_id", "item", "item_id", "object", "object_id", "obj_id", "video", "video_id", "movie_id", "movie", "asin", "file", "key", "url", "id", "name",
	}}
	userColumn = text.Column{Name: "user", Aliases: []string{"user_id", "uid"}}
	sizeColumn = text.Column{Name: "size", Aliases: []string{"bytes", "content_size", "file_size", "object_size", "obj_size"}}
)

const noSize = "their size is 0 or not given"

// readSize reads bytes, of which a content has more than 0.
func readSize(t *text.Table, col int) (float64, error) {
	size, err := t.Float(col)
	if u := t.Unit(col); u == unit.Seconds || u == unit.Metres {
		t.Count("sizes read as bytes, although the unit in their heading is " + string(u))
	}
	if err == nil && (size <= 0 || size > maxAmount) {
		err = t.Errorf("size is %v, but must be above 0 and at most %g bytes", size, maxAmount)
	}
	if err != nil && size == 0 && (len(t.Bytes(col)) == 0 || text.Number(t.Text(col)) == 0 || t.Text(col) == "-") {
		return 0, t.BadRow(noSize, err)
	}
	return size, err
}

// readAmount reads a weight or a count, which may be 0.
func readAmount(t *text.Table, col int, what string) (float64, error) {
	v, err := t.Float(col)
	if err == nil && (v < 0 || v > maxAmount) {
		err = t.Errorf("%s is %v, but must lie between 0 and %g", what, v, maxAmount)
	}
	return v, err
}

// maxAmount keeps sums and squares of weights and sizes finite.
const maxAmount = 1e100

func needSizes(t *text.Table, col int) error {
	if t.Has(col) {
		return nil
	}
	return t.Errorf(`catalog.sizes = "file", but there is no column size: add one, or map it with %s`, t.Advice("size", "NAME"))
}
