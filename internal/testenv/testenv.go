// Package testenv lets tests use what a bare clone lacks: the data sets and peer
// programs in ../shared, and installed tools.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing skips the test with a reason, or fails it if SOFTHIT_TEST_ALL is set,
// as it is by .ci/run.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("SOFTHIT_TEST_ALL") != "" {
		t.Fatalf("SOFTHIT_TEST_ALL is set, but this test needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// Root is the folder of go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the working folder")
	return ""
}

// Path finds a file or folder under ../shared, such as "data/melbourne".
func Path(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "../shared/"+name)
	}
	return path
}

// Program finds an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name+" on the PATH")
	}
	return path
}
