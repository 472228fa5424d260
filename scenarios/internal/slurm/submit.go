package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const reportLog = "report.log"

// arguments puts the user's after our defaults, which they may override, and
// before those that the two jobs depend on.
func (j *Jobs) arguments(suffix, log string, fixed ...string) []string {
	output := os.DevNull
	if j.slurmWritesLogs() {
		output = strings.ReplaceAll(j.Dir, "%", "%%") + "/" + log
	}
	name := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return '-'
	}, j.e.Name)
	defaults := []string{"--parsable", "--job-name=softhit-" + name[:min(len(name), 40)] + suffix, "--output=" + output}
	return slices.Concat(defaults, j.e.Sbatch, fixed)
}

func (j *Jobs) arrayArguments() []string {
	fixed := []string{fmt.Sprintf("--array=0-%d", j.e.Tasks-1)}
	if j.e.CPUs > 0 {
		fixed = append(fixed, "--cpus-per-task="+strconv.Itoa(j.e.CPUs))
	}
	return j.arguments("", "task-%a.log", append(fixed, j.path("array.sh"))...)
}

// reportArguments say afterany, so that a failed task still gets a report that names what is missing.
func (j *Jobs) reportArguments(array string, wait bool) []string {
	fixed := []string{"--dependency=afterany:" + array}
	if wait {
		fixed = append(fixed, "--wait")
	}
	return j.arguments("-report", reportLog, append(fixed, j.path("report.sh"))...)
}

// Describe writes a shell script that does what Submit would.
func (j *Jobs) Describe(w io.Writer, wait bool) error {
	comment := func(script string) string {
		return "#   " + strings.ReplaceAll(strings.TrimSpace(script), "\n", "\n#   ")
	}
	report := strings.Replace(join(j.reportArguments("ARRAY", wait)), "afterany:ARRAY", `afterany:"${array%%;*}"`, 1)
	_, err := fmt.Fprintf(w, "# array.sh:\n%s\n# report.sh:\n%s\narray=$(sbatch %s) &&\nsbatch %s\n",
		comment(j.arrayScript()), comment(j.reportScript()), join(j.arrayArguments()), report)
	return err
}

// Submit queues both jobs, and says so on w. With wait, it then blocks until the
// report job ends, and copies its log to w. What sbatch remarks goes to warn.
func (j *Jobs) Submit(ctx context.Context, w io.Writer, warn func(string), wait bool) error {
	array, err := sbatch(ctx, j.arrayArguments(), warn)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "Submitted job array %s with %d tasks. Logs: %s\n", array, j.e.Tasks, j.Dir)
	report, err := sbatch(ctx, j.reportArguments(array, wait), warn)
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("%w; the jobs go on, and `scancel %s` stops the array", ctx.Err(), array)
	case report == "":
		return fmt.Errorf("the report job was not submitted: %w; once job %s ends, run: softhit report %s", err, array, quote(j.e.Out))
	case !wait:
		_, err := fmt.Fprintf(w, "Submitted job %s, which will write the results to %s\n", report, j.e.Out)
		return err
	}
	log, _ := os.ReadFile(j.path(reportLog)) // absent if the user gave --output
	if _, err := w.Write(log); err != nil {
		return err
	}
	if err != nil {
		return fmt.Errorf("report job %s failed: see the logs in %s, then submit again to do only the missing runs (%w)", report, j.Dir, err)
	}
	return nil
}

// sbatch returns the job's id whenever there is one, even if the job then failed.
func sbatch(ctx context.Context, arguments []string, warn func(string)) (string, error) {
	var remarks strings.Builder
	command := exec.CommandContext(ctx, "sbatch", arguments...)
	command.Stderr = &remarks
	printed, err := command.Output()
	said := strings.TrimSpace(remarks.String())

	// A site's wrapper may print lines of its own before "ID" or "ID;CLUSTER".
	lines := strings.Split(strings.TrimSpace(string(printed)), "\n")
	id, _, _ := strings.Cut(lines[len(lines)-1], ";")
	if _, bad := strconv.ParseUint(id, 10, 64); bad != nil {
		id = ""
	}
	switch {
	case err != nil:
		return id, fmt.Errorf("sbatch: %w", errors.Join(err, remark(said)))
	case id == "":
		return "", fmt.Errorf("sbatch printed no job id: %s", strings.TrimSpace(string(printed)+"\n"+said))
	case said != "":
		warn(said)
	}
	return id, nil
}

func remark(text string) error {
	if text == "" {
		return nil
	}
	return errors.New(text)
}
