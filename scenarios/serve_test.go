package scenarios

import (
	"bufio"
	"io"
	"strings"
	"testing"
)

// converse sends each line, and wants the answer to it to end with a line that has
// the part given. It returns the error of Serve once the input is closed.
func converse(t *testing.T, linesAndParts ...string) error {
	t.Helper()
	in, send := io.Pipe()
	answers, out := io.Pipe()
	ended := make(chan error, 1)
	go func() { ended <- NewRegistry().Serve(t.Context(), in, out) }()
	reader := bufio.NewReader(answers)
	if hello, _ := reader.ReadString('\n'); !strings.HasPrefix(hello, `{"type":"hello","protocol":1,`) {
		t.Fatalf("the first line is %s", hello)
	}
	for i := 0; i < len(linesAndParts); i += 2 {
		line, part := linesAndParts[i], linesAndParts[i+1]
		io.WriteString(send, line+"\n")
		for answer := ""; !strings.Contains(answer, part); {
			if answer, _ = reader.ReadString('\n'); strings.Contains(answer, `"error"`) && !strings.Contains(answer, part) {
				t.Fatalf("%.100s: got %s, want %s", line, answer, part)
			}
		}
	}
	send.Close()
	go io.Copy(io.Discard, answers)
	defer answers.Close()
	return <-ended
}

const (
	greeting    = `{"type":"hello","protocol":1}`
	externalRun = `{"type":"run","out":"","policies":["external"],"set":["replications=1","time.duration=600","cells.count=2","schemes=[{policy='external'}]"]}`
)

func TestServeRefusesBadLinesAndGoesOn(t *testing.T) {
	must(t, converse(t,
		externalRun, `send \"hello\"`,
		`{"type":"hello","protocol":7}`, "protocol 7, and softhit "+Version()+" speaks protocol 1",
		greeting, "",
		"nonsense", `"refused":true`, "[1]", "not one JSON object", "{} {}", "more after", "\xff", "not one JSON",
		`{"type":"run","scenari":"x"}`, "scenari", `{"type":"reset"}`, "cannot come now",
		`{"type":"run","scenario":"nowhere.toml"}`, "no such file",
		externalRun, `"type":"place"`,
		strings.Repeat(" ", 65<<20)+`{"type":"placement","placement":[[],[]]}`, "longer than the limit",
		`{"type":"placement","placement":[[null],[]]}`, "must be a list", `{"type":"placement"}`, "must be a list",
		`{"type":"placement","placement":[[],[2000]]}`, "cell 1",
		`{"type":"get","table":"future"}`, "no table", `{"type":"get","table":"q","pool":1}`, "no pool 1",
		`{"type":"value","placement":[[],[]]}`, `"value":0.0`,
		`{"type":"placement","placement":[[0],[1]]}`, `"type":"results"`,
	))
}

func TestServeFailsIfItsInputEndsTooSoon(t *testing.T) {
	checkError(t, converse(t, "nonsense", "refused"), true, "not one JSON object")
	checkError(t, converse(t, greeting, "", externalRun, `"type":"place"`), false, "closed")
}

func TestAnExternalPolicyNeedsServe(t *testing.T) {
	e, out := parse(t, small, `schemes=["Single",{name="mine",policy="external"}]`), t.TempDir()
	_, err := e.Run(t.Context(), into(out))
	checkError(t, err, true, `scheme "mine"`, "softhit.run(")
	_, err = e.Check(t.Context(), Options{})
	checkError(t, err, true, "softhit serve")
	checkError(t, e.Submit(t.Context(), io.Discard, Slurm{Tasks: 1, DryRun: true}, into(out)), true, "softhit serve")
	if files := published(t, out); len(files) > 0 {
		t.Errorf("%d files were written", len(files))
	}
}
