package scenarios_test

import (
	"fmt"
	"strings"
)

// Beginnings that the known cases share.
const (
	// One user stands in the only cell, which holds one content.
	oneCell = `cells.positions=[[0,0]]; cells.capacity=1; users.positions=[[0,0]]; time.duration=1000; `
	// The user walks from (0, 500) to (1000, 500) in 1000 s. It is in cell 0 from 200 s to 600 s,
	// and in cell 1 from 400 s to 800 s.
	walk = `cells.positions=[[400,500],[600,500]]; cells.capacity=1; users.file="walk.csv"; `
	// A, B and C have popularity 3, 2 and 2.
	abc = `catalog.file="abc.csv"; `
	// Whoever asks for A or B takes C with probability 0.5.
	takesC = abc + `relations.file="takes-c.csv"; `
	// These choose one scheme in place of the nine.
	greedy = `schemes.policy="greedy"; `
	hard   = `relations.model="none"; schemes.serving="hard"; `
)

// knownFiles are the input files of the known cases.
var knownFiles = map[string]string{
	"walk.csv": csvText("user,time,x,y 0,0,0,500 0,1000,1000,500"),
	// Before 1000 s, users 0 to 3 have q = 1, 1, 0, 0 for a cell at (0, 0). After it they have
	// 1, 0.5, 0, 0, and user 4 appears, with 0.
	"habits.csv": csvText(`user,time,x,y 0,0,0,0 0,2000,0,0 1,0,0,0 1,1500,0,0 1,1500,900,0 1,2000,900,0
		2,0,900,0 2,2000,900,0 3,0,0,900 3,2000,0,900 4,1000,900,900 4,2000,900,900`),
	// Legs of 100 s at 1.1 m/s, 300 s at 0.4 m/s and 50 s at 22 m/s.
	"fixes.csv":         csvText("user,time,lat,lon 0,0,48,11 0,100,48.001,11 0,400,48.002,11 0,450,48.012,11"),
	"mixed/a.txt":       "0 0 0\n360 100 0\n",
	"mixed/b.csv":       csvText("user,time,x,y b,0,0,0 b,720,100,0"),
	"assumed.csv":       csvText("cell,guess 1,0.75"),
	"sites.csv":         csvText("x,y 400,500 600,500"),
	"sites-renamed.csv": csvText("p,r 400,500 600,500"),
	"walk-renamed.csv":  csvText("user,time,p,r 0,0,0,500 0,1000,1000,500"),
	"town.osm": `<osm version="0.6"><node id="1" lat="48" lon="11"/><node id="2" lat="48.001" lon="11"/><node id="3" lat="48.01" lon="11"/>
		<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
		<way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="footway"/></way></osm>`,

	"abc.csv":             csvText("content,popularity,size A,3,100 B,2,200 C,2,600"),
	"takes-c.csv":         csvText("requested,offered,utility A,C,0.5 B,C,0.5"),
	"takes-c-renamed.csv": csvText("p,r A,C B,C"),
	"abcd.csv":            csvText("content,popularity A,4 B,3 C,2 D,1"),
	"abcd-related.csv":    csvText("requested,offered,utility A,D,0.25 B,A,0.5 B,D,1 C,B,0.5 C,D,1"),
	"only-a.csv":          csvText("content,popularity A,1 B,0 C,0"),
	"a-unequal.csv":       csvText("requested,offered,utility A,B,0.5 A,C,0.4"),
	"a-equal.csv":         csvText("requested,offered,utility A,B,0.5 A,C,0.5"),
	"b-takes-a.csv":       csvText("requested,offered,utility B,A,1"),
	// A to D are asked for equally often, and X, Y and Z never.
	"xyz.csv": csvText("content,popularity A,1 B,1 C,1 D,1 X,0 Y,0 Z,0"),
	// X stands in for A and B, Y for C and D, and Z for all four but less well.
	"halves.csv": csvText("requested,offered,utility A,X,1 B,X,1 C,Y,1 D,Y,1 A,Z,0.6 B,Z,0.6 C,Z,0.6 D,Z,0.6"),
	// X is worth 0.8 to both users. Y is worth 1 to user 0 and 0.2 to user 1.
	"tastes.csv": csvText(`requested,offered,utility,user A,X,0.8, B,X,0.8, C,X,0.8, D,X,0.8,
		A,Y,1,0 B,Y,1,0 C,Y,1,0 D,Y,1,0 A,Y,0.2,1 B,Y,0.2,1 C,Y,0.2,1 D,Y,0.2,1`),
	// The centred ratings of the three movies are (2, -2, none), (2, 0, -2) and (2, -2, 0).
	"ratings.csv":  csvText("userId,movieId,rating,timestamp 1,1,5,0 2,1,1,0 1,2,5,0 2,2,3,0 3,2,1,0 1,3,5,0 2,3,1,0 3,3,3,0"),
	"one-user.csv": csvText("userId,movieId,rating,timestamp,item,views 0,1,3,0,A,4 0,2,3,0,B,1"),
	"cyrillic.csv": "content,popularity\n\xc6,1\n",
	"colons.csv":   csvText("content:popularity A:3 B:1"),
	"commas.csv":   csvText("content;popularity A;3,000 B;1"),

	"hold-a.csv":       csvText("cell,content 0,A"),
	"hold-b.csv":       csvText("cell,content 0,B"),
	"hold-bc.csv":      csvText("cell,content 0,B 0,C"),
	"hold-renamed.csv": csvText("p,r 0,B"),
	"held.csv":         csvText("scheme,cell,content c-c,0,C c-c,1,C a-c,0,A a-c,1,C"),

	"aabbb.csv":    csvText("time,content 0,A 10,A 100,B 110,B 120,B"),
	"waits.csv":    csvText("time,content 0,B 170,A 300,A 340,C 900,A"),
	"late.csv":     csvText("time,content 0,A 450,B 700,B"),
	"handover.csv": csvText("time,content 0,A 550,B 700,B"),
	"shifting.csv": csvText("time,content 0,B 10,B 20,B 110,C 120,C 130,B 210,C 220,C"),
	"dates.csv":    csvText("when,what 01/02/2024,A 02/02/2024,A"),
	"inserts.csv":  csvText("time,user,content 0,1,A 1,2,A 2,1,B 3,2,B 4,1,C 5,0,C"),
	"copies.csv":   csvText("time,user,content 0,0,A 1,2,A 2,2,B 3,1,A 4,2,C 5,2,A"),
	"evicts.csv":   requestsFor("AABCABACA"),
	"at-250.csv":   csvText("time,content 250,A"),
	"abba.csv":     requestsFor("ABBA"),
	"cycle.csv":    requestsFor(strings.Repeat("ABC", 100)),
	"pairs.csv":    requestsFor(strings.Repeat("AABBCCDDEEFFGGHHIIJJKKLLMMNNOOPPQQRRSSTTUUVVWWXXYYZZ", 6)),
}

// csvText puts each word on a line.
func csvText(rows string) string { return strings.Join(strings.Fields(rows), "\n") + "\n" }

// requestsFor asks for one letter a second.
func requestsFor(letters string) string {
	text := "time,content\n"
	for second, letter := range letters {
		text += fmt.Sprintf("%d,%c\n", second, letter)
	}
	return text
}
