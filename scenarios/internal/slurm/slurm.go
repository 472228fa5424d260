// Package slurm owns the two jobs that run an experiment on a cluster: an array
// of shards, and a report job that follows it. Slurm does all the scheduling.
package slurm

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
)

// An Experiment is what the jobs are to run.
type Experiment struct {
	Name     string
	ID       string    // in the result folder
	Scenario string    // resolved TOML, with absolute paths
	Program  io.Reader // the executable
	Out      string    // the result folder; absolute
	Command  string    // "run" or "coverage"
	Tasks    int
	CPUs     int // of a task; 0 leaves it to Slurm

	Flags  []string // for softhit, in both jobs
	Sbatch []string // for sbatch, in both jobs
}

// Jobs are an experiment's scripts, written and ready to submit.
type Jobs struct {
	Dir    string // of the scripts, the program and the logs
	e      Experiment
	newOut bool // Prepare made the result folder
}

// Prepare fills a new folder OUT/slurm/N. The jobs use their own copies of the
// scenario and the program, since either may change, or under `go run` vanish,
// while they wait in the queue.
func Prepare(e Experiment) (*Jobs, error) {
	_, absent := os.Stat(e.Out)
	dir, err := newNumberedDir(filepath.Join(e.Out, "slurm"))
	if err != nil {
		return nil, err
	}
	j := &Jobs{dir, e, absent != nil}
	err = errors.Join(
		j.write("softhit", e.Program, 0o777),
		j.write("scenario.toml", strings.NewReader(e.Scenario), 0o666),
		j.write("array.sh", strings.NewReader(j.arrayScript()), 0o777),
		j.write("report.sh", strings.NewReader(j.reportScript()), 0o777),
	)
	if err != nil {
		j.remove()
	}
	return j, err
}

// remove leaves the result folder as it was before Prepare. Failing to is harmless.
func (j *Jobs) remove() {
	os.RemoveAll(j.Dir)
	if os.Remove(filepath.Dir(j.Dir)); j.newOut {
		os.Remove(j.e.Out) // only if it is empty
	}
}

// Check refuses arguments for sbatch that would break the link between tasks and
// shards, and unless this is a dry run, a machine without sbatch.
func Check(arguments []string, dryRun bool) error {
	for _, argument := range arguments {
		name, _, _ := strings.Cut(argument, "=")
		// sbatch takes the start of a long option for it, and runs short ones together.
		is := func(option string) bool { return len(name) >= len("--abc") && strings.HasPrefix(option, name) }
		short := ""
		if strings.HasPrefix(argument, "-") {
			short = "-" + strings.TrimLeft(argument[1:], "vHOs")
		}
		switch {
		case is("--quiet"), strings.HasPrefix(short, "-Q"):
			return input.Errorf("%s: softhit needs the job id that sbatch prints: leave it out", argument)
		case is("--test-only"):
			return input.Errorf("%s: give softhit's own --dry-run, before the --", argument)
		case is("--array"), strings.HasPrefix(short, "-a"):
			return input.Errorf("%s: softhit sets the job array itself: use --tasks", argument)
		case name == "--wait", strings.HasPrefix(short, "-W"):
			return input.Errorf("%s: give softhit's own --wait, before the --", argument)
		case is("--wrap"):
			return input.Errorf("%s: softhit writes the job scripts itself", argument)
		}
	}
	if _, err := exec.LookPath("sbatch"); err != nil && !dryRun {
		return errors.New("sbatch is not on the PATH: run this on a Slurm login node, or see the scripts with --dry-run")
	}
	return nil
}

func newNumberedDir(parent string) (string, error) {
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return "", err
	}
	for n := 1; ; n++ {
		dir := filepath.Join(parent, strconv.Itoa(n))
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}

func (j *Jobs) path(name string) string { return filepath.Join(j.Dir, name) }

func (j *Jobs) write(name string, contents io.Reader, mode fs.FileMode) error {
	file, err := os.OpenFile(j.path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, contents)
	return errors.Join(err, file.Close())
}

func (j *Jobs) arrayScript() string {
	words := append([]string{j.path("softhit"), j.e.Command, j.path("scenario.toml"), "--out", j.e.Out}, j.e.Flags...)
	return j.script("task-$SLURM_ARRAY_TASK_ID.log", fmt.Sprintf(
		`exec %s --shard "$SLURM_ARRAY_TASK_ID/%d" --workers "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`, join(words), j.e.Tasks))
}

func (j *Jobs) reportScript() string {
	words := append([]string{j.path("softhit"), "report", j.e.Out, "--experiment", j.e.ID}, j.e.Flags...)
	return j.script(reportLog, join(words)+" && : >"+quote(j.path(reportDone)))
}

func (j *Jobs) script(log, command string) string {
	var script bytes.Buffer
	script.WriteString("#!/bin/sh\n")
	if !j.slurmWritesLogs() {
		fmt.Fprintf(&script, "exec >%s/\"%s\" 2>&1\n", quote(j.Dir), log)
	}
	fmt.Fprintf(&script, "%s\n", command)
	return script.String()
}

// slurmWritesLogs is false for a path that --output cannot spell: Slurm drops a
// backslash, and then takes no %a. The script redirects instead, which loses
// only Slurm's own remarks, such as on a time limit.
func (j *Jobs) slurmWritesLogs() bool { return !strings.Contains(j.Dir, `\`) }

// quote makes text one word for a POSIX shell.
func quote(text string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./=:,+@%"
	if text != "" && strings.Trim(text, plain) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func join(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = quote(word)
	}
	return strings.Join(quoted, " ")
}
