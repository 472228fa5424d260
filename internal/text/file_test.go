package text

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

func encode(t testing.TB, e encoding.Encoding, s string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(s)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func pack(s string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	io.WriteString(w, s)
	w.Close()
	return b.String()
}

func readAll(data string, d Dialect) (string, []string, error) {
	f, err := OpenBytes("f", []byte(data), d)
	if err != nil {
		return "", nil, err
	}
	b, err := io.ReadAll(f)
	return string(b), f.Warnings(), err
}

func wantBad(t *testing.T, err error, parts ...string) {
	t.Helper()
	if !input.IsBad(err) {
		t.Fatalf("got %v, want an input error with %q", err, parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
}

func TestEveryWayOfSavingGivesTheSameText(t *testing.T) {
	const clean = "id,x\nZoë €,1\n\nb,2\n"
	for name, saved := range map[string]string{
		"plain":         clean,
		"mark":          "\uFEFF" + clean,
		"crlf":          strings.ReplaceAll(clean, "\n", "\r\n"),
		"cr":            strings.ReplaceAll(clean, "\n", "\r"),
		"crcrlf":        strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"control-z":     clean + "\x1a",
		"padded":        clean + strings.Repeat("\x00", 10_000),
		"gzip":          pack(clean),
		"gzip twice":    pack(pack(clean)),
		"gzip in parts": pack(clean[:8]) + pack(clean[8:]),
		"utf-16le":      encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"utf-16be":      encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"bare utf-16le": pack(encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean)),
		"bare utf-16be": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"utf-32le":      encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"bare utf-32le": encode(t, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), clean),
		"bare utf-32be": encode(t, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), clean),
	} {
		if got, warnings, err := readAll(saved, Dialect{}); got != clean || warnings != nil || err != nil {
			t.Errorf("%s: got %q, %q, %v", name, got, warnings, err)
		}
	}
}

