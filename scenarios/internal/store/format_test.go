package store

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

// leaves maps the path of each number, text and truth value in JSON to it.
func leaves(path string, value any, all map[string]any) map[string]any {
	switch v := value.(type) {
	case map[string]any:
		for key := range v {
			leaves(path+"."+key, v[key], all)
		}
	case []any:
		for i := range v {
			leaves(fmt.Sprint(path, ".", i), v[i], all)
		}
	default:
		all[path] = v
	}
	return all
}

// checkWhole reads a record, and wants all that it holds to be there when it is written again.
func checkWhole[T any](t *testing.T, path string, through func(*T)) {
	stored, err := loadRecord[any](path)
	must(t, err)
	record, err := loadRecord[T](path)
	must(t, err)
	through(&record)
	data, err := json.Marshal(record)
	must(t, err)
	var again any
	must(t, json.Unmarshal(data, &again))
	got := leaves("", again, map[string]any{})
	for field, want := range leaves("", stored, map[string]any{}) {
		if got[field] != want {
			t.Fatalf("%s: %s is %v, and was stored as %v", path, field, got[field], want)
		}
	}
}

func TestNoFieldOfFormat2IsLost(t *testing.T) {
	const fixture = "../../testdata/format2/" + Name
	plans, _ := filepath.Glob(fixture + "/*.json")
	records, _ := filepath.Glob(fixture + "/runs/*.json")
	if len(plans) == 0 || len(records) == 0 {
		t.Fatal("the fixture is missing")
	}
	for _, path := range plans {
		checkWhole(t, path, func(*Plan) {})
	}
	for _, path := range records {
		switch {
		case strings.HasSuffix(path, replayEnding):
			checkWhole(t, path, func(*keyed[result.ReplaySample]) {})
		case strings.HasSuffix(path, detailEnding):
			checkWhole(t, path, func(*keyed[[]detailFile]) {})
		default:
			checkWhole(t, path, func(r *keyed[runRecord]) { r.Value = encodeRun(r.Value.decode()) })
		}
	}
}
