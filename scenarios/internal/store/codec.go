package store

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// A number is a float64 that JSON can always hold: NaN is null, and an infinity a string.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	digits := strconv.AppendFloat(make([]byte, 0, 24), float64(n), 'g', -1, 64)
	if math.IsInf(float64(n), 0) {
		return json.Marshal(string(digits))
	}
	return digits, nil
}

func (n *number) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*n = number(math.NaN())
		return nil
	}
	value, err := strconv.ParseFloat(strings.Trim(string(data), `"`), 64)
	*n = number(value)
	return err
}

// The records below are a result.Run as it is stored. A name is never changed.
type runRecord struct {
	Covered            number         `json:"covered"`
	MeanCells          number         `json:"mean_cells"`
	IndependentCovered number         `json:"independent_covered"`
	PresentHours       number         `json:"present_hours"`
	Users              int            `json:"users"`
	Cells              int            `json:"cells"`
	Sets               int            `json:"sets"`
	Schemes            []schemeRecord `json:"schemes,omitempty"`
	Verdict            *verdictRecord `json:"verdict,omitempty"`
	Notes              []string       `json:"notes,omitempty"`

	Collected   []collectedRecord `json:"collected,omitempty"`
	NoPositions bool              `json:"no_positions,omitempty"`
	Assumed     []string          `json:"assumed,omitempty"`
	Warnings    []string          `json:"warnings,omitempty"`
	Acceptance  number            `json:"acceptance,omitempty"`
	Replayed    bool              `json:"replayed,omitempty"`
	Inputs      []string          `json:"inputs,omitempty"`
	InSeconds   bool              `json:"sizes_in_seconds,omitempty"`
}

type schemeRecord struct {
	Name     string          `json:"name"`
	Requests int64           `json:"requests"`
	HardHits int64           `json:"hard_hits"`
	SoftHits int64           `json:"soft_hits"`
	Misses   int64           `json:"misses"`
	Timeline timelineRecord  `json:"timeline"`
	Delays   []float64       `json:"delays,omitempty"`
	Batches  []batchRecord   `json:"batches,omitempty"`
	Learning *learningRecord `json:"learning,omitempty"`

	Values map[string]number `json:"values,omitempty"` // by the metric's name
	format1Values
}

// format1Values are the metrics of a scheme where format 1 has them. They are only read.
type format1Values struct {
	Satisfaction  *number `json:"satisfaction,omitempty"`
	Expected      *number `json:"expected,omitempty"`
	PaperExpected *number `json:"paper_expected,omitempty"`
	UpperBound    *number `json:"upper_bound,omitempty"`
	Che           *number `json:"che,omitempty"`
	MeanWait      *number `json:"mean_wait,omitempty"`
	ByteHitRatio  *number `json:"byte_hit_ratio,omitempty"`
	Pushed        *number `json:"pushed,omitempty"`
	Backhaul      *number `json:"backhaul,omitempty"`
	BackhaulBytes *number `json:"backhaul_bytes,omitempty"`
}

func (v format1Values) setIn(s *result.Scheme) {
	for name, value := range map[string]*number{
		"satisfaction": v.Satisfaction, "expected": v.Expected, "paper_expected": v.PaperExpected, "upper_bound": v.UpperBound, "che": v.Che,
		"mean_wait": v.MeanWait, "byte_hit_ratio": v.ByteHitRatio, "pushed": v.Pushed, "backhaul": v.Backhaul, "backhaul_bytes": v.BackhaulBytes,
	} {
		if value != nil {
			s.SetValue(name, float64(*value))
		}
	}
}

type learningRecord struct {
	Start  float64  `json:"start"`
	From   float64  `json:"from"`
	End    float64  `json:"end"`
	Shares []number `json:"shares"`
}

type batchRecord struct {
	Requests     int64   `json:"requests"`
	HardHits     int64   `json:"hard_hits"`
	SoftHits     int64   `json:"soft_hits"`
	Satisfaction float64 `json:"satisfaction"`
}

type collectedRecord struct {
	Name      string `json:"name"`
	Label     string `json:"label"`
	Unit      string `json:"unit"`
	PerScheme bool   `json:"per_scheme"`
	Value     number `json:"value"`
}

