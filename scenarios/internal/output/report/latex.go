package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/scenarios/internal/output/chart"
)

// Widths in ems. They hold for Computer Modern, which is wider than Times.
const (
	columnGap   = 0.8
	marginWidth = 1.0 // of the ± and its spaces
)

// latex writes a grid for \input, using no package. Columns that do not fit the
// width go on in a further tabular below.
func (g grid) latex(size chart.Size) []byte {
	room := size.Width / size.FontSize
	first, firstColumn := max(widestWord(g.Head[0]), min(emsOf(g.Head[0]), 5)), "l"
	for _, row := range g.Rows {
		first = max(first, emsOf(row.Label))
	}
	widths, widest := make([]float64, len(g.Head)), 0.0
	for i := 1; i < len(g.Head); i++ {
		widths[i] = min(widestWord(g.Head[i]), room/2)
		for _, row := range g.Rows {
			widths[i] = max(widths[i], row.Cells[i-1].ems())
		}
		widest = max(widest, widths[i])
	}
	most := 0.4 * room
	if len(g.Head) == 2 {
		most = max(most, room-widest-columnGap)
	}
	if first > most {
		first, firstColumn = most, fmt.Sprintf(`p{%.1fpt}`, most*size.FontSize)
	}
	widths[0] = first

	out := fmt.Appendf(nil, "%% %s\n", strings.Join(strings.Fields(strings.TrimPrefix(g.Title+". ", ". ")+g.Caption), " "))
	out = fmt.Appendf(out, `{\fontsize{%g}{%.4g}\selectfont\renewcommand{\arraystretch}{1.1}\setlength{\tabcolsep}{%.4gpt}%%`+"\n", size.FontSize, 1.25*size.FontSize, columnGap/2*size.FontSize)
	step := columnsPerPart(widths[1:], room-first)
	for from := 1; from < len(g.Head); from += step {
		if from > 1 {
			out = append(out, `\par\medskip`+"\n"...)
		}
		out = append(out, g.tabular(firstColumn, widths, from, min(from+step, len(g.Head)))...)
	}
	return append(out, `\par}`+"\n"...)
}

// columnsPerPart divides the columns evenly among as few parts as will fit.
func columnsPerPart(widths []float64, room float64) int {
	tooWide := func(part []float64) bool { return floats.Sum(part)+columnGap*float64(len(part)) > room }
	for parts := 1; parts < len(widths); parts++ {
		if step := (len(widths) + parts - 1) / parts; !slices.ContainsFunc(slices.Collect(slices.Chunk(widths, step)), tooWide) {
			return step
		}
	}
	return 1
}

// tabular has the rows' labels, and the columns in [from, to) of Head.
func (g grid) tabular(firstColumn string, widths []float64, from, to int) string {
	head := []string{stacked(g.Head[0], widths[0], "l")}
	for i := from; i < to; i++ {
		head = append(head, stacked(g.Head[i], widths[i], "r"))
	}
	lines := []string{`\noindent\begin{tabular}{@{}` + firstColumn + strings.Repeat("r", to-from) + `@{}}`, `\hline`, strings.Join(head, " & ") + ` \\`, `\hline`}
	for _, row := range g.Rows {
		cells := []string{escapeLaTeX(row.Label)}
		if firstColumn != "l" {
			cells[0] = `\raggedright ` + cells[0]
		}
		for _, cell := range row.Cells[from-1 : to-1] {
			text := escapeLaTeX(cell.Text)
			if cell.Margin != "" {
				text += `\,$\pm$` + escapeLaTeX(cell.Margin)
			}
			cells = append(cells, text)
		}
		lines = append(lines, strings.Join(cells, " & ")+` \\`)
	}
	return strings.Join(append(lines, `\hline`, `\end{tabular}%`, ""), "\n")
}

// stacked breaks a heading into lines no wider than its column.
func stacked(text string, width float64, align string) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && emsOf(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i := range lines {
		lines[i] = escapeLaTeX(lines[i])
	}
	if len(lines) < 2 {
		return strings.Join(lines, "")
	}
	return `\begin{tabular}[b]{@{}` + align + `@{}}` + strings.Join(lines, `\\`) + `\end{tabular}`
}

func (c gridCell) ems() float64 {
	if c.Margin == "" {
		return emsOf(c.Text)
	}
	return emsOf(c.Text) + marginWidth + emsOf(c.Margin)
}

func widestWord(text string) (ems float64) {
	for word := range strings.FieldsSeq(text) {
		ems = max(ems, emsOf(word))
	}
	return ems
}

// emsOf estimates the width of a text.
func emsOf(text string) (ems float64) {
	for _, r := range text {
		switch {
		case strings.ContainsRune(" .,:;()[]'-fijlrt", r):
			ems += 0.36
		case unicode.IsDigit(r) || r < utf8.RuneSelf && unicode.IsLower(r) && r != 'm' && r != 'w':
			ems += 0.53
		default:
			ems += 0.85
		}
	}
	return ems
}

// latexSymbols are the characters that LaTeX would obey, join, or set as others.
// After the end of a row, it takes * and [ as options.
var latexSymbols = map[rune]string{
	'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`, '*': `{*}`, '[': `{[}`,
	'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '|': `\textbar{}`, '<': `\textless{}`, '>': `\textgreater{}`,
	'"': `\texttt{\char34}`, '`': "{`}", '\'': `{'}`, '’': `{'}`, '“': "{``}", '”': `{''}`, '–': `\textendash{}`, '—': `\textemdash{}`, '…': `\dots{}`,
	'−': `$-$`, '±': `$\pm$`, '×': `$\times$`, '≤': `$\le$`, '≥': `$\ge$`, '→': `$\to$`, '²': `$^2$`, '°': `$^\circ$`, 'µ': `$\mu$`, '·': `$\cdot$`,
}

var (
	greekLetters = []rune("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ")
	greekNames   = strings.Fields(`alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon
		varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega`)
)

// The Latin letters that pdfLaTeX's default font encoding lacks.
const rareLatin = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ"

// escapeLaTeX makes any text come out as typed. Only XeLaTeX and LuaLaTeX can set
// other scripts; pdfLaTeX gets their code points, as the charts' PDF does.
func escapeLaTeX(text string) string {
	var out strings.Builder
	var before rune
	for _, r := range text {
		symbol, special := latexSymbols[r]
		switch greek := slices.Index(greekLetters, r); {
		case special:
			out.WriteString(symbol)
		case greek >= 0:
			out.WriteString(`$\` + greekNames[greek] + `$`)
		case unicode.IsSpace(r) || unicode.IsControl(r):
			out.WriteByte(' ')
		case r == before && (r == '-' || r == ','):
			out.WriteString(`\kern0pt` + string(r))
		case r < utf8.RuneSelf, r >= 'À' && r <= 'ž' && !strings.ContainsRune(rareLatin, r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\ifdefined\Umathchar %c\else\textless%X\textgreater\fi{}`, r, r)
		}
		before = r
	}
	return out.String()
}
