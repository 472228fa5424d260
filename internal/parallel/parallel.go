// Package parallel spreads numbered pieces of work over a few goroutines.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Each calls do for every piece in [0, pieces), on at most workers goroutines,
// numbered from 0. After a failure or a cancellation it starts no new piece. It
// returns the error of the lowest piece that failed, whatever workers is. A panic
// in any piece is raised again in the caller, once all the goroutines have ended.
func Each(ctx context.Context, pieces, workers int, do func(worker, piece int) error) error {
	var (
		next   atomic.Int64
		mu     sync.Mutex
		failed = pieces
		first  error
		crash  atomic.Pointer[Panic]
	)
	work := func(worker int) {
		defer func() {
			if value := recover(); value != nil {
				next.Store(int64(pieces))
				crash.CompareAndSwap(nil, Caught(value))
			}
		}()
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
	if p := crash.Load(); p != nil {
		panic(p)
	}
	return first
}

// A Panic is a panic's value, with the stack of the goroutine that raised it.
type Panic struct{ Value, Stack string }

func (p *Panic) Error() string { return "panic: " + p.Value }

// Caught describes what recover returned. Call it from the deferred function.
func Caught(value any) *Panic {
	if p, ok := value.(*Panic); ok {
		return p
	}
	return &Panic{fmt.Sprint(value), string(debug.Stack())}
}
