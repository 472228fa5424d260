package main

import "fmt"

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
	)
	return []comparison{
		{"W1: ns-3 against softhit, one worker", ns3W1, w1 + one, false},
		{"W2: ns-3 against softhit, one worker", ns3W2, w2 + one, false},
		{"W3: ns-3 against softhit, one worker", ns3W3, w3 + one, false},
		{"W3: ns-3 against softhit with LRU caches, one worker", ns3W3, w3 + one + " --set schemes.policy=lru", false},
		{"W2 with a million users against ns-3 with 10,000", million, ns3W2, true},
		{"one worker against two: W2 with a million users", million + one, million + " --workers 2", true},
		{"one worker against two: W3 with 20,000 users", crowd + one, crowd + " --workers 2", true},
		{"`softhit run city` against ns-3 on W2", "softhit run city", ns3W2, true},
		{"`softhit run` against the same without its report", "softhit run", "softhit run --no-report", true},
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

func (c comparison) row(a, b sample) string {
	kind, first, second := "CPU", a.cpu, b.cpu
	if c.wall {
		kind, first, second = "wall", a.wall, b.wall
	}
	return fmt.Sprintf("| %s | %s | %.3g s | %.3g s | %.3g | %.0f MiB | %.0f MiB |", c.name, kind, first, second, first/second, a.mebibytes, b.mebibytes)
}
