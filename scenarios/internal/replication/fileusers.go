package replication

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/recommender"
)

// numberInFile is number, but also takes 7.0 for 7, as a data frame writes it.
func (users *userIndex) numberInFile(id string) (int, bool) {
	if number, ok := users.number(id); ok {
		return number, true
	}
	return users.number(strings.TrimSuffix(id, ".0"))
}

// assign gives each of a log's ids a simulated user. The ids that the movement
// lacks take the other users in turn, and all users if there are no others. Without
// a trace, one such id shows that the log's numbers are not the users' numbers.
func (users *userIndex) assign(ids []string) (numbers map[string]int, foreign int) {
	numbers, taken := map[string]int{}, map[int]bool{}
	for _, id := range ids {
		if number, ok := users.numberInFile(id); ok {
			numbers[id], taken[number] = number, true
		} else if len(users.numbers) == 0 {
			numbers, taken = map[string]int{}, nil
			break
		}
	}
	next := 0
	for _, id := range ids {
		if _, ok := numbers[id]; ok {
			continue
		}
		for len(taken) < users.size() && taken[next%users.size()] {
			next++
		}
		numbers[id], next, foreign = next%users.size(), next+1, foreign+1
	}
	return numbers, foreign
}

// assignUsers numbers the users that the request table and the catalog name, and
// gives the rows of single users the ids of the simulated ones.
func (set *setting) assignUsers() (numbers map[string]int) {
	var ids, files []string
	if set.table != nil && len(set.table.Users) > 0 {
		ids, files = slices.Clip(set.table.Users), append(files, set.Requests.File.File)
	}
	own := slices.SortedFunc(maps.Keys(set.data.UserPopularity), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	if len(own) > 0 {
		ids, files = append(ids, own...), append(files, set.Catalog.File.File)
	}
	numbers, foreign := set.userIndex.assign(ids)
	if foreign > 0 {
		set.in.warnOf(fmt.Sprintf("%s: the movement does not know %s, so they go in turn to the %s (users.count); columns = {user = 0} switches the column off",
			strings.Join(files, " and "), text.Count(foreign, "user id"), text.Count(set.userIndex.size(), "simulated user")))
	}
	for i := 0; set.table != nil && i < len(set.table.Users); i++ {
		set.tableUsers = append(set.tableUsers, numbers[ids[i]])
	}
	if len(own)+len(set.data.UserRelations) == 0 {
		return numbers
	}
	data := *set.data
	data.UserPopularity, data.UserRelations = map[string][]float64{}, map[string]*recommender.Relations{}
	for _, id := range own {
		weights, user := set.data.UserPopularity[id], set.userIndex.id(numbers[id])
		if others := data.UserPopularity[user]; others != nil {
			weights = floats.AddTo(make([]float64, len(weights)), weights, others)
		}
		data.UserPopularity[user] = weights
	}
	for _, id := range slices.Sorted(maps.Keys(set.data.UserRelations)) {
		number, known := numbers[id]
		if !known {
			number, _ = set.userIndex.numberInFile(id)
		}
		data.UserRelations[set.userIndex.id(number)] = set.data.UserRelations[id]
	}
	set.data, set.usersKey = &data, set.MovementKey()+keyOf(set.Requests.File)
	return numbers
}
