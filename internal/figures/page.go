package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strings"
)

// A manual counts the edits to its pages: those that changed the text, and those
// that found no place.
type manual struct {
	write         bool
	changed, lost int
}

// A page needs no markers: a figure is found by the words round it, and a table by its header.
type page struct {
	*manual
	path string
}

func (m *manual) page(path string) page { return page{m, path} }

func (p page) read() string {
	text, err := os.ReadFile(p.path)
	must(err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// block is the page's first fenced block in a language.
func (p page) block(language string) string {
	_, rest, found := strings.Cut(p.read(), "```"+language+"\n")
	if !found {
		log.Fatalf("%s has no %s block", p.path, language)
	}
	block, _, _ := strings.Cut(rest, "```")
	return block
}

// fill puts the figures in the page where the phrase has {}.
func (p page) fill(phrase string, figures ...string) {
	p.edit(phrase, func(text string) (string, error) { return fill(text, phrase, figures) })
}

// table replaces the rows of the table whose header starts as given.
func (p page) table(header string, rows [][]string) {
	p.edit(header, func(text string) (string, error) { return replaceRows(text, header, rows) })
}

func (p page) edit(place string, change func(string) (string, error)) {
	before := p.read()
	after, err := change(before)
	if err != nil {
		log.Printf("%s: %q: %v", p.path, place, err)
		p.lost++
		return
	}
	if after == before {
		return
	}
	p.changed++
	printLinesNotIn(before, after, p.path+" -")
	printLinesNotIn(after, before, p.path+" +")
	if p.write {
		must(os.WriteFile(p.path, []byte(after), 0o666))
	}
}

func printLinesNotIn(text, other, prefix string) {
	known := strings.Split(other, "\n")
	for line := range strings.SplitSeq(text, "\n") {
		if !slices.Contains(known, line) {
			fmt.Println(prefix, line)
		}
	}
}

// A figure is a number, perhaps with others: "19%", "0.2 ± 0.1" or "1.4 / 1.3 (± 0.1)".
const (
	numberPattern = `[-+]?\d(?:[\d,.]*\d)?%?`
	figurePattern = `(` + numberPattern + `(?:\s+[/±]\s+` + numberPattern + `)*(?:\s+\(±\s+` + numberPattern + `\))?)`
)

// fill finds the phrase however its lines are broken.
func fill(text, phrase string, figures []string) (string, error) {
	if holes := strings.Count(phrase, "{}"); holes != len(figures) {
		return "", fmt.Errorf("%d figures for %d places", len(figures), holes)
	}
	pattern := strings.NewReplacer(`\{\}`, figurePattern, " ", `\s+`).Replace(regexp.QuoteMeta(phrase))
	at, err := findOnce(text, pattern)
	if err != nil {
		return "", err
	}
	for i, figure := range slices.Backward(figures) {
		start, end := at[2*i+2], at[2*i+3]
		if strings.Join(strings.Fields(text[start:end]), " ") != figure {
			text = text[:start] + figure + text[end:]
		}
	}
	return text, nil
}

func replaceRows(text, header string, rows [][]string) (string, error) {
	at, err := findOnce(text, `(?m)^`+regexp.QuoteMeta(header)+`.*\n(\|[-:|]+)\n((?:\|.*\n)*)`)
	if err != nil {
		return "", err
	}
	columns, body := strings.Count(text[at[2]:at[3]], "|")-1, ""
	for _, row := range rows {
		if len(row) != columns {
			return "", fmt.Errorf("the row %q does not have %d columns", row, columns)
		}
		body += "| " + strings.Join(row, " | ") + " |\n"
	}
	return text[:at[4]] + body + text[at[5]:], nil
}

func findOnce(text, pattern string) ([]int, error) {
	matches := regexp.MustCompile(pattern).FindAllStringSubmatchIndex(text, -1)
	switch len(matches) {
	case 0:
		return nil, errors.New("not found")
	case 1:
		return matches[0], nil
	}
	return nil, fmt.Errorf("found %d times", len(matches))
}
