package replication

import (
	"container/list"
	"sync"
)

// A memo does each piece of work once while it is remembered, even if several
// goroutines ask at the same time. It forgets what was used longest ago.
type memo[K comparable, V any] struct {
	keep   int         // entries that are always remembered
	budget int         // bytes that more entries may take
	weigh  func(V) int // roughly, in bytes; nil if there is no budget

	mu      sync.Mutex
	entries map[K]*list.Element
	recent  list.List // of *memoEntry, the latest first
	weight  int
}

type memoEntry[K comparable, V any] struct {
	key    K
	value  func() (V, error)
	weight int // 0 until it is done
}

func (m *memo[K, V]) get(key K, compute func() (V, error)) (V, error) {
	m.mu.Lock()
	element := m.entries[key]
	if element == nil {
		if m.entries == nil {
			m.entries = map[K]*list.Element{}
		}
		element = m.recent.PushFront(&memoEntry[K, V]{key: key, value: sync.OnceValues(compute)})
		m.entries[key] = element
	}
	m.recent.MoveToFront(element)
	entry := element.Value.(*memoEntry[K, V])
	m.mu.Unlock()

	value, err := entry.value()

	m.mu.Lock()
	defer m.mu.Unlock()
	if m.entries[key] == element && entry.weight == 0 {
		const overhead = 1024
		if entry.weight = overhead; err == nil && m.weigh != nil {
			entry.weight += m.weigh(value)
		}
		m.weight += entry.weight
	}
	for m.recent.Len() > m.keep && m.weight > m.budget {
		oldest := m.recent.Remove(m.recent.Back()).(*memoEntry[K, V])
		delete(m.entries, oldest.key)
		m.weight -= oldest.weight
	}
	return value, err
}
