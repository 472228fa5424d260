package spec

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
)

// Files lists the path of every input, in a fixed order and with repeats. A path
// may be a folder or a glob.
func (s *Scenario) Files() (paths []string) {
	for _, t := range s.tables {
		for _, b := range t.bound {
			if b.key.IsFile() {
				if n := b.key.Get(b.target); n != nil {
					paths = append(paths, n.Text)
				}
			}
		}
	}
	return paths
}

// Fingerprint is a hash of all that affects a run, except what Files hold: it
// notes where a file is used, and not its path.
func (s *Scenario) Fingerprint() string {
	sum := sha256.New()
	for _, t := range s.tables {
		t.textOnce.Do(func() { t.text = t.appendKeys(nil, changesResults) })
		sum.Write(t.text)
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// CatalogKey is equal for two points whose catalog and relations are, in the
// same replication. It includes the seed and the paths.
func (s *Scenario) CatalogKey() string {
	return hashKeys(changesCatalog, slices.DeleteFunc(slices.Clone(s.tables), func(t *table) bool {
		return t.table == "requests" && s.Catalog.File != nil // the catalog is not taken from the requests
	}))
}

// MovementKey is equal for two points whose area, cells and paths of users are,
// in the same replication. It includes the seed and the paths of files, and
// leaves out capacities, times and patience.
func (s *Scenario) MovementKey() string { return hashKeys(changesMovement, s.tables) }

func hashKeys(what effect, tables []*table) string {
	var text []byte
	for _, t := range tables {
		text = t.appendKeys(text, what)
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:])
}

// changes reports whether one of the table's keys has an effect.
func (t *table) changes(b binding, what effect) bool {
	declared := t.decl.changes
	if tag := b.key.Changes; tag != "" && (b.plugin == nil || !b.plugin.outside) {
		declared = effect(tag)
	}
	return declared != changesNothing && (what == changesResults || strings.Contains(string(declared), string(what)))
}

// appendKeys appends the keys that have an effect, and then the table's name if
// there were any. For changesResults it leaves out the paths of files.
func (t *table) appendKeys(text []byte, what effect) []byte {
	start := len(text)
	for _, b := range t.bound {
		if !t.changes(b, what) {
			continue
		}
		n := b.key.Get(b.target)
		if n == nil {
			continue
		}
		text = append(append(text, b.key.Name...), '=')
		if what != changesResults || !b.key.IsFile() {
			text = append(text, n.String()...)
		}
		text = append(text, '\n')
	}
	if len(text) > start {
		text = append(append(text, t.table...), '\n')
	}
	return text
}
