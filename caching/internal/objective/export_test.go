package objective

import "testing"

// TreatAsLarge makes small problems take the paths of dense fields and of many
// users, for one test.
func TreatAsLarge(t *testing.T) {
	lower(t, &denseSets, 0)
	lower(t, &largePool, 2)
	lower(t, &minSharedUsers, 1)
	lower(t, &maxOwnOffers, 0)
}

// LimitSample makes greedy plan on about so many sets, for one test.
func LimitSample(t *testing.T, sets int) {
	lower(t, &sampleEntries, 0)
	lower(t, &sampleSets, sets)
}

func lower(t *testing.T, limit *int, to int) {
	usual := *limit
	*limit = to
	t.Cleanup(func() { *limit = usual })
}
