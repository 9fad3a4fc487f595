// Package fznwrite writes a model as FlatZinc, in the predicates that package flatzinc reads.
package fznwrite

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Problem is a valid model, and what to call its parts. Its rules have one head and no weights, and
// its objectives come by falling priority, one for each.
type Problem struct {
	Model *model.Model
	// Variables and Floats run parallel to those of the model.
	Variables, Floats []Variable
	// Maximized tells, for each objective, that it is to be written as its negation.
	Maximized []bool
}

// A Variable keeps its name only if it is an output. Outputs come in the order of the model.
type Variable struct {
	Name             string
	IsOutput, IsBool bool
}

type writer struct {
	Problem
	declarations, constraints bytes.Buffer
	names, floatNames         []string
	taken                     map[string]int
	// These have the variables that were made to stand for something.
	ints   map[model.View]string
	bools  map[model.Lit]string
	floats map[model.View]string
	// label is the annotation of the constraint at hand.
	label string
}

// Write writes p to out.
func Write(out io.Writer, p Problem) error {
	w := &writer{Problem: p, taken: map[string]int{}, ints: map[model.View]string{}, bools: map[model.Lit]string{}, floats: map[model.View]string{}}
	w.declareAll()
	for i, posted := range p.Model.Constraints {
		w.setLabel(p.Model.Origins.At(i))
		w.constraint(posted)
	}
	for _, r := range p.Model.Rows {
		w.setLabel(r.Origin)
		w.row(r)
	}
	w.label = ""
	w.rules()
	solve := w.solveItem()
	_, err := io.Copy(out, io.MultiReader(&w.declarations, &w.constraints, strings.NewReader(solve)))
	return err
}

func (w *writer) setLabel(origin model.Origin) {
	if w.label = ""; origin.Source != 0 {
		w.label = fmt.Sprintf(" :: mzn_constraint_name(%s)", strconv.Quote(w.Model.Origins.Source(origin).Name))
	}
}

func (w *writer) declareAll() {
	w.names = make([]string, len(w.Variables))
	for v := 1; v < len(w.names); v++ {
		about, d := w.Variables[v], w.Model.Domains[v]
		kind := "bool"
		if !about.IsBool {
			kind = setOf(hull(d))
		}
		w.names[v] = w.declare(kind, about)
	}
	for v := 1; v < len(w.names); v++ {
		if d := w.Model.Domains[v]; w.Variables[v].IsBool && d.Size() < 2 || !w.Variables[v].IsBool && !isShort(d) {
			w.constraint(model.Posted{Constraint: model.Member{X: model.Var(v).View(), Set: d}})
		}
	}
	for x, about := range w.Floats {
		w.floatNames = append(w.floatNames, w.declareFloat(w.Model.Floats[x], about))
	}
}

var (
	plainName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
	reserved  = regexp.MustCompile(`^(X_INTRODUCED_.*|ann|annotation|any|array|bool|case|constraint|default|diff|div|else|elseif|endif|enum|false|float|function|if|in|include|infinity|int|intersect|let|list|maximize|minimize|mod|not|of|op|opt|output|par|predicate|record|satisfy|set|solve|string|subset|superset|symdiff|test|then|true|tuple|type|union|var|where|xor)$`)
)

// declare returns the identifier of a new variable. Where its name is none, it is quoted, and a repeated one is numbered.
func (w *writer) declare(kind string, about Variable) string {
	name, annotation := fmt.Sprintf("X_INTRODUCED_%d_", w.taken[""]), "var_is_introduced"
	if w.taken[""]++; about.IsOutput {
		name, annotation = strings.Map(printable, about.Name), "output_var"
		if name == "" || reserved.MatchString(name) {
			name = "_" + name
		}
		for own := name; w.taken[name] > 0; {
			w.taken[own]++
			name = fmt.Sprint(own, "#", w.taken[own])
		}
		if w.taken[name]++; !plainName.MatchString(name) {
			name = "'" + name + "'"
		}
	}
	fmt.Fprintf(&w.declarations, "var %s: %s :: %s;\n", kind, name, annotation)
	return name
}

func printable(r rune) rune {
	if r == '\'' || r == '\\' || !unicode.IsPrint(r) {
		return '_'
	}
	return r
}

