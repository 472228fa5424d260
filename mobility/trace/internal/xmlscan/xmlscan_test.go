package xmlscan

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// events lists starts with their attribute id, ends with their text, and comments.
func events(r io.Reader) ([]string, error) {
	var list []string
	s := New("file", r)
	for {
		switch event, name := s.Next(); event {
		case Done:
			return list, s.Err()
		case Start:
			list = append(list, fmt.Sprintf("start %s %q", name, s.Attr("id")))
		case End:
			list = append(list, fmt.Sprintf("end %s %q", name, s.Text()))
		case Comment:
			list = append(list, fmt.Sprintf("comment %q", s.Text()))
		}
	}
}

// plainEvents is events by encoding/xml.
func plainEvents(document string) ([]string, error) {
	var list []string
	var text []byte
	decoder := xml.NewDecoder(strings.NewReader(document))
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return list, nil
		} else if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			id := ""
			if i := slices.IndexFunc(token.Attr, func(a xml.Attr) bool { return a.Name.Local == "id" }); i >= 0 {
				id = token.Attr[i].Value
			}
			list, text = append(list, fmt.Sprintf("start %s %q", token.Name.Local, id)), nil
		case xml.EndElement:
			list, text = append(list, fmt.Sprintf("end %s %q", token.Name.Local, text)), nil
		case xml.Comment:
			list, text = append(list, fmt.Sprintf("comment %q", []byte(token))), nil
		case xml.CharData:
			text = append(text, token...)
		}
	}
}

// beyondTwin finds what the two read differently by design: line ends, which the
// text layer settles first, declarations, whose insides only we show, references
// to control characters, names with stray colons, and what passes a limit.
func beyondTwin(document string) bool {
	plain := strings.NewReplacer("<!--", "", "<![CDATA[", "", "&#65;", "", "g:t", "", "s:g", "").Replace(document)
	return strings.ContainsAny(plain, "\r:") || strings.Contains(plain, "<!") || strings.Contains(plain, "&#") ||
		len(document) > longestText || strings.Count(document, "<") > limit.Nesting
}

func FuzzAgainstEncodingXML(f *testing.F) {
	f.Add(`<?xml version="1.0"?><!-- <b id="1"/> --><a id='x>"y'><b
		id = "A&amp;&#65;" /><g:t xmlns:g="u">1<![CDATA[<&amp;]]>&lt;</g:t ></a>` + "\n")
	f.Add(`<é-1.b x="" id="2"></é-1.b><c/>`)
	f.Add(`<a><b></a>`)
	f.Fuzz(func(t *testing.T, document string) {
		got, err := events(iotest.OneByteReader(strings.NewReader(document)))
		if err != nil && !input.IsBad(err) {
			t.Fatal(err)
		}
		if want, plainErr := plainEvents(document); plainErr == nil && !beyondTwin(document) && (err != nil || !slices.Equal(got, want)) {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func TestTokensMayStraddleTheBuffer(t *testing.T) {
	const body = `<!DOCTYPE r [<!ENTITY e "a>b">]><r><v id="1&lt;">t&amp;<![CDATA[>]]></v><!-- > --><?p > ?><w/></r>`
	want, _ := plainEvents(body)
	for cut := range len(body) {
		got, err := events(strings.NewReader(strings.Repeat(" ", bufferBytes-cut) + body))
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("cut after %q: got %q and %v, want %q", body[:cut], got, err, want)
		}
	}
}

type blanks struct{}

func (blanks) Read(p []byte) (int, error) { return copy(p, "                                "), nil }

func TestMalformedXMLIsRefusedWithItsLine(t *testing.T) {
	for document, want := range map[string]string{
		"<a>\n<b id=1/></a>":       "file:2: malformed",
		"<a>\n\n<b id/></a>":       "file:3: malformed",
		"<a>\n<b <c/></a>":         "file:2: malformed",
		"<!--\n-->\n<a></b>":       "file:3: malformed",
		"</>":                      "file:1: malformed",
		"<>":                       "file:1: malformed",
		"<a>\n<b id=\"1":           "file:2: the file ends",
		"<a>\n<b/>":                "file:2: the file ends inside <a>",
		strings.Repeat("<a>", 100): "nest deeper",
	} {
		if _, err := events(strings.NewReader(document)); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", document, err, want)
		}
	}
	if _, err := events(io.MultiReader(strings.NewReader("<!--"), blanks{})); !input.IsBad(err) || !strings.Contains(err.Error(), "limit") {
		t.Errorf("an endless comment: %v", err)
	}
}
