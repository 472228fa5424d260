package dataset_test

import (
	"fmt"
	"log"
	"os"

	"github.com/softhit-sim/softhit/recommender/dataset"
)

func Example() {
	catalog := dataset.CatalogFile{File: "testdata/catalog.csv"}
	relations := dataset.RelationsFile{File: "testdata/relations.csv", Symmetric: true}
	data, err := catalog.Read(relations, dataset.Options{Utility: 1})
	if err != nil {
		log.Fatal(err)
	}
	s := dataset.Describe(data.Catalog)
	fmt.Printf("%d contents, each with %.2f related\n", s.Contents, s.Related.Mean)
	if err := dataset.WriteRelations(os.Stdout, data.Catalog); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 3 contents, each with 0.67 related
	// requested,offered,utility
	// A,C,0.5
	// B,C,0.5
	// C,A,0.5
	// C,B,0.5
}
