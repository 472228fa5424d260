package replication

import "sync"

// phase reports the progress of a part of the job.
func (w *world) phase(from, to float64) func(done float64) {
	if w.job.Progress == nil {
		return func(float64) {}
	}
	return stretch(w.job.Progress, from, to)
}

// equalParts divides progress among pieces of work that may run side by side.
// What it reports never falls.
func equalParts(count int, progress func(done float64)) []func(done float64) {
	var mu sync.Mutex
	total, parts := 0.0, make([]func(float64), count)
	for i := range parts {
		reached := 0.0
		parts[i] = func(done float64) {
			mu.Lock()
			defer mu.Unlock()
			if done = min(done, 1); done > reached {
				total, reached = total+done-reached, done
				progress(min(1, total/float64(count)))
			}
		}
	}
	return parts
}

// stretch is the progress of the part [from, to] of some work.
func stretch(progress func(done float64), from, to float64) func(done float64) {
	return func(done float64) { progress(from + done*(to-from)) }
}
