package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

func TestFillReplacesOnlyTheFigures(t *testing.T) {
	const text = "In 2018 it serves 0.20 ±\n0.01, or 1.4 / 1.3 (± 0.1) times\nmore, of 1,200."
	const phrase = "it serves {}, or {} times more, of {}."
	got, err := fill(text, phrase, []string{"0.20 ± 0.01", "19%", "-3"})
	if want := "In 2018 it serves 0.20 ±\n0.01, or 19% times\nmore, of -3."; err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	for _, text := range []string{"it serves many", text + text} {
		if _, err := fill(text, phrase, []string{"1", "2", "3"}); err == nil {
			t.Errorf("no error for %q, which does not have the phrase once", text)
		}
	}
}

func TestReplaceRowsKeepsTheHeaderAndOtherTables(t *testing.T) {
	const other = "\n| b | y |\n|---|---|\n| 1 | 2 |\n"
	const text = "| a | x |\n|---|--:|\n| 1 | 2 |\n| 3 | 4 |\n" + other
	got, err := replaceRows(text, "| a |", [][]string{{"5", "6"}})
	if want := "| a | x |\n|---|--:|\n| 5 | 6 |\n" + other; err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if _, err := replaceRows(text, "| a |", [][]string{{"5"}}); err == nil {
		t.Error("no error for a short row")
	}
}

func TestACheckCountsAStaleFigureAndWritesNothing(t *testing.T) {
	m := &manual{}
	p := m.page(filepath.Join(t.TempDir(), "page.md"))
	if err := os.WriteFile(p.path, []byte("is 1, was 2"), 0o666); err != nil {
		t.Fatal(err)
	}
	p.fill("is {}", "1")
	p.fill("was {}", "3")
	p.fill("will be {}", "4")
	if m.changed != 1 || m.lost != 1 || p.read() != "is 1, was 2" {
		t.Errorf("%d changed, %d lost, page %q; want 1, 1 and the page as it was", m.changed, m.lost, p.read())
	}
}

func TestARatioIsPaired(t *testing.T) {
	// The residuals a - 2b are -1, 0 and 1, and Student's t for 2 degrees of freedom is 4.3027.
	got := ratio([]float64{1, 4, 7}, []float64{1, 2, 3})
	if want := 4.3027 / math.Sqrt(3) / 2; got.mean != 2 || math.Abs(got.margin-want) > 1e-4 {
		t.Errorf("got %v, want 2 ± %v", got, want)
	}
}
