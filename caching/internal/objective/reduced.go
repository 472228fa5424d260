package objective

import "github.com/softhit-sim/softhit/recommender"

// A reduced catalog is what a placement means to one pool: only the contents
// held and the requests that they serve, numbered anew so that they stay in the
// processor's cache. Requests that one substitute alone serves, at one utility,
// count as one.
type reduced struct {
	heldContents []heldContent
	requests     []request

	slot    []int32 // by content, 1 + its place in heldContents
	number  []int32 // by content, 1 + its place in requests
	servers []uint8 // by content, how many of those held serve it: 0, 1, or 2 for more
	met     []int32 // the contents with servers
	uses    []use
}

// A heldContent is a content that some cell holds. The request for it has the same number as it has.
type heldContent struct {
	content int32
	uses    []use // as a substitute
}

type use struct {
	request int32
	utility float64
}

type request struct {
	content    int32 // one of those that it stands for
	popularity float64
}

func newReduced(contents int) reduced {
	return reduced{slot: make([]int32, contents), number: make([]int32, contents), servers: make([]uint8, contents)}
}

func (r *reduced) reset() {
	for _, k := range r.met {
		r.slot[k], r.number[k], r.servers[k] = 0, 0, 0
	}
	r.heldContents, r.requests, r.met, r.uses = r.heldContents[:0], r.requests[:0], r.met[:0], r.uses[:0]
}

// add notes the contents of one of the pool's cells.
func (r *reduced) add(profile *recommender.Profile, contents []int32) {
	for _, n := range contents {
		if r.slot[n] != 0 {
			continue
		}
		r.heldContents = append(r.heldContents, heldContent{content: n})
		r.slot[n] = int32(len(r.heldContents))
		r.number[n] = r.newRequest(profile, n)
		r.serve(n)
		for _, k := range profile.Relations.StandsInFor(n).Contents {
			r.serve(k)
		}
	}
}

func (r *reduced) serve(k int32) {
	if r.servers[k] == 0 {
		r.met = append(r.met, k)
	}
	r.servers[k] = min(2, r.servers[k]+1)
}

func (r *reduced) newRequest(profile *recommender.Profile, k int32) int32 {
	r.requests = append(r.requests, request{k, profile.Popularity[k]})
	return int32(len(r.requests))
}

// relate lists the uses of all contents held.
func (r *reduced) relate(profile *recommender.Profile, merge bool) {
	for at := range r.heldContents {
		n, from := r.heldContents[at].content, len(r.uses)
		exclusive := use{request: -1} // the latest request that only n serves
		row := profile.Relations.StandsInFor(n)
		for i, k := range row.Contents {
			u, alone := profile.Utility(k, n, row.Utilities[i]), merge && r.servers[k] == 1
			if alone && exclusive.request >= 0 && exclusive.utility == u {
				r.requests[exclusive.request].popularity += profile.Popularity[k]
				continue
			}
			if r.number[k] == 0 {
				r.number[k] = r.newRequest(profile, k)
			}
			r.uses = append(r.uses, use{r.number[k] - 1, u})
			if alone {
				exclusive = use{r.number[k] - 1, u}
			}
		}
		r.heldContents[at].uses = r.uses[from:]
	}
}
