package scenarios_test

// The keys that say how a file is read are tested on the files of cmd/testdata/inputs.
func init() {
	for test, keys := range map[string][]string{
		"TestTheFieldsFilesGiveTheRightResults": {
			"users.model=trace users.speedup", "requests.speedup", "requests.format", "relations.model=file relations.format",
			"relations.model=embeddings", "relations.model=embeddings relations.file", "relations.model=embeddings relations.threshold",
			"relations.model=embeddings relations.text keys",
		},
		"TestTheAdviceOfEachMessageWorks": {
			"users.model=trace users.units", "users.model=trace users.offsets", "users.model=trace users.strays", "cells.layout=file cells.units", "requests.strays",
		},
		"TestASheetIsReadAsStored": {"*.sheet"},
	} {
		for _, key := range keys {
			testedElsewhere[key] = test
		}
	}
}
