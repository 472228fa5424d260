package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"html/template"
	"math"
	"slices"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

const (
	replayBytes       = 1_500_000 // what the replay may add to the page
	maxReplayCells    = 4000
	maxReplayLegs     = 8000 // over all users
	maxReplayRequests = 2000 // of one scheme
	maxReplayHolds    = 8000 // contents named, over all cells of one scheme
	idLength          = 30   // of a user or a content
)

// A replay is the data of assets/replay.js. Times count from Start.
type replay struct {
	Width    float64        `json:"width"`
	Height   float64        `json:"height"`
	Torus    bool           `json:"torus"`
	Start    float64        `json:"start"`
	Duration float64        `json:"duration"`
	Cells    [][4]float64   `json:"cells"` // number, x, y, range
	Users    []replayUser   `json:"users"`
	Contents []string       `json:"contents"`
	Schemes  []replayScheme `json:"schemes"`

	contentOf map[int]int // from the sample's index to ours
}

type replayUser struct {
	ID   string       `json:"id"`
	Legs [][6]float64 `json:"legs"` // start, end, from x, y, to x, y
}

type replayScheme struct {
	Name     string       `json:"name"`
	Place    int          `json:"place"` // in the scenario
	Holds    [][]int      `json:"holds"`
	Held     []int        `json:"held"`
	Requests [][5]float64 `json:"requests"` // time settled, wait, user, content, taken
}

func (s *study) replaySection() (section, error) {
	out := section{ID: "replay", Title: "Replay"}
	if s.Points[s.focus].First().NoPositions {
		out.Sentences = []string{"There is no map: the movement is a table of contacts, and contacts have no positions."}
		return out, nil
	}
	if s.sample == nil || len(s.sample.Cells)+len(s.sample.Users) == 0 {
		return out, nil
	}
	r := newReplay(s.sample)
	run := s.Points[s.focus].Runs[s.sampled]
	order := slices.DeleteFunc(ranking(s.Points[s.focus], s.score), func(i int) bool { return i >= len(s.sample.Schemes) })
	data, err := r.encode(s.sample, run, order)
	if err != nil {
		return out, fmt.Errorf("the replay of report.html: %w", err)
	}
	out.Replay = template.JS(data) // encoding/json escapes <, > and &

	out.Intro = s.at(s.focus) + fmt.Sprintf("Replication %d: %s of the measured window, for %s.",
		s.sampled, duration(r.Duration), someOf(len(r.Users), max(run.Coverage.Users, len(r.Users)), "user"))
	if r.Torus {
		out.Intro += " Opposite edges are joined."
	}
	if all := max(run.Coverage.Cells, len(s.sample.Cells)); len(r.Cells) < all {
		out.Intro += fmt.Sprintf(" Only %s are drawn.", someOf(len(r.Cells), all, "cell"))
	}
	if len(r.Schemes) < len(order) {
		out.Intro += bestOf(len(r.Schemes), len(order))
	}
	return out, nil
}

func newReplay(sample *result.ReplaySample) *replay {
	r := &replay{
		Width: sample.Width, Height: sample.Height, Torus: sample.Torus, Start: sample.Start,
		Cells: [][4]float64{}, Users: []replayUser{}, Contents: []string{}, Schemes: []replayScheme{}, contentOf: map[int]int{},
	}
	for _, cell := range sample.Cells[:min(len(sample.Cells), maxReplayCells)] {
		r.Cells = append(r.Cells, [4]float64{float64(cell.Number), rounded(cell.X), rounded(cell.Y), rounded(cell.Range)})
	}
	users := sample.Users[:min(len(sample.Users), maxUsersShown)]
	end := endWithinLimits(sample, users)
	r.Duration = rounded(end - r.Start)
	room := maxReplayLegs
	for _, user := range users {
		shown := replayUser{ID: clipMiddle(user.ID, idLength), Legs: [][6]float64{}}
		for _, leg := range user.Legs {
			if room > 0 && leg.End > r.Start && leg.Start < end {
				from, to := max(leg.Start, r.Start), min(leg.End, end)
				x0, y0 := positionOn(leg, from)
				x1, y1 := positionOn(leg, to)
				shown.Legs = append(shown.Legs, [6]float64{rounded(from - r.Start), rounded(to - r.Start), x0, y0, x1, y1})
				room--
			}
		}
		r.Users = append(r.Users, shown)
	}
	return r
}

