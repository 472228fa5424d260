package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/text"
)

// mostNamed is how many causes, points or ranges one message spells out.
const mostNamed = 10

type failure struct {
	slot
	err error
}

// failed words the failures, each cause once. It is bad input only if all of them are.
func (x *execution) failed(failures []failure) error {
	if len(failures) == 0 {
		return nil
	}
	var causes []error
	slots := map[string][]slot{}
	allBad := true
	for _, f := range failures {
		message := f.err.Error()
		if slots[message] == nil {
			causes = append(causes, f.err)
		}
		slots[message] = append(slots[message], f.slot)
		allBad = allBad && input.IsBad(f.err)
	}
	lines := []string{fmt.Sprintf("%d of %s failed", len(failures), text.Count(len(x.pending)+x.reused, "run"))}
	for i, cause := range causes[:min(len(causes), mostNamed)] {
		lines = append(lines, x.harvest.name(slots[cause.Error()])...)
		if i == 0 {
			cause = withStack(cause)
		}
		lines = append(lines, "    "+strings.ReplaceAll(strings.TrimSpace(cause.Error()), "\n", "\n    "))
	}
	if more := len(causes) - mostNamed; more > 0 {
		lines = append(lines, "  and "+text.Count(more, "other cause"))
	}
	if allBad {
		return input.Errorf("%s", strings.Join(lines, "\n"))
	}
	return errors.New(strings.Join(lines, "\n"))
}

// incomplete names the runs that a harvest lacks; it is nil if there are none.
func (h *harvest) incomplete() error {
	missing := h.missing()
	if len(missing) == 0 {
		return nil
	}
	return fmt.Errorf("missing %d of %s:\n%s\nAdd the folders of the other shards, or repeat `softhit %s` to do only these",
		len(missing), text.Count(h.size(), "run"), strings.Join(h.name(missing), "\n"), h.command)
}

// name lists slots, a line for each point.
func (h *harvest) name(slots []slot) []string {
	var points []int
	replications := map[int][]int{}
	for _, s := range slots {
		if replications[s.point] == nil {
			points = append(points, s.point)
		}
		replications[s.point] = append(replications[s.point], s.replication)
	}
	slices.Sort(points)
	var lines []string
	for _, point := range points[:min(len(points), mostNamed)] {
		noun := "replications"
		if len(replications[point]) == 1 {
			noun = "replication"
		}
		lines = append(lines, fmt.Sprintf("  %s, %s %s", h.pointName(point), noun, ranges(replications[point])))
	}
	if len(points) > mostNamed {
		lines = append(lines, "  and runs of points "+ranges(points[mostNamed:]))
	}
	return lines
}

// ranges writes ascending numbers as "0-3, 7".
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		if len(parts) == mostNamed {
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
