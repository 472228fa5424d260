package report

// A grid is a table of texts. The page shows it, and tables/NAME.tex has it for a paper.
type grid struct {
	Name, Title, Caption string
	Head                 []string // the first is that of the rows' labels
	Rows                 []gridRow
}

type gridRow struct {
	Label string
	Cells []gridCell // one for each of Head[1:]
}

// A gridCell's Margin is half of its interval, and its Class one of page.css. Both may be empty.
type gridCell struct{ Text, Margin, Class string }
