package dataset

import (
	"bytes"
	"math"

	"github.com/softhit-sim/softhit/internal/text"
)

// The columns of a crawl; related ids follow them.
const (
	videoID     = 0
	videoLength = 4
	videoViews  = 5
	videoFields = 9
)

var videoColumns = []text.Column{
	{Name: "id"}, {Name: "uploader"}, {Name: "age"}, {Name: "category"}, {Name: "length"},
	{Name: "views"}, {Name: "rate"}, {Name: "ratings"}, {Name: "comments"},
}

// The columns of the separate file of sizes.
const (
	videoSize       = 2
	videoSizeFields = 3
)

var videoSizeColumns = []text.Column{{Name: "id"}, {Name: "length"}, {Name: "size"}}

const videoSeparators = "\t,;"

func isVideoRow(t *text.Table) bool {
	for _, place := range [...]int{2, videoLength, videoViews, 6, 7, 8} {
		if !isNumeral(t.Field(place)) {
			return false
		}
	}
	return !isNumeral(t.Field(3))
}

// isVideoSizeRow tells sizes from the crawler's log, which has three numbers a
// row too, by YouTube's ids of 11 characters.
func isVideoSizeRow(t *text.Table) bool {
	return t.Width() == videoSizeFields && len(t.Field(videoID)) == 11 && isNumeral(t.Field(1)) && isNumeral(t.Field(videoSize))
}

func fitsYouTube(f *text.File, d text.Dialect) bool {
	return headerlessSeparator(f, d.Separators(videoSeparators), func(t *text.Table) bool { return isVideoRow(t) || isVideoSizeRow(t) }) != 0
}

// A youTubeReader reads the YouTube data set of Cheng, Dale and Liu.
type youTubeReader struct {
	*catalogReader
	links                   links
	lengths                 []float64
	idOnly, repeats, titles int
}

func (d *catalogReader) readYouTube(files []string) error {
	c := &youTubeReader{catalogReader: d}
	var sizeFiles []string
	for _, path := range files {
		err := withFile(path, d.Dialect, func(f *text.File) error {
			separators := d.Separators(videoSeparators)
			separator := headerlessSeparator(f, separators, isVideoRow)
			if separator == 0 && len(files) > 1 {
				sizeFiles = append(sizeFiles, path)
				return nil
			} else if separator == 0 {
				separator = separators[0]
			}
			return c.eachDataRow(text.NewHeaderlessTable(f, separator, videoColumns...), c.readVideo)
		})
		if err != nil {
			return err
		}
	}
	d.log.drop(d.File, c.idOnly, "row", "dropped %s with only an id")
	d.log.count(d.File, c.repeats, "row", "merged %s repeating a video")
	d.log.columns = "id, length, views and related ids"
	c.links.resolve(d)
	var err error
	if d.Sizes {
		err = c.readSizes(sizeFiles)
	}
	d.log.drop(d.File, c.titles, "line", "skipped %s of title or header")
	return err
}

// eachDataRow counts the rows with only an id, and the titles above the data.
func (c *youTubeReader) eachDataRow(t *text.Table, row func(*text.Table) error) error {
	started := false
	return c.log.eachRow(t, func() error {
		switch {
		case t.Width() == 1 && !bytes.ContainsAny(t.Field(videoID), " \t,;"):
			c.idOnly++
		case !started && isTitle(t):
			c.titles++
		default:
			started = true
			return row(t)
		}
		return nil
	})
}

// readVideo keeps the first row's figures for a video that comes twice.
func (c *youTubeReader) readVideo(t *text.Table) error {
	id, err := t.ID(videoID)
	if err != nil {
		return err
	}
	if t.Width() < videoFields {
		return t.Errorf("the row has %d fields, but a video has id, uploader, age, category, length, views, rate, ratings and comments, between tabs", t.Width())
	}
	length, err := readAmount(t, videoLength, "length")
	if err != nil {
		return err
	}
	views, err := readAmount(t, videoViews, "views")
	if err != nil {
		return err
	}
	k, isNew, err := c.addContent(id)
	switch {
	case err != nil:
		return err
	case k == none:
		c.excluded.unread = true
		return errStopReading
	case isNew:
		c.popularity, c.lengths = append(c.popularity, views), append(c.lengths, length)
	default:
		c.repeats++
	}
	for place, width := videoFields, t.Width(); place < width && err == nil; place++ {
		err = c.links.add(c.catalogReader, k, t.Field(place))
	}
	return err
}

// readSizes lets length stand in for the sizes that no file gives: at the other
// videos' bytes a second, or else at one.
func (c *youTubeReader) readSizes(files []string) error {
	c.sizes = make([]float64, len(c.ids))
	for _, path := range files {
		err := withFile(path, c.Dialect, func(f *text.File) error {
			separator := headerlessSeparator(f, c.Separators(videoSeparators), isVideoSizeRow)
			return c.eachDataRow(text.NewHeaderlessTable(f, separator, videoSizeColumns...), c.readSizeRow)
		})
		if err != nil {
			return err
		}
	}
	var total, seconds float64
	missing := 0
	for k, size := range c.sizes {
		if size == 0 {
			missing++
		} else {
			total, seconds = total+size, seconds+max(c.lengths[k], 1)
		}
	}
	rate := 1.0
	if seconds > 0 {
		rate = total / seconds
		c.log.count(c.File, missing, "video", "found no size for %s, so estimated it from the length, at the others' bytes a second")
	} else {
		c.inSeconds = true
		c.log.add(c.File, "no file of id, length, size gives these videos' bytes, so length in seconds stands in for size; give capacity in contents")
	}
	for k, size := range c.sizes {
		if size == 0 {
			c.sizes[k] = max(1, math.Round(rate*max(c.lengths[k], 1)))
		}
	}
	return nil
}

func (c *youTubeReader) readSizeRow(t *text.Table) error {
	if t.Width() != videoSizeFields {
		return t.Errorf("the row has %d fields, but a file of sizes has id, length and size", t.Width())
	}
	k, listed := c.find(t.Bytes(videoID))
	size, err := readAmount(t, videoSize, "size")
	if listed && c.sizes[k] == 0 {
		c.sizes[k] = size
	}
	return err
}
