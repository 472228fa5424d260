//go:build unix

package cmd

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func program(t *testing.T, args ...string) *exec.Cmd {
	self, err := os.Executable()
	must(t, err)
	c := exec.CommandContext(t.Context(), self, args...)
	c.Env = append(os.Environ(), asProgram+"=1")
	return c
}

// signalWhen signals a command once ready holds, and returns its exit status; -1 if it was killed.
func signalWhen(t *testing.T, c *exec.Cmd, signal os.Signal, ready func() bool) int {
	must(t, c.Start())
	ended := make(chan struct{})
	go func() {
		c.Wait()
		close(ended)
	}()
	for signalled := false; ; {
		select {
		case <-ended:
			return c.ProcessState.ExitCode()
		case <-time.After(200 * time.Microsecond):
			if !signalled && ready() {
				signalled = true
				c.Process.Signal(signal)
			}
		}
	}
}

func finishedIn(dir string) int {
	paths, _ := filepath.Glob(dir + "/softhit-store/runs/*[0-9].json")
	return len(paths)
}

func TestKilledTwentyTimesASweepEndsWithTheSameBytes(t *testing.T) {
	const runs = 160
	workIn(t, `sweep = { seed = { from = 1, to = 80, step = 1 } }`)
	succeed(t, "run", "tiny.toml", "--no-report", "--out", "unbroken")
	args := []string{"run", "tiny.toml", "--no-report", "--out", "killed"}

	// Fifteen kills fall among the runs, and five while the results are moved into place.
	rng := rand.New(rand.NewPCG(1, 2))
	var moments []func() bool
	for _, finished := range slices.Sorted(slices.Values(rng.Perm(runs)[:15])) {
		moments = append(moments, func() bool { return finishedIn("killed") >= finished })
	}
	for _, folders := range slices.Sorted(slices.Values(rng.Perm(runs / 4)[:5])) {
		moments = append(moments, func() bool {
			entries, _ := os.ReadDir("killed/detail")
			return len(entries) > folders
		})
	}
	kills := 0
	for _, ready := range moments {
		switch status := signalWhen(t, program(t, args...), os.Kill, ready); status {
		case -1:
			kills++
		case 0:
			t.Log("a run ended before its kill")
		default:
			t.Fatalf("status %d after %d kills", status, kills)
		}
	}
	succeed(t, args...)
	if kills < 15 || tablesIn(t, "killed") != tablesIn(t, "unbroken") {
		t.Errorf("after %d kills; want at least 15, and the same tables", kills)
	}
}

func TestCtrlCExitsWith130(t *testing.T) {
	workIn(t, "")
	c := program(t, "run", "tiny.toml", "--set", "replications=100000", "--out", "out")
	var stderr strings.Builder
	c.Stderr = &stderr
	if status := signalWhen(t, c, os.Interrupt, func() bool { return finishedIn("out") > 0 }); status != 130 || !strings.Contains(stderr.String(), "interrupted") {
		t.Errorf("status %d: %s", status, &stderr)
	}
}

// A limit on the size of files stands in for a full disk, and also binds root.
func TestAFailedWriteLeavesFinishedRunsWhole(t *testing.T) {
	workIn(t, `sweep = { "users.count" = [2, 3, 2000] }`)
	args := []string{"run", "tiny.toml", "--no-report", "--workers", "1", "--out"}
	c := program(t, append(args, "out")...)
	c.Path, c.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -f 32 && exec "$@"`, "sh"}, c.Args...)
	said, _ := c.CombinedOutput()
	if c.ProcessState.ExitCode() != 1 || !strings.Contains(string(said), "cannot write") || !strings.Contains(string(said), "2 finished runs kept") {
		t.Fatalf("%v: %s", c.ProcessState, said)
	}
	if _, _, stderr := call(t.Context(), append(args, "out")...); !strings.Contains(stderr, "Reused 2 of 6") {
		t.Errorf("then: %s", stderr)
	}
	succeed(t, append(args, "unbroken")...)
	if tablesIn(t, "out") != tablesIn(t, "unbroken") {
		t.Error("the tables differ")
	}
}
