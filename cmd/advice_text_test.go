package cmd_test

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"strings"
)

// The advice of the text layer, mostly tried on this log: three requests in 36 s.
const (
	log3      = "time,content|0,A|18,B|36,A"
	asLog3    = oneHitIn3 + " present_hours 0.01"
	log3Lines = "time,content\n0,A\n18,B\n36,A"
)

// zipOf takes pairs of a name and a content.
func zipOf(members ...string) string {
	var b strings.Builder
	w := zip.NewWriter(&b)
	for member := range slices.Chunk(members, 2) {
		part, _ := w.CreateHeader(&zip.FileHeader{Name: member[0]})
		io.WriteString(part, strings.ReplaceAll(member[1], "|", "\n"))
	}
	w.Close()
	return b.String()
}

// patchedZip has log3, with a byte of its entry in the archive's list changed.
func patchedZip(offset int, value byte) string {
	data := []byte(zipOf("a.csv", log3))
	data[strings.Index(string(data), "PK\x01\x02")+offset] = value
	return string(data)
}

func gzipOf(content string) string {
	var b strings.Builder
	w, _ := gzip.NewWriterLevel(&b, gzip.BestSpeed)
	io.WriteString(w, content)
	w.Close()
	return b.String()
}

func tarOf(name, content string) string {
	var b strings.Builder
	w := tar.NewWriter(&b)
	w.WriteHeader(&tar.Header{Name: name, Size: int64(len(content))})
	io.WriteString(w, content)
	w.Close()
	return b.String()
}

// workbookOf has the sheets s0, s1, ... with the given tables.
func workbookOf(tables ...string) string {
	var sheets, links string
	parts := []string{"[Content_Types].xml", ""}
	for i, table := range tables {
		sheets += fmt.Sprintf(`<sheet name="s%d" id="s%[1]d"/>`, i)
		links += fmt.Sprintf(`<Relationship Id="s%d" Type="worksheet" Target="s%[1]d"/>`, i)
		rows := strings.NewReplacer(",", "</v></c><c><v>", "|", "</v></c></row><row><c><v>").Replace(table)
		parts = append(parts, fmt.Sprint("xl/s", i), "<a><row><c><v>"+rows+"</v></c></row></a>")
	}
	return zipOf(append(parts, "xl/workbook.xml", "<a><sheets>"+sheets+"</sheets></a>", "xl/_rels/workbook.xml.rels", "<a>"+links+"</a>")...)
}

// savedAsCSV is for a file in place of which the message asks for the data as text.
func savedAsCSV(content, message string) adviceCase {
	return adviceCase{requests(content), says(message), file("requests", log3), gives(asLog3)}
}

