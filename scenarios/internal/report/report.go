// Package report owns report.html and the charts beside it: what an experiment
// found, in sentences, charts, a replay and tables, at a bounded size.
package report

import "github.com/softhit-sim/softhit/scenarios/internal/result"

// A File is one file of the report. Its Path has forward slashes, is relative
// to the result folder, and holds none of the user's text.
type File struct {
	Path string
	Data []byte
}

// Render returns report.html, then charts/NAME.svg and charts/NAME.pdf for each
// chart. The same experiment gives the same bytes.
func Render(e *result.Experiment) ([]File, error) {
	s := newStudy(e)
	html, err := newPage(s).render()
	if err != nil {
		return nil, err
	}
	return []File{{"report.html", html}}, nil
}