// A timelineRecord goes by columns, and leaves out Start and End if they are those
// of the first scheme. It is most of a run's bytes, and of the time to save one.
type timelineRecord struct {
	Start    []float64 `json:"start,omitempty"`
	End      []float64 `json:"end,omitempty"`
	Requests []int64   `json:"requests,omitempty"`
	HardHits []int64   `json:"hard_hits,omitempty"`
	SoftHits []int64   `json:"soft_hits,omitempty"`
}

type verdictRecord struct {
	Figures []figureRecord `json:"figures"`
	Counts  []countRecord  `json:"counts"`
	Pairs   []pairRecord   `json:"pairs"`

	Own         []string  `json:"own,omitempty"`
	StandIn     [4]number `json:"stand_in,omitzero"` // x and y, each from low to high
	RandomCells bool      `json:"random_cells,omitempty"`
}

type figureRecord struct {
	Name  string `json:"name"`
	Value number `json:"value"`
	Low   number `json:"low"`
	High  number `json:"high"`
	Noise number `json:"noise,omitempty"`
}

type countRecord struct {
	Measured    number `json:"measured"`
	Independent number `json:"independent"`
	Poisson     number `json:"poisson"`
}

type pairRecord struct {
	Measured   number   `json:"measured"`
	Uniform    number   `json:"uniform"`
	Clipped    number   `json:"clipped"`
	Stationary number   `json:"stationary"`
	Own        []number `json:"own,omitempty"`
}

func convert[From, To any](list []From, one func(From) To) []To {
	if len(list) == 0 {
		return nil
	}
	converted := make([]To, len(list))
	for i, element := range list {
		converted[i] = one(element)
	}
	return converted
}

func encodeRun(run *result.Run) runRecord {
	c := run.Coverage
	record := runRecord{
		Covered: number(c.Covered), MeanCells: number(c.MeanCells), IndependentCovered: number(c.IndependentCovered),
		PresentHours: number(c.PresentHours), Users: c.Users, Cells: c.Cells, Sets: c.Sets,
		Schemes: convert(run.Schemes, encodeScheme), Notes: run.Notes, NoPositions: run.NoPositions,
		Assumed: run.Assumed, Warnings: run.Warnings, Acceptance: number(run.Acceptance), Replayed: run.Replayed,
		Inputs: run.Inputs, InSeconds: run.SizesInSeconds,
		Collected: convert(run.Collected, func(c result.Collected) collectedRecord {
			return collectedRecord{c.Name, c.Label, c.Unit, c.PerScheme, number(c.Value)}
		}),
	}
	for i := 1; i < len(record.Schemes); i++ {
		if t, first := &record.Schemes[i].Timeline, record.Schemes[0].Timeline; slices.Equal(t.Start, first.Start) && slices.Equal(t.End, first.End) {
			t.Start, t.End = nil, nil
		}
	}
	if run.Verdict != nil {
		record.Verdict = encodeVerdict(run.Verdict)
	}
	return record
}

func (r runRecord) decode() *result.Run {
	for i := range r.Schemes {
		if t, first := &r.Schemes[i].Timeline, r.Schemes[0].Timeline; t.Start == nil {
			t.Start, t.End = first.Start, first.End
		}
	}
	run := &result.Run{
		Coverage: result.Coverage{
			Covered: float64(r.Covered), MeanCells: float64(r.MeanCells), IndependentCovered: float64(r.IndependentCovered),
			PresentHours: float64(r.PresentHours), Users: r.Users, Cells: r.Cells, Sets: r.Sets,
		},
		Schemes: convert(r.Schemes, schemeRecord.decode), Notes: r.Notes, NoPositions: r.NoPositions,
		Assumed: r.Assumed, Warnings: r.Warnings, Acceptance: float64(r.Acceptance), Replayed: r.Replayed,
		Inputs: r.Inputs, SizesInSeconds: r.InSeconds,
		Collected: convert(r.Collected, func(c collectedRecord) result.Collected {
			return result.Collected{Name: c.Name, Label: c.Label, Unit: c.Unit, PerScheme: c.PerScheme, Value: float64(c.Value)}
		}),
	}
	if r.Verdict != nil {
		run.Verdict = r.Verdict.decode()
	}
	return run
}

