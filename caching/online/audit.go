package online

// An audit follows what a cache from outside this package holds. Such a cache does not
// tell what it evicts, so the audit asks again about all that it has seen in it.
type audit struct {
	capacity float64
	held     []sizedContent // some may have been evicted
	listed   map[int32]bool
	used     float64 // by all of held
	added    int     // since the last count
}

// asksPerInsertion bounds the audit's cost. A cache of more contents than this is
// counted only at every few insertions.
const asksPerInsertion = 16

// builtIn marks the caches that keep to their capacity by construction.
func (*store) builtIn() {}

func isOutside(c Cache) bool {
	_, builtIn := c.(interface{ builtIn() })
	return !builtIn
}

// check notes a content that the cache may have taken in, and reports whether all
// that it holds fits.
func (a *audit) check(cache Cache, content int32, size float64) bool {
	if a.listed[content] || !cache.Holds(content) {
		return true
	}
	a.listed[content], a.held = true, append(a.held, sizedContent{content, size})
	if a.used, a.added = a.used+size, a.added+1; a.fits() || a.added*asksPerInsertion < len(a.held) {
		return true
	}
	all := a.held
	a.held, a.used, a.added = all[:0], 0, 0
	for _, h := range all {
		if cache.Holds(h.content) {
			a.held, a.used = append(a.held, h), a.used+h.size
		} else {
			delete(a.listed, h.content)
		}
	}
	return a.fits()
}

func (a *audit) fits() bool { return a.used <= a.capacity*(1+1e-9) }
