package cmd

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
)

// python prepares a command that finds the package, and this binary as softhit. It
// prefers a Python that has numpy, with which more is tested.
func python(t *testing.T, args ...string) *exec.Cmd {
	program := testenv.Program(t, "python3")
	for _, other := range []string{program, "/usr/bin/python3"} {
		if exec.Command(other, "-c", "import importlib.util as u; exit(not u.find_spec('numpy'))").Run() == nil {
			program = other
			break
		}
	}
	if exec.Command(program, "-c", "import sys; exit(sys.version_info < (3, 9))").Run() != nil {
		testenv.Missing(t, "Python 3.9 or later")
	}
	self, err := os.Executable()
	must(t, err)
	dir := filepath.Join(testenv.Root(t), "cmd", "python")
	// Looking at the files lets go test see that they have changed.
	must(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error { _, err := os.Stat(path); return err }))
	for i := range args {
		args[i] = strings.Replace(args[i], "DIR", dir, 1)
	}
	c := exec.CommandContext(t.Context(), program, append([]string{"-B"}, args...)...)
	c.Dir = t.TempDir()
	c.Env = append(os.Environ(), asProgram+"=1", "SOFTHIT="+self, "PYTHONDONTWRITEBYTECODE=1",
		"PYTHONPATH="+strings.Join(append([]string{dir}, filepath.SplitList(os.Getenv("PYTHONPATH"))...), string(filepath.ListSeparator)))
	return c
}

func TestThePythonPackage(t *testing.T) {
	t.Parallel()
	said, err := python(t, "-m", "unittest", "discover", "-v", "-s", "DIR/tests").CombinedOutput()
	if t.Logf("%s", said); err != nil || strings.Contains(string(said), "Ran 0 tests") {
		t.Error("the tests failed:", err)
	}
}

func TestThePythonExamples(t *testing.T) {
	t.Parallel()
	row := func(table []byte, scheme string) []string {
		_, rest, _ := strings.Cut(string(table), "\n"+scheme+" ")
		line, _, _ := strings.Cut(rest, "\n")
		if len(line) == 0 {
			t.Fatalf("no %s in:\n%s", scheme, table)
		}
		return strings.Fields(line)
	}
	table, _ := python(t, "DIR/examples/greedy.py").CombinedOutput()
	if mine, ours := row(table, "mine"), row(table, "ExactSCH*"); strings.Join(mine[:6], " ") != strings.Join(ours[:6], " ") {
		t.Errorf("the greedy in Python differs:\n%s", table)
	}
	table, _ = python(t, "DIR/examples/learner.py").CombinedOutput()
	if row(table, "agent")[0] <= row(table, "popular")[0] {
		t.Errorf("the agent has not learned:\n%s", table)
	}
}
