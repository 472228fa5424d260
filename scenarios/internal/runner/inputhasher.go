package runner

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// An inputHasher hashes scenarios with their input files, reading each file once.
type inputHasher struct {
	files *store.Inputs
	paths map[string]string // the hash of each file, folder or glob
}

func newInputHasher(files *store.Inputs) *inputHasher {
	return &inputHasher{files, map[string]string{}}
}

// point covers all that a point's figures depend on.
func (n *inputHasher) point(s *spec.Scenario, build string) (string, error) {
	parts, err := n.hashes(s.Files())
	if err != nil {
		return "", err
	}
	for _, group := range s.Users {
		if group.Trace == nil {
			continue
		}
		companions, err := n.files.Hash(slices.DeleteFunc(group.Trace.Companions(), func(path string) bool {
			_, err := os.Stat(path)
			return errors.Is(err, fs.ErrNotExist)
		}))
		if err != nil {
			return "", err
		}
		parts = append(parts, companions)
	}
	if len(s.Collectors) > 0 {
		parts = append(parts, schemeNames(s)...) // a collector may put them anywhere
	}
	return store.Hash(append(parts, s.Fingerprint(), build)...), nil
}

func schemeNames(s *spec.Scenario) (names []string) {
	for _, scheme := range s.Schemes {
		names = append(names, scheme.Name)
	}
	return names
}

// catalog covers what catalog.csv and relations.csv are made from. It leaves out
// the build, so that compiling again does not remove them.
func (n *inputHasher) catalog(s *spec.Scenario) (string, error) {
	var paths []string
	if s.Catalog.File != nil {
		paths = append(paths, s.Catalog.File.File)
	} else if s.Requests.File != nil {
		paths = append(paths, s.Requests.File.File)
	}
	if s.Relations.File != nil {
		paths = append(paths, s.Relations.File.File)
	}
	parts, err := n.hashes(paths)
	return store.Hash(append(parts, s.CatalogKey())...), err
}

func (n *inputHasher) hashes(paths []string) (hashes []string, err error) {
	for _, path := range paths {
		if n.paths[path] == "" && path != "" {
			files, err := text.Files(path)
			if err != nil {
				return nil, err
			}
			if n.paths[path], err = n.files.Hash(files); err != nil {
				return nil, err
			}
		}
		hashes = append(hashes, n.paths[path])
	}
	return hashes, nil
}

// checkOutNotInInputs refuses a result folder within a folder of inputs: the next run
// would read the results as data.
func checkOutNotInInputs(out string, inputs []string) error {
	for _, path := range inputs {
		full, err := filepath.Abs(out)
		if err != nil {
			return err
		}
		if within, err := filepath.Rel(path, full); err == nil && filepath.IsLocal(within) {
			return input.Errorf("the results would go to %s, within the input folder %s, and be read as data next time; choose an --out outside it", out, path)
		}
	}
	return nil
}
