package keys

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A form is how one type of field is read, spelt and described.
type form interface {
	read(k *Key, field reflect.Value, n *tomltree.Node) error
	spell(k *Key, field reflect.Value) *tomltree.Node
	takes(k *Key) string
}

var rangeType = reflect.TypeFor[mobility.Range]()

func formOf(t reflect.Type) form {
	switch t {
	case rangeType:
		return rangeForm{}
	case reflect.TypeFor[*float64]():
		return optionalForm{}
	case reflect.TypeFor[[]float64]():
		return listForm{}
	case reflect.TypeFor[[]r2.Point]():
		return pointsForm{}
	case reflect.TypeFor[map[string]string]():
		return namesForm{}
	}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[Value]()) {
		return valueForm{}
	}
	switch t.Kind() {
	case reflect.Float64:
		return floatForm{}
	case reflect.Int, reflect.Int64:
		return intForm{}
	case reflect.Bool:
		return boolForm{}
	case reflect.String:
		return stringForm{}
	}
	return nil
}

type floatForm struct{}

func (floatForm) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	x, err := k.number.Read(n)
	field.SetFloat(x)
	return err
}
func (floatForm) spell(k *Key, field reflect.Value) *tomltree.Node {
	return k.number.Node(field.Float())
}
func (floatForm) takes(k *Key) string { return k.number.takes("number") }

// optionalForm is a number for which 0 and unset differ.
type optionalForm struct{ floatForm }

func (optionalForm) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	x, err := k.number.Read(n)
	field.Set(reflect.ValueOf(&x))
	return err
}
func (optionalForm) spell(k *Key, field reflect.Value) *tomltree.Node {
	if field.IsNil() {
		return nil
	}
	return k.number.Node(field.Elem().Float())
}

type intForm struct{}

func (intForm) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	i, err := k.number.readWhole(n)
	if err == nil && field.OverflowInt(i) {
		return fmt.Errorf("is too large: %d", i)
	}
	field.SetInt(i)
	return err
}
func (intForm) spell(_ *Key, field reflect.Value) *tomltree.Node { return tomltree.NewInt(field.Int()) }
func (intForm) takes(k *Key) string                              { return k.number.takes("whole number") }

type boolForm struct{}

func (boolForm) read(_ *Key, field reflect.Value, n *tomltree.Node) error {
	if n.Kind != tomltree.Bool {
		return fmt.Errorf("must be true or false, without quotes, not %s", n.Brief())
	}
	field.SetBool(n.Bool)
	return nil
}
func (boolForm) spell(_ *Key, field reflect.Value) *tomltree.Node {
	return tomltree.NewBool(field.Bool())
}
func (boolForm) takes(*Key) string { return "true or false" }

type stringForm struct{}

func (stringForm) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	s, err := readText(n, k.isFile)
	if err == nil && k.oneOf != nil && !slices.Contains(k.oneOf, s) {
		return NotAmong(s, k.oneOf)
	}
	field.SetString(s)
	return err
}
func (stringForm) spell(_ *Key, field reflect.Value) *tomltree.Node {
	if field.String() == "" {
		return nil
	}
	return tomltree.NewString(field.String())
}
func (stringForm) takes(k *Key) string {
	switch {
	case k.isFile:
		return "path"
	case k.oneOf != nil:
		return Choices(k.oneOf)
	}
	return "text"
}

type rangeForm struct{}

func (rangeForm) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	r, err := k.number.ReadRange(n)
	field.Set(reflect.ValueOf(r))
	return err
}
func (rangeForm) spell(k *Key, field reflect.Value) *tomltree.Node {
	return k.number.RangeNode(field.Interface().(mobility.Range))
}
func (rangeForm) takes(k *Key) string { return k.number.takes("number") + ", or [low, high]" }

type listForm struct{}

