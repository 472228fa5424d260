package report_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/testenv"
)

func TestTablesCompileAndFitOneColumn(t *testing.T) {
	t.Parallel()
	latex, toText := testenv.Program(t, "pdflatex"), testenv.Program(t, "pdftotext")
	typed := []string{`50% & a\b`, `[x] #1 $2 {y}`, `*<a|b>--c`}
	names := append([]string{`a_b ~^"`, "λ é ą 缓", strings.Repeat("a long name ", 6)}, typed...)
	dir, inputs := t.TempDir(), ""
	for path, data := range filesOf(t, madeUp(names, 3, []string{"my_key"}, each("1", "2", "3", "4", "5", "6")...)) {
		if name, ok := strings.CutPrefix(path, "tables/"); ok {
			inputs += `\input{` + name + "}\n"
			if err := os.WriteFile(filepath.Join(dir, name), []byte(data), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	output := func(program string, args ...string) string {
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir, command.Env = dir, append(os.Environ(), "TEXMFVAR="+dir)
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", program, err, out)
		}
		return string(out)
	}
	log := output(latex, "-halt-on-error", "-jobname=page", `\documentclass{article}\textwidth=3.5in\begin{document}`+strings.ReplaceAll(inputs, "\n", "")+`\end{document}`)
	if strings.Contains(log, `Overfull \hbox`) || strings.Count(inputs, "\n") != 7 {
		t.Errorf("want 7 tables that fit, got\n%s\n%s", inputs, log)
	}
	// The default font has no glyph for _, which it draws as a rule.
	page := strings.ReplaceAll(output(toText, "-layout", "page.pdf", "-"), " ", "")
	for _, name := range append(typed, "<7F13>") {
		wantText(t, page, strings.ReplaceAll(name, " ", ""))
	}
}
