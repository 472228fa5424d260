// Package keys links a struct's tagged fields to the keys of a scenario.
// It is the one place that uses reflection.
//
// A field with a `key` tag is a key, and so are those of embedded structs. The
// other tags are:
//
//	help   one line, with the unit
//	min    the lowest value; 0 if neither min nor above is given
//	above  a bound that values must exceed
//	max    the highest value
//	limit  the constant of internal/limit that applies: metres, users, cells, contents or runs
//	oneof  the words that a string may be, joined by commas
//	zero   a word that stands for the zero value
//	unit   time (seconds, or "24h"), clock (a time, or "06:00"), bytes (or "2GB"),
//	       length (metres), speed (metres a second), file, columns (names or positions)
//
// A key whose field holds a zero that the key itself would refuse is unset.
package keys

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/softhit-sim/softhit/internal/limit"
	"github.com/softhit-sim/softhit/scenarios/internal/spec/tomltree"
)

// A Key is one tagged field of a type of struct.
type Key struct {
	Name, Help string
	Unit       Unit // as its tag has it; "" for a path
	Meaning

	index     []int
	typ       reflect.Type
	codec     codec
	number    Number
	oneOf     []string
	zero      string
	isColumns bool // its table takes positions as well as names
	isFile    bool

	refusesZero  bool
	defaultValue func() reflect.Value
}

// A Value is a type of field that reads and formats itself.
type Value interface {
	Read(n *tomltree.Node) error
	Node() *tomltree.Node // nil if it is unset
	Takes() string
}

var keysByType sync.Map // reflect.Type to []*Key

// Of lists the keys of the struct that target points to. A value of any other
// kind has none.
func Of(target any) ([]*Key, error) {
	t := reflect.TypeOf(target)
	if list, ok := keysByType.Load(t); ok {
		return list.([]*Key), nil
	}
	if t == nil {
		return nil, fmt.Errorf("it is nil")
	}
	if t.Kind() != reflect.Pointer {
		if list, err := collect(t, nil, nil); err != nil || len(list) > 0 {
			return nil, fmt.Errorf("%v has keys, so give a pointer to it", t)
		}
		return nil, nil
	}
	list, err := collect(t.Elem(), nil, nil)
	if err == nil {
		keysByType.Store(t, list)
	}
	return list, err
}

// CheckConstructor checks that two calls of a constructor gave structs of their own.
func CheckConstructor(a, b any) error {
	list, err := Of(a)
	switch v := reflect.ValueOf(a); {
	case err != nil:
		return err
	case reflect.TypeOf(a) != reflect.TypeOf(b):
		return fmt.Errorf("its constructor must always return the same type")
	case v.Kind() == reflect.Pointer && v.IsNil():
		return fmt.Errorf("it is nil")
	case len(list) > 0 && a == b:
		return fmt.Errorf("its constructor must return a new struct each time")
	}
	return nil
}

// Find returns the key of a name, or nil.
func Find(list []*Key, name string) *Key {
	for _, k := range list {
		if k.Name == name {
			return k
		}
	}
	return nil
}

func collect(t reflect.Type, index []int, list []*Key) ([]*Key, error) {
	if t.Kind() != reflect.Struct {
		return list, nil
	}
	for field := range t.Fields() {
		path := slices.Concat(index, field.Index)
		name, tagged := field.Tag.Lookup("key")
		var err error
		switch {
		case tagged && Find(list, name) != nil:
			err = fmt.Errorf("the key %q is declared twice", name)
		case tagged:
			k := &Key{Name: name, Help: field.Tag.Get("help"), index: path, typ: field.Type, Meaning: meaningOf(field.Tag)}
			k.defaultValue = sync.OnceValue(func() reflect.Value { return k.parseDefault(field.Tag.Get("default")) })
			list, err = append(list, k), k.declare(field)
		case field.Anonymous && field.Type.Kind() == reflect.Pointer && hasTag(field.Type.Elem()):
			err = fmt.Errorf("embed the struct itself, not a pointer to it")
		case field.Anonymous:
			list, err = collect(field.Type, path, list)
		}
		if err != nil {
			return nil, fmt.Errorf("field %s: %w", field.Name, err)
		}
	}
	return list, nil
}

func hasTag(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool {
		return f.Tag.Get("key") != ""
	})
}

// declare reads a field's type and tags.
func (k *Key) declare(field reflect.StructField) (err error) {
	if !field.IsExported() {
		return fmt.Errorf("a key's field must be exported")
	}
	if k.Name == "" || strings.Trim(k.Name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") != "" {
		return fmt.Errorf("the key %q must be made of letters, digits, _ and -", k.Name)
	}
	if k.codec = codecOf(field.Type); k.codec == nil {
		return fmt.Errorf("a key cannot be a %v; use float64, int, bool, string, mobility.Range, []float64 or map[string]string", field.Type)
	}
	if words := field.Tag.Get("oneof"); words != "" {
		k.oneOf = strings.Split(words, ",")
	}
	k.zero = field.Tag.Get("zero")
	switch unit := Unit(field.Tag.Get("unit")); {
	case unit == "file" && field.Type.Kind() == reflect.String:
		k.isFile = true
	case unit == "columns" && k.codec == namesCodec{}:
		k.isColumns = true
	case unit == "" || unit == Time || unit == Clock || unit == Bytes:
		k.Unit, k.number.Unit = unit, unit
	case unit == Length || unit == Speed:
		k.Unit = unit
	default:
		return fmt.Errorf(`the unit %q does not suit it; a number takes "time", "bytes", "length" or "speed", a string "file"`, unit)
	}
	if k.isFile && k.zero != "" {
		return fmt.Errorf("a path takes no zero tag: any word may name a file")
	}
	return k.declareBounds(field.Tag)
}

