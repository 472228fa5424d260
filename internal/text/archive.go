package text

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
)

// An archive is the list of a zip file. The archive acts as a folder, so a path
// such as data.zip/day/1.csv names one of its members.
type archive struct {
	path    string
	info    fs.FileInfo
	names   []string // in order, without hidden files
	members map[string]*zip.File
}

// lastArchive saves reading the list again for each of its thousands of members.
var lastArchive struct {
	sync.Mutex
	*archive
}

const zipMagic = "PK\x03\x04"

func isZip(file io.ReaderAt) bool {
	var head [len(zipMagic)]byte
	_, err := file.ReadAt(head[:], 0)
	return err == nil && string(head[:]) == zipMagic
}

// openArchive is nil for a file that is no zip archive, or is a document.
func openArchive(file string) (*archive, error) {
	info, err := os.Stat(file)
	if err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	lastArchive.Lock()
	defer lastArchive.Unlock()
	if a := lastArchive.archive; a != nil && a.path == file && os.SameFile(a.info, info) && a.info.ModTime().Equal(info.ModTime()) && a.info.Size() == info.Size() {
		return a, nil
	}
	if !isZip(reopening(file)) {
		return nil, nil
	}
	list, err := readZip(reopening(file), info.Size())
	if err != nil {
		return nil, input.At(file, 0, "%w", err)
	}
	a := &archive{path: file, info: info, members: map[string]*zip.File{}}
	for _, member := range list.File {
		name := path.Clean("/" + strings.ReplaceAll(member.Name, `\`, "/"))[1:]
		if name == "[Content_Types].xml" || name == "mimetype" {
			return nil, nil
		}
		if !member.FileInfo().IsDir() && !slices.ContainsFunc(strings.Split(name, "/"), isHidden) && a.members[name] == nil {
			a.names, a.members[name] = append(a.names, name), member
		}
	}
	slices.Sort(a.names)
	lastArchive.archive = a
	return a, nil
}

// readZip holds the sizes that the list states to the limits. The zip package
// fails a member that is longer than stated.
func readZip(r io.ReaderAt, size int64) (*zip.Reader, error) {
	list, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written, so any name will do
		return nil, damaged(err)
	}
	var unpacked int64
	for _, member := range list.File {
		unpacked += int64(min(member.UncompressedSize64, limit.UnpackedBytes+1))
		if err := checkUnpacked(unpacked, size, limit.LineBytes); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// reopening reads a file without keeping it open, so that an archive needs no closing.
type reopening string

func (name reopening) ReadAt(p []byte, offset int64) (int, error) {
	file, err := os.Open(string(name))
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return file.ReadAt(p, offset)
}

// splitArchive finds the archive that a path leads into, if any, and the rest of the path.
func splitArchive(file string) (_ *archive, member string, err error) {
	for outer := filepath.Dir(file); outer != filepath.Dir(outer); outer = filepath.Dir(outer) {
		if _, err := os.Stat(outer); err == nil {
			a, err := openArchive(outer)
			member, _ := filepath.Rel(outer, file)
			return a, filepath.ToSlash(member), err
		}
	}
	return nil, "", nil
}

// paths lists the members that a name, folder or glob within the archive stands for.
func (a *archive) paths(pattern string) (paths []string) {
	for _, name := range a.names {
		for outer := name; outer != "."; outer = path.Dir(outer) {
			if matched, _ := path.Match(pattern, outer); matched || outer == pattern {
				paths = append(paths, filepath.Join(a.path, filepath.FromSlash(name)))
				break
			}
		}
	}
	return paths
}

// open opens a member, or else the only one that is no note.
func (a *archive) open(name string) (*source, error) {
	if name == "" {
		data := slices.DeleteFunc(slices.Clone(a.names), IsNote)
		if len(data) != 1 {
			return nil, fmt.Errorf("%w, but an archive of %s (%s): name one, as in %s", ErrNotText,
				Count(len(data), "file"), Some(data), filepath.Join(a.path, append(data, "NAME")[0]))
		}
		name = data[0]
	}
	member := a.members[name]
	if member == nil {
		return nil, fmt.Errorf("is not in the archive, which holds %s", Some(a.names))
	}
	if member.Flags&1 != 0 {
		return nil, errors.New("is protected by a password: unpack the archive first")
	}
	r, err := member.Open()
	if err != nil {
		return nil, fmt.Errorf("cannot be unpacked (%v): unpack the archive first", err)
	}
	return &source{Reader: &unpacker{unpacked: byteCounter{r: r}}, Closer: r, packedBytes: int64(member.CompressedSize64), repeatable: true}, nil
}

// IsNote reports whether a file's name is that of a README or a licence.
func IsNote(file string) bool {
	name := strings.ToLower(filepath.Base(file))
	return strings.HasPrefix(name, "readme") || slices.Contains([]string{"license", "licence", "copying"}, strings.TrimSuffix(name, filepath.Ext(name)))
}

// Members is Files, but takes zip archives for folders if they are all that the
// path stands for. It leaves out, with a warning, a packed file or workbook that
// lies beside a file of its name, of which it is taken for a copy.
func Members(pattern string) (members, warnings []string, err error) {
	if members, err = listMembers(pattern); err != nil {
		return nil, nil, err
	}
	if strings.Contains(pattern, "**") {
		warnings = append(warnings, pattern+": ** stands for one level of folders, as * does; give the folder itself to read all that lies under it")
	}
	members, copies := withoutCopies(members)
	if copies != nil {
		warnings = append(warnings, fmt.Sprintf("%s: skipped %s, taken for copies of the files beside them", pattern, Some(copies)))
	}
	return members, warnings, nil
}

func listMembers(pattern string) (members []string, err error) {
	if a, inner, err := splitArchive(pattern); err != nil {
		return nil, err
	} else if a != nil {
		if members = a.paths(inner); members == nil {
			return nil, input.At(pattern, 0, "is not in the archive, which holds %s", Some(a.names))
		}
		return members, nil
	}
	files, err := Files(pattern)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		a, err := openArchive(file)
		if err != nil && len(files) == 1 {
			return nil, err
		} else if a == nil {
			return files, nil
		}
		members = append(members, a.paths("*")...)
	}
	if members == nil {
		return nil, input.At(pattern, 0, "the archive holds no files: check the path")
	}
	return members, nil
}

func withoutCopies(files []string) (kept, copies []string) {
	stem := func(file string) string { return strings.TrimSuffix(file, filepath.Ext(file)) }
	isPacked := func(file string) bool {
		return slices.Contains([]string{".zip", ".xlsx", ".xz", ".zst"}, strings.ToLower(filepath.Ext(file)))
	}
	given, plain := map[string]bool{}, map[string]bool{}
	for _, file := range files {
		if given[file] = true; !isPacked(file) {
			plain[file], plain[stem(file)] = true, true
		}
	}
	for _, file := range files {
		if ending := filepath.Ext(file); isPacked(file) && plain[stem(file)] || given[stem(file)] && (ending == ".gz" || ending == ".bz2") {
			copies = append(copies, filepath.Base(file))
		} else {
			kept = append(kept, file)
		}
	}
	return kept, copies
}

// Exists reports whether a file is there, on disk or in an archive.
func Exists(file string) bool {
	if _, err := os.Stat(file); err == nil {
		return true
	}
	a, member, _ := splitArchive(file)
	return a != nil && a.members[member] != nil
}
