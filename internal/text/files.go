package text

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
)

// Files lists the files that a path stands for: itself, all that lie in and
// under a folder, or the matches of a glob. They come in the same order on every
// system. Hidden files, and those that editors and systems leave, are left out.
// A path that leads into a zip archive stands for the archive.
func Files(path string) ([]string, error) {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() {
		return []string{path}, nil
	}
	roots := []string{path}
	if err != nil {
		if a, _, _ := splitArchive(path); a != nil {
			return []string{a.path}, nil
		}
		if !strings.ContainsAny(path, "*?[") {
			return nil, cannotOpen(path, err)
		}
		if roots, err = glob(path); err != nil {
			return nil, input.At(path, 0, "not a valid pattern: check its brackets")
		}
	}
	var found fileList
	for _, root := range roots {
		if err := found.add(root); err != nil {
			return nil, err
		}
	}
	if len(found.files) == 0 {
		return nil, input.At(path, 0, "no files found there: check the path")
	}
	slices.SortFunc(found.files, func(a, b string) int {
		return strings.Compare(filepath.ToSlash(a), filepath.ToSlash(b))
	})
	return found.files, nil
}

// glob takes the folders that exist literally, since their names may have brackets.
func glob(pattern string) ([]string, error) {
	base := filepath.Dir(pattern)
	for base != filepath.Dir(base) {
		if _, err := os.Stat(base); err == nil {
			break
		}
		base = filepath.Dir(base)
	}
	rest, err := filepath.Rel(base, pattern)
	if err != nil {
		return nil, err
	}
	matches, err := fs.Glob(os.DirFS(base), filepath.ToSlash(rest))
	matches = slices.DeleteFunc(matches, func(m string) bool { return slices.ContainsFunc(strings.Split(m, "/"), isHidden) })
	for i, m := range matches {
		matches[i] = filepath.Join(base, filepath.FromSlash(m))
	}
	return matches, err
}

type fileList struct {
	files   []string
	parents []fs.FileInfo // to notice a link that leads back up
}

func (l *fileList) add(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return cannotOpen(path, err)
	}
	if info.Mode().IsRegular() {
		l.files = append(l.files, path)
	}
	if !info.IsDir() || slices.ContainsFunc(l.parents, func(p fs.FileInfo) bool { return os.SameFile(p, info) }) {
		return nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return cannotOpen(path, err)
	}
	l.parents = append(l.parents, info)
	for _, entry := range entries {
		if isHidden(entry.Name()) {
			continue
		}
		if err := l.add(filepath.Join(path, entry.Name())); err != nil {
			return err
		}
	}
	l.parents = l.parents[:len(l.parents)-1]
	return nil
}

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~") ||
		name == "__MACOSX" || strings.EqualFold(name, "Thumbs.db") || strings.EqualFold(name, "desktop.ini")
}

func cannotOpen(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return input.At(path, 0, "no such file or folder: a path is relative to the scenario file, or to the working folder when given with --set")
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return input.At(path, 0, "cannot be opened: %w", err)
}
