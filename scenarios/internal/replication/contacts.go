package replication

import (
	"fmt"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/caching"
	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// contactTables are the groups' movement where that is tables of contacts. They make
// their own cells, which have no positions.
type contactTables struct {
	name    string   // of the first
	cells   []string // the ids
	sources []mobility.ContactSource
}

func isContactTable(t *trace.Trace) bool {
	if t == nil {
		return false
	}
	_, users := t.Contacts()
	return users != nil
}

// joinContacts finds the cells of the tables of contacts, if there are any. A table
// of sites that names them all numbers them, and may give their capacities.
func (src *sources) joinContacts(in *Inputs) error {
	first := slices.IndexFunc(src.traces, isContactTable)
	if first < 0 {
		return nil
	}
	c, known := &contactTables{name: src.traces[first].Name}, map[string]bool{}
	for _, t := range src.traces {
		if !isContactTable(t) {
			return input.At(c.name, 0, "a table of contacts has no positions, so its users cannot share cells with a group that moves in the area; give every group a table of contacts, or run them apart")
		}
		ids, _ := t.Contacts()
		for _, id := range ids {
			if !known[id] {
				known[id], c.cells = true, append(c.cells, id)
			}
		}
	}
	if src.contacts = c; src.sites == nil {
		return nil
	}
	for _, id := range src.sites.IDs {
		delete(known, id)
	}
	if i := slices.IndexFunc(c.cells, func(id string) bool { return known[id] }); i >= 0 {
		in.warnOf(fmt.Sprintf("%s is not used: %s makes its own cells, and no site has the id %q", src.sites.Name, c.name, c.cells[i]))
		src.sites = nil
	} else if src.sites.IDs != nil {
		c.cells = src.sites.IDs
	}
	return nil
}

// addContactSource puts a group's table on the scenario's clock and cells.
func (set *setting) addContactSource(g int) {
	c := set.contacts
	source, _ := set.in.contacts.get(keyOf(set.Users[g].Trace, set.zeros[g], c.cells), func() (mobility.ContactSource, error) {
		return playContacts(set.traces[g], c.cells, set.zeros[g]), nil
	})
	c.sources = append(c.sources, source)
}

// playContacts plays a table of contacts, with zero as time 0. cells numbers the
// ids of the cells, and must hold all those of the table.
func playContacts(t *trace.Trace, cells []string, zero float64) mobility.ContactSource {
	numbers := make(map[string]int32, len(cells))
	for j, id := range cells {
		numbers[id] = int32(j)
	}
	ids, rows := t.Contacts()
	users := make([][]mobility.Contact, len(rows))
	for i := range rows {
		for _, c := range rows[i] {
			if c.Start, c.End = c.Start-zero, c.End-zero; c.Cell != mobility.NoCell {
				c.Cell = numbers[ids[c.Cell]]
			}
			users[i] = append(users[i], c)
		}
	}
	return mobility.NewContactTable(len(cells), users)
}

// needPositions refuses what a table of contacts cannot give.
func (set *setting) needPositions(what, fix string) error {
	if set.contacts == nil {
		return nil
	}
	return input.At(set.contacts.name, 0, "%s needs positions and ranges, which a table of contacts does not have; %s", what, fix)
}

func (set *setting) checkGeometry(Work) (err error) {
	for _, scheme := range set.Schemes {
		if _, is := scheme.Policy.(*caching.Geographic); is {
			err = set.needPositions(fmt.Sprintf(`policy "geographic" of scheme %q`, scheme.Name), "use another policy")
		} else if k := scheme.CoverageKnowledge; k == "analytic" || k == "uniform" {
			err = set.needPositions(fmt.Sprintf("coverage_knowledge = %q of scheme %q", k, scheme.Name), `use "measured" or "snapshot"`)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// siteNames is what the files say of each cell, or nil if the cells are from none.
func (set *setting) siteNames() (names []result.Site) {
	sites := set.sites
	if set.contacts != nil && sites == nil {
		if own := set.traces[0].ContactSites(); own != nil && own.Count == len(set.contacts.cells) {
			sites = own
		} else {
			for _, id := range set.contacts.cells {
				names = append(names, result.Site{ID: id, Lat: math.NaN(), Lon: math.NaN()})
			}
		}
	}
	if sites == nil {
		return names
	}
	for j, p := range sites.Coordinates() {
		site := result.Site{Lat: math.NaN(), Lon: math.NaN()}
		if sites.IDs != nil {
			site.ID = sites.IDs[j]
		}
		if sites.Degrees {
			site.Lat, site.Lon = p.Y, p.X
		}
		names = append(names, site)
	}
	return names
}
