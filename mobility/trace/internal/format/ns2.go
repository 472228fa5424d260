package format

import (
	"bytes"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strconv"

	"github.com/golang/geo/r3"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

// An ns2Command is a setdest, or a set of one coordinate.
type ns2Command struct {
	time  float64   // atStart for a set with no time
	to    r3.Vector // a set's value is in X
	speed float64
	line  int32
	verb  byte // 'X', 'Y' or 'Z' for a set; else one of those below
}

const (
	setdest2D = 2
	setdest3D = 3
	appear    = 4
	vanish    = 5
	// atStart sorts first: Tcl runs the whole script before the clock starts.
	atStart = -1
	// manyCommands take some megabytes.
	manyCommands = 100_000
)

const ns2Grammar = `$node_(I) set X_ V` + "` or `" + `$ns_ at T "$node_(I) setdest X Y SPEED"`

// ns2 gathers each node's commands, which may come in any order, then plays them.
func (r *reader) ns2() error {
	activity := r.findActivity()
	if err := r.setKind(Kind{OwnClock: activity == ""}); err != nil {
		return err
	}
	r.Columns = "the commands set and setdest"
	if _, err := r.readParams(".ns_params"); err != nil {
		return err
	}
	script := ns2Script{reader: r, nodes: map[int][][]ns2Command{}, hasHeight: map[int]bool{}}
	if err := r.eachLine(script.line); err != nil {
		return err
	}
	if activity != "" {
		r.file.Warn("its nodes are present only when %s says so; move that file away to have them always present", activity)
		if err := script.readActivity(activity); err != nil {
			return err
		}
	}
	var lastArrival, moving, movers float64
	var commands []ns2Command
	for _, number := range slices.Sorted(maps.Keys(script.nodes)) {
		node := ns2Node{reader: r, id: r.nodeID(number), absent: activity != ""}
		commands = commands[:0]
		for _, block := range script.nodes[number] {
			commands = append(commands, block...)
		}
		if err := node.play(commands); err != nil {
			return err
		}
		if node.absent && node.last == nil {
			r.count("nodes left out, since the activity file never starts them", int(commands[0].line))
		}
		delete(script.nodes, number)
		lastArrival = max(lastArrival, node.now)
		if first := slices.IndexFunc(commands, func(c ns2Command) bool { return c.speed > 0 }); first >= 0 {
			moving, movers = moving+node.now-commands[first].time, movers+1
		}
	}
	if script.commands > manyCommands {
		runtime.GC() // so that sorting the fixes takes the commands' memory, and no more
	}
	if activity != "" {
		return nil
	}
	if all := movers * max(lastArrival, r.Duration); moving < all/2 {
		r.file.Warn("%.0f%% of the nodes' time lies before their first move or after their last, when they count as present and standing; "+
			"if SUMO wrote this script, give its activity file too, as a folder or a glob", 100*(1-moving/all))
	}
	// A generator stops writing at its duration, with most nodes still under way.
	if r.Duration == 0 && script.lastCommand > 0 && lastArrival > 1.2*script.lastCommand {
		r.notes = append(r.notes, fmt.Sprintf("%s: the last command is at %.0f s, but the trace runs on to the last arrival at %.0f s "+
			"while the other nodes stand still; time.duration can end it sooner", r.file.Name(), script.lastCommand, lastArrival))
	}
	return nil
}

type ns2Script struct {
	*reader
	nodes       map[int][][]ns2Command // in blocks, so that growing copies nothing
	hasHeight   map[int]bool           // by node
	commands    int
	lastCommand float64 // its time
	words       [][]byte
	bare        []byte // the statement without its quotes
}

func (s *ns2Script) line(line []byte) error {
	line, _, _ = bytes.Cut(line, []byte("#"))
	for statement := range bytes.SplitSeq(line, []byte(";")) {
		if err := s.statement(statement); err != nil {
			return err
		}
	}
	return nil
}

func (s *ns2Script) statement(statement []byte) error {
	s.bare = append(s.bare[:0], statement...)
	quotes := 0
	for _, quote := range []byte(`"{}`) {
		for rest, i := s.bare, bytes.IndexByte(s.bare, quote); i >= 0; i = bytes.IndexByte(rest, quote) {
			rest[i], quotes = ' ', quotes+1
			rest = rest[i+1:]
		}
	}
	s.words = splitWords(s.bare, s.words)
	words, command := s.words, ns2Command{time: atStart, line: int32(s.file.LineNumber())}
	if len(words) > 3 && (string(words[0]) == "$ns_" || string(words[0]) == "$ns") && string(words[1]) == "at" {
		var err error
		if command.time, err = s.number("time", words[2]); err != nil {
			return err
		}
		if command.time < 0 || command.time > limit.Seconds {
			return s.file.Errorf("the time %g is not from 0 to %g s", command.time, limit.Seconds)
		}
		words = words[3:]
	}
	switch {
	case len(words) == 0, string(words[0]) == "$god_", len(words) > 1 && string(words[1]) == "god_": // hop counts, not movement
		return nil
	case len(words) > 1 && (string(words[1]) == "RoutingAgent" || string(words[0]) == "$RoutingAgent"):
		if string(words[1]) == "deactivate" {
			s.count(switchedOff, s.file.LineNumber())
		}
		return nil
	case quotes%2 == 1:
		return s.file.Errorf("a quote is not closed: the line was cut short")
	}
	node, ok := nodeNumber(words[0])
	if !ok || !command.setVerb(words[1:]) {
		return s.malformed(statement, ns2Grammar)
	}
	if command.verb == 'Z' {
		s.hasHeight[node] = true
	} else if command.verb == setdest3D && !s.hasHeight[node] && isStatus(words[5]) {
		command.verb, words = setdest2D, words[:5]
		s.count("setdest commands read as DisasterArea's X Y SPEED STATUS, since their node has no set Z_ above them "+
			"(BonnMotion writes these a leg late; its NSFile -d does not)", s.file.LineNumber())
	}
	if err := s.arguments(&command, words[1:]); err != nil {
		return err
	}
	return s.store(node, command)
}

func isStatus(word []byte) bool {
	return slices.Contains([]float64{0, 1, 2}, text.Number(string(word)))
}

func nodeNumber(word []byte) (int, bool) {
	word, opens := bytes.CutPrefix(word, []byte("$node_("))
	word, closes := bytes.CutSuffix(word, []byte(")"))
	node, err := strconv.Atoi(string(word))
	return node, opens && closes && err == nil && node >= 0
}

func (c *ns2Command) setVerb(words [][]byte) bool {
	switch {
	case len(words) == 3 && string(words[0]) == "set" && slices.Contains([]string{"X_", "Y_", "Z_"}, string(words[1])):
		c.verb = words[1][0]
	case len(words) == 4 && string(words[0]) == "setdest":
		c.verb, c.time = setdest2D, max(c.time, 0)
	case len(words) == 5 && string(words[0]) == "setdest":
		c.verb, c.time = setdest3D, max(c.time, 0)
	}
	return c.verb != 0
}

func (s *ns2Script) arguments(c *ns2Command, words [][]byte) (err error) {
	coordinates := words[2:]
	if c.verb == setdest2D || c.verb == setdest3D {
		coordinates = words[1 : len(words)-1]
		if c.speed, err = s.number("speed", words[len(words)-1]); err != nil {
			return err
		}
		if c.speed < 0 {
			return s.file.Errorf("the speed %g is negative", c.speed)
		}
	}
	var values [3]float64
	for i, word := range coordinates {
		if values[i], err = s.number("the coordinate", word); err != nil {
			return err
		}
		if values[i] < -limit.Metres || values[i] > limit.Metres {
			return s.file.Errorf("the coordinate %s is past the limit of %g m", text.Quote(word), limit.Metres)
		}
	}
	c.to = r3.Vector{X: values[0], Y: values[1], Z: values[2]}
	return nil
}

func (s *ns2Script) store(node int, c ns2Command) error {
	if s.commands++; s.commands > limit.Fixes {
		return s.file.Errorf("the script has more than the limit of %d commands: cut it to the time of interest", limit.Fixes)
	}
	s.lastCommand = max(s.lastCommand, c.time)
	blocks := s.nodes[node]
	if n := len(blocks); n == 0 || len(blocks[n-1]) == cap(blocks[n-1]) {
		blocks = append(blocks, make([]ns2Command, 0, 4<<min(n/2, 6)))
		s.nodes[node] = blocks
	}
	if blocks[len(blocks)-1] = append(blocks[len(blocks)-1], c); len(s.nodes) > limit.Users {
		return s.file.Errorf("%w", errManyUsers())
	}
	return nil
}
