package dataset

import (
	"bytes"

	"github.com/softhit-sim/softhit/internal/text"
)

// fitsAmazon looks for a record's opening brace and the key that all have.
func fitsAmazon(f *text.File, _ text.Dialect) bool {
	head := f.Peek(64 << 10)
	if start := bytes.TrimLeft(text.Trim(head), "[ \n\t"); len(start) == 0 || start[0] != '{' {
		return false
	}
	head = bytes.ToLower(head)
	return bytes.Contains(head, []byte(`"asin"`)) || bytes.Contains(head, []byte(`'asin'`)) || bytes.IndexByte(head, '\n') < 0
}

// An amazonReader reads the Amazon product data of McAuley et al.
type amazonReader struct {
	*catalogReader
	links   links
	repeats int
}

func (d *catalogReader) readAmazon(files []string) error {
	r := &amazonReader{catalogReader: d}
	for _, path := range files {
		if err := withFile(path, d.Dialect, r.readProducts); err == errStopReading {
			break
		} else if err != nil {
			return err
		}
	}
	d.log.columns = "asin, and the products also bought"
	d.log.count(d.File, r.repeats, "record", "merged %s repeating a product")
	r.links.resolve(d)
	return nil
}

func (r *amazonReader) readProducts(f *text.File) error {
	defer func() { r.log.warnings = append(r.log.warnings, f.Warnings()...) }()
	var p product
	for line, ok := f.Line(); ok; line, ok = f.Line() {
		for {
			// What lies between records if the file is one JSON list.
			if line = bytes.TrimLeft(text.Trim(line), "[], \t"); len(line) == 0 {
				break
			}
			var err error
			if line, err = p.scan(line); err != nil {
				return f.Errorf("%w: each line must hold one whole product, as JSON or a Python literal", err)
			}
			if err := r.addProduct(&p); err != nil {
				return err
			}
		}
	}
	return f.Err()
}

func (r *amazonReader) addProduct(p *product) error {
	k, isNew, err := r.addContent(p.asin)
	switch {
	case err != nil:
		return err
	case k == none: // these files reach gigabytes
		r.excluded.unread = true
		return errStopReading
	case !isNew:
		r.repeats++
	}
	r.log.rows++
	for _, id := range p.alsoBought {
		if err := r.links.add(r.catalogReader, k, id); err != nil {
			return err
		}
	}
	return nil
}
