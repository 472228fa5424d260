package spec

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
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
		t.digest.Do(func() {
			t.text = t.spell(nil, false, func(table, key string) bool { return key != "preset" && (table != "" || key == "seed") })
		})
		sum.Write(t.text)
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// CatalogKey is equal for two points whose catalog and relations are, in the
// same replication. It includes the seed and the paths.
func (s *Scenario) CatalogKey() string {
	return s.hash(func(table, key string) bool {
		fromRequests := s.Catalog.File == nil && s.Requests.File != nil
		return key == "seed" && table == "" || table == "catalog" || table == "relations" && key != "spread" ||
			table == "requests" && fromRequests && key != "patience"
	})
}

// MovementKey is equal for two points whose area, cells and paths of users are,
// in the same replication. It includes the seed and the paths of files, and
// leaves out capacities, times and patience.
func (s *Scenario) MovementKey() string {
	demand := []string{"name", "substitutes", "interval", "exponent", "ranking"}
	return s.hash(func(table, key string) bool {
		return key == "seed" && table == "" || table == "area" || table == "cells" && key != "capacity" ||
			table == "users" && !slices.Contains(demand, key)
	})
}

func (s *Scenario) hash(counts func(table, key string) bool) string {
	var text []byte
	for _, t := range s.tables {
		text = t.spell(text, true, counts)
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:])
}

// spell appends the keys that count, and then the table's name if there were any.
func (t *table) spell(text []byte, withPaths bool, counts func(table, key string) bool) []byte {
	start := len(text)
	for _, b := range t.bound {
		if !counts(t.table, b.key.Name) {
			continue
		}
		n := b.key.Get(b.target)
		if n == nil {
			continue
		}
		text = append(append(text, b.key.Name...), '=')
		if withPaths || !b.key.IsFile() {
			text = append(text, n.String()...)
		}
		text = append(text, '\n')
	}
	if len(text) > start {
		text = append(append(text, t.table...), '\n')
	}
	return text
}
