package cmd_test

// One walk in several formats. It crosses the cell at site, which is also that of every adviceCase.
const (
	walk   = "user,time,x,y|7,0,0,500|7,360,1000,500"
	txy    = "0 0 500|360 1000 500"
	fcd    = `<fcd-export><timestep time="0"><vehicle id="7" x="0" y="500"/></timestep><timestep time="360"><vehicle id="7" x="1000" y="500"/></timestep></fcd-export>`
	ns2    = `$node_(0) set X_ 0|$node_(0) set Y_ 500|$ns_ at 0 "$node_(0) setdest 1000 500 2.7777778"`
	site   = "x,y|500,500"
	asWalk = "covered 0.4 present_hours 0.1"

	// This one leaves the cell at munich halfWay.
	ride   = "user,time,lat,lon|7,0,48.1,11.5|7,360,48.1036,11.5"
	munich = "lat,lon|48.1,11.5"
	point  = `{"type": "Feature", "geometry": {"type": "Point", "coordinates": [11.5, 48.1]}}`

	visit   = "user,cell,start,end|7,a,0,360"
	asVisit = "covered 1 present_hours 0.1"

	// A street within range of munich.
	street   = `<osm><node id="1" lat="48.1" lon="11.5"/><node id="2" lat="48.101" lon="11.5"/><way><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>`
	onStreet = "covered 1 present_hours 0.1"
	pbfStart = "\x00\x00\x00\x0d\x0a\x09OSMHeader\x18\x09"

	// Of two cars, SUMO has each for 100 s.
	cars     = `$node_(0) set X_ 500|$node_(0) set Y_ 500|$ns_ at 0 "$node_(0) setdest 500 600 1"|$node_(1) set X_ 0|$node_(1) set Y_ 0|$ns_ at 800 "$node_(1) setdest 0 100 1"`
	activity = `$ns_ at 0 "$g(0) start"|$ns_ at 100 "$g(0) stop"|$ns_ at 800 "$g(1) start"|$ns_ at 900 "$g(1) stop"`
	asCars   = "covered 0.5 present_hours 0.05556"
)

