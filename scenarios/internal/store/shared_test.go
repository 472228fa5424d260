package store

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func TestAStaleFileHandleIsReadAgain(t *testing.T) {
	reads := 0
	data, err := retryStale(func(string) ([]byte, error) {
		if reads++; reads == 1 {
			return nil, &fs.PathError{Op: "read", Err: syscall.ESTALE}
		}
		return []byte("plan"), nil
	}, "run.json")
	if err != nil || string(data) != "plan" || reads != 2 {
		t.Errorf("%q, %v after %d reads", data, err, reads)
	}
}

// A copy with the same time stands for a remount: only the file's identity differs.
func TestAnInputWithANewIdentityIsHashedAgain(t *testing.T) {
	for contents, same := range map[string]bool{"abc": true, "abd": false} {
		path := filepath.Join(t.TempDir(), "cells.csv")
		os.WriteFile(path, []byte("abc"), 0o666)
		var in Inputs
		if _, err := in.Hash([]string{path}); err != nil {
			t.Fatal(err)
		}
		then := in.seen[path].info.ModTime()
		os.WriteFile(path+".new", []byte(contents), 0o666)
		os.Chtimes(path+".new", then, then)
		os.Rename(path+".new", path)
		if err := in.Unchanged(); (err == nil) != same {
			t.Errorf("%s: %v", contents, err)
		}
	}
}

func TestNotesFollowARenamedScheme(t *testing.T) {
	run := &result.Run{Schemes: []result.Scheme{{Name: "a"}, {Name: "b"}}, Notes: []string{`"a" has a lead over "b"`}}
	if renameRun(run, []string{"b", "c"}); run.Notes[0] != `"b" has a lead over "c"` || run.Schemes[1].Name != "c" {
		t.Errorf("%+v", run)
	}
}
