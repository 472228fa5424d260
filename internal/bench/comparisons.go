package main

import (
	"fmt"
	"strings"
)

// A comparison sets one command against another.
type comparison struct {
	name        string
	other, base command
	wall        bool // or else CPU time
}

func comparisons() []comparison {
	const (
		ns3W1 = "ns3 --users=1000 --cells=20 --side=1000 --duration=86400"
		ns3W2 = "ns3 --users=10000 --cells=2000 --side=10000 --duration=3600"
		ns3W3 = ns3W1 + " --requests=1"

		bare    = " --detail none --no-report"
		one     = " --workers 1"
		w1      = "softhit coverage workloads/w1.toml" + bare
		w2      = "softhit coverage workloads/w2.toml" + bare
		w3      = "softhit run workloads/w3.toml" + bare
		million = w2 + " --set users.count=1000000"
		crowd   = w3 + " --set users.count=20000"

		// A district is a tenth of the city in users, contents, area and cells.
		city     = "softhit run city" + bare + one
		few      = " --set users.count=10000"
		short    = " --set catalog.count=10000"
		small    = " --set area.width=3162.28 --set area.height=3162.28 --set cells.count=200"
		district = city + few + short + small

		once       = "softhit run --set replications=1" + bare + one
		sf         = "softhit run workloads/sf.toml" + bare + one
		replanning = once + " --set schemes=[{replan=1h}]"
		movieLens  = once + " --set catalog.file=data/movielens-2016 --set schemes=[FemtoSCH*]"
		exact      = "softhit run city --set schemes=[Exact,ExactSCH,ExactSCH*]" + bare
	)
	return []comparison{
		{"W1: ns-3 against softhit, one worker", ns3W1, w1 + one, false},
		{"W2: ns-3 against softhit, one worker", ns3W2, w2 + one, false},
		{"W3: ns-3 against softhit, one worker", ns3W3, w3 + one, false},
		{"W3: ns-3 against softhit with LRU caches, one worker", ns3W3, w3 + one + " --set schemes.policy=lru", false},
		{"W2 with a million users against ns-3 with 10,000", million, ns3W2, true},
		{"one worker against two: W2 with a million users", million + one, million + " --workers 2", true},
		{"one worker against two: W3 with 20,000 users", crowd + one, crowd + " --workers 2", true},
		{"one worker against two: `city` with the three `Exact` schemes", exact + one, exact + " --workers 2", true},
		{"`softhit run city` against ns-3 on W2", "softhit run city", ns3W2, true},
		{"`softhit run` against the same without its report", "softhit run", "softhit run --no-report", true},
		{"W3 with downloads of 10 MB against W3", w3 + one + " --set links={} --set catalog.mean_size=10MB", w3 + one, false},
		{"San Francisco: a range of 500 m against 200 m", sf + " --set cells.range=500", sf, false},
		{"San Francisco: a range of 1,000 m against 200 m", sf + " --set cells.range=1000", sf, false},
		{"the default: 300 cells against 20", once + " --set cells.count=300", once, false},
		{"the default: 3,000 cells against 300", once + " --set cells.count=3000", once + " --set cells.count=300", false},
		{"`FemtoSCH*` on MovieLens: `deliver` against `recommend`", movieLens + " --set schemes.serving=deliver", movieLens, false},
		{"hourly replanning: 30 days against 3", replanning + " --set time.duration=30d", replanning + " --set time.duration=3d", false},
		{"ten times the users: W2", w2 + one + " --set users.count=100000", w2 + one, false},
		{"ten times the time: W1", w1 + one + " --set time.duration=240h", w1 + one, false},
		{"ten times the area with its cells: W2", w2 + one + " --set area.width=31622.8 --set area.height=31622.8 --set cells.count=20000", w2 + one, false},
		{"ten times the contents: W3", w3 + one + " --set catalog.count=100000", w3 + one, false},
		{"ten times the requests: W3 with LRU caches", w3 + one + " --set schemes.policy=lru --set requests.interval=6", w3 + one + " --set schemes.policy=lru", false},
		{"ten times the users: district", city + short + small, district, false},
		{"ten times the time: district", district + " --set time.duration=10h", district, false},
		{"ten times the contents: district", city + few + small, district, false},
		{"ten times the area with its cells: district", city + few + short, district, false},
	}
}

func (c comparison) needsData() bool {
	return strings.Contains(string(c.other), "sf.toml") || strings.Contains(string(c.other), "=data/")
}

func (c comparison) row(a, b sample) string {
	kind, first, second := "CPU", a.cpu, b.cpu
	if c.wall {
		kind, first, second = "wall", a.wall, b.wall
	}
	return fmt.Sprintf("| %s | %s | %.3g s | %.3g s | %.3g | %.0f MiB | %.0f MiB |", c.name, kind, first, second, first/second, a.mebibytes, b.mebibytes)
}
