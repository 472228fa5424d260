// Figures remakes the measured figures in the README and in docs/tutorial.md,
// studies.md, paper.md and real-city.md. Run it from the repository's root:
//
//	go run ./internal/figures                 # rewrite all of them
//	go run ./internal/figures -quick -check   # fail if a quick one is out of date
//
// It builds softhit and runs it into results/figures, so a second call reuses
// the finished runs. It prints each line that changes: read the sentences near
// it, whose conclusions it cannot check.
package main

import (
	"flag"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
)

// A part is a group of figures that come from the same runs.
type part struct {
	name string
	slow bool
	make func(*runner, *manual)
}

var parts = []part{
	{"readme", false, readme},
	{"tutorial", false, tutorial},
	{"q-validation", false, qValidation},
	{"mobility", false, mobility},
	{"knowledge", false, knowledge},
	{"patience", false, patience},
	{"dwell", false, dwell},
	{"downloads", false, downloads},
	{"online", false, online},
	{"drift", false, drift},
	{"paper-catalogs", false, paperCatalogs},
	{"paper-nine", false, paperNine},
	{"paper-youtube", false, paperYouTube},
	{"paper-amazon", false, paperAmazon},
	{"real-city", false, realCity},
	{"drift-fortnight", true, driftFortnight},
	{"learner", true, learner},
	{"paper-movielens", true, paperMovieLens},
	{"city", true, city},
}

func main() {
	log.SetFlags(0)
	check := flag.Bool("check", false, "change no page, and fail if one is out of date")
	quick := flag.Bool("quick", false, "leave out the slow parts")
	only := flag.String("only", "", "do only the parts whose name matches this `regexp`")
	data := flag.String("data", "../shared/data", "the `folder` that the manual calls DATA")
	flag.Parse()
	wanted, err := regexp.Compile(*only)
	must(err)

	r, m := &runner{}, &manual{write: !*check}
	r.data, err = filepath.Abs(*data)
	must(err)
	r.folder, err = filepath.Abs("results/figures")
	must(err)
	build := exec.Command("go", "build", "-buildvcs=false", "-o", r.program(), "./cmd/softhit")
	build.Stderr = os.Stderr
	must(build.Run())

	done := 0
	for _, p := range parts {
		if wanted.MatchString(p.name) && !(p.slow && *quick) {
			before := r.cpu
			p.make(r, m)
			log.Printf("%s: %.1f s of CPU", p.name, (r.cpu - before).Seconds())
			done++
		}
	}
	switch {
	case done == 0:
		log.Fatalf("no part matches -only %q", *only)
	case m.lost > 0:
		log.Fatal("some figures have no place in the manual: word the page and internal/figures alike")
	case *check && m.changed > 0:
		log.Fatal("the manual's figures are out of date; run: go run ./internal/figures")
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
