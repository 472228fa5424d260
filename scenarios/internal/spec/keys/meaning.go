package keys

import (
	"reflect"
	"strings"
)

// Meaning holds the tags that say when a key has a meaning and what it changes.
// Package spec describes and applies them.
type Meaning struct {
	For          Restriction
	When         []string
	ZeroIfUnused bool
	Changes      string
}

// A Restriction is "SELECTOR=A,B", or with Except "SELECTOR!=A,B". Selector is ""
// for a key that has none.
type Restriction struct {
	Selector string
	Except   bool
	Names    []string
}

func meaningOf(tag reflect.StructTag) Meaning {
	m := Meaning{ZeroIfUnused: tag.Get("unused") == "zero", Changes: tag.Get("changes")}
	if when := tag.Get("when"); when != "" {
		m.When = strings.Split(when, "; ")
	}
	if text := tag.Get("for"); text != "" {
		selector, names, _ := strings.Cut(text, "=")
		m.For.Selector, m.For.Except = strings.CutSuffix(selector, "!")
		m.For.Names = strings.Split(names, ",")
	}
	return m
}
