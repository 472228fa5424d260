// Package report owns report.html and the charts beside it: what an experiment
// found, in sentences, charts, a replay and tables, at a bounded size.
package report

import (
	"fmt"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A File is one file of the report. Its Path has forward slashes, is relative
// to the result folder, and holds none of the user's text.
type File struct {
	Path string
	Data []byte
}

// Render returns report.html, then charts/NAME.svg and charts/NAME.pdf for each
// chart, and tables/NAME.tex for each table. The same experiment gives the same bytes.
func Render(e *result.Experiment) ([]File, error) {
	s := newStudy(e)
	p, err := newPage(s)
	if err != nil {
		return nil, err
	}
	files := []File{{Path: "report.html"}}
	room := chartBytes
	var grids []grid
	for _, section := range p.Sections {
		for _, f := range section.Figures {
			svg := chart.SVG(f.chart, s.size(), f.Title)
			pdf, err := chart.PDF(f.chart, s.size())
			if err != nil {
				return nil, fmt.Errorf("charts/%s.pdf: %w", f.Name, err)
			}
			files = append(files, File{"charts/" + f.Name + ".svg", svg}, File{"charts/" + f.Name + ".pdf", pdf})
			room -= f.embed(room)
		}
		grids = append(grids, section.Tables...)
	}
	for _, t := range p.Tables {
		grids = append(grids, t.grids()...)
	}
	for _, g := range grids {
		files = append(files, File{"tables/" + g.Name + ".tex", g.latex(s.size())})
	}
	if files[0].Data, err = p.render(); err != nil {
		return nil, err
	}
	return files, nil
}