func TestBzip2(t *testing.T) {
	packed, _ := hex.DecodeString("425a683931415926535903433ae000000151000010000430002000219a68334d173c5dc914e142400d0ceb80") // "a,b\n"
	if got, _, err := readAll(string(packed), Dialect{}); got != "a,b\n" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestCodePages(t *testing.T) {
	early := strings.Repeat("plain,1\n", 50_000)
	const xml = `<?xml version="1.0" encoding="windows-1251"?><a>Москва</a>`
	for _, c := range []struct {
		saved, key, want string
		warns            bool
	}{
		{"Zo\xeb \x80\x81", "", "Zoë €\u0081", true},
		{early + "Zo\xeb", "", early + "Zoë", true},
		{"Zo\xeb", "latin-1", "Zoë", false},
		{"Zo\x89", "cp850", "Zoë", false},
		{encode(t, charmap.Windows1251, "Москва"), "CP1251", "Москва", false},
		{encode(t, japanese.ShiftJIS, "表,1"), "Shift-JIS", "表,1", false},
		{encode(t, charmap.Windows1251, xml), "", xml, false},
		{"\uFEFFZoë", "cp1252", "Zoë", false},
	} {
		got, warnings, err := readAll(c.saved, Dialect{Encoding: c.key})
		if got != c.want || err != nil || c.warns != strings.Contains(strings.Join(warnings, ""), "set encoding") {
			t.Errorf("%.20q as %q: got %.20q, %q, %v", c.saved, c.key, got, warnings, err)
		}
	}
}

func TestWhatIsNotTextIsRefusedByName(t *testing.T) {
	lines := strings.Repeat("a\n", 1000)
	for _, c := range []struct{ saved, key, want string }{
		{"PK\x03\x04\x14\x00", "", "cut short"},
		{"version https://git-lfs.github.com/spec/v1\n", "", "Git LFS"},
		{"\xd0\xcf\x11\xe0\xa1", "", "save the sheet as CSV"},
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\x0dIHDR\x00\x00\x01", "", "binary"},
		{pack(strings.Repeat("x", 257) + "ustar\x0000"), "", "tar"},
		{pack(lines)[:25], "", "cut short"},
		{lines + "b\x00c", "", "f:1001: a zero byte"},
		{lines + strings.Repeat("\x00", 9000) + "c", "", "f:1001: a zero byte"},
		{"a\nb\xff", "utf-8", "f:2: the text is not valid utf-8"},
		{"a\n\x81 ", "shift_jis", "f:2: the text is not valid shift_jis"},
		{"a", "klingon", `encoding "klingon"`},
		{`<?xml version="1.0" encoding="klingon"?>`, "", "set encoding"},
	} {
		_, _, err := readAll(c.saved, Dialect{Encoding: c.key})
		wantBad(t, err, c.want)
	}
	if _, _, err := readAll("%PDF-1.4", Dialect{}); !errors.Is(err, ErrNotText) {
		t.Errorf("got %v, want ErrNotText", err)
	}
}

func TestLimitsOnLineAndUnpackedSize(t *testing.T) {
	f, _ := OpenBytes("f", append([]byte("a\n"), bytes.Repeat([]byte("x"), limit.LineBytes+1)...), Dialect{})
	f.Line()
	if _, ok := f.Line(); ok {
		t.Error("the long line was handed out")
	}
	wantBad(t, f.Err(), "f:2:", "64 MiB")

	bomb := strings.Repeat(pack(strings.Repeat("x", 1<<20)), 1000)
	f, _ = OpenBytes("f", []byte(bomb), Dialect{})
	n, err := io.Copy(io.Discard, f)
	if wantBad(t, err, "times its size"); n > 2*limit.LineBytes {
		t.Errorf("read %d bytes before the refusal", n)
	}
}

func TestFilesListsFoldersAndGlobs(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "runs [1]")
	for _, name := range []string{"b.txt", "a/2.plt", "a/1.plt", ".git/x", "._b.txt", "b.txt~", "c.csv"} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, nil, 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	os.Symlink(dir, filepath.Join(dir, "a", "loop")) // not on every system
	for pattern, want := range map[string][]string{
		"":        {"a/1.plt", "a/2.plt", "b.txt", "c.csv"},
		"*.txt":   {"b.txt"},
		"*/?.plt": {"a/1.plt", "a/2.plt"},
		"._b.txt": {"._b.txt"},
	} {
		for i := range want {
			want[i] = filepath.Join(dir, want[i])
		}
		if got, err := Files(filepath.Join(dir, pattern)); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, %v", pattern, got, err)
		}
	}
	_, err := Files(filepath.Join(dir, "*.gpx"))
	wantBad(t, err, "no files")
	_, err = Files(filepath.Join(dir, "missing"))
	wantBad(t, err, "missing: no ")
	_, err = Open(dir, Dialect{})
	wantBad(t, err, "is a folder")
}

// Read, Line and Peek agree, however the source cuts its bytes.
func FuzzFile(f *testing.F) {
	for _, seed := range []string{"a\r\nb\rc\r\r\nd\r\r", "\xff\xfea\x00\n\x00", "Zo\xeb\x1a\nx\x1a\r\n", pack("a\nb"), strings.Repeat("é\r\n", 3000)} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, _, err := readAll(string(data), Dialect{})
		if err != nil {
			wantBad(t, err)
			return
		}
		if !utf8.ValidString(whole) || strings.ContainsAny(whole, "\r\x00") {
			t.Fatalf("unclean text %q", whole)
		}
		stream, err := newStream("f", &source{Reader: iotest.OneByteReader(bytes.NewReader(data)), Closer: io.NopCloser(nil)})
		if err != nil {
			t.Fatal(err)
		}
		file, err := stream.Text(Dialect{})
		if err != nil {
			t.Fatal(err)
		}
		if head := file.Peek(5); string(head) != whole[:min(5, len(whole))] {
			t.Fatalf("peeked %q of %q", head, whole)
		}
		number := 0
		for want := range strings.Lines(whole) {
			number++
			if got, _ := file.rawLine(); string(got) != strings.TrimSuffix(want, "\n") || file.LineNumber() != number {
				t.Fatalf("line %d is %q, want %d, %q", file.LineNumber(), got, number, want)
			}
		}
		if line, ok := file.Line(); ok || file.Err() != nil {
			t.Fatalf("after the end: %q, %v", line, file.Err())
		}
	})
}
