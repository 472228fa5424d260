package replication

import (
	"cmp"
	"sort"
	"strconv"

	"github.com/softhit-sim/softhit/scenarios/internal/spec"
)

// A userIndex numbers the users through all groups, and knows their ids: those of
// their file, or else their numbers.
type userIndex struct {
	ends     []int      // for each group, the number after its last user
	ids      [][]string // for each group; nil where users go by number
	prefixes []string   // "group/" for each file's ids, if some id would stand for two users
	numbers  map[string]int
}

func newUserIndex(s *spec.Scenario, src *sources) *userIndex {
	r := &userIndex{ids: make([][]string, len(s.Users)), prefixes: make([]string, len(s.Users))}
	for g, group := range s.Users {
		count := group.Count
		if t := src.traces[g]; t != nil {
			r.ids[g], count = t.IDs, len(t.IDs)
		}
		r.ends = append(r.ends, r.first(g)+count)
	}
	if !r.index() {
		for g, group := range s.Users {
			r.prefixes[g] = cmp.Or(group.Name, strconv.Itoa(g)) + "/"
		}
		r.index()
	}
	return r
}

// index maps the files' ids to numbers, and reports whether all ids differ.
func (r *userIndex) index() (distinct bool) {
	r.numbers, distinct = map[string]int{}, true
	for g, ids := range r.ids {
		for i, id := range ids {
			_, taken := r.number(r.prefixes[g] + id)
			r.numbers[r.prefixes[g]+id], distinct = r.first(g)+i, distinct && !taken
		}
	}
	return distinct
}

func (r *userIndex) size() int { return r.first(len(r.ends)) }

// first is the number of a group's first user.
func (r *userIndex) first(g int) int {
	if g == 0 {
		return 0
	}
	return r.ends[g-1]
}

// count is the size of a group.
func (r *userIndex) count(g int) int { return r.ends[g] - r.first(g) }

// locate finds a user's group, and its number there.
func (r *userIndex) locate(number int) (g, member int) {
	g = sort.SearchInts(r.ends, number+1)
	return g, number - r.first(g)
}

func (r *userIndex) id(number int) string {
	if g, member := r.locate(number); r.ids[g] != nil {
		return r.prefixes[g] + r.ids[g][member]
	}
	return strconv.Itoa(number)
}

func (r *userIndex) number(id string) (int, bool) {
	if number, ok := r.numbers[id]; ok {
		return number, true
	}
	number, err := strconv.Atoi(id)
	if err != nil || number < 0 || number >= r.size() || strconv.Itoa(number) != id {
		return 0, false
	}
	g, _ := r.locate(number)
	return number, r.ids[g] == nil
}