var adviceOnFiles = []adviceCase{
	savedAsCSV("version https://git-lfs.github.com/spec/v1", "git lfs pull"),
	savedAsCSV("<!DOCTYPE html>", "download the raw file"),
	savedAsCSV("\xd0\xcf\x11\xe0\x00", "(xls): save the sheet"),
	savedAsCSV("PAR1\x15\x00", "a Parquet file"),
	savedAsCSV("SQLite format 3\x00", "an SQLite database"),
	savedAsCSV("%PDF-1.4", "a PDF document"),
	savedAsCSV(`{\rtf1 time,content}`, "rich text"),
	savedAsCSV("\x89PNG\x00\x01\x02\x03\x04\x05", "holds binary data"),
	savedAsCSV(`{"time": 0, "content": "A"}`, "is JSON or XML"),
	savedAsCSV(zipOf("mimetype", "ods", "content.xml", ""), "no xlsx workbook"),
	savedAsCSV(workbookOf(), "no sheet of cells"),
	savedAsCSV(patchedZip(8, 1), "protected by a password"),
	savedAsCSV(patchedZip(10, 9), "cannot be unpacked"),
	savedAsCSV("\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00", "MiB to be unpacked"),
	savedAsCSV(patchedZip(27, 0x10), "times its size"),
	savedAsCSV(log3Lines+strings.Repeat("\n", 1024)+"\x00\x00,1", "a zero byte"),
	{requests(tarOf("day/a.csv", log3Lines)), says("a tar archive"), file("day/a.csv", log3), set("requests.file=@day"), gives(asLog3)},
	{requests(gzipOf(log3Lines)[:30]), says("damaged or cut short"), file("requests", gzipOf(log3Lines)), gives(asLog3)},
	{requests("", "requests.file=@*.csv"), says("no files found there"), file("a.csv", log3), gives(asLog3)},
	{requests(zipOf(".hidden", log3)), says("the archive holds no files"), file("requests", zipOf("a", log3)), gives(asLog3)},
	{requests(log3, "requests.file=@[r*"), says("check its brackets"), set("requests.file=@[r]*"), gives(asLog3)},
	{requests(""), file("d/1/a", "time,content|0,A"), file("d/2/3/b", "time,content|18,B|36,A"), set("requests.file=@d/**/a"), says("one level of folders"), set("requests.file=@d"), gives(asLog3)},
	{cells(zipOf("a.csv", site, "b.csv", "x,y|0,0")), says("name one, as in @cells/a.csv"), set("cells.file=@cells/a.csv"), gives("covered 1")},
	{cells(""), file("cells/a.csv", site), says("is a folder"), set("cells.file=@cells/a.csv"), gives("covered 1")},

	{requests(workbookOf("time,content|0,C", log3)), says("picks another"), set("requests.sheet=s1"), gives(asLog3)},
	{requests(workbookOf(log3), "requests.sheet=day"), says(`set sheet to one of "s0"`), set("requests.sheet=s0"), gives(asLog3)},
	{requests(workbookOf(log3), "requests.separator=tab"), says("is a workbook"), set("requests.separator"), gives(asLog3)},
	{requests(log3, "requests.sheet=s0"), says("is no workbook"), set("requests.sheet"), gives(asLog3)},

	{requests(log3, "requests.encoding=western"), says("is not one that can be read"), set("requests.encoding=windows-1252"), gives(asLog3)},
	{requests(log3, "requests.separator=commas"), says("is not known"), set("requests.separator=comma"), gives(asLog3)},
	{requests(log3, "requests.decimal=period"), says("is not known"), set("requests.decimal=point"), gives(asLog3)},
	{requests(log3, "requests.date_order=us"), says("is not known"), set("requests.date_order=mdy"), gives(asLog3)},
	{requests(log3), edit("B", "\xe9"), says("not UTF-8"), set("requests.encoding=windows-1252"), gives(asLog3)},
	{requests(log3, "requests.encoding=utf-8"), edit("B", "\xe9"), says("is not valid utf-8"), set("requests.encoding=windows-1252"), gives(asLog3), edit("\xe9", "é"), gives(asLog3)},
	{users(`<?xml version="1.0" encoding="western"?>` + fcd), says("declares the encoding"), set("users.encoding=windows-1252"), gives(asWalk), edit("western", "UTF-8"), gives(asWalk)},
}

var adviceOnTables = []adviceCase{
	{requests("time,lbn|0,A|18,B|36,A"), says("no column content"), asPrinted("requests", "lbn"), gives(asLog3), edit("lbn", "content"), gives(asLog3)},
	{requests("time,lbn|0,A|18,B|36,A", `requests.columns={lbn="content"}`), says("where OURS is"), set(`requests.columns={content="lbn"}`), gives(asLog3)},
	{requests(log3, `requests.columns={content=""}`), says("an empty name"), set("requests.columns={content=2}"), gives(asLog3)},
	{requests(log3, "requests.columns={content=0}"), says("which this table needs"), set(`requests.columns={content="content"}`), gives(asLog3)},
	{requests("time,content,content|0,x,A|18,y,B|36,z,A"), says("could both be content"), asPrinted("requests"), gives("hard_hits 0"), asPrinted("requests"), gives(asLog3), edit("time,content", "time,note"), gives(asLog3)},
	{requests("0=A|18=B|36=A", "requests.columns={time=1,content=2}"), says("but the rows have only"), set("requests.separator=="), gives(asLog3)},
	{requests("0,A|18,B|36,A", `requests.columns={time="1",content="2"}`), says("without quotes"), set("requests.columns={time=1,content=2}"), gives(asLog3)},
	{requests(log3, "requests.columns={time=1,content=1}"), says("is read both as"), set("requests.columns={time=1,content=2}"), gives(asLog3)},
	{requests("time,content|0,A|,B|36,A"), says("time is empty: fill"), edit("|,B", "|18,B"), gives(asLog3), edit("|,B", ""), gives("requests 2")},
	{requests("time,content|0,#NAME?"), says("before a spreadsheet saved it"), file("requests", log3), gives(asLog3)},
	{requests(log3), edit("B", "B,C"), says("put quotes round"), edit("B,C", `"B,C"`), gives(asLog3)},
	{requests("0,A|18,B,C|36,A", "requests.columns={time=1,content=2}"), says("may be shifted"), edit("B,C", `"B,C"`), gives(asLog3)},
	{requests(log3), edit("B", `"5" disk"`), says("follows a closing quote"), edit(`5"`, `5""`), gives(asLog3)},
	{requests(log3), edit("B", `"B`), says("never closed"), edit(`"B`, `"B"`), gives(asLog3), edit(`"`, ""), gives(asLog3)},
	{requests("time;content|0;A|18;"+strings.Repeat("B,", 1<<16)+"|36;A", "requests.separator=comma", "requests.columns={content=1}"), says("check the separator"), set("requests.separator", "requests.columns"), gives(asLog3)},
	{requests("time,content|0,A|content,time|B,18|A,36"), says("in another order"), file("requests", "time,content|0,A"), file("requests2", "content,time|B,18|A,36"), set("requests.file=@requests*"), gives(asLog3)},
	{requests("time;content|0.0;A|18,5;B|36;A"), says("does not fit the decimal mark"), edit("18,5", "18.5"), asPrinted("requests"), gives(asLog3)},
	{requests("time;content|0;A|18;B|36,000;A"), says("no other number in the file tells"), asPrinted("requests"), gives("present_hours 10"), set("requests.decimal=comma"), gives(asLog3)},
	{field("odd coverage users.file=@endms.csv"), says("has no unit"), asPrinted("users"), gives("present_hours 1")},
}

