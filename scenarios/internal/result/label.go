package result

import "slices"

// LabelKey is the swept key that names the settings of those that move with it.
const LabelKey = "label"

// Follows says whether the leader's value settles the key's.
func (e *Experiment) Follows(key, leader int) bool {
	with := map[string]string{}
	for _, point := range e.Points {
		if v, ok := with[point.Values[leader]]; ok && v != point.Values[key] {
			return false
		}
		with[point.Values[leader]] = point.Values[key]
	}
	return true
}

// Labelled is the experiment as people are shown it: without the keys that a
// swept label stands for, which it also returns. The runs are shared.
func (e *Experiment) Labelled() (shown *Experiment, hidden []string) {
	label := slices.Index(e.Keys, LabelKey)
	if label < 0 {
		return e, nil
	}
	shown = new(*e)
	shown.Keys, shown.Units, shown.Points = nil, nil, make([]Point, len(e.Points))
	for i, point := range e.Points {
		shown.Points[i] = point
		shown.Points[i].Values = nil
	}
	for key, name := range e.Keys {
		if key != label && e.Follows(key, label) {
			hidden = append(hidden, name)
			continue
		}
		shown.Keys, shown.Units = append(shown.Keys, name), append(shown.Units, e.Unit(key))
		for i, point := range e.Points {
			shown.Points[i].Values = append(shown.Points[i].Values, point.Values[key])
		}
	}
	return shown, hidden
}
