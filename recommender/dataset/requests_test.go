package dataset

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestRequestsMakeTheirOwnCatalog(t *testing.T) {
	for _, saved := range []string{
		"time,content,user,size\n160,B,ann,5\n100,A,,7\n160,A,bob,9\n130.5,A,ann,7\n",
		"Date;Time;Object ID;UserID;Bytes\n31.01.2024;00:00:30;B;ann;5\n30.01.2024;23:59:30;A;;7\n31.01.2024;00:00:30;A;bob;9\n31.01.2024;00:00:00,5;A;ann;7\n",
	} {
		requests, err := RequestsFile{File: file(t, saved)}.Read(nil, Options{Sizes: true})
		if err != nil {
			t.Fatal(err)
		}
		equal(t, fmt.Sprint(requests.Rows, requests.Users), "[{0 1 -1} {30.5 1 0} {60 0 0} {60 1 1}] [ann bob]")
		equal(t, show(requests.Data.Catalog), "[B A] [1 3] [5 9]")
		mentions(t, requests.Warnings, "backwards at 2 rows", "largest size of 1 content")
	}
}

func TestSortingKeepsTiesInTheFilesOrder(t *testing.T) {
	saved := "time,content\n"
	for i := range 500 {
		saved += fmt.Sprintf("%d,%d\n", i*7%5, i)
	}
	requests, err := RequestsFile{File: file(t, saved)}.Read(nil, Options{})
	if err != nil || !slices.IsSortedFunc(requests.Rows, func(a, b Request) int { return 1000*int(a.Time-b.Time) + int(a.Content-b.Content) }) {
		t.Errorf("got %v, %v", requests, err)
	}
}

func TestRequestsAgainstACatalog(t *testing.T) {
	catalog := mustRead(t, CatalogFile{File: file(t, letters), Limit: 3}, RelationsFile{}, Options{})
	options := Options{IsUser: func(id string) bool { return id == "ann" }}
	requests, err := RequestsFile{File: file(t, "time,id,lbn\n1,E,7\n2,C,7\n")}.Read(catalog, options)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, fmt.Sprint(requests.Rows, requests.Data == catalog), "[{1 2 -1}] true")
	mentions(t, requests.Warnings, "dropped 1 request", `columns = {content = "lbn"}`)

	for rows, want := range map[string]string{
		"1,A,ann\n2,Z,ann":  `f:3: unknown content "Z"`,
		"1,A,bob":           `f:2: unknown user "bob"`,
		"soon,A,":           `f:2: time "soon"`,
		"1700000000000,A,":  `f:2: time "1700000000000" is past the limit`,
		"-9e9,A,\n9e9,A,\n": "f:3: time 9e+09 is more than the limit",
		"":                  "no requests",
	} {
		_, err := RequestsFile{File: file(t, "time,content,user\n"+rows)}.Read(catalog, options)
		wantBad(t, err, want)
	}
}

func TestAColumnThatMayNameTheUsersIsPointedOut(t *testing.T) {
	for header, want := range map[string]int{"time,content,op,Vehicle ID": 1, "time,content,op,size": 0, "time,content,user,client": 0} {
		requests, err := RequestsFile{File: file(t, header+"\n1,A,get,y\n")}.Read(nil, Options{})
		if err != nil || len(requests.Warnings) != want {
			t.Fatalf("%s: got %v, %v; want %d warnings", header, requests, err, want)
		}
		if want > 0 {
			mentions(t, requests.Warnings, `columns = {user = "Vehicle ID"}`)
		}
	}
}

func FuzzRequests(f *testing.F) {
	for _, saved := range cacheTraces {
		f.Add(saved, true)
	}
	f.Add("time,content,user,size\n2,a,u,1\n1,b,,2\n", true)
	f.Add("date;time;content\n1/13/2024;1:00:00;a\n", false)
	write := scratch(f)
	f.Fuzz(func(t *testing.T, saved string, sizes bool) {
		requests, err := RequestsFile{File: write(t, saved)}.Read(nil, Options{Sizes: sizes})
		if err != nil {
			wantBad(t, err)
			return
		}
		for i, row := range requests.Rows {
			if requests.Rows[0].Time != 0 || !(row.Time >= requests.Rows[max(i-1, 0)].Time) || int(row.Content) >= requests.Data.Catalog.Len() {
				t.Fatalf("row %d of %v", i, requests.Rows)
			}
		}
	})
}

// oracleOf takes the time, id and size of each request.
func oracleOf(requests ...[3]uint32) string {
	var data []byte
	for _, r := range requests {
		data, _ = binary.Append(data, binary.LittleEndian, [6]uint32{r[0], r[1], 0, r[2], math.MaxUint32, math.MaxUint32})
	}
	return string(data)
}

var cacheTraces = map[string]string{
	"webcachesim":            "5 41 100 7\n6 42 0 7\n7 43 300 7\n9 41 100 7\n",
	"Twitter":                "5,41,8,100,c,get,0\n6,41,8,100,c,set,60\n7,43,8,300,c,gets,0\n9,41,8,100,c,get,0\n",
	"oracleGeneral":          oracleOf([3]uint32{5, 41, 100}, [3]uint32{6, 42, 0}, [3]uint32{7, 43, 300}, [3]uint32{9, 41, 100}),
	"a separator at the end": "5,41,8,100,c,get,0,\n6,41,8,100,c,set,60,\n7,43,8,300,c,gets,0,\n9,41,8,100,c,get,0,\n",
	"a bad row":              "time,content,size\n5,41,100\nNA,42,200\n7,43,300\n9,41,100\n",
}

func TestCacheTracesAreReadUnaided(t *testing.T) {
	for name, saved := range cacheTraces {
		log, err := RequestsFile{File: file(t, saved)}.ReadLog(nil, Options{Sizes: true})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		equal(t, fmt.Sprint(log.First, log.Rows[1].Time, len(log.Rows), show(log.Data.Catalog)), "5 2 3[41 43] [2 1] [100 300]")
		mentions(t, []string{log.Summary}, "3 rows kept, 1 dropped")
	}
	_, err := RequestsFile{File: file(t, cacheTraces["oracleGeneral"][:90])}.Read(nil, Options{})
	wantBad(t, err, "ends inside request 4")
}

func TestRatingsAreReadAsRequests(t *testing.T) {
	log, err := RequestsFile{File: file(t, "7::41::5::978300760\n8::41::3::978300700\n")}.ReadLog(nil, Options{})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, fmt.Sprint(log.Rows, log.Users, log.Date.Year()), "[{0 0 1} {60 0 0}] [7 8] 2000")
}
