package text

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"unicode/utf8"
)

var fixColumns = []Column{
	{Name: "user", Aliases: []string{"taxi", "id"}, Required: true},
	{Name: "time", Aliases: []string{"timestamp"}, Required: true},
	{Name: "x"},
	{Name: "range", MappedOnly: true},
	DateColumn,
}

// readFixes gives each row as "user time x|".
func readFixes(saved string, d Dialect) (rows, warnings string, err error) {
	f, err := OpenBytes("f", []byte(saved), d)
	if err != nil {
		return "", "", err
	}
	t, err := NewTable(f, fixColumns...)
	if err != nil {
		return "", "", err
	}
	for t.Next() {
		user, x := t.Text(0), 0.0
		seconds, _, err := t.Time(1)
		if err == nil && t.Has(2) {
			x, err = t.Float(2)
		}
		if err != nil {
			return "", "", err
		}
		if t.Has(3) {
			user += "/" + t.Text(3)
		}
		rows += fmt.Sprintf("%s %.15g %v|", user, seconds, x)
	}
	return rows, strings.Join(t.Warnings(), "\n"), t.Err()
}

func TestEveryWayOfWritingATableGivesTheSameRows(t *testing.T) {
	const want = "a 60 1234.5|b 1200 -2|"
	for name, c := range map[string]struct {
		saved, warning string
		Dialect
	}{
		"plain":           {saved: "user,time,x\na,60,1234.5\nb,1200,-2"},
		"order and case":  {saved: "X,Range,TimeStamp,ID,Taxi\n1234.5,9,60,1,a\n-2,9,1200,2,b\n"},
		"decimal commas":  {saved: "user;time;x\na;60;1234,5\nb;1200;-2\n"},
		"thousands":       {saved: "user;time;x\na;60;1.234,5\nb;1.200;−2\n"},
		"quoted commas":   {saved: "user,time,x\na,60,\"1,234.5\"\nb,\"1,200\",-2\n"},
		"spaced digits":   {saved: "user\ttime\tx\na\t60\t1\u00a0234,5\nb\t1'200\t-2\n"},
		"sep line":        {saved: "sep=|\nuser|time|x\na|60|1234.5\nb|1200|-2\n"},
		"aligned":         {saved: "user  time       x\n  a     60  1234.5 \n  b   1200\t-2\n"},
		"padding":         {saved: " user , time\u00a0,x\n\u00a0a , 60 , \"1234.5\" \n'b,=\"1200\",-2e0\u200b\n"},
		"empty rows":      {saved: "\n,,\n,user,time,x,\n\n,a,60,1234.5,,,\n , ,\n,b,1200,-2\n\n"},
		"quoted breaks":   {saved: "user,time,\"x\n(m)\",note\na,60,1234.5,\"one\r\n\"\"two\"\"\"\nb,1200,-2,5\" disk\n"},
		"units":           {saved: "user,Time [min],x_km\na,1,1.2345\nb,20,-0.002\n"},
		"hash header":     {saved: "# user,time,x\na,0:01:00,1234.5\nb,00:20:00,-2\n"},
		"wide":            {saved: "user,time,x" + strings.Repeat(",other", 9000) + "\na,60,1234.5" + strings.Repeat(",0", 9000) + "\nb,1200,-2" + strings.Repeat(",0", 9000)},
		"title":           {saved: "\"Taxi, time and place\nuser\n\nuser;time;x\na;60;1234.5\nb;1200;-2\n", warning: "f:1: skipped 2 lines above"},
		"joined files":    {saved: "user,time,x\na,60,1234.5\n\uFEFFUser,Time,X\nb,1200,-2\n", warning: "f:3: skipped 1 line repeating"},
		"comment":         {saved: "user,time,x\na,60,1234.5\n# lunch\nb,1200,-2\n", warning: "f:3: skipped 1 line of comment"},
		"short rows":      {saved: "user,time,x,note\na,60,1234.5\nb,1200,-2,\n", warning: "f:2: found 1 line with fewer"},
		"unknown unit":    {saved: "user,time,x (rods)\na,60,1234.5\nb,1200,-2\n", warning: `"x (rods)" is not known`},
		"separator key":   {saved: "user:time:x\na:60:1234.5\nb:1200:-2\n", Dialect: Dialect{Separator: ":"}},
		"mapped":          {saved: "x,time,Ost\na,60,1234.5\nb,1200,-2\n", Dialect: Dialect{Columns: map[string]string{"user": "x", "x": "ost"}}},
		"mapped and unit": {saved: "user,ts,x\na,60000,1234.5\nb,1200000,-2\n", Dialect: Dialect{Columns: map[string]string{"time": "ts (ms)"}}},
	} {
		got, warnings, err := readFixes(c.saved, c.Dialect)
		if got != want || err != nil || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %q, %q, %v", name, got, warnings, err)
		}
	}
}

