package spec

import (
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/keys"
)

var symbols = map[keys.Unit]result.Unit{
	keys.Time: result.Seconds, keys.Bytes: result.Bytes, keys.Length: result.Metres, keys.Speed: result.MetresASecond,
}

// unit is that of a key's declarations, or none if plug-ins disagree on it.
func (v vocabulary) unit(table, key string) result.Unit {
	var units []keys.Unit
	for _, k := range v[table] {
		if k.Name == key {
			units = append(units, k.Unit)
		}
	}
	if units = slices.Compact(units); len(units) != 1 {
		return ""
	}
	return symbols[units[0]]
}
