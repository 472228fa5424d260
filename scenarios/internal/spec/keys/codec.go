package keys

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/internal/text"
	"github.com/softhit-sim/softhit/mobility"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A codec reads, formats and describes one type of field.
type codec interface {
	read(k *Key, field reflect.Value, n *tomltree.Node) error
	format(k *Key, field reflect.Value) *tomltree.Node
	takes(k *Key) string
}

var rangeType = reflect.TypeFor[mobility.Range]()

func codecOf(t reflect.Type) codec {
	switch t {
	case rangeType:
		return rangeCodec{}
	case reflect.TypeFor[*float64]():
		return optionalCodec{}
	case reflect.TypeFor[Instant]():
		return instantCodec{}
	case reflect.TypeFor[[]float64]():
		return listCodec{}
	case reflect.TypeFor[[]r2.Point]():
		return pointsCodec{}
	case reflect.TypeFor[map[string]string]():
		return namesCodec{}
	}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[Value]()) {
		return valueCodec{}
	}
	switch t.Kind() {
	case reflect.Float64:
		return floatCodec{}
	case reflect.Int, reflect.Int64:
		return intCodec{}
	case reflect.Bool:
		return boolCodec{}
	case reflect.String:
		return stringCodec{}
	}
	return nil
}

type floatCodec struct{}

func (floatCodec) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	x, err := k.number.Read(n)
	field.SetFloat(x)
	return err
}
func (floatCodec) format(k *Key, field reflect.Value) *tomltree.Node {
	return k.number.Node(field.Float())
}
func (floatCodec) takes(k *Key) string { return k.number.takes("number") }

// optionalCodec is a number for which 0 and unset differ.
type optionalCodec struct{ floatCodec }

func (optionalCodec) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	x, err := k.number.Read(n)
	field.Set(reflect.ValueOf(&x))
	return err
}
func (optionalCodec) format(k *Key, field reflect.Value) *tomltree.Node {
	if field.IsNil() {
		return nil
	}
	return k.number.Node(field.Elem().Float())
}

type intCodec struct{}

func (intCodec) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	i, err := k.number.readWhole(n)
	if err == nil && field.OverflowInt(i) {
		return fmt.Errorf("is too large: %d", i)
	}
	field.SetInt(i)
	return err
}
func (intCodec) format(_ *Key, field reflect.Value) *tomltree.Node {
	return tomltree.NewInt(field.Int())
}
func (intCodec) takes(k *Key) string { return k.number.takes("whole number") }

type boolCodec struct{}

func (boolCodec) read(_ *Key, field reflect.Value, n *tomltree.Node) error {
	if n.Kind != tomltree.Bool {
		return fmt.Errorf("must be true or false, without quotes, not %s", n.Brief())
	}
	field.SetBool(n.Bool)
	return nil
}
func (boolCodec) format(_ *Key, field reflect.Value) *tomltree.Node {
	return tomltree.NewBool(field.Bool())
}
func (boolCodec) takes(*Key) string { return "true or false" }

type stringCodec struct{}

func (stringCodec) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	s, err := readText(n, k.isFile)
	if err == nil && k.oneOf != nil && !slices.Contains(k.oneOf, s) {
		return NotAmong(s, k.oneOf)
	}
	field.SetString(s)
	return err
}
func (stringCodec) format(_ *Key, field reflect.Value) *tomltree.Node {
	if field.String() == "" {
		return nil
	}
	return tomltree.NewString(field.String())
}
func (stringCodec) takes(k *Key) string {
	switch {
	case k.isFile:
		return "path"
	case k.oneOf != nil:
		return Choices(k.oneOf)
	}
	return "text"
}

type rangeCodec struct{}

func (rangeCodec) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	r, err := k.number.ReadRange(n)
	field.Set(reflect.ValueOf(r))
	return err
}
func (rangeCodec) format(k *Key, field reflect.Value) *tomltree.Node {
	return k.number.RangeNode(field.Interface().(mobility.Range))
}
func (rangeCodec) takes(k *Key) string { return k.number.takes("number") + ", or [low, high]" }

type listCodec struct{}

func (listCodec) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	list, err := readList(n, "numbers", k.number.Read)
	field.Set(reflect.ValueOf(list))
	return err
}
func (listCodec) format(k *Key, field reflect.Value) *tomltree.Node {
	return formatList(field.Interface().([]float64), k.number.Node)
}
func (listCodec) takes(k *Key) string { return "list, each a " + k.number.takes("number") }

type pointsCodec struct{}

func (pointsCodec) read(_ *Key, field reflect.Value, n *tomltree.Node) error {
	list, err := readList(n, "[x, y] pairs, as [[400, 500], [600, 500]]", readPoint)
	field.Set(reflect.ValueOf(list))
	return err
}
func (pointsCodec) format(_ *Key, field reflect.Value) *tomltree.Node {
	return formatList(field.Interface().([]r2.Point), func(p r2.Point) *tomltree.Node {
		return tomltree.NewList(tomltree.NewNumber(p.X), tomltree.NewNumber(p.Y))
	})
}
func (pointsCodec) takes(*Key) string { return "list of [x, y]" }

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

func formatList[T any](list []T, format func(T) *tomltree.Node) *tomltree.Node {
	if len(list) == 0 {
		return nil
	}
	n := tomltree.NewList()
	for _, x := range list {
		n.Items = append(n.Items, format(x))
	}
	return n
}

type namesCodec struct{}

func (namesCodec) read(k *Key, field reflect.Value, n *tomltree.Node) error {
	if n.Kind != tomltree.Table {
		return fmt.Errorf(`must be a table, as { time = "Timestamp" }, not %s`, n.Brief())
	}
	names := map[string]string{}
	for _, e := range n.Entries {
		s, err := readText(e.Value, false)
		if k.isColumns && e.Value.Kind == tomltree.Integer {
			var position int64
			position, err = Number{Max: 1 << 16}.readWhole(e.Value)
			s = text.Position(int(position))
		}
		if err != nil {
			return fmt.Errorf("(%q) %w", tomltree.Shorten(e.Key), err)
		}
		names[e.Key] = s
	}
	field.Set(reflect.ValueOf(names))
	return nil
}
func (namesCodec) format(k *Key, field reflect.Value) *tomltree.Node {
	names := field.Interface().(map[string]string)
	if len(names) == 0 {
		return nil
	}
	n := tomltree.NewTable()
	for _, name := range slices.Sorted(maps.Keys(names)) {
		value := tomltree.NewString(names[name])
		if position, _ := text.PositionOf(names[name]); k.isColumns && names[name] == text.Position(position) {
			value = tomltree.NewInt(int64(position))
		}
		n.Entries = append(n.Entries, tomltree.Entry{Key: name, Value: value})
	}
	return n
}
func (namesCodec) takes(k *Key) string {
	if k.isColumns {
		return "table of text or whole numbers"
	}
	return "table of text"
}

type valueCodec struct{}

func (valueCodec) read(_ *Key, field reflect.Value, n *tomltree.Node) error {
	return field.Addr().Interface().(Value).Read(n)
}
func (valueCodec) format(_ *Key, field reflect.Value) *tomltree.Node {
	return field.Addr().Interface().(Value).Node()
}
func (valueCodec) takes(k *Key) string { return reflect.New(k.typ).Interface().(Value).Takes() }

// Choices writes a list as "a", "b" or "c".
func Choices(words []string) string {
	if len(words) == 1 {
		return `"` + words[0] + `"`
	}
	last := len(words) - 1
	return `"` + strings.Join(words[:last], `", "`) + `" or "` + words[last] + `"`
}
