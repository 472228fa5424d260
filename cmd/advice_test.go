package cmd_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// An adviceCase sets up files and keys until the command says a message, changes them
// as the message advises, and gives a result. Steps after a result start from the
// message again, to follow another part of its advice.
type adviceCase []func(*trial)

// A trial is the state of an adviceCase. @ in a key's value stands for the folder of the files.
type trial struct {
	*testing.T
	setup
	atMessage       setup
	says, message   string   // what was looked for, and the whole line that has it
	unfollowed      string   // the part of that line whose keys have not been used
	drawn, followed []string // the messages so far, and those that led to a result
}

type setup struct {
	command, scenario string
	keys, files       map[string]string
}

func (s setup) clone() setup {
	return setup{s.command, s.scenario, maps.Clone(s.keys), maps.Clone(s.files)}
}

func TestTheAdviceOfEachMessageWorks(t *testing.T) {
	var followed []string
	cases, ran := slices.Concat(adviceOnFiles, adviceOnTables, adviceOnTimes, adviceOnMovement, adviceOnPlaces, adviceOnDemand, adviceOnPlans), 0
	for _, steps := range cases {
		t.Run("", func(t *testing.T) {
			tr := &trial{T: t, setup: setup{"coverage", "testdata/inputs/empty.toml", map[string]string{"cells.positions": "[[500,500]]", "users.positions": "[[500,500]]"}, map[string]string{}}}
			for _, step := range steps {
				step(tr)
			}
			followed, ran = append(followed, tr.followed...), ran+1
		})
	}
	if ran < len(cases) {
		return
	}
	all, excused := adviceInTheSource(t), 0
	for format, place := range all {
		pattern := regexp.MustCompile(formatVerb.ReplaceAllString(regexp.QuoteMeta(format), ".*"))
		switch {
		case slices.ContainsFunc(followed, pattern.MatchString):
		case outOfReach.MatchString(format):
			excused++
			t.Logf("%s: out of reach: %s", place, format)
		default:
			t.Errorf("%s: no case follows the advice of %q", place, format)
		}
	}
	t.Logf("%d cases follow %d of the %d texts that give advice", len(cases), len(all)-excused, len(all))
}

var (
	// readers are the sources of the messages about users' files.
	readers = []string{
		"internal/text/*", "internal/assumption/table", "caching/file", "recommender/dataset/*",
		"mobility/trace/*", "mobility/trace/internal/format/*", "mobility/trace/internal/street/*", "mobility/trace/internal/track/*", "mobility/trace/internal/xmlscan/*",
		"scenarios/internal/replication/area", "scenarios/internal/replication/catalog", "scenarios/internal/replication/clock", "scenarios/internal/replication/contacts",
		"scenarios/internal/replication/fileusers", "scenarios/internal/replication/mismatch", "scenarios/internal/replication/placementfile", "scenarios/internal/replication/sources",
	}
	// A text gives advice if a clause starts with an order, or it says what a key or a file would do.
	givesAdvice = regexp.MustCompile(`(?:^|[:;,] |\b(?:or|so|else) )(?:add|change|check|choose|close|convert|copy|correct|cut|divide|download|drop|enlarge|export|fetch|fill|get|give|join|keep|` +
		`leave|lengthen|list|lower|map|move|name|pick|put|raise|remove|rename|rescale|restore|save|say|set|shorten|sort|split|unpack|use|write) |^columns = \{.|` +
		`\b(?:belongs|can (?:end|list|map)|confirms|keeps them|must lie from|needs the key|only [a-z.]+ takes|overrules?|picks|plays (?:each|them)|switches the|would keep|writes degrees|cells in metres are in)\b`)
	// outOfReach is the advice for a limit that takes millions of rows, and for values
	// that only a program in Go can give, since keys and files are checked before.
	outOfReach = regexp.MustCompile(`limit of|^%w of %d GiB|too many sites|^(?:format|offsets|strays|units) %q is not known|key file is missing|popularity above 0`)
	formatVerb = regexp.MustCompile(`%(?:\\\[\d\\\]|\\\.\d+)?[a-z]`)
)

// adviceInTheSource gives the place of each text in the readers that gives advice.
func adviceInTheSource(t *testing.T) map[string]token.Position {
	advice, positions := map[string]token.Position{}, token.NewFileSet()
	for _, pattern := range readers {
		paths, _ := filepath.Glob("../" + pattern + ".go")
		if paths == nil {
			t.Errorf("there is no source %s", pattern)
		}
		for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
			source, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			ast.Inspect(source, func(node ast.Node) bool {
				if literal, ok := node.(*ast.BasicLit); ok {
					if text, _ := strconv.Unquote(literal.Value); strings.Count(text, " ") > 1 && givesAdvice.MatchString(text) {
						advice[text] = positions.Position(literal.Pos())
					}
				}
				_, isField := node.(*ast.Field) // whose tag is the help of a key
				return !isField
			})
		}
	}
	return advice
}

func (tr *trial) run(command string) (printed string, figures map[string]float64) {
	dir := tr.TempDir()
	for name, content := range tr.files {
		if strings.Contains(name, "/") {
			os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777)
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			tr.Fatal(err)
		}
	}
	args := []string{tr.scenario}
	for _, key := range slices.Sorted(maps.Keys(tr.keys)) {
		args = append(args, key+"="+strings.ReplaceAll(tr.keys[key], "@", filepath.ToSlash(dir)+"/"))
	}
	printed, figures = runCommand(tr.T, command, args)
	return oneLineEach.Replace(strings.ReplaceAll(filepath.ToSlash(printed), filepath.ToSlash(dir)+"/", "@")), figures
}