func encodeScheme(s result.Scheme) schemeRecord {
	record := schemeRecord{
		Name: s.Name, Requests: s.Requests, HardHits: s.HardHits, SoftHits: s.SoftHits, Misses: s.Misses, Delays: s.Delays,
		Values:  map[string]number{},
		Batches: convert(s.Batches, func(b result.Batch) batchRecord { return batchRecord(b) }),
		Timeline: timelineRecord{
			Start:    convert(s.Timeline, func(b result.Bin) float64 { return b.Start }),
			End:      convert(s.Timeline, func(b result.Bin) float64 { return b.End }),
			Requests: convert(s.Timeline, func(b result.Bin) int64 { return b.Requests }),
			HardHits: convert(s.Timeline, func(b result.Bin) int64 { return b.HardHits }),
			SoftHits: convert(s.Timeline, func(b result.Bin) int64 { return b.SoftHits }),
		},
	}
	if c := s.Learning; c != nil {
		record.Learning = &learningRecord{c.Start, c.From, c.End, convert(c.Shares, func(x float64) number { return number(x) })}
	}
	for _, v := range s.Values {
		record.Values[v.Name] = number(v.Number)
	}
	return record
}

func (r schemeRecord) decode() result.Scheme {
	s := result.Scheme{
		Name: r.Name, Requests: r.Requests, HardHits: r.HardHits, SoftHits: r.SoftHits, Misses: r.Misses, Delays: r.Delays,
		Batches: convert(r.Batches, func(b batchRecord) result.Batch { return result.Batch(b) }),
	}
	if r.Values == nil {
		r.format1Values.setIn(&s)
	}
	for name, value := range r.Values {
		s.SetValue(name, float64(value))
	}
	if c := r.Learning; c != nil {
		s.Learning = &result.LearningCurve{Start: c.Start, From: c.From, End: c.End, Shares: convert(c.Shares, func(x number) float64 { return float64(x) })}
	}
	t := r.Timeline
	steps := min(len(t.Start), len(t.End), len(t.Requests), len(t.HardHits), len(t.SoftHits))
	s.Timeline = slices.Grow(s.Timeline, steps)
	for i := range steps {
		s.Timeline = append(s.Timeline, result.Bin{
			Start: t.Start[i], End: t.End[i], Requests: t.Requests[i], HardHits: t.HardHits[i], SoftHits: t.SoftHits[i],
		})
	}
	return s
}

func encodeVerdict(v *result.Verdict) *verdictRecord {
	return &verdictRecord{
		Own: v.Own, RandomCells: v.RandomCells,
		StandIn: [4]number{number(v.StandIn.X.Lo), number(v.StandIn.X.Hi), number(v.StandIn.Y.Lo), number(v.StandIn.Y.Hi)},
		Figures: convert(v.Figures, func(f result.Figure) figureRecord {
			return figureRecord{f.Name, number(f.Value), number(f.Low), number(f.High), number(f.Noise)}
		}),
		Counts: convert(v.Counts, func(c result.Count) countRecord {
			return countRecord{number(c.Measured), number(c.Independent), number(c.Poisson)}
		}),
		Pairs: convert(v.Pairs, func(p result.Pair) pairRecord {
			return pairRecord{number(p.Measured), number(p.Uniform), number(p.Clipped), number(p.Stationary), convert(p.Own, func(q float64) number { return number(q) })}
		}),
	}
}

func (r *verdictRecord) decode() *result.Verdict {
	return &result.Verdict{
		Own: r.Own, RandomCells: r.RandomCells,
		StandIn: r2.Rect{X: r1.Interval{Lo: float64(r.StandIn[0]), Hi: float64(r.StandIn[1])}, Y: r1.Interval{Lo: float64(r.StandIn[2]), Hi: float64(r.StandIn[3])}},
		Figures: convert(r.Figures, func(f figureRecord) result.Figure {
			return result.Figure{Name: f.Name, Value: float64(f.Value), Low: float64(f.Low), High: float64(f.High), Noise: float64(f.Noise)}
		}),
		Counts: convert(r.Counts, func(c countRecord) result.Count {
			return result.Count{Measured: float64(c.Measured), Independent: float64(c.Independent), Poisson: float64(c.Poisson)}
		}),
		Pairs: convert(r.Pairs, func(p pairRecord) result.Pair {
			return result.Pair{Measured: float64(p.Measured), Uniform: float64(p.Uniform), Clipped: float64(p.Clipped), Stationary: float64(p.Stationary),
				Own: convert(p.Own, func(q number) float64 { return float64(q) })}
		}),
	}
}
