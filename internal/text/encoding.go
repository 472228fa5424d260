package text

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// ErrBinary is for a file of no kind that is known by its first bytes.
var ErrBinary = fmt.Errorf("%w: it holds binary data; give the data as text, or set encoding if it is text", ErrNotText)

// decode turns r into valid UTF-8. A byte-order mark decides, then the key,
// then the pattern of zero bytes, then an XML declaration.
func decode(r *bufio.Reader, key string) (io.Reader, *utf8Filter, error) {
	head, _ := r.Peek(sniffBytes) // unpack has seen any error
	name, markBytes := byteOrderMark(head)
	if name == "" {
		name = strings.ToLower(key)
	}
	if wide := wideEncoding(head); wide != "" && (name == "" || strings.HasPrefix(wide, name)) {
		name = wide
	}
	if name == "" {
		name = declaredEncoding(head)
	}
	if name == "" && bytes.IndexByte(bytes.TrimRight(head, padding), 0) >= 0 {
		return nil, nil, ErrBinary
	}
	enc, ok := lookUpEncoding(name)
	if !ok && name != "" {
		return nil, nil, fmt.Errorf("declares the encoding %q, which is not known: set encoding, or save the file as UTF-8", name)
	}
	if _, err := r.Discard(markBytes); err != nil {
		return nil, nil, err
	}
	clean := &utf8Filter{encoding: name}
	if name == "" || enc == unicode.UTF8 {
		return transform.NewReader(r, clean), clean, nil
	}
	clean.decoded = true
	return transform.NewReader(transform.NewReader(r, enc.NewDecoder()), clean), clean, nil
}

func byteOrderMark(head []byte) (name string, length int) {
	for _, m := range [...]struct{ mark, name string }{
		{"\xef\xbb\xbf\xef\xbb\xbf", "utf-8"}, {"\xef\xbb\xbf", "utf-8"},
		{"\xff\xfe\x00\x00", "utf-32le"}, {"\x00\x00\xfe\xff", "utf-32be"},
		{"\xff\xfe", "utf-16le"}, {"\xfe\xff", "utf-16be"},
	} {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.name, len(m.mark)
		}
	}
	return "", 0
}

// wideEncoding recognises UTF-16 and UTF-32 without a mark. Data files are
// largely digits and punctuation, whose upper bytes are zero.
func wideEncoding(head []byte) string {
	if bytes.IndexByte(bytes.TrimRight(head, padding), 0) < 0 {
		return ""
	}
	for _, w := range [...]struct {
		name       string
		width, low int
	}{{"utf-32le", 4, 0}, {"utf-32be", 4, 3}, {"utf-16le", 2, 0}, {"utf-16be", 2, 1}} {
		plain, units := 0, 0
		for rest := head; len(rest) >= w.width; rest = rest[w.width:] {
			zeros, c := bytes.Count(rest[:w.width], []byte{0}), rest[w.low]
			if zeros < w.width {
				units++
			}
			if zeros == w.width-1 && (c >= ' ' && c <= '~' || c >= '\t' && c <= '\r') {
				plain++
			}
		}
		if 3*plain > units {
			return w.name
		}
	}
	return ""
}

var xmlDeclaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']`)
})

// declaredEncoding ignores a claim of Unicode: it can be read here only if the
// file is not UTF-16, and editors that save a code page leave it standing.
func declaredEncoding(head []byte) string {
	if !bytes.Contains(head, []byte("<?xml")) {
		return ""
	}
	match := xmlDeclaration().FindSubmatch(head)
	if match == nil {
		return ""
	}
	name := strings.ToLower(string(match[1]))
	if strings.HasPrefix(name, "utf") || strings.HasSuffix(name, "ascii") {
		return ""
	}
	return name
}

// lookUpEncoding knows IANA's names, and those that Windows and Python use.
func lookUpEncoding(name string) (encoding.Encoding, bool) {
	switch short := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name)); short {
	case "":
		return nil, false
	case "utf8", "utf8sig", "ascii", "usascii":
		return unicode.UTF8, true
	case "utf16", "utf16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), true
	case "utf32", "utf32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), true
	case "utf32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), true
	case "latin1", "iso88591", "ansi": // files so labelled use the Windows superset
		name = "windows-1252"
	case "sjis", "shiftjis", "cp932", "windows31j":
		name = "shift_jis"
	case "gb2312":
		name = "gbk"
	case "tis620", "iso885911":
		name = "windows-874"
	case "cp949", "ksc56011987", "ksc5601":
		name = "euc-kr"
	case "cp950":
		name = "big5"
	case "macroman":
		name = "macintosh"
	default:
		if strings.HasPrefix(short, "cp125") || short == "cp874" {
			name = "windows-" + short[2:]
		}
	}
	enc, err := ianaindex.IANA.Encoding(name)
	return enc, err == nil && enc != nil
}
