package tables

import (
	"fmt"
	"io"
	"slices"

	"github.com/softhit-sim/softhit/internal/termsafe"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/store"
)

// CaveatsFile has all the caveats and notes, where a terminal or a report has the first few.
const CaveatsFile = "caveats.txt"

const maxListed = 10

func (p *page) notes(e *result.Experiment) {
	if notes := e.Notes(); len(notes) > 0 {
		p.paragraph()
		p.firstFew(notes, func(note string) { p.prose("Note: " + note) })
	}
}

func (p *page) caveats(e *result.Experiment) {
	inHeading := func(caveat string) bool { return caveat == result.IdenticalNote }
	if caveats := slices.DeleteFunc(e.Caveats(), inHeading); len(caveats) > 0 {
		p.paragraph()
		p.prose("These results rest on the following.")
		p.firstFew(caveats, func(caveat string) { p.wrap("  - ", caveat) })
	}
}

func (p *page) firstFew(texts []string, write func(string)) {
	for _, text := range texts[:min(len(texts), maxListed)] {
		write(text)
	}
	if more := len(texts) - maxListed; more > 0 {
		p.prose(fmt.Sprintf("… and %d more in %s.", more, CaveatsFile))
	}
}

func caveatsFile(experiments []*result.Experiment) store.File {
	return store.File{Path: CaveatsFile, Write: func(w io.Writer) error {
		seen := map[string]bool{}
		for _, e := range experiments {
			for _, line := range slices.Concat(e.Caveats(), e.Notes()) {
				if seen[line] {
					continue
				}
				seen[line] = true
				if _, err := fmt.Fprintln(w, termsafe.Text(line)); err != nil {
					return err
				}
			}
		}
		return nil
	}}
}