// define writes a constraint that only gives a variable its value.
func (w *writer) define(name, predicate string, args ...string) {
	fmt.Fprintf(&w.constraints, "constraint %s(%s) :: defines_var(%s);\n", predicate, strings.Join(args, ", "), name)
}

// call writes a constraint under a condition.
func (w *writer) call(condition model.Lit, iff bool, predicate string, args ...string) {
	switch {
	case condition == model.True:
	case iff:
		predicate, args = predicate+"_reif", append(args, w.lit(condition))
	default:
		predicate, args = predicate+"_imp", append(args, w.lit(condition))
	}
	annotation := w.label
	if about := w.Variables[condition.Var()]; iff && w.label == "" && about.IsBool && !about.IsOutput {
		annotation = " :: defines_var(" + w.names[condition.Var()] + ")"
	}
	fmt.Fprintf(&w.constraints, "constraint %s(%s)%s;\n", predicate, strings.Join(args, ", "), annotation)
}

func (w *writer) lit(l model.Lit) string {
	switch v := l.Var(); {
	case v == 0:
		return strconv.FormatBool(l == model.True)
	case w.Variables[v].IsBool && !l.Negated():
		return w.names[v]
	case w.bools[l] != "":
	case l.Negated():
		w.bools[l] = w.declare("bool", Variable{})
		w.define(w.bools[l], "bool_not", w.lit(l.Not()), w.bools[l])
	default:
		w.bools[l] = w.declare("bool", Variable{})
		w.define(w.bools[l], "bool2int", w.bools[l], w.names[v])
	}
	return w.bools[l]
}

func (w *writer) view(x model.View) string {
	switch isBare := x == x.Var.View(); {
	case x.Coef == 0 || x.Var == 0:
		return number(x.Offset + x.Coef)
	case isBare && !w.Variables[x.Var].IsBool:
		return w.names[x.Var]
	case w.ints[x] != "":
	case isBare:
		w.ints[x] = w.declare("0..1", Variable{})
		w.define(w.ints[x], "bool2int", w.names[x.Var], w.ints[x])
	default:
		w.ints[x] = w.sum([]model.View{x}, Variable{})
	}
	return w.ints[x]
}

// sum returns a new variable that equals it.
func (w *writer) sum(terms []model.View, about Variable) string {
	var lo, hi int64
	for _, x := range terms {
		least, most, _ := w.Model.Bounds(x)
		lo, hi = lo+least, hi+most
	}
	name := w.declare(fmt.Sprint(lo, "..", hi), about)
	coefs, vars := w.terms(terms)
	w.define(name, "int_lin_eq", array(append(coefs, "-1")), array(append(vars, name)), "0")
	return name
}

// terms writes an offset as a multiple of the constant 1, since their sum may be too large for a number.
func (w *writer) terms(terms []model.View) (coefs, vars []string) {
	for _, x := range terms {
		if x.Coef != 0 {
			coefs, vars = append(coefs, number(x.Coef)), append(vars, w.view(x.Var.View()))
		}
		if x.Offset != 0 {
			coefs, vars = append(coefs, number(x.Offset)), append(vars, "1")
		}
	}
	return coefs, vars
}

func (w *writer) views(xs []model.View) string { return list(xs, w.view) }

func number[T int | int32 | int64](n T) string { return strconv.FormatInt(int64(n), 10) }

func array(entries []string) string { return "[" + strings.Join(entries, ",") + "]" }

func list[T any](entries []T, text func(T) string) string {
	texts := make([]string, len(entries))
	for i, entry := range entries {
		texts[i] = text(entry)
	}
	return array(texts)
}

// isShort reports whether a set is quick to write: FlatZinc has only a range, or a list of values.
func isShort(d model.Domain) bool { return len(d) <= 1 || d.Size() <= 1000+8*uint64(len(d)) }

func hull(d model.Domain) model.Domain {
	if isShort(d) {
		return d
	}
	return model.Interval(d.Min(), d.Max())
}

func setOf(d model.Domain) string {
	if len(d) == 1 {
		return fmt.Sprint(d.Min(), "..", d.Max())
	}
	return "{" + strings.Trim(list(slices.Collect(d.All()), number), "[]") + "}"
}
