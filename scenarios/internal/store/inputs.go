package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/softhit-sim/softhit/internal/input"
)

// An Input is a file that the runs read.
type Input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// Inputs hashes an experiment's files, and notices if one changes afterwards.
// The zero value is ready. Only Unchanged is safe for concurrent use.
type Inputs struct {
	Files []Input // in the order first met
	seen  map[string]hashedFile

	mu        sync.Mutex
	nextCheck time.Time
	changed   error
}

// Hash covers the files' contents and their names, which give ids and formats,
// but not the place where they lie.
func (in *Inputs) Hash(paths []string) (string, error) {
	var parts []string
	for _, path := range paths {
		s, ok := in.seen[path]
		if !ok {
			var err error
			if s, err = statAndHash(path); err != nil {
				return "", err
			}
			if in.seen == nil {
				in.seen = map[string]hashedFile{}
			}
			in.seen[path] = s
			in.Files = append(in.Files, Input{path, s.sum})
		}
		parts = append(parts, nameOf(path), s.sum)
	}
	return Hash(parts...), nil
}

// nameOf is the base name. In GeoLife's layout, USER/Trajectory/FILE, a folder
// says whose the file is, so that is part of it.
func nameOf(path string) string {
	if dir := filepath.Dir(path); strings.EqualFold(filepath.Base(dir), "Trajectory") {
		return filepath.Base(filepath.Dir(dir)) + "/" + filepath.Base(path)
	}
	return filepath.Base(path)
}

func statAndHash(path string) (s hashedFile, err error) {
	if s.info, err = os.Stat(path); err == nil {
		if !s.info.Mode().IsRegular() {
			return s, input.At(path, 0, "an input must be a plain file, since it is read more than once: save it to one first")
		}
		s.sum, err = hashFile(path)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return s, input.At(path, 0, "%w", cause.Err)
	}
	return s, err
}

// Unchanged fails once a file's size or time differs from when it was hashed:
// a run made from it would be stored under the wrong hash. Looking at many
// files is slow, so it then looks only often enough to take 2% of the time.
func (in *Inputs) Unchanged() error {
	const fewFiles, restFactor = 32, 50
	in.mu.Lock()
	defer in.mu.Unlock()
	start := time.Now()
	if in.changed != nil || len(in.Files) > fewFiles && start.Before(in.nextCheck) {
		return in.changed
	}
	for _, file := range in.Files {
		if !in.isAsHashed(file.Path) {
			in.changed = fmt.Errorf("%s changed while the experiment was running", file.Path)
			break
		}
	}
	in.nextCheck = start.Add(restFactor * time.Since(start))
	return in.changed
}

// isAsHashed hashes a file again if only its identity differs, as after its file
// system was mounted anew.
func (in *Inputs) isAsHashed(path string) bool {
	before := in.seen[path]
	info, err := os.Stat(path)
	switch {
	case err != nil || info.Size() != before.info.Size() || !info.ModTime().Equal(before.info.ModTime()):
		return false
	case os.SameFile(info, before.info):
		return true
	}
	now, err := statAndHash(path)
	in.seen[path] = now
	return err == nil && now.sum == before.sum
}
