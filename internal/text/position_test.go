package text

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/unit"
)

func TestColumnsByPositionNeedNoHeader(t *testing.T) {
	d := Dialect{Columns: map[string]string{"user": Position(2), "time": Position(1) + " (min)", "x": Position(3)}}
	for name, saved := range map[string]string{
		"spaces": "1 a 1234.5\n20  b\t-2 \n", "colons": "1::a::1234.5\n20::b::-2\n", "decimal commas": "1 a 1234,5\n20 b -2,0\n",
		"semicolons": "1;a;1234,5;New York\n20;b;-2;Rome\n", "commas": "1,a,1234.5,New York\n20,b,-2,Los Angeles\n",
		"a header all the same": "when,who,where\n1,a,1234.5\n20,b,-2\n", "a title and comments": "# made by us\nWalks\n\n1|a|1234.5\n20|b|-2\n",
	} {
		if got, _, err := readFixes(saved, d); got != "a 60 1234.5|b 1200 -2|" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	_, _, err := readFixes("1 a\n2 b\n", d)
	wantBad(t, err, "position 3, but the rows have only 2 fields")
	if got, _, err := readFixes("user,time,x\na,1,2\n", Dialect{Columns: map[string]string{"x": Position(0)}}); got != "a 1 0|" || err != nil {
		t.Errorf("with x switched off: got %q, %v", got, err)
	}
}

func TestAHeaderMayBeAComment(t *testing.T) {
	for _, saved := range []string{"# user time x\na 1 2\n", "# Walks\n#user,time,x\n# ----\na 1 2\n", "% user time x\na,1,2\n", "# user\ttime\tx\na\t1\t2\n"} {
		if got, _, err := readFixes(saved, Dialect{}); got != "a 1 2|" || err != nil {
			t.Errorf("%q: got %q, %v", saved, got, err)
		}
	}
}

func TestDigitsAreReadAsTheWholeColumnShows(t *testing.T) {
	const march1 = 1614556800
	for saved, want := range map[string][2]int{
		"user,time\na,20210301\na,20210302\n":                         {march1, march1 + 86400},
		"user,time\na,20210301\na,20210399\n":                         {20210301, 20210399},
		"user,time\na,202103010800\na,202103010801\n":                 {march1 + 28800, march1 + 28860},
		"user,time\na,000050\na,000070\n":                             {50, 70},
		"user,date,time\na,20210301,235950\na,20210302,10\n":          {march1 + 86390, march1 + 86410},
		"user,date,time\na,2021-03-01,70\na,2021-03-02,70\n":          {march1 + 70, march1 + 86470},
		"user,date,time\na,2021-03-01,70\na,2021-03-02,99999\n":       {70, 99999},
		"user,day,time\na,1,1614556800\na,2,1614556801\n":             {march1, march1 + 1},
		"user,day,time\na,1,0:00:10\na,2,0:00:10\n":                   {86410, 172810},
		"user,date,time\na,2021-03-01,08:00:00\na,2021-03-02,0:00:10": {march1 + 28800, march1 + 86410},
	} {
		if got, _, err := readFixes(saved, Dialect{}); got != fmt.Sprintf("a %d 0|a %d 0|", want[0], want[1]) || err != nil {
			t.Errorf("%q: got %q, %v", saved, got, err)
		}
	}
	if _, warnings, _ := readFixes("user,day,time\na,Mon,0:00:10\n", Dialect{}); !strings.Contains(warnings, `column "day" is not read`) {
		t.Errorf("a day of the week warns %q", warnings)
	}
}

func TestOnlyAFewTimesFarFromTheRestAreStrays(t *testing.T) {
	const year = 365 * unit.Day
	hour := func(extra ...float64) (times []float64) {
		for i := range 3600 {
			times = append(times, float64(i))
		}
		return append(times, extra...)
	}
	for name, c := range map[string]struct {
		times    []float64
		from, to float64
		warnings int
	}{
		"none":          {hour(), math.Inf(-1), math.Inf(1), 0},
		"at both ends":  {hour(-year, -year+5, 2*year), 0, 3599, 2},
		"a week out":    {hour(7 * unit.Day), math.Inf(-1), math.Inf(1), 1},
		"a second part": {hour(slices.Repeat([]float64{year}, 1000)...), math.Inf(-1), math.Inf(1), 1},
	} {
		var e Extremes
		for line, time := range c.times {
			e.Add(time, "f", line)
		}
		if from, to, warnings := e.Strays(len(c.times), func(i int) float64 { return c.times[i] }, ""); from != c.from || to != c.to || len(warnings) != c.warnings {
			t.Errorf("%s: keeps %v to %v, and warns %q", name, from, to, warnings)
		}
	}
}

func TestErrorValuesAreToldFromIDs(t *testing.T) {
	for field := range strings.FieldsSeq("#NAME? #REF! #DIV/0! #N/A #¿NOMBRE? #ИМЯ? #NV #N/D Err:509") {
		if !IsErrorValue([]byte(field)) {
			t.Errorf("%s is taken for an id", field)
		}
	}
	for field := range strings.FieldsSeq("#1 #why? #FFAA00 #1/2 NAME? Errol") {
		if IsErrorValue([]byte(field)) {
			t.Errorf("%s is taken for an error value", field)
		}
	}
}
