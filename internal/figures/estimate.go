package main

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An estimate is a mean and the half-width of its 95% interval, or 0 if it has none.
type estimate struct{ mean, margin float64 }

func meanOf(x []float64) estimate {
	n := float64(len(x))
	if n == 1 {
		return estimate{mean: x[0]}
	}
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
	return estimate{stat.Mean(x, nil), t * stat.StdDev(x, nil) / math.Sqrt(n)}
}

// difference is the mean of a - b, paired by replication.
func difference(a, b []float64) estimate { return meanOf(floats.SubTo(make([]float64, len(a)), a, b)) }

// ratio is that of the means of a and b. By the delta method, its error is that
// of the mean of (a - ratio·b) / mean(b).
func ratio(a, b []float64) estimate {
	r := floats.Sum(a) / floats.Sum(b)
	residuals := floats.AddScaledTo(make([]float64, len(a)), a, -r, b)
	return estimate{r, meanOf(residuals).margin / stat.Mean(b, nil)}
}

func (e estimate) points() estimate { return estimate{100 * e.mean, 100 * e.margin} }

func (e estimate) plain(decimals int) string { return fixed(e.mean, decimals) }

func (e estimate) text(decimals int) string {
	return fixed(e.mean, decimals) + " ± " + fixed(e.margin, decimals)
}

func (e estimate) signed(decimals int) string {
	if text := e.text(decimals); text[0] != '-' {
		return "+" + text
	}
	return e.text(decimals)
}

// fixed never writes -0.
func fixed(x float64, decimals int) string {
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

func percent(share float64) string { return fixed(100*share, 0) + "%" }

// count rounds to a multiple of step, and groups the thousands.
func count(x, step float64) string {
	text := fixed(math.Round(x/step)*step, 0)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// widest is the largest margin of the estimates that it has seen.
type widest float64

func (w *widest) see(e estimate) estimate {
	*w = max(*w, widest(e.margin))
	return e
}

func (w widest) text(decimals int) string { return fixed(float64(w), decimals) }

func code(name string) string { return "`" + name + "`" }
