package assumption

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/softhit-sim/softhit/internal/limit"
)

// A Formula is arithmetic on a few variables. Only the parser of package expr is
// used, so a formula can reach nothing but the functions below, and cannot loop.
type Formula struct{ value term }

type term func(*variables) float64

type variables struct{ x, y, width, height, r, cells float64 }

var (
	ofPlace = map[string]term{
		"x": func(v *variables) float64 { return v.x }, "y": func(v *variables) float64 { return v.y },
		"width": func(v *variables) float64 { return v.width }, "height": func(v *variables) float64 { return v.height },
		"cells": func(v *variables) float64 { return v.cells }, "pi": constant(math.Pi),
	}
	functions = map[string]func(float64) float64{
		"abs": math.Abs, "sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "erf": math.Erf, "floor": math.Floor,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	}
	functionsOfTwo = map[string]func(a, b float64) float64{"min": math.Min, "max": math.Max, "pow": math.Pow, "hypot": math.Hypot}
	operators      = map[string]func(a, b float64) float64{
		"+": func(a, b float64) float64 { return a + b }, "-": func(a, b float64) float64 { return a - b },
		"*": func(a, b float64) float64 { return a * b }, "/": func(a, b float64) float64 { return a / b },
		"^": math.Pow, "**": math.Pow,
		"<": test(func(a, b float64) bool { return a < b }), "<=": test(func(a, b float64) bool { return a <= b }),
		">": test(func(a, b float64) bool { return a > b }), ">=": test(func(a, b float64) bool { return a >= b }),
		"&&": both, "and": both, "||": either, "or": either,
	}
	both   = test(func(a, b float64) bool { return a != 0 && b != 0 })
	either = test(func(a, b float64) bool { return a != 0 || b != 0 })
)

func constant(value float64) term { return func(*variables) float64 { return value } }

// test gives 1 or 0, and lets a missing value through so that it is reported.
func test(holds func(a, b float64) bool) func(a, b float64) float64 {
	return func(a, b float64) float64 {
		switch {
		case math.IsNaN(a) || math.IsNaN(b):
			return math.NaN()
		case holds(a, b):
			return 1
		}
		return 0
	}
}

// ParseDensity reads a formula of a place. An error continues the key's name.
func ParseDensity(text string) (*Formula, error) { return parse(text, ofPlace) }

// ParseQ reads a formula of a cell, which also knows its range r.
func ParseQ(text string) (*Formula, error) {
	names := maps.Clone(ofPlace)
	names["r"] = func(v *variables) float64 { return v.r }
	return parse(text, names)
}

func parse(text string, names map[string]term) (*Formula, error) {
	if len(text) > limit.FormulaBytes {
		return nil, fmt.Errorf("is longer than the limit of %d characters; give the values in a file", limit.FormulaBytes)
	}
	if at := strings.Index(text, "//"); at >= 0 { // the parser would drop the rest as a comment
		return nil, fmt.Errorf("cannot be read at character %d: write / to divide", at+1)
	}
	tree, err := parser.Parse(text)
	if e := (*file.Error)(nil); errors.As(err, &e) {
		return nil, fmt.Errorf("cannot be read at character %d: %s; write it as in \"pi*r^2/(width*height)\"", e.From+1, e.Message)
	} else if err != nil {
		return nil, fmt.Errorf("cannot be read: %w", err)
	}
	c := compiler{names: names}
	value := c.compile(tree.Node)
	return &Formula{value}, c.err
}

// A compiler turns a tree into terms, and keeps its first error.
type compiler struct {
	names map[string]term
	err   error
}

func (c *compiler) fail(at ast.Node, what, fix string) term {
	if c.err == nil {
		c.err = fmt.Errorf("has %s at character %d; %s", what, at.Location().From+1, fix)
	}
	return nil
}

func (c *compiler) compile(node ast.Node) term {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return constant(float64(n.Value))
	case *ast.FloatNode:
		return constant(n.Value)
	case *ast.IdentifierNode:
		if value := c.names[n.Value]; value != nil {
			return value
		}
		return c.fail(n, fmt.Sprintf("the unknown name %q", n.Value), "it may use "+listed(c.names))
	case *ast.UnaryNode:
		if n.Operator == "-" || n.Operator == "+" {
			return combine(operators[n.Operator], constant(0), c.compile(n.Node))
		}
	case *ast.BinaryNode:
		if operator := operators[n.Operator]; operator != nil {
			return combine(operator, c.compile(n.Left), c.compile(n.Right))
		}
	case *ast.ConditionalNode:
		return choose(c.compile(n.Cond), c.compile(n.Exp1), c.compile(n.Exp2))
	case *ast.BuiltinNode:
		return c.call(n, n.Name, n.Arguments)
	case *ast.CallNode:
		if name, ok := n.Callee.(*ast.IdentifierNode); ok {
			return c.call(name, name.Value, n.Arguments)
		}
	}
	return c.fail(node, "something other than arithmetic", "it may use numbers, + - * / ^, < <= > >=, and, or, and a ? b : c")
}

func (c *compiler) call(at ast.Node, name string, arguments []ast.Node) term {
	switch one, two := functions[name], functionsOfTwo[name]; {
	case one != nil && len(arguments) == 1:
		a := c.compile(arguments[0])
		return func(v *variables) float64 { return one(a(v)) }
	case two != nil && (len(arguments) == 2 || len(arguments) > 2 && name != "pow"):
		all := c.compile(arguments[0])
		for _, next := range arguments[1:] {
			all = combine(two, all, c.compile(next))
		}
		return all
	case one != nil:
		return c.fail(at, name+" with the wrong number of values", "give it one")
	case two != nil:
		return c.fail(at, name+" with the wrong number of values", "give it two")
	}
	return c.fail(at, fmt.Sprintf("the unknown function %q", name), "it may use "+listed(functions)+", "+listed(functionsOfTwo))
}

func combine(operator func(a, b float64) float64, a, b term) term {
	return func(v *variables) float64 { return operator(a(v), b(v)) }
}

func choose(condition, yes, no term) term {
	return func(v *variables) float64 {
		switch holds := condition(v); {
		case math.IsNaN(holds):
			return holds
		case holds != 0:
			return yes(v)
		}
		return no(v)
	}
}

func listed[T any](names map[string]T) string {
	return strings.Join(slices.Sorted(maps.Keys(names)), ", ")
}