func (k *Key) declareBounds(tag reflect.StructTag) error {
	n := &k.number
	n.Max = math.Inf(1)
	for _, bound := range []struct {
		tag string
		to  *float64
	}{{"min", &n.Min}, {"above", &n.Min}, {"max", &n.Max}} {
		text, ok := tag.Lookup(bound.tag)
		if !ok {
			continue
		}
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(x) {
			return fmt.Errorf("the tag %s:%q is no number", bound.tag, text)
		}
		*bound.to, n.Above = x, n.Above || bound.tag == "above"
	}
	switch name := tag.Get("limit"); {
	case name == "users":
		n.Limit = limit.Users
	case name == "cells":
		n.Limit = limit.Cells
	case name == "contents":
		n.Limit = limit.Contents
	case name == "runs":
		n.Limit = limit.Runs
	case name == "metres", k.typ == rangeType && n.Unit == "" && math.IsInf(n.Max, 1):
		n.Limit = limit.Metres
	case name != "":
		return fmt.Errorf("there is no limit %q", name)
	}
	_, err := n.Read(tomltree.NewInt(0))
	k.refusesZero = err != nil
	return nil
}

// IsFile reports whether the key's value is a path.
func (k *Key) IsFile() bool { return k.isFile }

// Set checks a value and stores it in target. A relative path starts at dir.
// An error continues the key's name: "must be above 0, not -1".
func (k *Key) Set(target any, n *tomltree.Node, dir string) error {
	return k.read(reflect.ValueOf(target).Elem().FieldByIndex(k.index), n, dir)
}

func (k *Key) read(field reflect.Value, n *tomltree.Node, dir string) error {
	if k.zero != "" && n.Kind == tomltree.String && n.Text == k.zero {
		field.SetZero()
		return nil
	}
	err := k.codec.read(k, field, n)
	switch {
	case err != nil && k.zero != "":
		return fmt.Errorf("%w; it may also be %q", err, k.zero)
	case err != nil || !k.isFile:
		return err
	}
	path, err := absolute(field.String(), dir)
	field.SetString(path)
	return err
}

// SetZero gives the key's field in target its zero value.
func (k *Key) SetZero(target any) { reflect.ValueOf(target).Elem().FieldByIndex(k.index).SetZero() }

// SetDefault gives the key in target the value of its "default" tag, or else zero.
// It panics if the tag is wrong, so it is only for this module's own structs.
func (k *Key) SetDefault(target any) {
	reflect.ValueOf(target).Elem().FieldByIndex(k.index).Set(k.defaultValue())
}

// SetDefaults calls SetDefault for every key of a struct.
func SetDefaults(target any) {
	list, err := Of(target)
	if err != nil {
		panic(err)
	}
	for _, k := range list {
		k.SetDefault(target)
	}
}

func (k *Key) parseDefault(text string) reflect.Value {
	field := reflect.New(k.typ).Elem()
	if text != "" {
		n, err := tomltree.ParseValue(text)
		if err == nil {
			err = k.read(field, n, "")
		}
		if err != nil {
			panic(fmt.Errorf("the default of %s %w", k.Name, err))
		}
	}
	return field
}

// Get formats the key's value in target, or returns nil if it is unset.
func (k *Key) Get(target any) *tomltree.Node {
	return k.format(reflect.ValueOf(target).Elem().FieldByIndex(k.index))
}

func (k *Key) format(field reflect.Value) *tomltree.Node {
	if k.zero != "" && field.IsZero() {
		return tomltree.NewString(k.zero)
	}
	if k.refusesZero && field.IsZero() {
		return nil
	}
	return k.codec.format(k, field)
}

// Normalize checks a value, and formats it as Get would after Set.
func (k *Key) Normalize(n *tomltree.Node, dir string) (*tomltree.Node, error) {
	field := reflect.New(k.typ).Elem()
	if err := k.read(field, n, dir); err != nil {
		return nil, err
	}
	return k.format(field), nil
}

// WithoutUnits formats a valid value with times and sizes as numbers, for a table.
func (k *Key) WithoutUnits(n *tomltree.Node) *tomltree.Node {
	field := reflect.New(k.typ).Elem()
	if k.isFile || k.read(field, n, "") != nil {
		return n
	}
	unitless := *k
	unitless.number.Unit = ""
	if plain := unitless.format(field); plain != nil {
		return plain
	}
	return n
}

// Takes says in words what values the key takes.
func (k *Key) Takes() string {
	if k.zero != "" {
		return fmt.Sprintf("%s, or %q", k.codec.takes(k), k.zero)
	}
	return k.codec.takes(k)
}
