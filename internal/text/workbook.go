package text

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/softhit-sim/softhit/internal/limit"
)

// A workbook is the parts of an xlsx file that its sheets refer to. It is read
// with archive/zip and encoding/xml, since linking excelize costs every run of
// the program some milliseconds, whether it opens a workbook or not.
type workbook struct {
	parts      *zip.Reader
	sheets     []sheetEntry
	strings    []string
	dateStyles []bool
	from1904   bool
}

type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	part  string
}

func openWorkbook(data []byte) (*workbook, error) {
	parts, err := readZip(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	w := &workbook{parts: parts}
	var book struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []sheetEntry `xml:"sheets>sheet"`
	}
	var links struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := decodePart(w, "xl/workbook.xml", &book); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w, but an archive or a document that is no xlsx workbook: unpack it, or save the sheet as xlsx or CSV", ErrNotText)
	} else if err := errors.Join(err, decodePart(w, "xl/_rels/workbook.xml.rels", &links)); err != nil {
		return nil, damaged(err)
	}
	w.sheets, w.from1904 = book.Sheets, book.Properties.From1904
	byID, byKind := map[string]string{}, map[string]string{"styles": "xl/styles.xml", "sharedStrings": "xl/sharedStrings.xml"}
	for _, link := range links.List {
		part, isAbsolute := strings.CutPrefix(link.Target, "/")
		if !isAbsolute {
			part = path.Join("xl", part)
		}
		if byKind[path.Base(link.Type)] = part; path.Base(link.Type) == "worksheet" {
			byID[link.ID] = part
		}
	}
	for i := range w.sheets {
		w.sheets[i].part = byID[w.sheets[i].ID]
	}
	w.sheets = slices.DeleteFunc(w.sheets, func(s sheetEntry) bool { return s.part == "" }) // charts
	if len(w.sheets) == 0 {
		return nil, errors.New("the workbook has no sheet of cells: save the data as CSV")
	}
	if err := errors.Join(w.readStyles(byKind["styles"]), w.readStrings(byKind["sharedStrings"])); err != nil {
		return nil, damaged(err)
	}
	return w, nil
}

// decodePart reads a small part whole.
func decodePart[T any](w *workbook, name string, into *T) error {
	const mostBytes = 16 << 20
	part, err := w.parts.Open(name)
	if err != nil {
		return err
	}
	defer part.Close()
	return xml.NewDecoder(io.LimitReader(part, mostBytes)).Decode(into)
}

// literalInFormat finds what a number format has beside its codes: text, colours and locales.
var literalInFormat = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`) })

// readStyles finds the styles that show a number as a date or a time.
func (w *workbook) readStyles(part string) error {
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []numberFormat `xml:"numFmts>numFmt"`
		Cells   []numberFormat `xml:"cellXfs>xf"`
	}
	err := decodePart(w, part, &styles)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	custom := map[int]bool{}
	for _, format := range styles.Formats {
		custom[format.ID] = strings.ContainsAny(literalInFormat().ReplaceAllString(format.Code, ""), "ymdhsYMDHS")
	}
	for _, style := range styles.Cells {
		isDate, isCustom := custom[style.ID]
		if id := style.ID; !isCustom { // those from 27 to 36 and from 50 are East Asian
			isDate = id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
		}
		w.dateStyles = append(w.dateStyles, isDate)
	}
	return err
}

func (w *workbook) readStrings(part string) error {
	scanner, err := w.scan(part)
	for err == nil {
		var element xml.StartElement
		if element, err = scanner.next(); err == nil && element.Name.Local == "si" {
			var text string
			text, err = scanner.text()
			w.strings = append(w.strings, text)
		}
	}
	if err == io.EOF || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// A partScanner streams the elements of a large part.
type partScanner struct {
	decoder *xml.Decoder
	depth   int
}

func (w *workbook) scan(name string) (*partScanner, error) {
	part, err := w.parts.Open(name) // it reads from memory, and needs no closing
	if err != nil {
		return nil, err
	}
	if info, err := part.Stat(); err != nil || info.Size() > limit.WorkbookBytes {
		return nil, fmt.Errorf("%w of %d GiB for a sheet: save it as CSV", errTooPacked, limit.WorkbookBytes>>30)
	}
	return &partScanner{decoder: xml.NewDecoder(part)}, nil
}

func (p *partScanner) token() (xml.Token, error) {
	token, err := p.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		if p.depth++; p.depth > limit.Nesting {
			return nil, fmt.Errorf("elements nest deeper than the limit of %d", limit.Nesting)
		}
	case xml.EndElement:
		p.depth--
	}
	return token, err
}

// next moves to the start of the next element.
func (p *partScanner) next() (xml.StartElement, error) {
	for {
		token, err := p.token()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start, err
		}
	}
}

// text reads to the end of a cell or a string, and joins its value or its runs of
// text. It leaves out formulas and the hints on pronunciation.
func (p *partScanner) text() (string, error) {
	var text []byte
	wanted, inHint := false, false
	for depth := p.depth; p.depth >= depth; {
		token, err := p.token()
		switch token := token.(type) {
		case xml.StartElement:
			wanted, inHint = token.Name.Local == "v" || token.Name.Local == "t", inHint || token.Name.Local == "rPh"
		case xml.EndElement:
			wanted, inHint = false, inHint && token.Name.Local != "rPh"
		case xml.CharData:
			if wanted && !inHint {
				text = append(text, token...)
			}
		}
		if err != nil {
			return "", err
		}
	}
	return string(text), nil
}
