package search

import "testing"

// LimitBids shortens the queues for one test.
func LimitBids(t *testing.T, bids, perCopy int) {
	oldBids, oldPerCopy := maxBids, maxBidsPerCopy
	maxBids, maxBidsPerCopy = bids, perCopy
	t.Cleanup(func() { maxBids, maxBidsPerCopy = oldBids, oldPerCopy })
}
