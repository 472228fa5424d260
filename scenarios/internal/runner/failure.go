package runner

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
)

// maxNamed is how many causes, points or ranges one message spells out.
const maxNamed = 10

type failure struct {
	runID
	err error
}

// failed describes the failures, each cause once. It is bad input only if all of them are.
func (x *execution) failed(failures []failure) error {
	if len(failures) == 0 {
		return nil
	}
	var causes []error
	ids := map[string][]runID{}
	allBad := true
	for _, f := range failures {
		message := f.err.Error()
		if ids[message] == nil {
			causes = append(causes, f.err)
		}
		ids[message] = append(ids[message], f.runID)
		allBad = allBad && input.IsBad(f.err)
	}
	lines := []string{fmt.Sprintf("%d of %s failed", len(failures), text.Count(len(x.pending)+x.reused, "run"))}
	for i, cause := range causes[:min(len(causes), maxNamed)] {
		lines = append(lines, x.runs.name(ids[cause.Error()])...)
		if i == 0 {
			cause = withStack(cause)
		}
		lines = append(lines, "    "+strings.ReplaceAll(strings.TrimSpace(cause.Error()), "\n", "\n    "))
	}
	if more := len(causes) - maxNamed; more > 0 {
		lines = append(lines, "  and "+text.Count(more, "other cause"))
	}
	if allBad {
		return input.Errorf("%s", strings.Join(lines, "\n"))
	}
	return errors.New(strings.Join(lines, "\n"))
}

// incomplete names the runs that a runSet lacks; it is nil if there are none.
func (set *runSet) incomplete() error {
	missing := set.missing()
	if len(missing) == 0 {
		return nil
	}
	return fmt.Errorf("missing %d of %s:\n%s\nAdd the folders of the other shards, or repeat `softhit %s` to do only these",
		len(missing), text.Count(set.size(), "run"), strings.Join(set.name(missing), "\n"), set.command)
}

// name lists runs, a line for each point.
func (set *runSet) name(ids []runID) []string {
	var points []int
	replications := map[int][]int{}
	for _, s := range ids {
		if replications[s.point] == nil {
			points = append(points, s.point)
		}
		replications[s.point] = append(replications[s.point], s.replication)
	}
	slices.Sort(points)
	var lines []string
	for _, point := range points[:min(len(points), maxNamed)] {
		noun := "replications"
		if len(replications[point]) == 1 {
			noun = "replication"
		}
		lines = append(lines, fmt.Sprintf("  %s, %s %s", set.pointName(point), noun, ranges(replications[point])))
	}
	if len(points) > maxNamed {
		lines = append(lines, "  and runs of points "+ranges(points[maxNamed:]))
	}
	return lines
}

// ranges writes ascending numbers as "0-3, 7".
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		if len(parts) == maxNamed {
			return fmt.Sprintf("%s and %d more", strings.Join(parts, ", "), len(numbers))
		}
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		part := strconv.Itoa(numbers[0])
		if n > 1 {
			part += "-" + strconv.Itoa(numbers[n-1])
		}
		parts, numbers = append(parts, part), numbers[n:]
	}
	return strings.Join(parts, ", ")
}
