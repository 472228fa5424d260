package cmd

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestAFoldersExperimentsAreListedAndComeBack(t *testing.T) {
	workIn(t, "")
	tables := map[string]string{}
	for _, args := range []string{"run cells.capacity=1", "run cells.capacity=7", "coverage users.model=levy"} {
		command, set, _ := strings.Cut(args, " ")
		succeed(t, command, "tiny.toml", "--set", set, "--no-report", "--out", "o")
		tables[strings.Replace(set, "=", " = ", 1)] = tablesIn(t, "o")
	}
	list := succeed(t, "report", "o", "--list")
	if !strings.Contains(list, "coverage tiny, 2 of 2 runs, current\n") || strings.Contains(list, "seed") || strings.Contains(list, "build") {
		t.Errorf("the list:\n%s", list)
	}
	for setting, want := range tables {
		found := regexp.MustCompile(`(?m)^(\w{4}).*\n(?:    .*\n)*    ` + strings.Replace(setting, "levy", `"levy"`, 1) + "$").FindStringSubmatch(list)
		if found == nil {
			t.Fatalf("no %s in:\n%s", setting, list)
		}
		if succeed(t, "report", "o", "--experiment", found[1], "--no-report"); tablesIn(t, "o") != want {
			t.Errorf("%s: the tables differ", setting)
		}
	}
	if again := succeed(t, "report", "o", "--list"); len(again) != len(list) {
		t.Errorf("the list became:\n%s", again)
	}
	if status, _, said := call(t.Context(), "report", "o", "--experiment", "zz"); status != badInput || !strings.Contains(said, "--list") {
		t.Errorf("status %d: %s", status, said)
	}
}

func TestTheListTellsCloseExperimentsApartBesideADistantOne(t *testing.T) {
	workIn(t, "")
	succeed(t, "run", "paper-sizes", "--set", "replications=1", "--set", "sweep={}", "--set", "catalog.count=30", "--no-report", "--out", "o")
	for _, rate := range []string{"1Mbit/s", "2Mbit/s"} {
		succeed(t, "run", "tiny.toml", "--set", "links.rate="+rate, "--no-report", "--out", "o")
	}
	if list := succeed(t, "report", "o", "--list"); !strings.Contains(list, " more\n") || len(regexp.MustCompile(`(runs|current)\n    links.rate = `).FindAllString(list, -1)) != 2 {
		t.Errorf("the list:\n%s", list)
	}
}

func TestRenamingASchemeCostsNoRun(t *testing.T) {
	workIn(t, "")
	run := func(out, names string, more ...string) (remarks string) {
		first, second, _ := strings.Cut(names, "|")
		schemes := `schemes=[{preset="Single",name='` + first + `'},{policy="lru",name='` + second + `'}]`
		status, _, remarks := call(t.Context(), append([]string{"run", "tiny.toml", "--set", schemes, "--events", "--no-report", "--out", out}, more...)...)
		if status != 0 {
			t.Fatal(remarks)
		}
		return remarks
	}
	// Users and contents have numbers for ids, which stay as they are.
	run("o", "1|2")
	for _, names := range []string{"2|1", `=a, "b"|scheme`} {
		if said := run("o", names); !strings.Contains(said, "Reused 2 of 2") {
			t.Errorf("%s: %s", names, said)
		}
		run("fresh", names)
		succeed(t, "report", "o", "--out", "copy", "--no-report")
		if want := tablesIn(t, "fresh"); tablesIn(t, "o") != want || tablesIn(t, "copy") != want {
			t.Errorf("%s: the tables differ from those of a new run", names)
		}
		must(t, os.RemoveAll("fresh"))
	}
}

func TestShardsLeaveAnUnchangedPlan(t *testing.T) {
	workIn(t, "")
	var before os.FileInfo
	for _, shard := range []string{"0/2", "1/2", "0/1"} {
		succeed(t, "run", "tiny.toml", "--shard", shard, "--no-report", "--out", "o")
		info, err := os.Stat("o/softhit-store/run.json")
		if must(t, err); before != nil && !(os.SameFile(info, before) && info.ModTime().Equal(before.ModTime())) {
			t.Errorf("shard %s wrote the plan again", shard)
		}
		before = info
	}
}

func TestOnlyCloseKeysAreOffered(t *testing.T) {
	for key, want := range map[string]string{
		"cells.budget": "", "cells.knowledge": "coverage_knowledge", "cells.wedges": "", "users.discount": "", "cells.power": "", "time.rate": "",
		"cells.capcity": "cells.capacity", "cells.cap": "cells.capacity", "cells.max_range": "cells.range", "users.sped": "users.speed",
	} {
		_, _, said := call(t.Context(), "check", "--set", key+"=1")
		_, offered, _ := strings.Cut(said, "did you mean")
		if !strings.Contains(said, "unknown key") || !strings.Contains(offered, want) || want == "" && offered != "" {
			t.Errorf("%s: %s", key, said)
		}
	}
}
