package scenarios_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
	"github.com/softhit-sim/softhit/scenarios"
)

// testedElsewhere names the test of each key or metric that has no knownCase.
// Write the key or metric as checkComplete's message does.
var testedElsewhere = map[string]string{
	"format":                  "TestBadScenariosAreRefusedWithLineAndCure", // it has one value, and any other is an error
	"report.width":            "TestReportKeysShapeTheFilesAndCostNoRun",
	"report.font_size":        "TestReportKeysShapeTheFilesAndCostNoRun",
	"report.labels":           "TestReportKeysShapeTheFilesAndCostNoRun",
	"report.map_scheme":       "TestReportKeysShapeTheFilesAndCostNoRun",
	"report.log_axes":         "TestReportKeysShapeTheFilesAndCostNoRun",
	"schemes.policy=external": "TestThePythonPackage",
	"collectors.kind":         "TestAnotherModuleListensAndRunsAllCaches",
	"metric sample_cost":      "TestSampleCostEstimatesWhatASampleLoses",
}

// checkComplete fails for each key, plug-in and metric that no case tests.
func checkComplete(t *testing.T, cases []*folder) {
	tested := map[string]bool{}
	for _, key := range allKeys(t) {
		tested[key.String()] = slices.ContainsFunc(cases, key.testedBy)
	}
	for _, metric := range allMetrics(t, cases) {
		pattern := strings.Replace(metric, "F_", ".+_", 1) // the manual's F is any formula
		tested["metric "+metric] = slices.ContainsFunc(cases, func(f *folder) bool {
			return slices.ContainsFunc(f.written, func(name string) bool { return f.checked[name] && matches(pattern, name) })
		})
	}
	tests := testNames(t)
	for name, test := range testedElsewhere {
		if _, exists := tested[name]; !exists || !tests[test] {
			t.Errorf("testedElsewhere has %q: %q, and one of the two does not exist", name, test)
		}
		tested[name] = true
	}
	for name, ok := range tested {
		if !ok {
			t.Errorf("%q has no test against a known value; add a knownCase, or name its test in testedElsewhere", name)
		}
	}
}

// A scenarioKey is a key of a table, a plug-in, or a key of a plug-in.
type scenarioKey struct {
	selector, plugIn string // as users.model and levy; empty for a table's own key
	key              string // as users.flight; empty for the plug-in itself
}

func (k scenarioKey) String() string {
	if k.plugIn == "" {
		return k.key
	}
	return strings.TrimSpace(k.selector + "=" + k.plugIn + " " + k.key)
}

// textKeys stands for encoding, separator and the like. Each needs a case with some
// file, and each kind of file needs a case with one of them.
const textKeys = "text keys"

func (k scenarioKey) testedBy(f *folder) bool {
	_, selector, _ := strings.Cut(k.selector, ".")
	if k.plugIn != "" && !strings.Contains(f.scenario, "\n"+selector+` = "`+k.plugIn+`"`) && !strings.Contains(f.scenario, k.selector+`="`+k.plugIn+`"`) {
		return false
	}
	return k.key == "" || slices.ContainsFunc(f.keys, func(line string) bool {
		path, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(line, "--set="), "sweep."), "=")
		path, _, _ = strings.Cut(path, ",")
		parts := strings.Split(path, ".") // a group's or scheme's name may stand in the middle
		table, key := parts[0], parts[len(parts)-1]
		return k.key == path || k.key == table+"."+key || k.key == "*."+key || k.key == table+"."+textKeys && key == "columns"
	})
}

// allKeys reads docs/keys.md, and adds the registry's plug-ins in case that page lags.
func allKeys(t *testing.T) (keys []scenarioKey) {
	var table, selector, plugIn, header string
	for _, line := range manualLines(t, "keys.md") {
		quoted := firstQuoted(line)
		switch {
		case strings.HasPrefix(line, "## Text keys"):
			table, selector, plugIn = "*.", "", ""
		case strings.HasPrefix(line, "## "):
			table, selector, plugIn = strings.TrimPrefix(strings.Trim(quoted, "[]")+".", "."), "", ""
		case strings.HasPrefix(line, "### "):
			selector, plugIn = quoted, ""
		case strings.HasPrefix(line, "Keys of "):
			plugIn = quoted
		case strings.HasPrefix(line, "| key |"), strings.HasPrefix(line, "| name |"):
			header = line
		case strings.HasPrefix(line, "| ["+textKeys):
			keys = append(keys, scenarioKey{selector, plugIn, table + textKeys})
		case strings.HasPrefix(line, "| `") && strings.HasPrefix(header, "| name |"):
			keys = append(keys, scenarioKey{selector, quoted, ""})
		case strings.HasPrefix(line, "| `"):
			keys = append(keys, scenarioKey{selector, plugIn, table + quoted})
		}
	}
	if !slices.Contains(keys, scenarioKey{key: "time.survey"}) || !slices.Contains(keys, scenarioKey{"users.model", "levy", "users.flight"}) {
		t.Fatal("docs/keys.md is no longer laid out as this test reads it")
	}
	for _, entry := range scenarios.NewRegistry().Entries() {
		table, _, _ := strings.Cut(entry.Selector, ".")
		keys = append(keys, scenarioKey{entry.Selector, entry.Name, ""})
		for _, key := range entry.Keys {
			if !slices.Contains(keys, scenarioKey{key: "*." + key.Name}) && !slices.Contains(keys, scenarioKey{key: table + "." + key.Name}) {
				keys = append(keys, scenarioKey{entry.Selector, entry.Name, table + "." + key.Name})
			}
		}
	}
	return keys
}

// allMetrics are those that any case wrote, and those in the manual's tables of metrics.
func allMetrics(t *testing.T, cases []*folder) (metrics []string) {
	for _, f := range cases {
		metrics = append(metrics, f.written...)
	}
	inTable := false
	for _, line := range manualLines(t, "*.md") {
		inTable = strings.HasPrefix(line, "| metric |") || inTable && strings.HasPrefix(line, "|")
		if inTable && strings.HasPrefix(line, "| `") {
			for name := range strings.SplitSeq(strings.Split(line, "|")[1], ",") {
				metrics = append(metrics, firstQuoted(name))
			}
		}
	}
	slices.Sort(metrics)
	return slices.Compact(metrics)
}

func firstQuoted(line string) string { return append(strings.Split(line, "`"), "")[1] }

func manualLines(t *testing.T, pattern string) (lines []string) {
	pages, _ := filepath.Glob(filepath.Join(testenv.Root(t), "docs", pattern))
	for _, page := range pages {
		data, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, strings.Split(string(data), "\n")...)
	}
	return lines
}

// testNames are the test functions of the whole module.
func testNames(t *testing.T) map[string]bool {
	names, root, declaration := map[string]bool{}, os.DirFS(testenv.Root(t)), regexp.MustCompile(`\nfunc (Test\w+)`)
	err := fs.WalkDir(root, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_test.go") {
			return err
		}
		data, err := fs.ReadFile(root, path)
		for _, match := range declaration.FindAllSubmatch(data, -1) {
			names[string(match[1])] = true
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}
