package format

import (
	"math"

	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/mobility/trace/internal/track"
)

// stayTracks puts each user at the position of its current stay. Of overlapping
// stays, that is the one that began last.
func stayTracks(c *Contacts) *track.Set {
	var builder track.Builder
	for i, stays := range c.OfUser {
		user, now := builder.User([]byte(c.Users[i])), math.Inf(-1)
		var begun []mobility.Contact
		advance := func(until float64) {
			for len(begun) > 0 && now < until {
				stay := begun[len(begun)-1]
				if end := min(stay.End, until); end > now {
					builder.Add(track.Fix{Time: now, Point: c.Points[stay.Cell], User: user})
					builder.Add(track.Fix{Time: end, Point: c.Points[stay.Cell], User: user, Leaves: true})
					now = end
				}
				if stay.End <= now {
					begun = begun[:len(begun)-1]
				}
			}
		}
		for _, stay := range stays {
			advance(stay.Start)
			now, begun = stay.Start, append(begun, stay)
		}
		advance(math.Inf(1))
	}
	return builder.Finish()
}
