package search

import "testing"

// LimitQueues shortens the queues for one test.
func LimitQueues(t *testing.T, queued, perCopy int) {
	oldQueued, oldPerCopy := maxQueued, maxQueuedPerCopy
	maxQueued, maxQueuedPerCopy = queued, perCopy
	t.Cleanup(func() { maxQueued, maxQueuedPerCopy = oldQueued, oldPerCopy })
}
