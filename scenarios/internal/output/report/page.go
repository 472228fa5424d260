package report

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"sync"

	"github.com/softhit-sim/softhit/scenarios/internal/output/tables"
)

var (
	//go:embed assets/page.html
	pageHTML string
	//go:embed assets/page.css
	pageCSS string
	//go:embed assets/table.js
	tableJS string
	//go:embed assets/map.js
	mapJS string
	//go:embed assets/replay.js
	replayJS string
)

var pageTemplate = sync.OnceValues(func() (*template.Template, error) { return template.New("page").Parse(pageHTML) })

const scenarioLength = 60_000 // characters

// A page is all that the template shows.
type page struct {
	Name, Description, Build string
	Command                  string
	Finding, Facts, Notes    []string
	Inputs                   []string
	Caveats                  []string
	Missing                  string
	Sections                 []section
	Tables                   []table
	TablesLeftOut            string
	Scenario                 string
	Judged                   bool // the tables have a verdict's figures
	ScenarioCut              bool

	Policy string
	Style  template.CSS
	Script template.JS
}

func newPage(s *study) (*page, error) {
	p := &page{
		Name: clip(s.Name, 200), Description: clip(s.Description, 4000), Build: clip(s.Build, 200), Command: "run",
		Finding: s.finding(), Facts: s.facts(), Missing: s.missing(),
		Notes: firstFew(s.Notes(), 20, 600, " in "+tables.CaveatsFile), Caveats: firstFew(s.Caveats(), 20, 600, " in "+tables.CaveatsFile),
		Scenario: clip(s.Scenario, scenarioLength), Inputs: firstFew(s.Inputs(), 40, 1200, ", which softhit check lists"),
	}
	if s.CoverageOnly {
		p.Command = "coverage"
	}
	p.ScenarioCut = len(s.Scenario) > scenarioLength && strings.HasSuffix(p.Scenario, "…")
	p.Tables, p.TablesLeftOut = s.tables()
	p.Judged = len(p.Tables) > 0 && slices.ContainsFunc(p.Tables[0].Groups, func(g group) bool { return g.Verdict })
	var err error
	p.Sections, err = s.sections()
	return p, err
}

func (p *page) render() ([]byte, error) {
	// A browser hashes the text with \n line ends, whatever git checked out.
	style := strings.ReplaceAll(pageCSS, "\r", "")
	script := strings.ReplaceAll(`"use strict";`+"\n"+tableJS+mapJS+replayJS, "\r", "")
	p.Style, p.Script = template.CSS(style), template.JS(script)
	p.Policy = fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'; form-action 'none'", hashSource(style), hashSource(script))

	t, err := pageTemplate()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := t.Execute(&out, p); err != nil {
		return nil, fmt.Errorf("report.html: %w", err)
	}
	return out.Bytes(), nil
}

// hashSource lets a content security policy allow exactly this inline text.
func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