func (listForm) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	list, err := readList(n, "numbers", k.number.Read)
	field.Set(reflect.ValueOf(list))
	return err
}
func (listForm) spell(k *Key, field reflect.Value) *tomltree.Node {
	return spellList(field.Interface().([]float64), k.number.Node)
}
func (listForm) takes(k *Key) string { return "list, each a " + k.number.takes("number") }

type pointsForm struct{}

func (pointsForm) read(_ *Key, field reflect.Value, n *tomltree.Node) error {
	list, err := readList(n, "[x, y] pairs, as [[400, 500], [600, 500]]", readPoint)
	field.Set(reflect.ValueOf(list))
	return err
}
func (pointsForm) spell(_ *Key, field reflect.Value) *tomltree.Node {
	return spellList(field.Interface().([]r2.Point), func(p r2.Point) *tomltree.Node {
		return tomltree.NewList(tomltree.NewNumber(p.X), tomltree.NewNumber(p.Y))
	})
}
func (pointsForm) takes(*Key) string { return "list of [x, y]" }

func readPoint(n *tomltree.Node) (p r2.Point, err error) {
	if n.Kind != tomltree.List || len(n.Items) != 2 {
		return p, fmt.Errorf("must be a pair [x, y], as in [[400, 500], [600, 500]], not %s", n.Brief())
	}
	coordinate := Number{Min: -limit.Metres, Max: limit.Metres}
	if p.X, err = coordinate.Read(n.Items[0]); err == nil {
		p.Y, err = coordinate.Read(n.Items[1])
	}
	return p, err
}

func readList[T any](n *tomltree.Node, of string, read func(*tomltree.Node) (T, error)) ([]T, error) {
	if n.Kind != tomltree.List {
		return nil, fmt.Errorf("must be a list of %s, not %s", of, n.Brief())
	}
	var list []T
	for i, item := range n.Items {
		x, err := read(item)
		if err != nil {
			return nil, fmt.Errorf("(entry %d) %w", i+1, err)
		}
		list = append(list, x)
	}
	return list, nil
}

func spellList[T any](list []T, spell func(T) *tomltree.Node) *tomltree.Node {
	if len(list) == 0 {
		return nil
	}
	n := tomltree.NewList()
	for _, x := range list {
		n.Items = append(n.Items, spell(x))
	}
	return n
}

type namesForm struct{}

func (namesForm) read(_ *Key, field reflect.Value, n *tomltree.Node) error {
	if n.Kind != tomltree.Table {
		return fmt.Errorf(`must be a table, as { time = "Timestamp" }, not %s`, n.Brief())
	}
	names := map[string]string{}
	for _, e := range n.Entries {
		s, err := readText(e.Value, false)
		if err != nil {
			return fmt.Errorf("(%q) %w", tomltree.Shorten(e.Key), err)
		}
		names[e.Key] = s
	}
	field.Set(reflect.ValueOf(names))
	return nil
}
func (namesForm) spell(_ *Key, field reflect.Value) *tomltree.Node {
	names := field.Interface().(map[string]string)
	if len(names) == 0 {
		return nil
	}
	n := tomltree.NewTable()
	for _, name := range slices.Sorted(maps.Keys(names)) {
		n.Entries = append(n.Entries, tomltree.Entry{Key: name, Value: tomltree.NewString(names[name])})
	}
	return n
}
func (namesForm) takes(*Key) string { return "table of text" }

type valueForm struct{}

func (valueForm) read(_ *Key, field reflect.Value, n *tomltree.Node) error {
	return field.Addr().Interface().(Value).Read(n)
}
func (valueForm) spell(_ *Key, field reflect.Value) *tomltree.Node {
	return field.Addr().Interface().(Value).Node()
}
func (valueForm) takes(k *Key) string { return reflect.New(k.typ).Interface().(Value).Takes() }

// Choices words a list as "a", "b" or "c".
func Choices(words []string) string {
	if len(words) == 1 {
		return `"` + words[0] + `"`
	}
	last := len(words) - 1
	return `"` + strings.Join(words[:last], `", "`) + `" or "` + words[last] + `"`
}