const (
	dated3    = "time,content|2024-01-31 08:00:00,A|2024-01-31 08:00:18,B|2024-01-31 08:00:36,A"
	farApart3 = "time,content|0,A|10,B|20,C|36,A|864000,D"
)

var adviceOnTimes = []adviceCase{
	{field("date-column-ignored coverage users.file=@day.csv cells.file=@deg.csv"), says("count of days"), asPrinted("users"), gives("present_hours 0.1167")},
	{field("date-column-ignored coverage users.file=@datesec.csv cells.file=@sites.csv"), says("since the start of the day"), asPrinted("users"), gives("present_hours 0.04167")},
	{field("date-column-ignored coverage users.file=@hhmmss.csv cells.file=@deg.csv"), says("HHMMSS"), asPrinted("users"), gives("present_hours 0.01667")},
	{field("stray-request-time run one requests.file=@req.csv"), says("years before"), asPrinted("requests"), gives("requests 5")},
	{field("more coverage users.file=@millis.txt cells.file=@deg.csv users.columns={user=1,time=2,lat=3,lon=4}"), says("if it is in ms"), asPrinted("users"), gives(halfWay)},
	{field("more coverage users.file=@days.csv users.max_gap=none"), says("seems a day"), asPrinted("users", "clock"), gives("present_hours 48")},
	{field("more coverage users.file=@late.csv"), says("which stretches the run"), asPrinted("users"), gives("present_hours 0.008333")},
	{field("more run one requests.file=@compact.csv"), says("dates with no separators"), asPrinted("requests"), gives("present_hours 0.0002778")},
	{field("odd run one requests.file=@hours.csv"), says("at its midnight"), asPrinted("requests"), gives("present_hours 3")},
	{field("odd run one requests.file=@clock.csv"), says("at its midnight"), asPrinted("requests"), gives("present_hours 3")},
	{field("odd run one requests.file=@midnights.csv"), says("at its midnight"), asPrinted("requests"), gives("present_hours 26")},
	{field("odd run one requests.file=@split.txt requests.columns={time=1,content=3}"), says("at its midnight"), asPrinted("requests"), gives("present_hours 2")},
	{field("odd run one requests.file=@split.txt requests.columns={time=2,content=3}"), says("of one day"), asPrinted("requests"), gives("present_hours 2")},
	{field("odd run one requests.file=@months.csv"), says("in another month"), asPrinted("requests"), gives("present_hours 2")},
	{field("odd run one requests.file=@zeros.csv"), says("two groups"), asPrinted("requests"), gives("requests 5")},

	{requests("time,content|01/02/2024,A|01/03/2024,A"), says("more than one order"), asPrinted("requests"), gives("present_hours 696"), set("requests.date_order=mdy"), gives("present_hours 24")},
	{requests(dated3), edit("2024-01-31 08:00:18", "1706688018"), says("mixes dates and seconds"), edit("1706688018", "2024-01-31 08:00:18"), gives(asLog3)},
	{requests("time,content|9999-12-31,A"), says("stand-in for no date"), file("requests", dated3), gives(asLog3)},
	{requests("time,content|20240131080000,A|5,B|20240131080036,A"), says("another kind of number"), edit("|5,B", ""), gives("requests 2 present_hours 0.01")},
	{requests("time,content|240131080000,A|240131080036,A"), says("with four digits"), edit("|24", "|2024"), gives("requests 2 present_hours 0.01")},
	{requests("time,content" + strings.Repeat("|20240131,A", 1000) + "|20240167,B"), says("as the first rows have"), asPrinted("requests"), gives("requests 1001 present_hours 0.01")},
	{requests(log3), edit("time", "time (m)"), says("whose unit is no time"), edit("(m)", "(min)"), gives("present_hours 0.6")},
	{requests("time,content|08:10,A|09:10,A"), says("or minutes and seconds"), edit(",A", ":00,A"), gives("present_hours 1"), edit("content", "content,date", "A", "A,2024-01-31"), gives("present_hours 1")},
	{field("odd run one requests.file=@hhmm.csv"), says("HHMM; if"), asPrinted("requests"), gives("present_hours 0.4417")},
	{requests("date,time,content|2024-01-31,810,A|2024-01-31,910,A"), says("look like times of day"), asPrinted("requests"), gives("present_hours 0.02778"), edit("10,", ":10:00,"), gives("present_hours 1")},
	{users("user,cell,start,end|7,a,0800,1160"), says("is no time of day"), asPrinted("users"), gives(asVisit), edit("1160", "0806"), gives(asVisit)},
	{users("user,cell,start,end|7,a,45293.5,45294"), says("a spreadsheet's days"), asPrinted("users"), gives("present_hours 12")},
	{requests("time,content|45293.5,A|45294,A"), says("a spreadsheet's days"), asPrinted("requests"), gives("present_hours 12")},
	{field(`odd run one requests.file=@minutes.csv requests.columns={date="date",time="hour(h)"}`), says("join it with the hours"), requests("date,time,content|2024-01-31,22:05:00,a|2024-01-31,23:10:00,b", "requests.columns"), gives("present_hours 1.083")},
	{requests(farApart3), says("which stretches the run"), edit("|864000,D", ""), gives("requests 4 present_hours 0.01")},
	{users("user,time,x,y|7,23:00:00,0,0|7,01:00:00,0,0"), says("add a column date"), edit("y|", "y,date|", "23:00:00,0,0", "23:00:00,0,0,2024-01-31", "01:00:00,0,0", "01:00:00,0,0,2024-02-01"), gives("present_hours 2")},
	{users("0 0 500|1614585600000 1000 500", "users.format=txy"), says("divide milliseconds"), edit("0 0 500", "1614585240 0 500", "600000", "600"), gives(asWalk),
		edit("0 0 500", "1614585240000 0 500"), set("users.format", `users.columns={time="column 1 (ms)",x=2,y=3}`), gives(asWalk)},
	{requests("time,content|-9e9,A|9e9,A"), says("from another row's"), edit("-9e9", "0", "9e9", "36"), gives("present_hours 0.01")},
	{requests("content|A|B|A", "requests.strays=drop"), says("strays has no meaning"), set("requests.strays"), gives(oneHitIn3)},

	{field("dated-clock run @s.toml"), says("set time.clock"), set("time.clock=0"), gives("hit_ratio 0.75")},
	{users(walk, "time.start=2021-03-01T08:00:00Z"), says("has no dates"), set("time.start=180"), gives("present_hours 0.05")},
	{requests(dated3, "time.start=2024-02-01"), says("must lie from 2024-01-31T08:00:00Z"), set("time.start=2024-01-31T08:00:00Z"), gives(asLog3)},
	{users(walk, "time.warmup=400"), says("would begin at"), set("time.warmup=180"), gives("present_hours 0.05")},
	{users(walk, "time.start=1e9", "time.duration=1e-9"), says("too short to move a clock"), set("time.start=0", "time.duration=360"), gives(asWalk)},
	{users("user,time,x,y|7,-1e10,0,0|7,1e10,0,0", "users.speedup=0.5"), says("would end at"), set("time.duration=360"), gives("present_hours 0.1")},
	{users(walk, "time.start=400", "time.duration=10"), says("no user is present during"), set("time.start=0", "time.duration=360"), gives(asWalk)},
	{users("user,cell,start,end|7,,0,360|7,a,360,720", "time.duration=360"), says("has no contact with a cell"), set("time.start=360"), gives("covered 1")},
}