func TestTheFileOrAKeySettlesWhatIsAmbiguous(t *testing.T) {
	const january2, february1 = "a 1704153600 0|", "a 1706745600 0|"
	far := strings.Repeat("b;1;1\n", 20_000)
	for _, c := range []struct {
		saved, want string
		Dialect
	}{
		{saved: "user,time,x\na,1,1.234\n", want: "a 1 1.234|"},
		{saved: "user;time;x\na;1;1.234\n" + far + "b;1;0.5\n", want: "a 1 1.234|"},
		{saved: "user;time;x\na;1;1.234\nb;0,5;1\n", want: "a 1 1234|"},
		{saved: "user;time;x\na;1,234;2,5\n", want: "a 1.234 2.5|"},
		{saved: "user;time;x\na;1;1,234\nb;1;1,234,567\n", want: "a 1 1234|"},
		{saved: "user;time;x\na;1;1,234\n", want: "a 1 1.234|", Dialect: Dialect{Decimal: "comma"}},
		{saved: "user;time;x\na;1;1,234\n", want: "a 1 1234|", Dialect: Dialect{Decimal: "."}},
		{saved: "user;time;x\na;01/02/2024;0\nb;13/02/2024;0\n", want: february1},
		{saved: "user;time;x\na;01/02/2024;0\nb;01/13/2024;0\n", want: january2},
		{saved: "user;time;x\na;01/02/2024;0\n", want: january2, Dialect: Dialect{DateOrder: "mdy"}},
		{saved: "user;time;x\na;24/01/02;0\n", want: january2, Dialect: Dialect{DateOrder: "ymd"}},
		{saved: "user;time;x\na;2024-01-02;0\n", want: january2, Dialect: Dialect{DateOrder: "dmy"}},
		{saved: "user,date,time\na,01/02/2024,00:00:00\nb,01/13/2024,00:00:00\n", want: january2},
		{saved: "user,time,range\na,1,9\n", want: "a/9 1 0|", Dialect: Dialect{Columns: map[string]string{"range": "range"}}},
	} {
		if got, _, err := readFixes(c.saved, c.Dialect); !strings.HasPrefix(got, c.want) || err != nil {
			t.Errorf("%.60q: got %.40q, %v; want %q", c.saved, got, err, c.want)
		}
	}
}

func TestSpreadsheetDaysGetAWarning(t *testing.T) {
	const saved = "user,time\na,45293.5\na,45294\n"
	if _, warnings, _ := readFixes(saved, Dialect{}); !strings.Contains(warnings, `columns = {time = "time (d)"}`) {
		t.Errorf("warnings: %q", warnings)
	}
	got, warnings, err := readFixes(saved, Dialect{Columns: map[string]string{"time": "time (d)"}})
	if got != "a 3913358400 0|a 3913401600 0|" || warnings != "" {
		t.Errorf("got %q, %q, %v", got, warnings, err)
	}
}

