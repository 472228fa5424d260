package format

import (
	"bytes"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

func is3D(head []byte) bool {
	line, _, _ := bytes.Cut(bytes.TrimSpace(head), []byte("\n"))
	return bytes.EqualFold(text.Trim(line), []byte("#3D")) || bytes.EqualFold(text.Trim(line), []byte("J=3D"))
}

// bonnMotion reads a line a node, and drops heights.
func (r *reader) bonnMotion() error {
	if err := r.setKind(Kind{OwnClock: true}); err != nil {
		return err
	}
	params, err := r.readParams(".params")
	if err != nil {
		return err
	}
	grammar, head := "t x y", r.file.Peek(headBytes)
	lines := firstLines(head)
	numberALine := len(lines) > 0 && allNumbers(lines[0]) == 1
	switch {
	case params["model"] == "DisasterArea" || numberALine:
		grammar = "t x y status"
	case is3D(head) || strings.EqualFold(params["J"], "3D"):
		grammar = "t x y z"
	}
	r.setGrammar(grammar+" ...", params == nil && !is3D(head) && ending(r.file.Name()) != ".movements", "columns = {time = 1, user = 2, x = 3, y = 4}")
	if numberALine {
		return r.disasterArea(grammar)
	}
	node := 0
	return r.eachLine(func(line []byte) error {
		if node == 0 && is3D(line) {
			return nil
		}
		node++
		return r.waypoints(r.nodeID(node-1), line, grammar)
	})
}

// disasterArea reads the output of BonnMotion's model of that name, which has one
// number a line. A new node begins where the time goes back.
func (r *reader) disasterArea(grammar string) error {
	var waypoint []byte
	node, numbers, previous := 0, 0, math.Inf(-1)
	err := r.eachLine(func(line []byte) error {
		if allNumbers(line) != 1 {
			return r.malformed(line, "one number")
		}
		if numbers++; numbers%4 == 1 {
			time := text.Number(string(line))
			if time < previous || time == 0 && numbers > 1 {
				node++
			}
			waypoint, previous = waypoint[:0], time
		}
		if waypoint = append(append(waypoint, ' '), line...); numbers%4 != 0 {
			return nil
		}
		return r.waypoints(r.nodeID(node), waypoint, grammar)
	})
	if err == nil && numbers%4 != 0 {
		return r.file.Errorf("the file ends inside a waypoint `%s` of DisasterArea: it was cut short", grammar)
	}
	return err
}

// nodeID keeps the nodes of several scenario files apart.
func (r *reader) nodeID(node int) []byte {
	if r.several {
		return []byte(string(r.fileUser) + "/" + strconv.Itoa(node))
	}
	return []byte(strconv.Itoa(node))
}

const switchedOff = "times that DisasterArea switches a node off, which stays present all the same"

func (r *reader) waypoints(id, line []byte, grammar string) error {
	names := strings.Fields(grammar)
	previous := -limit.Seconds
	for len(line) > 0 {
		var values [4]float64
		var words [4][]byte
		for i, name := range names {
			var err error
			if words[i], line = cutWord(line); len(words[i]) == 0 {
				return r.file.Errorf("the line ends inside a waypoint `%s`: it was cut short, or is 3D without a first line #3D", grammar)
			} else if values[i], err = r.number(name, words[i]); err != nil {
				return err
			}
		}
		if values[0] < previous {
			return r.file.Errorf("time runs back from %g to %g among the waypoints `%s`: a number is missing, or the file is 3D without a first line #3D", previous, values[0], grammar)
		}
		if previous = values[0]; names[len(names)-1] == "status" && values[3] == 2 {
			r.count(switchedOff, r.file.LineNumber())
		}
		if err := r.addFields(id, values[0], words[1], words[2]); err != nil {
			return err
		}
	}
	return nil
}

// readParams reads the file beside the current one that has the given ending, if
// there is one, and takes its duration. Its lines are `key=value` or
// `set val(key) value`.
func (r *reader) readParams(ending string) (map[string]string, error) {
	path := stem(r.file.Name()) + ending
	if !text.Exists(path) || path == r.file.Name() {
		return nil, nil
	}
	file, err := text.Open(path, text.Dialect{})
	if err != nil {
		return nil, err
	}
	defer file.Close()
	params := map[string]string{}
	for line, ok := file.Line(); ok; line, ok = file.Line() {
		key, value, found := strings.Cut(string(line), "=")
		if !found {
			key, value, _ = strings.Cut(strings.TrimPrefix(key, "set val("), ")")
		}
		switch key, value = strings.TrimSpace(key), strings.TrimSpace(value); key {
		case "J", "model":
			params[key] = value
		case "duration":
			seconds, ok := text.ParseFloat([]byte(value))
			if !ok || seconds < 0 || seconds > limit.Seconds {
				return nil, input.At(path, file.LineNumber(), "duration %.40q is not a number of seconds from 0 to %g", value, limit.Seconds)
			}
			r.Duration = max(r.Duration, seconds)
		}
	}
	return params, file.Err()
}

// Beside lists the files of parameters and of activity that exist beside those
// of a trace, which Read may also read.
func Beside(path string) []string {
	files, _ := text.Files(path) // Read reports what is wrong with the path
	var found []string
	for _, file := range files {
		for _, params := range []string{stem(file) + ".params", stem(file) + ".ns_params", activityName(file)} {
			if _, err := os.Stat(params); err == nil {
				found = append(found, params)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
