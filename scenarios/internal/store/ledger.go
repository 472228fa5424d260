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

// A ledger is the union of the pages in written/. A publisher adds a draft page,
// moves its files, makes the page final, and removes the final pages that it had
// read and carried over. So neither a kill nor a second publisher loses an entry.
type ledger struct {
	pages   []string           // that a new one may replace
	entries map[string][]entry // by path
	damaged bool
}

const draftEnding = ".draft.json"

func (f *Folder) readLedger() ledger {
	l := ledger{entries: map[string][]entry{}}
	pages, _ := os.ReadDir(f.inside("written")) // absent in a new folder
	for _, page := range pages {
		if filepath.Ext(page.Name()) != ".json" {
			continue
		}
		path := f.inside("written", page.Name())
		entries, err := loadRecord[[]entry](path)
		if errors.Is(err, fs.ErrNotExist) && page.Type().IsRegular() {
			return f.readLedger() // replaced since the listing
		}
		if !strings.HasSuffix(path, draftEnding) || abandoned(page) {
			l.pages = append(l.pages, path)
		}
		l.damaged = l.damaged || err != nil
		for _, e := range entries {
			if filepath.IsLocal(filepath.FromSlash(e.Path)) {
				l.entries[e.Path] = append(l.entries[e.Path], e)
			}
		}
	}
	return l
}

func (f *Folder) draftPage(entries []entry) (path string, err error) {
	path = f.inside("written", uniqueName()+draftEnding)
	return path, saveRecord(f, path, entries)
}

// replaceBy ignores failure: a page too many does no harm.
func (l ledger) replaceBy(draft string) {
	os.Rename(draft, strings.TrimSuffix(draft, draftEnding)+".json")
	for _, page := range l.pages {
		os.Remove(page)
	}
}

func (l ledger) paths() []string { return slices.Sorted(maps.Keys(l.entries)) }

// find also takes an empty file for ours, since that is what a power cut leaves.
func (l ledger) find(path, sum string, empty bool) *entry {
	for _, e := range l.entries[path] {
		if e.SHA256 == sum || empty {
			return &e
		}
	}
	return nil
}