// endWithinLimits shortens the replay until its legs and requests fit.
func endWithinLimits(sample *result.ReplaySample, users []result.ReplayUser) float64 {
	end := sample.End
	shorten := func(times []float64, limit int) {
		if slices.Sort(times); len(times) > limit && times[limit] > sample.Start {
			end = min(end, times[limit])
		}
	}
	var starts []float64
	for _, user := range users {
		for _, leg := range user.Legs {
			starts = append(starts, leg.Start)
		}
	}
	shorten(starts, maxReplayLegs)
	if len(sample.Schemes) > 0 { // all schemes see the same requests
		var times []float64
		for _, request := range sample.Schemes[0].Requests {
			if request.User < len(users) {
				times = append(times, request.Time)
			}
		}
		shorten(times, maxReplayRequests)
	}
	return end
}

func positionOn(leg result.ReplayLeg, t float64) (x, y float64) {
	part := (t - leg.Start) / (leg.End - leg.Start)
	if !finite(part) {
		part = 0
	}
	return rounded(leg.FromX + part*(leg.ToX-leg.FromX)), rounded(leg.FromY + part*(leg.ToY-leg.FromY))
}

func rounded(v float64) float64 { return math.Round(100*v) / 100 }

// encode adds the schemes in the given order for as long as they fit.
func (r *replay) encode(sample *result.ReplaySample, run *result.Run, order []int) ([]byte, error) {
	base, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	room := replayBytes - len(base)
	for _, i := range order {
		named := len(r.Contents)
		scheme := r.scheme(sample, i)
		scheme.Name = clipMiddle(run.Schemes[i].Name, nameLength)
		added, err := json.Marshal(replay{Schemes: []replayScheme{scheme}, Contents: r.Contents[named:]})
		if err != nil {
			return nil, err
		}
		if room -= len(added); room < 0 {
			r.Contents = r.Contents[:named]
			break
		}
		r.Schemes = append(r.Schemes, scheme)
	}
	return json.Marshal(r)
}

func (r *replay) scheme(sample *result.ReplaySample, i int) replayScheme {
	content := func(index int) int {
		if _, ok := r.contentOf[index]; !ok {
			r.contentOf[index] = len(r.Contents)
			r.Contents = append(r.Contents, clipMiddle(sample.Contents[index], idLength))
		}
		return r.contentOf[index]
	}
	from := sample.Schemes[i]
	out := replayScheme{Place: i, Held: from.Held[:min(len(from.Held), len(r.Cells))], Requests: [][5]float64{}}
	for _, holds := range from.Holds[:min(len(from.Holds), len(r.Cells))] {
		named := []int{}
		for _, index := range holds[:min(len(holds), maxReplayHolds/len(r.Cells), 20)] {
			named = append(named, content(index))
		}
		out.Holds = append(out.Holds, named)
	}
	for _, request := range from.Requests {
		wait := request.Wait
		if !finite(wait) {
			wait = 0
		}
		settled := rounded(request.Time + wait - r.Start)
		if request.User >= len(r.Users) || settled > r.Duration || len(out.Requests) == maxReplayRequests {
			continue
		}
		asked, taken := content(request.Content), -1
		if request.Taken >= 0 {
			taken = content(request.Taken)
		}
		out.Requests = append(out.Requests, [5]float64{settled, rounded(wait), float64(request.User), float64(asked), float64(taken)})
	}
	slices.SortStableFunc(out.Requests, func(a, b [5]float64) int { return cmp.Compare(a[0], b[0]) })
	return out
}
