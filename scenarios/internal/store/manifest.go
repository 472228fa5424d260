package store

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// An entry says that softhit wrote bytes with this hash at this path.
type entry struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	Source string `json:"source"`
}

// A manifest lists the files that softhit has written. It is the union of the parts
// in written/. A publisher adds a draft part, moves its files, makes the part final,
// and removes the final parts that it had read and carried over. So neither a kill
// nor a second publisher loses an entry.
type manifest struct {
	parts   []string           // that a new one may replace
	entries map[string][]entry // by path
	damaged bool
}

const draftEnding = ".draft.json"

func (f *Folder) readManifest() manifest {
	m := manifest{entries: map[string][]entry{}}
	parts, _ := os.ReadDir(f.inside("written")) // absent in a new folder
	for _, part := range parts {
		if filepath.Ext(part.Name()) != ".json" {
			continue
		}
		path := f.inside("written", part.Name())
		entries, err := loadRecord[[]entry](path)
		if errors.Is(err, fs.ErrNotExist) && part.Type().IsRegular() {
			return f.readManifest() // replaced since the listing
		}
		if !strings.HasSuffix(path, draftEnding) || isStale(part) {
			m.parts = append(m.parts, path)
		}
		m.damaged = m.damaged || err != nil
		for _, e := range entries {
			if filepath.IsLocal(filepath.FromSlash(e.Path)) {
				m.entries[e.Path] = append(m.entries[e.Path], e)
			}
		}
	}
	return m
}

func (f *Folder) saveDraft(entries []entry) (path string, err error) {
	path = f.inside("written", uniqueName()+draftEnding)
	return path, saveRecord(f, path, entries)
}

// replaceBy ignores failure: a part too many does no harm.
func (m manifest) replaceBy(draft string) {
	os.Rename(draft, strings.TrimSuffix(draft, draftEnding)+".json")
	for _, part := range m.parts {
		os.Remove(part)
	}
}

func (m manifest) paths() []string { return slices.Sorted(maps.Keys(m.entries)) }

// find also takes an empty file for ours, since that is what a power cut leaves.
func (m manifest) find(path, sum string, empty bool) *entry {
	for _, e := range m.entries[path] {
		if e.SHA256 == sum || empty {
			return &e
		}
	}
	return nil
}
