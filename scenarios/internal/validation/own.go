package validation

import (
	"gonum.org/v1/gonum/floats"

	"github.com/softhit-sim/softhit/mobility"
)

// An Own is an assumption of the scenario's own.
type Own struct {
	Name string
	Q    []float64                           // by cell, for all users alike
	Row  func(group, user int) *mobility.Row // if not nil, it takes the place of Q
}

// judgeOwn returns the assumed q of each cell, as a mean over users.
func (found figures) judgeOwn(own Own, c *population) []float64 {
	if own.Row == nil {
		found.judgeFormula(own.Name, c, c.forAll(own.Q))
		return own.Q
	}
	assumed, errors := make([]user, len(c.users)), make([]rowError, len(c.users))
	for i, u := range c.users {
		assumed[i] = user{own.Row(c.numbers[u.group], u.User), u.group, u.weight}
		errors[i] = difference(assumed[i].Row, u.Row)
	}
	found.addErrors(own.Name, c.users, errors, c.cells)
	means, _ := moments(assumed, c.cells)
	cellErrors, _ := moments(c.users, c.cells)
	floats.SubTo(cellErrors, means, cellErrors)
	found.addCellError(own.Name, c, cellErrors, func(i int) float64 { return dot(assumed[i].Row, cellErrors) - dot(c.users[i].Row, cellErrors) })
	return means
}
