package store

import (
	"io"
	"os"
	"path/filepath"

	"github.com/softhit-sim/softhit/internal/input"
)

// Export writes a file anywhere, atomically. It replaces one that exists only
// if that has the same bytes, or those of an earlier export noted in f, which
// may be nil.
func Export(f *Folder, path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return cannotWrite(path, err)
	}
	staged, err := writeNew(filepath.Join(filepath.Dir(path), ".softhit-"+uniqueName()), write)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(staged.path)
	if info, err := os.Lstat(path); err == nil {
		old := ""
		if info.Mode().IsRegular() {
			old, _ = hashFile(path) // unreadable is not ours
		}
		if old == staged.sum {
			return nil
		}
		if !f.exported(path, old) {
			return input.At(path, 0, "the file exists and is not an earlier export noted in the result folder, so it will not be overwritten: remove it, or choose another name")
		}
	}
	if f != nil {
		if err := saveRecord(f, f.exportNote(path, staged.sum), entry{Path: path, SHA256: staged.sum}); err != nil {
			return err
		}
	}
	if err := staged.moveTo(path); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

func (f *Folder) exportNote(path, sum string) string {
	return f.inside("export-" + Hash(filepath.Base(path), sum) + ".json")
}

func (f *Folder) exported(path, sum string) bool {
	if f == nil {
		return false
	}
	_, err := os.Stat(f.exportNote(path, sum))
	return err == nil
}
