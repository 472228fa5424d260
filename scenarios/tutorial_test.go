package scenarios_test

import (
	"bytes"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/cmd"
	"github.com/softhit-sim/softhit/scenarios"
)

// The reader adds each TOML block to one file, and types each command.
func TestTheManualsTutorialLeadsToItsFigure(t *testing.T) {
	tutorial := readPage(t, "../docs/tutorial.md")
	t.Chdir(t.TempDir())
	var scenario string
	var printed bytes.Buffer
	for _, b := range tutorial.blocks {
		if b.language == "toml" {
			scenario += b.text
			if err := os.WriteFile("tutorial.toml", []byte(scenario), 0o666); err != nil {
				t.Fatal(err)
			}
			continue
		}
		for line := range strings.Lines(b.text) {
			args := softhitArguments(line)
			if args == nil || cmd.Run(t.Context(), scenarios.NewRegistry(), args, &printed, &printed) != 0 {
				t.Fatalf("%s: cannot run %s%s", b.place, line, &printed)
			}
		}
	}

	for _, path := range regexp.MustCompile("`(results/[^`]+)`").FindAllStringSubmatch(strings.Join(tutorial.prose, " "), -1) {
		if _, err := os.Stat(path[1]); err != nil {
			t.Error(err)
		}
	}
	for _, want := range []string{`gain over Femto`, `Verdict\s+- Your assumption "sines".* costs -?0\.[01]`} {
		if !regexp.MustCompile(want).Match(printed.Bytes()) {
			t.Errorf("the commands did not print %q:\n%s", want, &printed)
		}
	}

	results, err := scenarios.Report(t.Context(), []string{"results/tutorial"}, scenarios.Options{NoReport: true})
	if err != nil || results.Points() != 4 {
		t.Fatalf("want four points; the error is %v", err)
	}
	for point := range results.Points() {
		lost := results.Difference(point, "ExactSCH*", "mine", "expected")
		lead := results.Difference(point, "mine", "FemtoSCH*", "hit_ratio")
		if !(math.Abs(lost.Mean) < 0.005 && lead.Low > 0) {
			t.Errorf("capacity %v: the formula loses %v and leads the paper by %v, against the tutorial's answer", results.Values(point), lost, lead)
		}
	}
}
