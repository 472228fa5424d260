// Bench measures the table of docs/performance.md: it builds softhit and a peer
// written for ns-3, runs them in turn, and prints medians and ratios. From the
// project's folder, with Debian's g++, libns3-dev and libgsl-dev installed:
//
//	go run ./internal/bench [-rounds 3] [-only W1] [-data ../shared/data]
package main

import (
	"embed"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed workloads
var workloads embed.FS

func main() {
	rounds := flag.Int("rounds", 3, "how often to run each program")
	only := flag.String("only", "", "measure only the rows whose name contains this")
	data := flag.String("data", "../shared/data", "the folder that the manual calls DATA")
	flag.Parse()
	log.SetFlags(0)
	if err := bench(max(1, *rounds), *only, *data); err != nil {
		log.Fatal(err)
	}
}

func bench(rounds int, only, data string) error {
	_, noData := os.Stat(data)
	var chosen []comparison
	for _, c := range comparisons() {
		switch {
		case !strings.Contains(c.name, only):
		case noData != nil && c.needsData():
			log.Printf("left out for lack of -data: %s", c.name)
		default:
			chosen = append(chosen, c)
		}
	}
	dir, err := os.MkdirTemp("", "softhit-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := build(dir); err != nil {
		return err
	}
	if data, err = filepath.Abs(data); err != nil {
		return err
	}
	if err := os.Symlink(data, filepath.Join(dir, "data")); err != nil {
		return err
	}
	samples := map[command][]sample{}
	for round := range rounds {
		log.Printf("round %d of %d", round+1, rounds)
		for _, c := range chosen {
			for _, cmd := range []command{c.base, c.other} {
				if len(samples[cmd]) > round {
					continue
				}
				s, err := cmd.measure(dir)
				if err != nil {
					return err
				}
				samples[cmd] = append(samples[cmd], s)
			}
		}
	}
	fmt.Println("| A against B | time | A | B | A / B | memory of A | memory of B |\n|---|---|--:|--:|--:|--:|--:|")
	for _, c := range chosen {
		fmt.Println(c.row(median(samples[c.other]), median(samples[c.base])))
	}
	return nil
}

func build(dir string) error {
	if err := os.CopyFS(dir, workloads); err != nil {
		return err
	}
	for _, args := range [][]string{
		{"go", "build", "-o", filepath.Join(dir, "softhit"), "github.com/softhit-sim/softhit/cmd/softhit"},
		{"g++", "-O2", "-std=c++17", filepath.Join(dir, "workloads", "ns3_peer.cc"), "-o", filepath.Join(dir, "ns3"), "-lns3-mobility", "-lns3-network", "-lns3-core"},
	} {
		if output, err := exec.Command(args[0], args[1:]...).CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %w\n%s\nit needs Go, g++, libns3-dev and libgsl-dev", args[0], err, output)
		}
	}
	return nil
}
