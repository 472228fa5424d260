// Package sim owns the clock: it moves users, issues their requests, serves
// them under several schemes at once, and tallies what happened.
//
// Requests, meetings with cells, deadlines and replanning leave one queue in
// order of time. Movement needs no events of its own: a user's path is read up
// to the clock when something asks where the user is. Under fixed placements
// users are independent, so blocks of them run on any core; caches that change
// take one queue for all users.
package sim
