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
// chart. The same experiment gives the same bytes.
func Render(e *result.Experiment) ([]File, error) {
	p, err := newPage(newStudy(e))
	if err != nil {
		return nil, err
	}
	files := []File{{Path: "report.html"}}
	room := chartBytes
	for _, section := range p.Sections {
		for _, f := range section.Figures {
			svg := chart.SVG(f.chart, columnWidth, f.Title)
			pdf, err := chart.PDF(f.chart, columnWidth)
			if err != nil {
				return nil, fmt.Errorf("charts/%s.pdf: %w", f.Name, err)
			}
			files = append(files, File{"charts/" + f.Name + ".svg", svg}, File{"charts/" + f.Name + ".pdf", pdf})
			room -= f.embed(svg, room)
		}
	}
	if files[0].Data, err = p.render(); err != nil {
		return nil, err
	}
	return files, nil
}