var adviceOnMovement = []adviceCase{
	{field("headerless-guess coverage users.file=@latlon.txt cells.file=@deg.csv"), says("but meet if swapped"), asPrinted("users"), gives("covered 0.2693")},
	{field("headerless-guess coverage users.file=@six.txt cells.file=@sites.csv"), says("has no header"), asPrinted("users"), gives(twoCars)},
	{field("one-offsets coverage users.file=@o.one cells.positions=[[5050,7050]]"), says("as the ONE does"), asPrinted("users"), gives("covered 1")},
	{field("sumo-units-no-override coverage users.file=@degrees.xml cells.file=@deg.csv"), says("give both in the same units"), asPrinted("users"), gives(halfWay)},
	{field("sumo-units-no-override coverage users.file=@metres.xml cells.file=@sites.csv"), says("SUMO was asked for degrees"), asPrinted("users"), gives("covered 0.5")},
	{field("xy-degrees-wide coverage users.file=@trace.csv cells.file=@sites.csv cells.units=degrees"), says("trace.csv: x and y are read as metres"), asPrinted("users"), gives("covered 0")},
	{field("more coverage users.file=@bus.csv cells.file=@deg.csv"), says("the user differs in every row"), asPrinted("users", "bus"), gives(halfWay)},
	{field("more coverage users.file=@seen.csv cells.file=@deg.csv"), says("has a second row"), asPrinted("users"), gives(halfWay)},
	{field("more coverage users.file=@swapped.csv"), says("the two seem swapped"), asPrinted("users"), gives("present_hours 0.1")},
	{field("more coverage users.file=@projected.csv"), says("are not degrees"), asPrinted("users"), gives("present_hours 0.1")},
	{field("more coverage users.file=@ends.csv cells.file=@deg.csv"), says("is not read, so each row"), asPrinted("users"), gives(halfWay)},
	{field("more coverage users.file=@rooms.csv"), says("needs a column cell"), asPrinted("users", "room"), gives("cells 2 present_hours 1")},
	{field("more coverage users.file=@fast.csv"), says("faster than sound"), asPrinted("users"), gives("present_hours 0.0002778")},
	{field("more coverage users.file=@walk.txt"), says("read as txy"), asPrinted("users"), gives("present_hours 0.1")},
	{field("more coverage users.file=@walk.txt cells.file=@ranges.csv"), says(`column "range" is not read`), asPrinted("cells"), gives("covered 0.1")},

	{users("|"), says("holds no positions: check"), file("b", walk), set("users.file=@b"), gives(asWalk)},
	{users("user,time,x,y"), says("holds no positions: check the path, or"), file("b", walk), set("users.file=@b"), gives(asWalk)},
	{users(point), says("is JSON"), file("users", walk), gives(asWalk)},
	{users("<routes/>"), says(`is XML of the kind "routes"`), file("users", fcd), gives(asWalk)},
	{users("0 7 0 500 a|3.6 7 1000 500 b"), says("in no known format"), asPrinted("users"), gives("covered 0.4 present_hours 0.001")},
	{users(txy + "|720 0"), says("a line of the format txy"), edit("|720 0", ""), gives(asWalk)},
	{users("0 0 500|360 1000,000 500"), says("a decimal comma or thousands"), asPrinted("users"), gives(asWalk), edit("1000,000", "1000"), gives(asWalk)},
	{cells(munich), users("7,2021-03-01 08:00:00,11.5,48.1|,2021-03-01 08:06:00,11.5,48.1036", "users.format=tdrive"), says("the id is empty"), edit("|,", "|7,"), gives(halfWay)},
	{cells(munich), users("48.1,11.5,0,0,0,2021-03-01,08:00:00|48.1036,11.5,0,0,0,2021-03-01,08:06:00", "users.format=geolife"), says("restore the header"), edit("48.1,11.5,", "Geolife trajectory|2|3|4|5|6|48.1,11.5,"), gives(halfWay)},
	{cells(munich), users("7,2021-03-01 08:00:00,48.1,11.5|7,2021-03-01 08:06:00,48.1036,11.5"), says("give the columns' positions"), asPrinted("users"), gives(halfWay)},
	{cells(munich), users("48.1 11.5 0 0|48.1036 11.5 0 360"), says("read as cabspotting"), asPrinted("users"), gives(halfWay), asPrinted("users"), gives(halfWay)},
	{cells("lat,lon|31.2,121.5"), users("121.5 31.2 0 1614585600|121.5 31.2036 0 1614585960"), says("seem swapped"), asPrinted("users"), gives(halfWay)},
	{users("100 500 500|900 0 0"), says("give the columns' positions"), set("users.columns={user=1,x=2,y=3}"), gives("users 2 covered 0.5")},
	{users("0 7 0 500 9 9|1 7 1000 500 9 9"), says("give the columns' positions"), asPrinted("users"), gives("covered 0.4")},
	{users(txy, "users.columns={time=1}", "users.format=txy"), says("whose columns are fixed"), set("users.columns"), gives(asWalk)},
	{users(walk, "users.offsets=keep"), says("only for the format one"), set("users.offsets"), gives(asWalk)},
	{users(ns2, "users.units=degrees"), says("always in metres"), set("users.units"), gives(asWalk)},
	{users(ns2, "users.strays=drop"), says("keeps its own clock"), set("users.strays"), gives(asWalk)},
	{users(ns2, "users.max_gap=5"), says("have no effect"), set("users.max_gap"), gives(asWalk)},
	{users(fcd, "users.decimal=comma"), says("have no effect"), set("users.decimal"), gives(asWalk)},
	{users(site, "users.speedup=2"), says("has no times"), set("users.speedup"), gives("covered 1")},
	{users(visit, "users.units=metres"), says("has no positions"), set("users.units"), gives(asVisit)},

	{users(""), file("users/a.csv", walk), file("users/b.xml", fcd), says("more than one format"), set("users.file=@users/*.csv"), gives(asWalk), set("users.format=sumo"), gives(asWalk)},
	{users(""), file("users/a.csv", walk), file("users/b.csv", ride), says("must agree"), set("users.file=@users/a*"), gives(asWalk)},
	{users("", "users.format=gpx"), file("users/a", walk), file("users/b", walk), says("is a gpx trace"), set("users.format=csv"), gives(asWalk)},
	{users(""), file("users/a", "A|walk|by|Ann|"+txy), file("users/b", "Notes"), says("in a known format"), set("users.file=@users/a"), says("else set format"), set("users.format=txy"), gives(asWalk)},

	{users(walk), edit("x,y", "e,n"), says("has neither the columns"), set(`users.columns={x="e",y="n"}`), gives(asWalk)},
	{cells(munich), users(ride), edit("time,lat,lon", "time,b,l"), says("has neither the columns"), asPrinted("users", "b", "l"), gives(halfWay)},
	{users("user,time,end,location|7,0,360,library"), says("for the name of a cell"), asPrinted("users"), gives(asVisit)},
	{users(walk), edit("user", "bus"), says("can map one"), set(`users.columns={user="bus"}`), gives(asWalk)},
	{users("user,seen,x,y|7,08:00:00,500,500"), says("holds times, but is not read"), edit("|7", "|7,07:54:00,500,500|7"), asPrinted("users"), gives(asVisit)},
	{users("user,time,x,y,leaves|7,0,0,500,no|7,360,1000,500,yes"), says("leaves is"), edit("no", "0", "yes", "1"), gives(asWalk)},
	{cells(munich), users(`user,time,polyline|7,0,"[[11.5,48.1],[11.5,48.1036]"`), says("is no list such as"), edit(`]"`, `]]"`), gives("covered 0.4996")},
	{cells(munich), users(ride + "|7,180,999,11.5"), says("are not degrees"), edit("|7,180,999,11.5", ""), gives(halfWay)},
	{cells(munich), users(ride + "|7,0,48.1,11.5|7,180,999,11.5"), says("position is impossible: 1 (the first: @users:5)"), edit("999", "48.1018"), gives(halfWay)},
	{users("id,time,x,y|1,0,0,500|2,360,1000,500"), says("differs in every row"), set("users.columns={user=0}"), gives(asWalk)},
	{cells(munich), users(ride), edit("360", "3600"), says("within max_gap"), set("users.max_gap=none", "users.max_speed=none"), gives("covered 0.4996 present_hours 1")},
	{users("user,time,x,y|7,0,500,500"), says("for users who never move"), set("users.columns={time=0}"), gives("covered 1")},
	{users(walk + "|8,720,0,0"), says("stretch the trace"), edit("|8,720,0,0", ""), gives(asWalk)},

	{users(cars), says("give its activity file"), file("users.act", activity), set("users.file=@users*"), gives(asCars)},
	{users(ns2 + `|$ns_ at 180 "$node_(0) setdest 1000 500 2.7777778"`), says("can end it sooner"), set("time.duration=180"), messageStays, gives("covered 0.4 present_hours 0.05")},
	{users(cars, "users.file=@"), file("act", activity), edit("$g(1) start", "$g(1) stop"), says("never starts them: 1"), file("act", activity), gives(asCars)},
	{users(ns2), edit("X_ 0", "X_ 11.5", "Y_ 500", "Y_ 48.1", "1000 500", "11.51 48.1"), says("are read as metres"), asPrinted("users"), gives("covered 0")},
	{users(activity), says("says only when"), file("users.tcl", cars), set("users.file=@"), gives(asCars)},
	{users("", "users.file=@mobility.tcl"), file("mobility.tcl", cars), file("activity.tcl", activity), says("move that file away"), file("activity.tcl", ""), gives("covered 0.5 present_hours 0.5")},

	{users("user,cell,start,bye|7,a,0,360"), says("needs a column end"), asPrinted("users", "bye"), gives(asVisit), edit("bye", "end"), gives(asVisit)},
	{users("user,cell,start,duration|7,a,0,-360"), says("since its duration"), edit("-", ""), gives(asVisit)},
	{users(visit + "|7,a,900,800"), says("before it starts at"), edit("|7,a,900,800", ""), gives(asVisit)},
	{users("user,cell,start,end|7,a,2021-03-01 08:00:00,08:06:00"), says("only one of start"), edit(",08", ",2021-03-01 08"), gives(asVisit)},
	{users("user,cell,ap,start,end|7,,a,0,360"), says("holds no contact with"), set(`users.columns={cell="ap"}`), gives(asVisit)},
	{file("a", visit), set("users.positions", `users=[{file="@a"},{count=1}]`), says("cannot share cells"), set(`users=[{file="@a"},{file="@a"}]`), gives("covered 1 users 2")},
	{users(visit), requests(log3, `schemes=[{policy="geographic"}]`), says("use another policy"), set(`schemes=[{policy="lru"}]`), gives(oneHitIn3)},
	{users(visit), requests(log3, `schemes=[{policy="greedy",coverage_knowledge="uniform"}]`), says(`use "measured"`), set(`schemes=[{policy="greedy",coverage_knowledge="snapshot"}]`), gives("hard_hits 3")},
	{users("user,start,end,x,y|7,0,360,100,100", "cells.positions"), says("the cells are its"), cells(site), gives("covered 0")},
}

