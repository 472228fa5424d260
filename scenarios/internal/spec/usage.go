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

func (usage *usageLog) recordUsed(s *setting) {
	if s.by != nil {
		usage.used[s.by] = true
	} else if s.rank == written {
		usage.usedKeys[s] = true
	}
}

func (usage *usageLog) recordUnusedOverride(c settingUse) {
	if usage.unusedWhy[c.by] == nil {
		usage.unusedWhy[c.by] = c.unusedWhy
	}
}

// recordDropped drops a swept key at all points, even if some use it.
func (usage *usageLog) recordDropped(o *override, why *reason) {
	if usage != nil && o != nil {
		usage.dropped[o], usage.unusedWhy[o] = true, why
	}
}

func (usage *usageLog) recordUnusedKey(c settingUse, in *section) {
	if _, seen := usage.usedKeys[c.setting]; !seen {
		usage.usedKeys[c.setting] = false
		usage.unusedKeys = append(usage.unusedKeys, unusedKey{c.setting, c.errorf("%s has no meaning %s", in.label(c.key), c.unusedWhy.why(c.key))})
	}
}

// recordReplaced records that an override has replaced a setting of its key.
func (usage *usageLog) recordReplaced(stronger, weaker *setting) {
	if usage != nil && weaker.by != nil {
		usage.replacedBy[weaker.by] = stronger.by
		usage.recordConflict(stronger, weaker)
	}
}

// recordConflict records that rank decides between some settings, of which any may be nil.
func (usage *usageLog) recordConflict(settings ...*setting) {
	if usage == nil || !slices.ContainsFunc(settings, func(s *setting) bool { return s != nil && s.rank == swept }) {
		return
	}
	for _, s := range settings {
		if s != nil && s.rank == forced {
			usage.winsOverSweep[s.by] = true
		}
	}
}

func (usage *usageLog) warn(message string) {
	if usage != nil && !slices.Contains(usage.warnings, message) {
		usage.warnings = append(usage.warnings, message)
	}
}
