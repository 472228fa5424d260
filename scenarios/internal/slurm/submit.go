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

const (
	reportLog = "report.log"
	// reportDone marks success: sbatch --wait also exits with 0 for a job that was cancelled before it began.
	reportDone = "report.done"
)

// A job is what sbatch has accepted. It names the cluster only where there are several.
type job struct{ id, cluster string }

// onCluster is the argument that sends another command to the job's cluster, if one is needed.
func (j job) onCluster() []string {
	if j.cluster == "" {
		return nil
	}
	return []string{"--clusters=" + j.cluster}
}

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
func (j *Jobs) reportArguments(array job, wait bool) []string {
	fixed := append([]string{"--dependency=afterany:" + array.id}, array.onCluster()...)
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
	report := strings.Replace(join(j.reportArguments(job{id: "ARRAY"}, wait)), "afterany:ARRAY", `afterany:"${array%%;*}" ${cluster:+"--clusters=$cluster"}`, 1)
	_, err := fmt.Fprintf(w, "# array.sh:\n%s\n# report.sh:\n%s\narray=$(sbatch %s) &&\ncluster=$(echo \"$array\" | cut -s -d';' -f2) &&\nsbatch %s\n",
		comment(j.arrayScript()), comment(j.reportScript()), join(j.arrayArguments()), report)
	return err
}

// Submit queues both jobs, and says so on w. It calls accepted once the array is queued;
// if that is refused, it leaves nothing behind. With wait, it then blocks until the
// report job ends, and copies its log to w. What sbatch remarks goes to warn.
func (j *Jobs) Submit(ctx context.Context, w io.Writer, warn func(string), wait bool, accepted func() error) error {
	array, err := sbatch(ctx, j.arrayArguments(), warn)
	if err != nil {
		return j.refused(ctx, err)
	}
	fmt.Fprintf(w, "Submitted job array %s with %d tasks. Logs: %s\n", array.id, j.e.Tasks, j.Dir)
	var report job
	if err = accepted(); err == nil {
		report, err = sbatch(ctx, j.reportArguments(array, wait), warn)
	}
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("%w; the jobs go on, and `scancel %s` stops the array", ctx.Err(), join(append(array.onCluster(), array.id)))
	case report.id == "":
		return fmt.Errorf("the report job was not submitted: %w; once job %s ends, run: softhit report %s --experiment %s", err, array.id, quote(j.e.Out), j.e.ID)
	case !wait:
		_, err := fmt.Fprintf(w, "Submitted job %s, which will write the results to %s\n", report.id, j.e.Out)
		return err
	}
	log, _ := os.ReadFile(j.path(reportLog)) // absent if the user gave --output
	if _, err := w.Write(log); err != nil {
		return err
	}
	if err != nil {
		return fmt.Errorf("report job %s failed: see the logs in %s, then submit again to do only the missing runs (%w)", report.id, j.Dir, err)
	}
	// Listing the folder makes NFS look again for a file that another machine has made.
	if files, _ := os.ReadDir(j.Dir); !slices.ContainsFunc(files, func(f os.DirEntry) bool { return f.Name() == reportDone }) {
		return fmt.Errorf("report job %s never ran to its end, as when it is cancelled, so no results came; submit again to do only the missing runs", report.id)
	}
	return nil
}

// refused removes the scripts if sbatch has said no. After any other failure, the array may be queued.
func (j *Jobs) refused(ctx context.Context, err error) error {
	if _, is := errors.AsType[*exec.ExitError](err); is && ctx.Err() == nil {
		j.remove()
	}
	if strings.Contains(err.Error(), "Invalid job array specification") {
		return fmt.Errorf("%w\nLower --tasks to the site's MaxArraySize, which `scontrol show config` gives; it is 1001 by default", err)
	}
	return err
}

// sbatch returns the job whenever there is one, even if it then failed.
func sbatch(ctx context.Context, arguments []string, warn func(string)) (j job, err error) {
	var remarks strings.Builder
	command := exec.CommandContext(ctx, "sbatch", arguments...)
	command.Stderr = &remarks
	printed, err := command.Output()
	said := strings.TrimSpace(remarks.String())

	// A site's wrapper may print lines of its own before "ID" or "ID;CLUSTER".
	lines := strings.Split(strings.TrimSpace(string(printed)), "\n")
	j.id, j.cluster, _ = strings.Cut(lines[len(lines)-1], ";")
	if _, bad := strconv.ParseUint(j.id, 10, 64); bad != nil {
		j = job{}
	}
	switch {
	case err != nil:
		return j, fmt.Errorf("sbatch: %w", errors.Join(err, remark(said)))
	case j.id == "":
		return j, fmt.Errorf("sbatch printed no job id: %s", strings.TrimSpace(string(printed)+"\n"+said))
	case said != "":
		warn(said)
	}
	return j, nil
}

func remark(text string) error {
	if text == "" {
		return nil
	}
	return errors.New(text)
}
