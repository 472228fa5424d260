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
	users := &userIndex{ids: make([][]string, len(s.Users)), prefixes: make([]string, len(s.Users))}
	for g, group := range s.Users {
		count := group.Count
		if t := src.traces[g]; t != nil {
			users.ids[g], count = t.IDs, len(t.IDs)
		}
		users.ends = append(users.ends, users.first(g)+count)
	}
	if !users.index() {
		for g, group := range s.Users {
			users.prefixes[g] = cmp.Or(group.Name, strconv.Itoa(g)) + "/"
		}
		users.index()
	}
	return users
}

// index maps the files' ids to numbers, and reports whether all ids differ.
func (users *userIndex) index() (distinct bool) {
	users.numbers, distinct = map[string]int{}, true
	for g, ids := range users.ids {
		for i, id := range ids {
			_, taken := users.number(users.prefixes[g] + id)
			users.numbers[users.prefixes[g]+id], distinct = users.first(g)+i, distinct && !taken
		}
	}
	return distinct
}

func (users *userIndex) size() int { return users.first(len(users.ends)) }

// first is the number of a group's first user.
func (users *userIndex) first(g int) int {
	if g == 0 {
		return 0
	}
	return users.ends[g-1]
}

// count is the size of a group.
func (users *userIndex) count(g int) int { return users.ends[g] - users.first(g) }

// locate finds a user's group, and its number there.
func (users *userIndex) locate(number int) (g, member int) {
	g = sort.SearchInts(users.ends, number+1)
	return g, number - users.first(g)
}

func (users *userIndex) id(number int) string {
	if g, member := users.locate(number); users.ids[g] != nil {
		return users.prefixes[g] + users.ids[g][member]
	}
	return strconv.Itoa(number)
}

func (users *userIndex) number(id string) (int, bool) {
	if number, ok := users.numbers[id]; ok {
		return number, true
	}
	number, err := strconv.Atoi(id)
	if err != nil || number < 0 || number >= users.size() || strconv.Itoa(number) != id {
		return 0, false
	}
	g, _ := users.locate(number)
	return number, users.ids[g] == nil
}