func TestBadTablesNameTheLineAndTheFix(t *testing.T) {
	for _, c := range []struct {
		saved, line, fix string
		Dialect
	}{
		{saved: "", line: "f:", fix: "holds no table"},
		{saved: "a,1,2\nb,3,4\n", line: "f:1:", fix: "add a header"},
		{saved: "title\nuser,when,x\n", line: "f:2:", fix: `columns = {time = "NAME"}`},
		{saved: "user,time,x,X\n", line: "f:1:", fix: "could both be x"},
		{saved: "user,time\n", line: "f:", fix: `maps "y"`, Dialect: Dialect{Columns: map[string]string{"y": "time"}}},
		{saved: "user,time,x\n", line: "f:1:", fix: `maps x to "x_km"`, Dialect: Dialect{Columns: map[string]string{"x": "x_km"}}},
		{saved: "user,time,x\na,1,2,5\n", line: "f:2:", fix: "4 fields"},
		{saved: "user,time,x\na,1\n", line: "f:2:", fix: "x is empty"},
		{saved: "user,time,x\n\"a\nb\",1,2\nc,1,NaN\n", line: "f:4:", fix: "not a number"},
		{saved: "user,time,x (km)\na,1,1e308\n", line: "f:2:", fix: "too large"},
		{saved: "user,time (m)\na,1\n", line: "f:2:", fix: "write s, ms, min or h"},
		{saved: "user,time,x\n\"a,1,2\nb,1,2\n", line: "f:2:", fix: "never closed"},
		{saved: "user,time,x\n\"a\"b,1,2\n", line: "f:2:", fix: "closing quote"},
		{saved: "user,time,x\na,1,2\nuser,x,time\n", line: "f:3:", fix: "another order"},
		{saved: "user;time;x\na;1;1.234\n", line: "f:2:", fix: "set decimal"},
		{saved: "user;time;x\n0.5;1;1,234\n", line: "f:2:", fix: "set decimal"},
		{saved: "user;time;x\na;1;1.5\nb;1;2,5\n", line: "f:3:", fix: "set decimal"},
		{saved: "user,time,x\na,1,1.234\nb,1,\"2,5\"\n", line: "f:3:", fix: "set decimal"},
		{saved: "user,time\na,01/02/2024\nb,03/04/2024\n", line: "f:2:", fix: "set date_order"},
		{saved: "user,time\na,13/02/2024\nb,02/13/2024\n", line: "f:3:", fix: "date_order"},
		{saved: "user,time\na,2024-01-02\nb,17\n", line: "f:3:", fix: "mixes dates and seconds"},
		{saved: "user,time\n" + strings.Repeat(",", maxFields+1), line: "f:2:", fix: "check the separator"},
		{saved: "user,time\n", fix: "date_order", Dialect: Dialect{DateOrder: "ydm"}},
		{saved: "user,time\n", fix: "separator", Dialect: Dialect{Separator: "x"}},
		{saved: "user,time\n", fix: "decimal", Dialect: Dialect{Decimal: ";"}},
	} {
		_, _, err := readFixes(c.saved, c.Dialect)
		wantBad(t, err, c.line, c.fix)
	}
}

func trace(rows int, time func(i int) string) []byte {
	b := []byte("user,time,x,y\n")
	for i := range rows {
		b = fmt.Appendf(b, "cab%d,%s,%.2f,%.2f\n", i%400, time(i), float64(i%9973)*1.01, float64(i%7919)*0.37)
	}
	return b
}

var traceTimes = map[string]func(i int) string{
	"seconds": func(i int) string { return fmt.Sprint(1211018404 + i) },
	"dates":   func(i int) string { return fmt.Sprintf("2008-05-21 %02d:%02d:%02d", i/3600%24, i/60%60, i%60) },
	"quoted":  func(i int) string { return fmt.Sprintf(`"21/05/2008 %02d:%02d"`, i/3600%24, i/60%60) },
}

