// Package parallel spreads numbered pieces of work over a few goroutines.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// Each calls do for every piece in [0, pieces), on at most workers goroutines,
// numbered from 0. After a failure or a cancellation it starts no new piece. It
// returns the error of the lowest piece that failed, whatever workers is.
func Each(ctx context.Context, pieces, workers int, do func(worker, piece int) error) error {
	var (
		next   atomic.Int64
		mu     sync.Mutex
		failed = pieces
		first  error
	)
	work := func(worker int) {
		for {
			piece := int(next.Add(1) - 1)
			if piece >= pieces {
				return
			}
			err := ctx.Err()
			if err == nil {
				err = do(worker, piece)
			}
			if err != nil {
				next.Store(int64(pieces))
				mu.Lock()
				if piece < failed {
					failed, first = piece, err
				}
				mu.Unlock()
				return
			}
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, pieces); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
	return first
}
