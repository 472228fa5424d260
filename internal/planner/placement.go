package planner

import (
	"fmt"

	"github.com/softhit-sim/softhit/caching"
)

// CheckPlacement refuses a placement that does not fit the cells or the catalog.
func (w *World) CheckPlacement(placement caching.Placement) error {
	if len(placement) != len(w.Capacities) {
		return fmt.Errorf("its policy placed in %d cells, but there are %d", len(placement), len(w.Capacities))
	}
	holder := make([]int32, w.Catalog.Len()) // 1 + the last cell seen to hold each
	for j, held := range placement {
		used := 0.0
		for _, k := range held {
			if k < 0 || int(k) >= len(holder) || holder[k] == int32(j)+1 {
				return fmt.Errorf("its policy put content number %d in cell %d, which is no content or is there twice", k, j)
			}
			holder[k] = int32(j) + 1
			used += w.Catalog.Size(k)
		}
		if used > w.Capacities[j]*(1+1e-9) {
			return fmt.Errorf("its policy put %g in cell %d, whose capacity is %g", used, j, w.Capacities[j])
		}
	}
	return nil
}
