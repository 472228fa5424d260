package format

import (
	"bytes"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
)

// SUMO's export for ns-2 says in a file of its own when each node is present.
const (
	activityFormat  = "activity"
	activityGrammar = `$ns_ at T "$g(I) start"` + "` or `" + `$ns_ at T "$g(I) stop"`
)

func isActivityLine(line []byte) bool {
	return bytes.HasPrefix(line, []byte("$ns_")) && bytes.Contains(line, []byte("$g("))
}

// activityName is that of the activity file which goes with a movement script,
// or "" if the script's name does not say.
func activityName(script string) string {
	folder, name := filepath.Split(script)
	if !strings.Contains(name, "mobility") {
		return ""
	}
	return folder + strings.Replace(name, "mobility", "activity", 1)
}

// findActivity is the activity file named like the script, or else the one that
// was given with it, or else "".
func (r *reader) findActivity() string {
	if path := activityName(r.file.Name()); path != "" && text.Exists(path) {
		return path
	}
	if !r.several && len(r.activities) == 1 {
		return r.activities[0]
	}
	return ""
}

// readActivity adds the file's commands to those of the script's nodes.
func (s *ns2Script) readActivity(path string) error {
	file, err := text.Open(path, text.Dialect{Encoding: s.dialect.Encoding})
	if err != nil {
		return err
	}
	defer file.Close()
	script := s.file
	s.file = file
	defer func() { s.file = script }()
	return s.eachLine(func(line []byte) error {
		statement, _, _ := bytes.Cut(line, []byte(";"))
		words := splitWords(statement, nil)
		if len(words) != 5 {
			return s.malformed(line, activityGrammar)
		}
		time, err := s.number("time", words[2])
		if err != nil {
			return err
		}
		node, err := strconv.Atoi(string(bytes.Trim(words[3], `"$g()`)))
		verb, known := map[string]byte{"start": appear, "stop": vanish}[string(bytes.Trim(words[4], `"`))]
		if err != nil || !known || time < 0 || time > limit.Seconds {
			return s.malformed(line, activityGrammar)
		}
		if s.nodes[node] == nil {
			s.count("lines of activity skipped, since the script lacks their node", file.LineNumber())
			return nil
		}
		return s.store(node, ns2Command{time: time, verb: verb})
	})
}
