package store

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A Key names one run.
type Key struct {
	Command     Command
	Point       string // Point.Hash
	Replication int
	Schemes     []string // the names under which they are wanted; nil for those stored
}

func (k Key) String() string {
	return string(k.Command) + "-" + k.Point + "-" + strconv.Itoa(k.Replication)
}

// keyed binds a record to its run, so that a renamed file is not taken for another.
type keyed[T any] struct {
	Key   string `json:"key"`
	Value T      `json:"value"`
}

// The endings of a run's records.
const (
	runEnding    = "json"
	replayEnding = "sketch.json"
	detailEnding = "detail.json"
)

func (f *Folder) runPath(key Key, ending string) string {
	return f.inside("runs", key.String()+"."+ending)
}

func saveKeyed[T any](f *Folder, key Key, ending string, value T) error {
	return saveRecord(f, f.runPath(key, ending), keyed[T]{key.String(), value})
}

// loadKeyed treats a record that cannot be used as missing: it is made again.
func loadKeyed[T any](f *Folder, key Key, ending string) (T, bool) {
	record, err := loadRecord[keyed[T]](f.runPath(key, ending))
	return record.Value, err == nil && record.Key == key.String()
}

// SaveRun keeps a finished run, but for its replay sample.
func (f *Folder) SaveRun(key Key, run *result.Run) error {
	return saveKeyed(f, key, runEnding, encodeRun(run))
}

// Run returns a finished run without its replay sample, or nil if it is missing or damaged.
func (f *Folder) Run(key Key) *result.Run {
	record, ok := loadKeyed[runRecord](f, key, runEnding)
	if !ok {
		return nil
	}
	run := record.decode()
	renameRun(run, key.Schemes)
	return run
}

// SaveReplaySample keeps a run's replay sample; nil records that it has none to give.
func (f *Folder) SaveReplaySample(key Key, sample *result.ReplaySample) error {
	return saveKeyed(f, key, replayEnding, sample)
}

// ReplaySample returns what SaveReplaySample kept, or false.
func (f *Folder) ReplaySample(key Key) (*result.ReplaySample, bool) {
	return loadKeyed[*result.ReplaySample](f, key, replayEnding)
}

type detailFile struct {
	Name    string   `json:"name"`
	SHA256  string   `json:"sha256"`
	Schemes []string `json:"schemes,omitempty"` // as the file names them
}

// SaveDetail keeps a run's detail files, whose paths are bare names. The files
// returned have the same contents, read from the store.
func (f *Folder) SaveDetail(key Key, files []File) ([]File, error) {
	var list []detailFile
	var stored []File
	for _, file := range files {
		saved := file.known
		if path := f.runPath(key, file.Path); saved.path != path {
			var err error
			if saved, err = f.replace(path, file.Write); err != nil {
				return nil, err
			}
		}
		if file.known.sum != "" && file.known.sum != saved.sum {
			return nil, fmt.Errorf("%s changed while it was being copied", file.known.path)
		}
		list = append(list, detailFile{file.Path, saved.sum, key.Schemes})
		stored = append(stored, saved.as(file.Path))
	}
	return stored, saveKeyed(f, key, detailEnding, list)
}

// StreamDetail writes a detail file that is too large for memory while a run makes
// it. The file counts once SaveDetail has listed it. If the disk refuses it, that
// is unsaved; any other error of write is failed, and nothing is kept either way.
func (f *Folder) StreamDetail(key Key, name string, write func(io.Writer) error) (file File, failed, unsaved error) {
	saved, err := f.replace(f.runPath(key, name), func(w io.Writer) error {
		err := write(w)
		if _, refused := w.Write(nil); refused != nil { // a buffered writer repeats its first error
			return refused
		}
		failed = err
		return err
	})
	if failed != nil {
		return File{}, failed, nil
	}
	return saved.as(name), nil, err
}

// Detail returns what SaveDetail did, or false if any of it is missing or damaged.
func (f *Folder) Detail(key Key) ([]File, bool) {
	list, ok := loadKeyed[[]detailFile](f, key, detailEnding)
	if !ok {
		return nil, false
	}
	var stored []File
	for _, file := range list {
		path := f.runPath(key, filepath.Base(file.Name))
		if sum, err := hashFile(path); err != nil || sum != file.SHA256 {
			return nil, false
		}
		stored = append(stored, blob{path, file.SHA256}.renamed(filepath.Base(file.Name), file.Schemes, key.Schemes))
	}
	return stored, true
}

// HadDetail reports whether detail was saved, whatever state it is in now.
func (f *Folder) HadDetail(key Key) bool {
	_, err := os.Stat(f.runPath(key, detailEnding))
	return err == nil
}

// Copy takes a run from another folder, if that has it, with its detail and
// replay sample if they are wanted and there.
func (f *Folder) Copy(from *Folder, key Key, withDetail, withReplay bool) error {
	// The record goes as it stands, so that it keeps any fields of a later release.
	run, ok := loadKeyed[json.RawMessage](from, key, runEnding)
	if !ok {
		return nil
	}
	if withDetail {
		if files, ok := from.Detail(key); ok {
			if _, err := f.SaveDetail(key, files); err != nil {
				return err
			}
		}
	}
	if withReplay {
		if sample, ok := from.ReplaySample(key); ok {
			if err := f.SaveReplaySample(key, sample); err != nil {
				return err
			}
		}
	}
	return saveKeyed(f, key, runEnding, run)
}
