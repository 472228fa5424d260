package text

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/softhit-sim/softhit/internal/limit"
)

// zipOf takes pairs of a name and a content.
func zipOf(members ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for member := range slices.Chunk(members, 2) {
		header := &zip.FileHeader{Name: member[0], Method: zip.Deflate}
		if strings.Contains(member[0], ".xml") { // to pack them would take most of FuzzSheet's time
			header.Method = zip.Store
		}
		part, _ := w.CreateHeader(header)
		io.WriteString(part, member[1])
	}
	w.Close()
	return b.String()
}

func zstdOf(s string) string {
	w, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	return string(w.EncodeAll([]byte(s), nil))
}

func xzOf(s string) string {
	var b bytes.Buffer
	w, _ := xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&b)
	io.WriteString(w, s)
	w.Close()
	return b.String()
}

func save(t *testing.T, dir, name, content string) string {
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func readPath(path string) (string, error) {
	f, err := Open(path, Dialect{})
	if err != nil {
		return "", err
	}
	defer f.Close()
	b, err := io.ReadAll(f)
	return string(b), err
}

func TestEveryPackingGivesTheSameTextOrSaysThatItIsCutShort(t *testing.T) {
	const text = "id,x\na,1\n"
	for name, packed := range map[string]string{
		"zstd": zstdOf(text), "xz": xzOf(text), "two members and padding": pack(text[:3]) + pack(text[3:]) + "\x00\x00\x00",
		"zip": zipOf("README.txt", "Data.", "__MACOSX/._a.csv", "\x00", "data/a.csv", text), "gzip in a zip": zipOf("a.csv.gz", pack(text)),
	} {
		if got, err := readPath(save(t, t.TempDir(), "f", packed)); got != text || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
		_, err := readPath(save(t, t.TempDir(), "f", packed[:len(packed)-7]))
		wantBad(t, err, "cut short")
	}
}

func TestAnArchiveActsAsAFolder(t *testing.T) {
	dir := t.TempDir()
	archive := save(t, dir, "days.zip", zipOf("b/2.csv", "two", "b/1.csv", "one", "../a.txt", "note"))
	for pattern, want := range map[string]string{"": "note one two", "b": "one two", "*/2.csv": "two", "a.txt": "note"} {
		members, _, err := Members(filepath.Join(archive, pattern))
		for i := range members {
			members[i], err = readPath(members[i])
		}
		if files, _ := Files(filepath.Join(archive, pattern)); strings.Join(members, " ") != want || err != nil || !slices.Equal(files, []string{archive}) {
			t.Errorf("%q: got %q in %q, %v", pattern, members, files, err)
		}
	}
	_, err := readPath(archive)
	wantBad(t, err, "name one, as in "+filepath.Join(archive, "a.txt"))
	plain := save(t, dir, "days.csv", "")
	if members, warnings, _ := Members(dir); !slices.Equal(members, []string{plain}) || len(warnings) != 1 {
		t.Errorf("a folder with a copy has %q, and warns %q", members, warnings)
	}
}

func TestPackedBombsAreRefused(t *testing.T) {
	megabyte := strings.Repeat("x", 1<<20)
	var stated bytes.Buffer
	w := zip.NewWriter(&stated)
	w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 1 << 40})
	w.Close()
	hugeWindow := []byte(xzOf("a"))
	hugeWindow[bytes.Index(hugeWindow, []byte("\x21\x01"))+2] = 40
	for name, bomb := range map[string]string{
		"zstd": strings.Repeat(zstdOf(megabyte), 1000), "zip or workbook": stated.String(), "gzip in a zip": zipOf("a", strings.Repeat(pack(megabyte), 1000)),
		"xz window": string(hugeWindow), "zstd window": "\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00",
	} {
		f, err := Open(save(t, t.TempDir(), "f", bomb), Dialect{})
		var n int64
		if err == nil {
			n, err = io.Copy(io.Discard, f)
			f.Close()
		}
		if wantBad(t, err, "more than the limit"); n > 2*limit.LineBytes {
			t.Errorf("%s: read %d bytes before the refusal", name, n)
		}
	}
}

// workbookOf has a hidden sheet, then the given rows. Style 1 is a date and style 2 a time.
func workbookOf(properties, rows string) string {
	link := func(id, kind, target string) string {
		return `<Relationship Id="` + id + `" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/` + kind + `" Target="` + target + `"/>`
	}
	return zipOf("[Content_Types].xml", "<Types/>",
		"xl/workbook.xml", `<workbook xmlns:r="r"><workbookPr `+properties+`/><sheets><sheet name="Old" state="hidden" r:id="a"/><sheet name="New" r:id="b"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", "<Relationships>"+link("a", "worksheet", "a.xml")+link("b", "worksheet", "/xl/b.xml")+link("c", "styles", "c.xml")+link("d", "sharedStrings", "d.xml")+"</Relationships>",
		"xl/a.xml", `<worksheet><sheetData><row><c><v>1</v></c></row></sheetData></worksheet>`,
		"xl/b.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>",
		"xl/c.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy/m/d\ h:mm"/><numFmt numFmtId="165" formatCode="[Red]0.0&quot; m&quot;"/></numFmts>
			<cellXfs><xf numFmtId="165"/><xf numFmtId="164"/><xf numFmtId="21"/></cellXfs></styleSheet>`,
		"xl/d.xml", `<sst><si><t>user</t></si><si><r><t>a, </t></r><r><t>b</t></r><rPh><t>ei</t></rPh></si></sst>`)
}

const someRows = `<row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" t="inlineStr"><is><t>time</t></is></c></row>
	<row r="3"><c r="A3" t="s"><v>1</v></c><c r="B3"><f>1/3</f><v>0.3333333333</v></c><c r="C3" s="1"><v>44256.333912037037</v></c></row>
	<row r="5"><c r="A5" t="e"><v>#NAME?</v></c><c r="B5" s="2"><v>0.5</v></c></row>`

func TestASheetIsReadAsStored(t *testing.T) {
	for _, c := range []struct{ properties, sheet, want string }{
		{"", "", "\nuser,,time\n\"a, b\",0.3333333333,2021-03-01 08:00:50\n\n#NAME?,12:00:00.000,\n"},
		{`date1904="1"`, "new", "\nuser,,time\n\"a, b\",0.3333333333,2025-03-02 08:00:50\n\n#NAME?,12:00:00.000,\n"},
		{"", "Old", "1\n"},
	} {
		got, warnings, err := readAll(workbookOf(c.properties, someRows), Dialect{Sheet: c.sheet})
		if got != c.want || err != nil || (len(warnings) == 1) != (c.sheet == "") {
			t.Errorf("sheet %q: got %q, %q, %v", c.sheet, got, warnings, err)
		}
	}
	_, _, err := readAll(workbookOf("", someRows), Dialect{Sheet: "Other"})
	wantBad(t, err, `set sheet to one of "Old", "New"`)
	_, _, err = readAll("a,b\n", Dialect{Sheet: "Other"})
	wantBad(t, err, "is no workbook")
	_, _, err = readAll(workbookOf("", `<row r="1"><c><v>1</c></row>`), Dialect{})
	wantBad(t, err, "damaged")
}

func FuzzSheet(f *testing.F) {
	f.Add(someRows)
	f.Fuzz(func(t *testing.T, rows string) {
		if _, _, err := readAll(workbookOf("", rows), Dialect{}); err != nil {
			wantBad(t, err)
		}
	})
}
