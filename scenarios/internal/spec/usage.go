package spec

import "slices"

// A usageLog records which settings are used, over all points: one that has a
// meaning at some point is valid. A nil usageLog records nothing.
type usageLog struct {
	used          map[*override]bool
	dropped       map[*override]bool      // left out of the sweep, even if some points use it
	unusedWhy     map[*override]*reason   // the first reason for which it had no meaning
	replacedBy    map[*override]*override // a stronger one for the same key
	winsOverSweep map[*override]bool      // a --set that must win over the sweep, as no written key would
	usedKeys      map[*setting]bool       // of written settings: true once used, false while in unusedKeys
	unusedKeys    []unusedKey
	warnings      []string
}

// An unusedKey is a key that the user wrote, but that has no effect at one of the
// sweep's points. It is an error unless another point uses it.
type unusedKey struct {
	*setting
	err error
}

func newUsageLog() *usageLog {
	return &usageLog{
		used: map[*override]bool{}, dropped: map[*override]bool{}, unusedWhy: map[*override]*reason{},
		replacedBy: map[*override]*override{}, winsOverSweep: map[*override]bool{}, usedKeys: map[*setting]bool{},
	}
}

func (a *usageLog) recordUsed(s *setting) {
	if s.by != nil {
		a.used[s.by] = true
	} else if s.rank == written {
		a.usedKeys[s] = true
	}
}

func (a *usageLog) recordUnusedOverride(c settingUse) {
	if a.unusedWhy[c.by] == nil {
		a.unusedWhy[c.by] = c.unusedWhy
	}
}

// recordDropped drops a swept key at all points, even if some use it.
func (a *usageLog) recordDropped(o *override, why *reason) {
	if a != nil && o != nil {
		a.dropped[o], a.unusedWhy[o] = true, why
	}
}

func (a *usageLog) recordUnusedKey(c settingUse, in *section) {
	if _, seen := a.usedKeys[c.setting]; !seen {
		a.usedKeys[c.setting] = false
		a.unusedKeys = append(a.unusedKeys, unusedKey{c.setting, c.errorf("%s has no meaning %s", in.label(c.key), c.unusedWhy.why(c.key))})
	}
}

// recordReplaced records that an override has replaced a setting of its key.
func (a *usageLog) recordReplaced(stronger, weaker *setting) {
	if a != nil && weaker.by != nil {
		a.replacedBy[weaker.by] = stronger.by
		a.recordConflict(stronger, weaker)
	}
}

// recordConflict records that rank decides between some settings, of which any may be nil.
func (a *usageLog) recordConflict(settings ...*setting) {
	if a == nil || !slices.ContainsFunc(settings, func(s *setting) bool { return s != nil && s.rank == swept }) {
		return
	}
	for _, s := range settings {
		if s != nil && s.rank == forced {
			a.winsOverSweep[s.by] = true
		}
	}
}

func (a *usageLog) warn(message string) {
	if a != nil && !slices.Contains(a.warnings, message) {
		a.warnings = append(a.warnings, message)
	}
}
