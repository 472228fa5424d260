// Package track owns the form to which every trace format is reduced: each
// user's fixes in order of time, and the rules on when the user is absent.
package track

import (
	"cmp"
	"math"
	"slices"

	"github.com/golang/geo/r2"
)

// A Fix is a position at an instant, in 32 bytes.
type Fix struct {
	Time   float64
	Point  r2.Point // metres, or longitude and latitude in degrees
	User   int32
	Leaves bool // the user is absent from this fix to its next
}

// A Set holds the fixes of all users in one array.
type Set struct {
	IDs   []string
	Fixes []Fix // by user, then by time
	ends  []int
}

// WithoutFixes is the Set of users who have no positions.
func WithoutFixes(ids []string) *Set { return &Set{IDs: ids, ends: make([]int, len(ids))} }

// Span is the part of Fixes that belongs to a user.
func (s *Set) Span(user int) (from, to int) {
	if user > 0 {
		from = s.ends[user-1]
	}
	return from, s.ends[user]
}

// Of returns a user's fixes.
func (s *Set) Of(user int) []Fix {
	from, to := s.Span(user)
	return s.Fixes[from:to]
}

// Keep removes the fixes outside a range of time, and returns how many they were.
func (s *Set) Keep(from, to float64) (removed int) {
	if math.IsInf(from, -1) && math.IsInf(to, 1) {
		return 0
	}
	kept, start := s.Fixes[:0], 0
	for user, end := range s.ends {
		for _, fix := range s.Fixes[start:end] {
			if fix.Time >= from && fix.Time <= to {
				kept = append(kept, fix)
			}
		}
		start, s.ends[user] = end, len(kept)
	}
	removed, s.Fixes = len(s.Fixes)-len(kept), kept
	return removed
}

// A Builder collects fixes in any order. It keeps them in chunks, so that
// growing copies nothing and the peak is two Fixes a fix. The zero value is empty.
type Builder struct {
	ids    []string
	users  map[string]int32
	latest int32
	after  []int32 // for each user, the other one that followed it last
	chunks [][]Fix
	fixes  int
}

const smallestChunk, largestChunk = 1 << 6, 1 << 15

// User returns the number of the user with this id, counting from 0 in order of
// first mention.
func (b *Builder) User(id []byte) int32 {
	if len(b.ids) > 0 && b.ids[b.latest] == string(id) {
		return b.latest
	}
	// Files that go by time list their users in the same order again and again. Not
	// hashing the id then saves a sixth of the time.
	if len(b.ids) > 0 && b.ids[b.after[b.latest]] == string(id) {
		b.latest = b.after[b.latest]
		return b.latest
	}
	user, known := b.users[string(id)]
	if !known {
		if b.users == nil {
			b.users = map[string]int32{}
		}
		user = int32(len(b.ids))
		b.ids, b.after = append(b.ids, string(id)), append(b.after, 0)
		b.users[b.ids[user]] = user
	}
	b.after[b.latest], b.latest = user, user
	return user
}

// Knows reports whether User has seen this id.
func (b *Builder) Knows(id []byte) bool {
	_, known := b.users[string(id)]
	return known
}

// Users is the number of users so far.
func (b *Builder) Users() int { return len(b.ids) }

// Fixes is the number of fixes so far.
func (b *Builder) Fixes() int { return b.fixes }

// Add stores a fix, and returns it for changes until Finish.
func (b *Builder) Add(fix Fix) *Fix {
	last := len(b.chunks) - 1
	if last < 0 || len(b.chunks[last]) == cap(b.chunks[last]) {
		b.chunks = append(b.chunks, make([]Fix, 0, min(max(b.fixes, smallestChunk), largestChunk)))
		last++
	}
	b.chunks[last] = append(b.chunks[last], fix)
	b.fixes++
	return &b.chunks[last][len(b.chunks[last])-1]
}

// Finish sorts the fixes by user and time, and empties the builder.
func (b *Builder) Finish() *Set {
	chunks := b.chunks
	set := &Set{IDs: b.ids, Fixes: make([]Fix, b.fixes), ends: make([]int, len(b.ids))}
	*b = Builder{}
	for _, chunk := range chunks {
		for _, fix := range chunk {
			set.ends[fix.User]++
		}
	}
	start := 0
	for user, count := range set.ends {
		set.ends[user] = start
		start += count
	}
	for _, chunk := range chunks {
		for _, fix := range chunk {
			set.Fixes[set.ends[fix.User]] = fix
			set.ends[fix.User]++
		}
	}
	for user := range set.IDs {
		sortByTime(set.Of(user))
	}
	return set
}

// sortByTime keeps fixes of the same instant in the order of the file, read
// backwards if it runs from newest to oldest.
func sortByTime(fixes []Fix) {
	earlier := func(a, b Fix) int { return cmp.Compare(a.Time, b.Time) }
	later := func(a, b Fix) int { return earlier(b, a) }
	sorted := min(1, len(fixes))
	for sorted < len(fixes) && fixes[sorted-1].Time <= fixes[sorted].Time {
		sorted++
	}
	switch {
	case sorted == len(fixes):
	case slices.IsSortedFunc(fixes, later):
		slices.Reverse(fixes)
	default:
		slices.SortStableFunc(fixes, earlier)
	}
}
