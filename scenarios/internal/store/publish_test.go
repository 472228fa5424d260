package store

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
)

func texts(pairs ...string) []File {
	var files []File
	for pair := range slices.Chunk(pairs, 2) {
		files = append(files, Bytes(pair[0], []byte(pair[1])))
	}
	return files
}

func TestOnlyOurOwnFilesAreReplaced(t *testing.T) {
	f := newFolder(t)
	at := func(name string) string { return filepath.Join(f.dir, name) }
	must(t, f.Publisher(nil).Publish("old", texts("ours", "1", "edited", "1", "read", "1", "emptied", "1")))
	must(t, os.WriteFile(at("edited"), []byte("mine"), 0o666))
	must(t, os.WriteFile(at("foreign"), []byte("mine"), 0o666))
	must(t, os.WriteFile(at("emptied"), nil, 0o666))
	must(t, os.Mkdir(at("folder"), 0o777))

	for name, why := range map[string]string{
		"ours": "", "new": "", "emptied": "",
		"edited": "has changed", "foreign": "did not write", "folder": "did not write", "read": "reads the file",
	} {
		before, _ := os.ReadFile(at(name))
		p := f.Publisher([]string{at("read")})
		for _, err := range []error{p.Check([]File{{Path: name}}), p.Publish("new", texts(name, "2"))} {
			if why == "" && err != nil || why != "" && (!input.IsBad(err) || !strings.Contains(err.Error(), why)) {
				t.Errorf("%s: got %v, want %q", name, err, why)
			}
		}
		if after, _ := os.ReadFile(at(name)); why == "" && string(after) != "2" || why != "" && string(after) != string(before) {
			t.Errorf("%s now holds %q", name, after)
		}
	}
}

func TestRetireRemovesOnlyOurOutdatedFiles(t *testing.T) {
	f := newFolder(t)
	at := func(name string) string { return filepath.Join(f.dir, name) }
	must(t, f.Publisher(nil).Publish("old", texts("a/b/gone", "1", "c/gone", "1", "edited", "1", "read", "1")))
	must(t, f.Publisher(nil).Publish("new", texts("current", "1")))
	must(t, os.WriteFile(at("edited"), []byte("mine"), 0o666))
	must(t, os.WriteFile(at("c/copy"), []byte("same"), 0o666))
	must(t, f.Publisher(nil).Publish("old", texts("c/copy", "same")))

	edited, err := f.Publisher([]string{at("read")}).RemoveOutdated("new")
	must(t, err)
	if !slices.Equal(edited, []string{at("edited")}) {
		t.Errorf("edited: %v", edited)
	}
	for name, stays := range map[string]bool{"a": false, "c/gone": false, "c/copy": true, "edited": true, "read": true, "current": true} {
		if _, err := os.Stat(at(name)); (err == nil) != stays {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAFailedPublishReplacesNothing(t *testing.T) {
	f := newFolder(t)
	must(t, f.Publisher(nil).Publish("", texts("a", "1")))
	failing := File{Path: "b", Write: func(io.Writer) error { return errors.New("disk full") }}
	if err := f.Publisher(nil).Publish("", append(texts("a", "2"), failing)); err == nil || read(t, filepath.Join(f.dir, "a")) != "1" {
		t.Errorf("got %v", err)
	}
}

func TestPublishersAtOnceKeepEachOthersFiles(t *testing.T) {
	f := newFolder(t)
	names := []string{"a", "b", "c", "d"}
	var all sync.WaitGroup
	for _, name := range names {
		all.Go(func() {
			for round := range 50 {
				if err := f.Publisher(nil).Publish("", texts(name, strings.Repeat("x", 1+round))); err != nil {
					t.Error(err)
					return
				}
			}
		})
	}
	all.Wait()
	must(t, f.Publisher(nil).Publish("", texts("a", "1", "b", "1", "c", "1", "d", "1")))
	if parts := f.readManifest().parts; len(parts) != 1 {
		t.Errorf("the manifest has %d parts", len(parts))
	}
}

func TestEditingPublishedDetailDoesNotPassForStored(t *testing.T) {
	f := newFolder(t)
	stored, err := f.SaveDetail(someKey, texts("q.csv", "true"))
	must(t, err)
	must(t, f.Publisher(nil).Publish("", stored))
	must(t, os.WriteFile(filepath.Join(f.dir, "q.csv"), []byte("fake"), 0o666))
	if files, ok := f.Detail(someKey); ok && read(t, files[0].known.path) != "true" {
		t.Error("the edit is taken for the run's detail")
	}
}

func TestExportReplacesOnlyAnEarlierExport(t *testing.T) {
	f, path := newFolder(t), filepath.Join(t.TempDir(), "walk.csv")
	must(t, Export(f, path, Bytes("", []byte("1")).Write))
	must(t, Export(f, path, Bytes("", []byte("2")).Write))
	must(t, os.WriteFile(path, []byte("mine"), 0o666))
	if err := Export(f, path, Bytes("", []byte("3")).Write); !input.IsBad(err) || read(t, path) != "mine" {
		t.Errorf("got %v", err)
	}
	if beside, _ := os.ReadDir(filepath.Dir(path)); len(beside) != 1 {
		t.Errorf("left behind: %v", beside)
	}
}
