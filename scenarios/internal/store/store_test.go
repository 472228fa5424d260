package store

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/softhit-sim/softhit/internal/input"
	"github.com/softhit-sim/softhit/scenarios/internal/result"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newFolder(t testing.TB) *Folder {
	f, err := Open(filepath.Join(t.TempDir(), "out"))
	must(t, err)
	return f
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

// fill gives every field a value of its own, so that one that the store drops or swaps shows.
func fill(v reflect.Value, next *int) {
	*next++
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		fill(v.Index(0), next)
		fill(v.Index(1), next)
	case reflect.String:
		v.SetString(fmt.Sprintf("<é\"\n%04d", *next))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Float64:
		v.SetFloat(1 / float64(*next))
	default:
		v.SetInt(int64(*next))
	}
}

func fullRun() *result.Run {
	var run *result.Run
	fill(reflect.ValueOf(&run).Elem(), new(int))
	return run
}

var someKey = Key{Run, "abc", 3, nil}

func TestEveryFieldOfARunComesBack(t *testing.T) {
	f, want := newFolder(t), fullRun()
	want.Schemes = append(want.Schemes, want.Schemes[0], result.Scheme{Name: "no timeline"})
	must(t, f.SaveRun(someKey, want))
	must(t, f.SaveReplaySample(someKey, want.ReplaySample))
	got := f.Run(someKey)
	got.ReplaySample, _ = f.ReplaySample(someKey)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestAwkwardNumbersComeBack(t *testing.T) {
	f := newFolder(t)
	for _, want := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1), 5e-324, math.MaxFloat64, 1e21, 0.1 + 0.2} {
		must(t, f.SaveRun(someKey, &result.Run{Schemes: []result.Scheme{{Values: []result.Value{{Name: "expected", Number: want}}}}}))
		if got := f.Run(someKey).Schemes[0].Value("expected"); math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestADamagedRunIsMissing(t *testing.T) {
	f, want := newFolder(t), fullRun()
	want.ReplaySample = nil
	must(t, f.SaveRun(someKey, want))
	path := f.runPath(someKey, runEnding)
	whole := []byte(read(t, path))
	for i := range whole {
		if _, err := openEnvelope[keyed[runRecord]](path, whole[:i]); err == nil {
			t.Fatalf("cut to %d bytes, it is still read", i)
		}
		whole[i] ^= 1
		if _, err := openEnvelope[keyed[runRecord]](path, whole); err == nil {
			t.Fatalf("with byte %d changed, it is still read", i)
		}
		whole[i] ^= 1
	}
	other := Key{Run, "abc", 4, nil}
	must(t, os.Rename(path, f.runPath(other, runEnding)))
	if f.Run(other) != nil || f.Run(someKey) != nil {
		t.Error("a renamed file is taken for a run")
	}
}

func FuzzRecord(f *testing.F) {
	f.Add(`{"key":"k","value":{"covered":null,"schemes":[{"che":"+Inf","timeline":{"start":[0],"end":[1,2]}}],"verdict":{}}}`)
	f.Add(`{"replications":2,"keys":["a"],"points":[{"hash":"00","values":["1"]}]}`)
	f.Fuzz(func(t *testing.T, content string) {
		whole := fmt.Appendf(nil, `{"format":1,"sha256":%q,"content":%s}`, hashBytes([]byte(content)), content)
		if record, err := openEnvelope[keyed[runRecord]]("", whole); err == nil && len(record.Value.decode().Schemes) != len(record.Value.Schemes) {
			t.Error("a scheme is lost")
		}
		if plan, err := openEnvelope[Plan]("", whole); err == nil && plan.valid() && strings.ContainsAny(plan.Points[0].Hash, `/\.`) {
			t.Error("a hash can leave the folder")
		}
	})
}

func TestAFailedWriteLeavesWhatWasThere(t *testing.T) {
	f := newFolder(t)
	_, err := f.SaveDetail(someKey, []File{Bytes("q.csv", []byte("whole"))})
	must(t, err)
	full := File{Path: "q.csv", Write: func(w io.Writer) error {
		w.Write(make([]byte, 1<<16))
		return errors.New("no space left on device")
	}}
	if _, err := f.SaveDetail(someKey, []File{full}); err == nil || !strings.Contains(err.Error(), "q.csv: no space left") {
		t.Errorf("got %v", err)
	}
	if _, ok := f.Detail(someKey); !ok {
		t.Error("the earlier detail is lost")
	}
	if left, _ := os.ReadDir(f.inside("tmp")); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	f := newFolder(t)
	must(t, f.create())
	must(t, os.WriteFile(f.planPath(Coverage), []byte(`{"format":3,"content":7}`), 0o666))
	if _, err := f.SetPlan(&Plan{}, Run, false); !input.IsBad(err) || !strings.Contains(err.Error(), "newer softhit") {
		t.Errorf("got %v", err)
	}
}

func TestInputsAreHashedByContentAndName(t *testing.T) {
	hash := func(name, contents string) string {
		path := filepath.Join(t.TempDir(), name)
		must(t, os.WriteFile(path, []byte(contents), 0o666))
		var in Inputs
		sum, err := in.Hash([]string{path})
		must(t, err)
		must(t, in.Unchanged())
		must(t, os.WriteFile(path, []byte(contents+"more"), 0o666))
		if in.Unchanged() == nil {
			t.Error("a change goes unnoticed")
		}
		return sum
	}
	if base := hash("a", "1"); base != hash("a", "1") || base == hash("a", "2") || base == hash("b", "1") {
		t.Error("the hash must follow contents and name, and not the folder")
	}
}

func TestTheBuildIDIsReadFromTheHead(t *testing.T) {
	file, err := OpenExecutable()
	must(t, err)
	defer file.Close()
	head := make([]byte, 32<<10)
	_, err = io.ReadFull(file, head)
	must(t, err)
	id := string(goBuildID(head))
	if id == "" {
		t.Fatal("none found in the test's own executable")
	}
	if got := goBuildID([]byte("MZ\x00\xff Go build ID: \"" + id + "\"\n \xff")); string(got) != id {
		t.Errorf("as on Windows and macOS: got %q, want %q", got, id)
	}
	if got := goBuildID(append([]byte("\xff Go build ID: \"redacted\"\n"), make([]byte, 200)...)); got != nil {
		t.Errorf("a constant id %q is trusted", got)
	}
}

func BenchmarkExecutableID(b *testing.B) {
	for b.Loop() {
		executableID()
	}
}

func TestAStreamedFileIsKeptOnlyIfItsRunSucceeds(t *testing.T) {
	f, broken := newFolder(t), errors.New("the run failed")
	stream := func(runErr error) (File, error, error) {
		return f.StreamDetail(someKey, "events.csv", func(w io.Writer) error {
			io.WriteString(w, "time,event\n")
			return runErr
		})
	}
	_, failed, unsaved := stream(broken)
	if left, _ := filepath.Glob(f.inside("*", "*")); failed != broken || unsaved != nil || len(left) > 0 {
		t.Errorf("failed: %v; unsaved: %v; left: %v", failed, unsaved, left)
	}
	file, failed, unsaved := stream(nil)
	must(t, errors.Join(failed, unsaved))
	_, err := f.SaveDetail(someKey, []File{file})
	must(t, err)
	if files, ok := f.Detail(someKey); !ok || read(t, files[0].known.path) != "time,event\n" {
		t.Errorf("got %v", files)
	}
}