// oneLineEach undoes the wrapping of notes.
var oneLineEach = strings.NewReplacer("\nwarning:", "\nwarning:", "\nsofthit:", "\nsofthit:", "\nNote:", "\nNote:", "\n\n", "\n", "\n", " ")

func says(text string) func(*trial) {
	return func(tr *trial) {
		printed, _ := tr.run("check") // which is quicker, but lacks the notes on a run
		if !strings.Contains(printed, text) {
			printed, _ = tr.run(tr.command)
		}
		before, after, found := strings.Cut(printed, text)
		if !found {
			tr.Fatalf("the output lacks %q:\n%s", text, printed)
		}
		tr.unfollowed, _, _ = strings.Cut(after, "\n")
		tr.says, tr.message, tr.atMessage = text, before[strings.LastIndex(before, "\n")+1:]+text+tr.unfollowed, tr.clone()
		tr.drawn = append(tr.drawn, tr.message)
	}
}

// gives wants the message gone, and figures as in an inputCase.
func gives(want string) func(*trial) {
	return func(tr *trial) {
		printed, figures := tr.run(tr.command)
		if tr.says != "" && strings.Contains(printed, tr.says) {
			tr.Fatalf("the advice was followed, and %q is still there:\n%s", tr.says, printed)
		}
		inputCase{want: want}.check(tr.T, tr.message+"\n"+printed, figures)
		tr.followed, tr.setup = tr.drawn, tr.atMessage.clone()
	}
}

// messageStays is for a warning about a file that is still true once its advice is followed.
func messageStays(tr *trial) { tr.says = "" }

var advisedKey = regexp.MustCompile(`(?:set|with|as|as in|or|,|, which|\(|;) ?([a-z_.]+) = (\{[^}]*\}|"[^"]*"|[0-9.]*[0-9])`)

// asPrinted sets the next key that the message spells out, in a table, with names for its NAMEs.
func asPrinted(table string, names ...string) func(*trial) {
	return func(tr *trial) {
		key := advisedKey.FindStringSubmatch(tr.unfollowed)
		if key == nil {
			tr.Fatalf("no further key is spelt out in %q", tr.message)
		}
		_, tr.unfollowed, _ = strings.Cut(tr.unfollowed, key[0])
		for _, name := range names {
			key[2] = strings.Replace(key[2], "NAME", name, 1)
		}
		tr.keys[strings.TrimPrefix(table+"."+key[1], ".")] = key[2]
	}
}

// set takes KEY=VALUE, or KEY alone to remove it.
func set(keys ...string) func(*trial) {
	return func(tr *trial) {
		for _, pair := range keys {
			key, value, given := strings.Cut(pair, "=")
			if tr.keys[key] = value; !given {
				delete(tr.keys, key)
			}
		}
	}
}

// file takes | for the end of a line, unless the content is binary. An empty content removes the file.
func file(name, content string) func(*trial) {
	if !strings.Contains(content, "\x00") {
		content = strings.ReplaceAll(content, "|", "\n")
	}
	return func(tr *trial) {
		if tr.files[name] = content; content == "" {
			delete(tr.files, name)
		}
	}
}

// edit replaces texts in all files, given pairs of old and new.
func edit(pairs ...string) func(*trial) {
	return func(tr *trial) {
		for pair := range slices.Chunk(pairs, 2) {
			for name, content := range tr.files {
				tr.files[name] = strings.ReplaceAll(content, strings.ReplaceAll(pair[0], "|", "\n"), strings.ReplaceAll(pair[1], "|", "\n"))
			}
		}
	}
}

// fileOf makes the step that gives a table of the scenario a file, and keys. Each
// kind of file has the command that shows most about it, and keys that go with it.
func fileOf(table, command string, usual ...string) func(content string, keys ...string) func(*trial) {
	return func(content string, keys ...string) func(*trial) {
		return func(tr *trial) {
			if tr.command != "run" {
				tr.command = command
			}
			file(table, content)(tr)
			set(slices.Concat(usual, []string{table + ".file=@" + table}, keys)...)(tr)
		}
	}
}

var (
	users      = fileOf("users", "coverage", "users.positions")
	streets    = fileOf("users", "coverage", "users.positions", "users.model=streets", "users.count=1", "time.duration=360")
	cells      = fileOf("cells", "coverage", "cells.positions")
	assumption = fileOf("assumptions", "coverage", `assumptions=[{name="mine"}]`, "time.duration=60")
	catalog    = fileOf("catalog", "catalog")
	relations  = fileOf("relations", "catalog", "relations.model")
	vectors    = fileOf("relations", "catalog", "relations.model=embeddings")
	requests   = fileOf("requests", "run", `schemes=[{policy="lru"}]`, "cells.capacity=2", "relations.model=none")
	placement  = fileOf("schemes", "run", `schemes=[{policy="file"}]`, "cells.capacity=2")
)

// field is the command of an inputCase.
func field(command string) func(*trial) {
	return func(tr *trial) {
		var words []string
		tr.command, words = inputCase{command: command}.words()
		if clear(tr.keys); !strings.Contains(words[0], "=") {
			tr.scenario, words = words[0], words[1:]
		}
		set(words...)(tr)
	}
}