var adviceOnPlaces = []adviceCase{
	{cells("x,y|,"), says("holds no site"), file("b", site), set("cells.file=@b"), gives("covered 1")},
	{cells(walk), says("a trace belongs in users.file"), cells(site), users(walk), gives(asWalk)},
	{cells("x,y,disk|500,500,5|0,0,1GB", `cells.columns={capacity="disk"}`), says("mixes counts"), edit("1GB", "9"), gives("cells 2")},
	{users(ride), cells(point, "cells.columns={lat=1}"), says("whose positions are fixed"), set("cells.columns"), gives(halfWay)},
	{users(ride), cells(point + `{"type": "Feature", "geometry": {"type": "LineString", "coordinates": []}}`), says("feature 2 is a LineString"), file("cells", point), gives(halfWay)},
	{users(ride), cells(`{"lat": 48.1}`), says("is not GeoJSON"), file("cells", `{"type": "FeatureCollection", "features": [`+point+"]}"), gives(halfWay)},
	{cells(`{"type": "Feature", "geometry": {"type": "Point", "coordinates": [48.1, 11.5]}}`), streets(street), says("correct the file"), file("cells", point), gives(onStreet)},
	{users(ride), cells("x,y|11.5,48.1"), says("in the same units"), asPrinted("cells"), gives(halfWay)},
	{cells(munich), users(walk), says("its cells in metres are in"), cells(site), gives(asWalk)},
	{cells(munich), users(fcd), says("SUMO writes degrees"), edit(`"0" y="500"`, `"11.5" y="48.1"`, `"1000" y="500"`, `"11.5" y="48.1036"`, "<fcd-export>", `<!-- <fcd-output.geo value="true"/> --><fcd-export>`), gives(halfWay)},
	{users(walk), edit(",500", ",900"), says("never come within range"), set("cells.range=500"), gives("covered 0.6")},
	{set("users.positions=[[0,500]]"), says("no user was ever in range"), set("cells.range=501"), gives("covered 1")},
	{cells(munich), users(ride, "area.edge=torus"), says("wrapped round the area"), set("area.edge=box"), gives(halfWay)},
	{users("user,time,x,y|7,0,5000,0|7,360,5010,0", "cells.positions", "cells.count=1", "cells.range=1000", "area.width=100", "area.height=100"), says("the cells are drawn in [area]"), set("area.width", "area.height", "cells.range=[0,1]", "cells.range=300", "cells.layout=grid"), gives("covered 1")},
	{cells("x,y|2000,2000", "users.positions", "users.count=1", "time.duration=60", "cells.range=3000"), says("is taken from them"), set("area.width=1000", "area.height=1000"), gives("covered 1")},
	{cells("x,y|0,0|2000,0", "users.positions", "users.count=1", "time.duration=60", "cells.range=1500", "area.width=100", "area.height=100"), says("can never be met"), set("area.width=600"), gives("covered 1")},
	{cells("x,y|2000,0|2001,0|2002,0|2003,0|2004,0|900000,0", "users.positions", "users.count=1", "time.duration=60"), says("can never be met"), edit("|900000,0", ""), gives("cells 5")},

	{cells(munich), users(street, "time.duration=360"), says("is a street map"), asPrinted("users"), set("users.count=1"), gives(onStreet)},
	{cells(munich), users(pbfStart), says("a street map (OSM PBF)"), streets(street), gives(onStreet)},
	{cells(munich), streets(pbfStart), says("download it again"), file("users", street), gives(onStreet)},
	{cells(munich), streets("\x00\x00\x27\x0a\x00\x01\x02\x03\x04"), says("holds binary data, but a street map"), file("users", street), gives(onStreet)},
	{cells(munich), streets(street), edit("<way>", `<node id="2" lat="48.2" lon="11.5"/><way>`), says("at two positions"), file("users", street), gives(onStreet)},
	{cells(munich), streets(street, "users.highways=primary"), says("change the key highways"), set("users.highways=path"), gives(onStreet)},
	{cells(munich), streets(street, "users.highways=path,fotway"), says("no way has (fotway): 1"), set("users.highways=path"), gives(onStreet)},
	{cells(munich), streets(street), edit("</osm>", "<remark>timed out</remark></osm>"), says("may be incomplete"),
		file("users", `<osm><way><nd ref="1" lat="48.1" lon="11.5"/><nd ref="2" lat="48.101" lon="11.5"/><tag k="highway" v="path"/></way></osm>`), gives(onStreet)},
	{cells(munich), streets(street), edit("</osm>", `<way><tag k="highway" v="proposed"/></way></osm>`), says("can list them"), set("users.highways=path,proposed"), gives(onStreet)},
}