func readTrace(t testing.TB, data []byte) {
	f, _ := OpenBytes("f", data, Dialect{})
	table, err := NewTable(f, Column{Name: "user"}, Column{Name: "time"}, Column{Name: "x"}, Column{Name: "y"})
	if err != nil {
		t.Fatal(err)
	}
	for table.Next() {
		_, _, errTime := table.Time(1)
		_, errX := table.Float(2)
		_, errY := table.Float(3)
		if len(table.Bytes(0)) == 0 || errTime != nil || errX != nil || errY != nil {
			t.Fatal(errTime, errX, errY)
		}
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	for name, time := range traceTimes {
		allocations := func(rows int) float64 {
			data := trace(rows, time)
			return testing.AllocsPerRun(1, func() { readTrace(t, data) })
		}
		if few, many := allocations(2000), allocations(12_000); many > few+100 {
			t.Errorf("%s: 10,000 more rows took %v more allocations", name, many-few)
		}
	}
}

func BenchmarkTrace(b *testing.B) {
	const rows = 200_000
	for name, time := range traceTimes {
		data := trace(rows, time)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				readTrace(b, data)
			}
			b.ReportMetric(float64(b.N)*rows/b.Elapsed().Seconds(), "rows/s")
		})
	}
}

func TestWriterFollowsTheSpreadsheetRule(t *testing.T) {
	var b bytes.Buffer
	w := NewCSVWriter(&b)
	w.Header("=1+1", "-abc", "@x", "'q", "+", "-5", "+1.5e3", "a,b", " c", "")
	w.Int(-3)
	for _, v := range []float64{0.1, 1.0 / 3, 1500000, 1e-9, math.NaN()} {
		w.Float(v)
	}
	w.EndRow()
	const want = "'=1+1,'-abc,'@x,''q,'+,-5,+1.5e3,\"a,b\",\" c\",\n-3,0.1,0.3333333333333333,1500000,1e-09,\n"
	if err := w.Flush(); err != nil || b.String() != want {
		t.Errorf("got %q, %v", b.String(), err)
	}
}

// Any text comes back unchanged, and encoding/csv finds the same fields.
func FuzzWriteAndRead(f *testing.F) {
	for _, seed := range []string{"", "-abc", "'", `="x"`, " a ", "a\r\nb\rc\n\uFEFFd", "#1", "\uFEFF", "</script><b>&\"", "a\x1a", "name", "\u00a0", "a;b\tc"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if !utf8.ValidString(s) || strings.Contains(s, "\x00") {
			t.Skip("not text")
		}
		var b bytes.Buffer
		w := NewCSVWriter(&b)
		w.Header("name", "n", "again")
		w.Header(s, "1", s)
		w.Flush()
		file, _ := OpenBytes("f", b.Bytes(), Dialect{})
		table, err := NewTable(file, Column{Name: "name"}, Column{Name: "n"}, Column{Name: "again"})
		if err != nil || !table.Next() || table.Text(0) != s || table.Text(2) != s || table.Next() || table.Err() != nil {
			t.Fatalf("%q did not read back from %q: %v", s, b.String(), err)
		}
		rows, err := csv.NewReader(&b).ReadAll()
		if err != nil || len(rows) != 2 || strings.TrimPrefix(rows[1][0], "'") != strings.ReplaceAll(s, "\r\n", "\n") {
			t.Fatalf("encoding/csv read %q, %v", rows, err)
		}
	})
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{
		"user,time,x\na,1,2.5\n", "t\nsep=;\nuser;time (ms);x\n\"a\n\";1.234;1,5 %\n", "user date time\na 1/2/24 3:04:05\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, saved string) {
		if _, _, err := readFixes(saved, Dialect{}); err != nil {
			wantBad(t, err)
		}
	})
}

func FuzzQuickSplitAgreesWithTheGeneralOne(f *testing.F) {
	for _, seed := range []string{``, `a,,b,`, ` a ,"b,c",""`, `"a""b",c`, `"a" ,b`, `a"b,"c"`, `,"`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		quick, general := record{separator: ','}, record{separator: ','}
		if len(line) >= maxFields || !quick.splitInPlace(line) {
			return
		}
		if err := general.splitAny(&File{stop: io.EOF}, line); err != nil || len(quick.fields) != len(general.fields) {
			t.Fatalf("%v against %v, %v", quick.fields, general.fields, err)
		}
		for i := range quick.fields {
			if !bytes.Equal(quick.field(i), general.field(i)) {
				t.Fatalf("field %d is %q against %q", i, quick.field(i), general.field(i))
			}
		}
	})
}
