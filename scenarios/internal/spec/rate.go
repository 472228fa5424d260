package spec

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
	"github.com/softhit-sim/softhit/sim"
)

// A BitRate is bits a second. It must be written with its unit, since a plain 50 could mean either.
type BitRate float64

// ratePrefixes go up by factors of 1,000.
const ratePrefixes = " kMGT"

// Read takes "50Mbit/s", "50 Mbps" or "6.25MB/s".
func (b *BitRate) Read(n *tomltree.Node) error {
	text := strings.TrimSpace(n.Text)
	end := strings.LastIndexAny(text, "0123456789.") + 1
	number, name, prefix := text[:end], strings.TrimSpace(text[end:]), ""
	bits, err := strconv.ParseFloat(number, 64)
	if power := strings.IndexByte(strings.ToLower(ratePrefixes), strings.ToLower(name + " ")[0]); power > 0 {
		bits, prefix, name = bits*math.Pow(1000, float64(power)), ratePrefixes[power:power+1], name[1:]
	}
	size := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSuffix(name, "/s"), "/sec"), "ps")
	bits *= map[string]float64{"bit": 1, "bits": 1, "Bit": 1, "b": 1, "B": 8, "byte": 8, "bytes": 8}[size]
	switch {
	case n.Kind != tomltree.String || err != nil || bits == 0:
		return fmt.Errorf(`must be a rate above 0 with its unit, such as "50Mbit/s" or "6MB/s", not %s`, n.Brief())
	case size == name:
		return fmt.Errorf(`is %s, which is a size and not a rate; write "%s%sbit/s" for bits a second, or "%[2]s%[3]sB/s" for bytes`, n.Brief(), number, prefix)
	case !(bits >= 1 && bits <= 1e15):
		return fmt.Errorf(`must be from "1bit/s" to "1000Tbit/s", not %s`, n.Brief())
	}
	*b = BitRate(bits)
	return nil
}

// Node formats the rate with the largest prefix that reads back the same.
func (b *BitRate) Node() *tomltree.Node {
	var best *tomltree.Node
	count := float64(*b)
	for _, prefix := range ratePrefixes {
		var back BitRate
		if n := tomltree.NewString(strconv.FormatFloat(count, 'f', -1, 64) + strings.TrimSpace(string(prefix)) + "bit/s"); count >= 1 && back.Read(n) == nil && back == *b {
			best = n
		}
		count /= 1000
	}
	return best
}

// Takes describes the values.
func (*BitRate) Takes() string { return `a rate, as "5Mbit/s"` }

// A CellRate is the pico cell's law, or else Steps. A constant rate is one step of no distance.
type CellRate struct {
	Pico  bool
	Steps []sim.RateStep
}

const stepsExample = `[[50, "120Mbit/s"], [200, "50Mbit/s"]]`

// Read takes a rate, a list of steps, or "pico".
func (c *CellRate) Read(n *tomltree.Node) error {
	var rate BitRate
	if *c = (CellRate{Pico: n.Kind == tomltree.String && n.Text == "pico"}); c.Pico {
		return nil
	}
	if len(n.Items) == 0 {
		if err := rate.Read(n); err != nil {
			return fmt.Errorf(`%w (it may also be "pico", or steps by distance)`, err)
		}
		c.Steps = []sim.RateStep{{Rate: float64(rate)}}
	}
	reached := 0.0
	for i, step := range n.Items {
		if len(step.Items) != 2 || !step.Items[0].IsNumber() {
			return fmt.Errorf("must list steps of metres and a rate, such as %s, but has %s", stepsExample, step.Brief())
		}
		if err := rate.Read(step.Items[1]); err != nil {
			return fmt.Errorf("in step %d %w", i+1, err)
		}
		metres := step.Items[0].Number
		if !(metres > reached && metres < 1e18) {
			return fmt.Errorf("has a step to %g m after %g m; list the steps in ascending order of finite distances above 0, such as %s", metres, reached, stepsExample)
		}
		c.Steps, reached = append(c.Steps, sim.RateStep{Distance: metres, Rate: float64(rate)}), metres
	}
	return nil
}

// Node formats the rate.
func (c *CellRate) Node() *tomltree.Node {
	if c.Pico {
		return tomltree.NewString("pico")
	}
	list := tomltree.NewList()
	for _, step := range c.Steps {
		rate := new(BitRate(step.Rate)).Node()
		if step.Distance == 0 {
			return rate
		}
		list.Items = append(list.Items, tomltree.NewList(tomltree.NewNumber(step.Distance), rate))
	}
	return list
}

// Takes describes the values.
func (*CellRate) Takes() string { return `a rate, ` + stepsExample + `, or "pico"` }
