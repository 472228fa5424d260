package spec

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/internal/unit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// An Experiment is a scenario with its sweep, every point of which is checked.
// Its methods may be called from many goroutines.
type Experiment struct {
	Name, Description string
	Replications      int
	Keys              []string    // the swept keys, a column each
	Units             []unit.Unit // of each of Keys
	Warnings          []string    // for the user to see

	registry      *Registry
	words         vocabulary
	sections      map[string][]*section // by table
	replaced      map[string]bool       // the lists of tables that --set has replaced
	axes          []*axis
	forced        []*override
	winsOverSweep map[*override]bool // see usageLog
	points        int
	tableCount    int
	first         *Scenario
	columns       [][]string // by swept key, then value
	untimed       sync.Map   // by request table, whether it lacks times
	catalogKinds  sync.Map   // by catalog file
	resolved      func() string
}

// Load reads a scenario file, or else the built-in scenario of that name; ""
// is "default". Each of sets is KEY=VALUE. A nil reg has the built-in names.
func Load(nameOrPath string, sets []string, reg *Registry) (*Experiment, error) {
	name := cmp.Or(nameOrPath, "default")
	info, err := os.Stat(name)
	if builtin, ok := builtinText(name); ok && (nameOrPath == "" || err != nil || info.IsDir()) {
		return Parse(builtin, name, ".", sets, reg)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		_, err := parseFlags(sets) // the name may be the tail of a --set that the shell has split
		return nil, cmp.Or(err, noSuchScenario(name))
	case err == nil && info.IsDir():
		return nil, input.At(name, 0, "this is a folder; give a scenario file, such as the scenario.toml in a folder of results")
	}
	data, err := readFile(name)
	if err != nil {
		return nil, input.At(name, 0, "cannot read the scenario: %v", cmp.Or(errors.Unwrap(err), err))
	}
	return Parse(data, name, filepath.Dir(name), sets, reg)
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, limit.ScenarioBytes+1))
}

// Parse reads a scenario's text. Errors name the file called name, which also
// names the experiment unless the text does. Relative paths start at dir.
func Parse(text []byte, name, dir string, sets []string, reg *Registry) (*Experiment, error) {
	if reg == nil {
		reg = NewRegistry()
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	e := &Experiment{registry: reg, words: newVocabulary(reg), sections: map[string][]*section{}, replaced: map[string]bool{}}
	root, err := e.decode(text, name)
	if err != nil {
		return nil, err
	}
	flags, err := parseFlags(sets)
	if err != nil {
		return nil, err
	}
	if err := e.load(root, &source{file: name, dir: dir}, flags); err != nil {
		return nil, err
	}
	return e, nil
}

func (e *Experiment) load(root *tomltree.Node, file *source, flags []assignment) error {
	if err := e.readDocument(root, file); err != nil {
		return err
	}
	if err := e.readOverrides(root.Get("sweep"), file, flags); err != nil {
		return err
	}
	for _, o := range e.overrides() {
		if err := e.checkValues(o); err != nil {
			return err
		}
	}
	e.writeImpliedModels()
	if err := e.check(); err != nil {
		return err
	}
	for _, o := range e.swept() {
		e.Keys, e.Units, e.columns = append(e.Keys, o.String()), append(e.Units, e.words.unit(o.table, o.key)), append(e.columns, e.column(o))
	}
	e.resolved = sync.OnceValue(e.formatResolved)
	return e.checkReportNames()
}

const notUnicode = "the file is not UTF-8, so letters outside ASCII may be misread; save it as UTF-8"

// decode reads TOML in whatever encoding an editor saved it.
func (e *Experiment) decode(data []byte, name string) (*tomltree.Node, error) {
	tooLarge := input.At(name, 0, "a scenario may have at most %d MiB; long lists belong in files, such as cells.file", limit.ScenarioBytes>>20)
	if len(data) > limit.ScenarioBytes {
		return nil, tooLarge
	}
	f, err := text.OpenBytes(name, data, text.Dialect{})
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if data, err = io.ReadAll(io.LimitReader(f, limit.ScenarioBytes+1)); err != nil {
		return nil, err
	}
	if len(data) > limit.ScenarioBytes {
		return nil, tooLarge
	}
	root, err := tomltree.Parse(string(data), name)
	// The text layer's own warning advises a key that scenarios do not have.
	if guessed := len(f.Warnings()) > 0; guessed && err != nil {
		return nil, fmt.Errorf("%w\n  %s", err, notUnicode)
	} else if guessed {
		e.warnf("%s: %s", name, notUnicode)
	}
	return root, err
}

func (e *Experiment) takeHeader(h header, top *table) error {
	if h.Format > formatVersion {
		return top.errorAt(top.get("format"), "this softhit reads only format %d", formatVersion)
	}
	file := filepath.Base(top.from.file)
	stem := strings.Map(printable, strings.TrimSuffix(file, filepath.Ext(file)))
	e.Name, e.Description, e.Replications = cmp.Or(h.Name, stem, "scenario"), h.Description, h.Replications
	return nil
}

func printable(r rune) rune {
	if _, err := keys.Text(tomltree.NewString(string(r))); err != nil || r == '\t' {
		return '_'
	}
	return r
}

func (e *Experiment) warnf(format string, args ...any) {
	e.Warnings = append(e.Warnings, fmt.Sprintf(format, args...))
}

func (e *Experiment) swept() []*override {
	all := e.overrides()
	return all[:len(all)-len(e.forced)]
}

// Points is the number of combinations of swept values; 1 without a sweep.
func (e *Experiment) Points() int { return e.points }

// Point returns the scenario of a point, counted from 0.
func (e *Experiment) Point(i int) (*Scenario, error) {
	if i < 0 || i >= e.points {
		return nil, fmt.Errorf("there is no point %d among %d", i, e.points)
	}
	return (&reading{Experiment: e, point: i}).read()
}

// Values formats a point's value for each of Keys: times in seconds, and paths
// without the folders that they all share.
func (e *Experiment) Values(i int) []string {
	values := make([]string, len(e.Keys))
	for k, o := range e.swept() {
		values[k] = e.columns[k][i/o.axis.stride%len(o.values)]
	}
	return values
}

// TOML is the resolved scenario: it gives the same runs from any folder, and
// resolves to itself.
func (e *Experiment) TOML() string { return e.resolved() }
