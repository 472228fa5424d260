package scenarios_test

import (
	"bytes"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/scenarios"
)

// scaledDown makes any built-in quick. It keeps the schemes, the survey and
// every line of the sweep but those of its own keys.
var scaledDown = []string{
	"replications=1", "time.duration=1h", "area.width=600", "area.height=600",
	"cells.count=8", "users.count=6", "requests.interval=120",
}

func TestEveryBuiltinRuns(t *testing.T) {
	for _, b := range scenarios.Builtins() {
		t.Run(b.Name, func(t *testing.T) {
			e := loadScaledDown(t, b.Name, "catalog.count=80")
			checkHits(t, e)
			results, err := e.Coverage(t.Context(), scenarios.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for point := range results.Points() {
				checkShare(t, results, point, "", "covered")
			}
		})
	}
}

func TestEveryBuiltinTakesADataSet(t *testing.T) {
	crawl := testenv.Path(t, "data/youtube-080727")
	for _, b := range scenarios.Builtins() {
		t.Run(b.Name, func(t *testing.T) {
			checkHits(t, loadScaledDown(t, b.Name, "catalog.file="+crawl, "catalog.limit=300"))
		})
	}
}

func loadScaledDown(t *testing.T, builtin string, sets ...string) *scenarios.Experiment {
	t.Helper()
	e, err := scenarios.NewRegistry().Load(builtin, slices.Concat(scaledDown, sets)...)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// checkHits runs e, and wants every scheme to serve some requests at every point.
func checkHits(t *testing.T, e *scenarios.Experiment) {
	t.Helper()
	results, err := e.Run(t.Context(), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for point := range results.Points() {
		if len(results.Schemes(point)) == 0 {
			t.Errorf("point %d has no schemes", point)
		}
		for _, scheme := range results.Schemes(point) {
			checkShare(t, results, point, scheme, "hit_ratio")
		}
	}
}

func checkShare(t *testing.T, results *scenarios.Results, point int, scheme, metric string) {
	t.Helper()
	if share := results.Estimate(point, scheme, metric).Mean; !(share > 0 && share <= 1) {
		t.Errorf("%s of %q at %v is %v, want it in (0, 1]", metric, scheme, results.Values(point), share)
	}
}

// A page is a Markdown file, split into its fenced blocks and the rest.
type page struct {
	path   string
	prose  []string // by line, from 0; empty within a block
	blocks []block
}

type block struct{ language, place, text string }

func readPage(t *testing.T, path string) page {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	p := page{path: path, prose: strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")}
	inBlock := false
	for i, line := range p.prose {
		language, isFence := strings.CutPrefix(strings.TrimSpace(line), "```")
		switch {
		case isFence && inBlock:
			inBlock = false
		case isFence:
			inBlock = true
			p.blocks = append(p.blocks, block{language: language, place: fmt.Sprintf("%s:%d", path, i+1)})
		case inBlock:
			p.blocks[len(p.blocks)-1].text += line + "\n"
		default:
			continue
		}
		p.prose[i] = ""
	}
	if inBlock {
		t.Errorf("%s: a block is never closed", path)
	}
	return p
}

// manual reads the README and the pages under docs/.
func manual(t *testing.T) (pages []page) {
	t.Helper()
	for _, pattern := range []string{"../*.md", "../docs/*.md"} {
		paths, _ := filepath.Glob(pattern) // fails only on a malformed pattern
		for _, path := range paths {
			pages = append(pages, readPage(t, path))
		}
	}
	return pages
}

func blocksIn(t *testing.T, languages ...string) (blocks []block) {
	t.Helper()
	for _, p := range manual(t) {
		for _, b := range p.blocks {
			if slices.Contains(languages, b.language) {
				blocks = append(blocks, b)
			}
		}
	}
	if len(blocks) == 0 {
		t.Fatalf("the manual has no block in %v", languages)
	}
	return blocks
}

func TestTheManualsScenariosAreValid(t *testing.T) {
	namesFile := regexp.MustCompile(`(?m)^[^#]*\bfile"?\s*=`)
	for _, b := range blocksIn(t, "toml") {
		e, err := scenarios.NewRegistry().Parse(b.text)
		if err == nil && !namesFile.MatchString(b.text) {
			_, err = e.Check(t.Context(), scenarios.Options{})
		}
		if err != nil {
			t.Errorf("%s: %v", b.place, err)
		}
	}
}

func TestTheManualsLinksResolve(t *testing.T) {
	link, code := regexp.MustCompile(`\]\(([^)\s]+)\)`), regexp.MustCompile("`[^`]*`")
	links := 0
	for _, p := range manual(t) {
		for i, line := range p.prose {
			for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(line, ""), -1) {
				links++
				if err := follow(t, p, match[1]); err != nil {
					t.Errorf("%s:%d: %v", p.path, i+1, err)
				}
			}
		}
	}
	if links == 0 {
		t.Error("the manual has no links")
	}
}

// follow checks that a relative link leads to a file, and to a heading in it.
func follow(t *testing.T, from page, link string) error {
	target, err := url.Parse(link)
	if err != nil || target.IsAbs() {
		return err
	}
	path := from.path
	if target.Path != "" {
		path = filepath.Join(filepath.Dir(from.path), target.Path)
	}
	if _, err := os.Stat(path); err != nil {
		return err
	}
	if target.Fragment != "" && !slices.Contains(readPage(t, path).anchors(), target.Fragment) {
		return fmt.Errorf("%s has no heading #%s", path, target.Fragment)
	}
	return nil
}

// anchors names the headings as GitHub does.
func (p page) anchors() (anchors []string) {
	heading, punctuation := regexp.MustCompile(`^#+ +`), regexp.MustCompile(`[^\pL\pN_ -]`)
	seen := map[string]int{}
	for _, line := range p.prose {
		if !heading.MatchString(line) {
			continue
		}
		title := punctuation.ReplaceAllString(heading.ReplaceAllString(line, ""), "")
		anchor := strings.ToLower(strings.ReplaceAll(title, " ", "-"))
		if seen[anchor]++; seen[anchor] > 1 {
			anchor = fmt.Sprintf("%s-%d", anchor, seen[anchor]-1)
		}
		anchors = append(anchors, anchor)
	}
	return anchors
}

func TestTheManualsCommandsAreValid(t *testing.T) {
	commands := 0
	for _, b := range blocksIn(t, "sh", "bash", "console") {
		for line := range strings.Lines(strings.ReplaceAll(b.text, "\\\n", " ")) {
			if args := softhitArguments(line); len(args) > 0 {
				commands++
				if err := checkCommand(t, args); err != nil {
					t.Errorf("%s: softhit %s: %v", b.place, strings.Join(args, " "), err)
				}
			}
		}
	}
	if commands == 0 {
		t.Error("the manual has no softhit command")
	}
}

// softhitArguments gives the words that a line of shell hands to softhit for
// itself: none if it runs something else.
func softhitArguments(line string) (args []string) {
	call := regexp.MustCompile(`^\s*(?:\$ )?(?:softhit|\./softhit|go run \./cmd/softhit) (.*)`).FindStringSubmatch(line)
	if call == nil {
		return nil
	}
	for _, word := range regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s'"])+`).FindAllString(call[1], -1) {
		if word == "--" || strings.ContainsAny(word[:1], "#>|&") {
			break
		}
		args = append(args, regexp.MustCompile(`'([^']*)'|"([^"]*)"`).ReplaceAllString(word, "$1$2"))
	}
	return args
}

// checkCommand runs nothing. With --help, the command only parses its flags;
// then a built-in scenario is loaded with the line's --set.
func checkCommand(t *testing.T, args []string) error {
	registry := scenarios.NewRegistry()
	var output bytes.Buffer
	if cmd.Run(t.Context(), registry, slices.Concat(args, []string{"--help"}), &output, &output) != 0 {
		return fmt.Errorf("%s", &output)
	}
	if !slices.Contains([]string{"run", "coverage", "catalog", "check", "show", "slurm"}, args[0]) {
		return nil
	}
	scenario, sets := "default", []string(nil)
	if len(args) > 1 && !strings.HasPrefix(args[1], "-") {
		scenario = args[1]
	}
	if strings.HasSuffix(scenario, ".toml") {
		return nil
	}
	for i, arg := range args[:len(args)-1] {
		if arg == "--set" {
			sets = append(sets, args[i+1])
		}
	}
	_, err := registry.Load(scenario, sets...)
	return err
}

func TestTheStudiesPageListsEveryBuiltin(t *testing.T) {
	studies := readPage(t, "../docs/studies.md")
	for _, b := range scenarios.Builtins() {
		hasRow := func(line string) bool { return strings.HasPrefix(line, "| `"+b.Name+"` |") }
		if !slices.ContainsFunc(studies.prose, hasRow) {
			t.Errorf("the table in %s has no row for %s", studies.path, b.Name)
		}
	}
}
