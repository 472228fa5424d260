package scenarios

import (
	"slices"
	"strings"

	"github.com/softhit-sim/softhit/recommender"
	"github.com/softhit-sim/softhit/scenarios/internal/keys"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// unitsOf finds the unit of each swept key in the key's declaration, so that
// those of plug-ins have one too.
func unitsOf(swept []string, registry *spec.Registry) []result.Unit {
	if len(swept) == 0 {
		return nil
	}
	declared, units := declaredUnits(registry), make([]result.Unit, len(swept))
	for i, dotted := range swept {
		table, _, _ := strings.Cut(dotted, ".")
		units[i] = declared[table+dotted[max(strings.LastIndexByte(dotted, '.'), 0):]] // past the name of a group or scheme
	}
	return units
}

// declaredUnits is by "table.key". A key that plug-ins declare in different units has none.
func declaredUnits(registry *spec.Registry) map[string]result.Unit {
	units := map[string]result.Unit{"area.width": result.Metres, "area.height": result.Metres} // spec does not export their struct
	declare := func(key, takes, help string) {
		unit := unitIn(takes, help)
		if earlier, ok := units[key]; ok && earlier != unit {
			unit = ""
		}
		units[key] = unit
	}
	for table, targets := range map[string][]any{
		"time": {&spec.Time{}}, "cells": {&spec.Cells{}}, "users": {&spec.Group{}}, "requests": {&spec.Requests{}},
		"catalog": {&spec.Catalog{}, &recommender.ShotNoise{}}, "schemes": {&spec.Scheme{}},
	} {
		for _, target := range targets {
			own, _ := keys.Of(target) // spec has already read them
			for _, k := range own {
				declare(table+"."+k.Name, k.Takes(), k.Help)
			}
		}
	}
	for _, entry := range registry.Entries() {
		table, _, _ := strings.Cut(entry.Key, ".")
		for _, k := range entry.Keys {
			declare(table+"."+k.Name, k.Takes, k.Help)
		}
	}
	return units
}

// unitIn reads what a key takes, which shows its unit tag. Lengths and speeds
// have no tag, and state their unit in their help.
func unitIn(takes, help string) result.Unit {
	says := func(phrases ...string) bool {
		return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains("^"+help, phrase) })
	}
	switch {
	case strings.HasPrefix(takes, string(keys.Time)):
		return result.Seconds
	case strings.HasPrefix(takes, string(keys.Bytes)):
		return result.Bytes
	case !strings.HasPrefix(takes, "number"):
	case says("in m/s", "metres a second"):
		return result.MetresASecond
	case says("^metres", "in metres", "many metres"):
		return result.Metres
	}
	return ""
}
