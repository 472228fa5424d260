//go:build unix

package cmd

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
)

// fakeSbatch puts a script first on the PATH. Its calls are noted in the file "calls".
func fakeSbatch(t *testing.T, script string) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "sbatch"), []byte("#!/bin/sh\necho \"$*\" >>calls\n"+script), 0o777))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
}

func submit(t *testing.T, more ...string) (status int, said string) {
	status, stdout, stderr := call(t.Context(), append([]string{"slurm", "tiny.toml", "--tasks", "1", "--no-report", "--out", "o"}, more...)...)
	return status, stdout + stderr
}

// checkRefusal wants a submission to fail, and to leave the results in "o" as they were.
func checkRefusal(t *testing.T, want string, more ...string) {
	t.Helper()
	succeed(t, "run", "tiny.toml", "--no-report", "--out", "o")
	before := tablesIn(t, "o")
	if status, said := submit(t, append([]string{"--set", "seed=9"}, more...)...); status == 0 || !strings.Contains(said, want) {
		t.Errorf("%v: status %d: %s", more, status, said)
	}
	if _, err := os.Stat("o/slurm"); err == nil || tablesIn(t, "o") != before {
		t.Errorf("%v: the folder has changed", more)
	}
}

func TestARefusedSubmissionChangesNothing(t *testing.T) {
	workIn(t, "")
	fakeSbatch(t, "echo 'sbatch: error: Invalid job array specification' >&2; exit 1")
	for _, argument := range []string{"--quiet", "--qui", "-Q", "-vQ", "--test-only"} {
		checkRefusal(t, argument+": ", "--", argument)
	}
	if _, err := os.Stat("calls"); err == nil {
		t.Error("sbatch was called")
	}
	checkRefusal(t, "MaxArraySize")
}

func TestWaitFailsIfTheReportJobNeverRan(t *testing.T) {
	workIn(t, "")
	fakeSbatch(t, "echo 7")
	if status, said := submit(t, "--wait"); status != failed || !strings.Contains(said, "never ran") {
		t.Errorf("status %d: %s", status, said)
	}
}

func TestTheReportJobGoesToTheClusterOfItsArray(t *testing.T) {
	workIn(t, "")
	fakeSbatch(t, `case "$*" in *--array*) echo "101;alpha";; *) echo "7;beta";; esac`)
	submit(t, "--", "--clusters=alpha,beta")
	_, script := submit(t, "--dry-run", "--", "--clusters=alpha,beta")
	must(t, exec.Command(testenv.Program(t, "sh"), "-c", script).Run())
	if calls, _ := os.ReadFile("calls"); strings.Count(string(calls), "--clusters=alpha,beta --dependency=afterany:101 --clusters=alpha ") != 2 {
		t.Errorf("sbatch got:\n%s", calls)
	}
}

func TestAReportJobReportsItsOwnSubmission(t *testing.T) {
	workIn(t, "")
	t.Setenv(asProgram, "1")
	t.Setenv("SLURM_ARRAY_TASK_ID", "0")
	submit(t, "--dry-run", "--set", "cells.capacity=1")
	submit(t, "--dry-run", "--set", "cells.capacity=30")
	got, err := exec.Command(testenv.Program(t, "sh"), "-c", "o/slurm/1/array.sh && o/slurm/2/array.sh && o/slurm/1/report.sh").Output()
	want := succeed(t, "run", "tiny.toml", "--set", "cells.capacity=1", "--no-report", "--out", "alone")
	if err != nil || !strings.Contains(string(got), want) || tablesIn(t, "o") != tablesIn(t, "alone") {
		t.Errorf("%v:\n%s\nwant\n%s", err, got, want)
	}
}
