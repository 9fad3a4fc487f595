// Package cp states constraint problems in a few lines, and solves them.
//
// A [Model] makes variables, which are an [Int], a [Bool] or a [Float]. The functions of this
// package combine them, and Go's integers, into expressions and constraints, and
// [Model.Add] requires a constraint:
//
//	m := cp.NewModel()
//	x, y := m.Int("x", 0, 9), m.Int("y", 0, 9)
//	m.Add(cp.Le(cp.Add(x, y), 12)).Named("budget")
//	m.Maximize(cp.Mul(x, y))
//	result, err := m.Solve(ctx)
//
// Nothing fails while a model is built. [Model.Solve] returns the first mistake, with
// the name of its variable or constraint. A model may change and be solved again. It
// and its expressions are for one goroutine at a time.
package cp

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Model is a problem. Make one with [NewModel].
type Model struct {
	// Options configure the solver: its threads, seed, memory limit and so on.
	// With Incremental, [Model.Solve] also keeps its nogoods from one call to the next.
	Options casp.Options
	// Tolerance is by how much a constraint over floats may be missed. 0 means 1e-6.
	Tolerance float64

	*scope
	requirements []*Requirement
	goals        []goal
	rules        []model.Rule
	hints        []model.Suggestion
	branchings   []model.Branching
	err          error

	// findings are those of the latest searches, the latest first.
	findings []finding
	keeper   *keeper
}

// NewModel returns a model with no variables.
func NewModel() *Model {
	return &Model{scope: &scope{vocabulary: &vocabulary{base: model.New(), variables: []variable{{name: "1"}}, equalities: map[equality]model.Lit{}}}}
}

func (m *Model) operands() operands { return operands{m: m.scope} }

func (m *Model) fail(format string, args ...any) { m.err = cmp.Or(m.err, fmt.Errorf(format, args...)) }

// declare adds a variable of the user's.
func (m *Model) declare(about variable, d model.Domain) (operands, model.Var) {
	about.owner, m.hasVariables = m.scope, true
	v := m.newVariable(about, d)
	return operands{m: m.scope, newest: v}, v
}

// Int adds a variable from lo to hi, both included, which are at most 2^62 in size.
func (m *Model) Int(name string, lo, hi int) Int {
	if lo > hi || int64(lo) < -model.MaxValue || int64(hi) > model.MaxValue {
		m.fail("variable %q has the range %d..%d: give one that is not empty, up to 2^62 in size", name, lo, hi)
		lo, hi = 0, 0
	}
	o, v := m.declare(variable{name: name}, model.Interval(int64(lo), int64(hi)))
	return intOf(o, v.View())
}

// IntIn adds a variable that has one of some values.
func (m *Model) IntIn(name string, values ...int) Int {
	d := domainOf(values)
	if d.Empty() || slices.ContainsFunc(values, func(v int) bool { return !d.Contains(int64(v)) }) {
		m.fail("variable %q needs one value or more, each up to 2^62 in size", name)
		d = model.Values(0)
	}
	o, v := m.declare(variable{name: name}, d)
	return intOf(o, v.View())
}

// Bool adds a Boolean variable.
func (m *Model) Bool(name string) Bool {
	o, v := m.declare(variable{name: name, isBool: true}, model.Interval(0, 1))
	return boolOf(o, v.Lit())
}

// Atom adds a Boolean that is true only where a [Model.Rule] derives it.
func (m *Model) Atom(name string) Bool {
	o, atom := m.declare(variable{name: name, isBool: true, isAtom: true}, model.Interval(0, 1))
	m.base.Atoms = append(m.base.Atoms, atom)
	return boolOf(o, atom.Lit())
}

// Ints adds n variables, called name[0], name[1] and so on.
func (m *Model) Ints(name string, n, lo, hi int) []Int {
	return array(m, name, n, func(name string) Int { return m.Int(name, lo, hi) })
}

// Bools is [Model.Ints] for Booleans.
func (m *Model) Bools(name string, n int) []Bool { return array(m, name, n, m.Bool) }

// Atoms is [Model.Ints] for atoms.
func (m *Model) Atoms(name string, n int) []Bool { return array(m, name, n, m.Atom) }

// IntMatrix adds rows of variables, called name[0][0], name[0][1] and so on.
func (m *Model) IntMatrix(name string, rows, columns, lo, hi int) [][]Int {
	return array(m, name, rows, func(name string) []Int { return m.Ints(name, columns, lo, hi) })
}

// BoolMatrix is [Model.IntMatrix] for Booleans.
func (m *Model) BoolMatrix(name string, rows, columns int) [][]Bool {
	return array(m, name, rows, func(name string) []Bool { return m.Bools(name, columns) })
}

func array[T any](m *Model, name string, n int, entry func(name string) T) []T {
	if n < 0 {
		m.fail("array %q has the length %d", name, n)
	}
	entries := make([]T, max(n, 0))
	for i := range entries {
		entries[i] = entry(fmt.Sprintf("%s[%d]", name, i))
	}
	return entries
}

// Column returns entry j of each row.
func Column[T any](matrix [][]T, j int) []T {
	return mapped(matrix, func(row []T) T { return row[j] })
}

func mapped[From, To any](in []From, f func(From) To) []To {
	out := make([]To, len(in))
	for i, x := range in {
		out[i] = f(x)
	}
	return out
}

// Rule derives an atom where all of the body is true. An atom is true only if a
// chain of rules leads to it, so atoms cannot support each other in a circle. That
// holds for atoms that stand in the body as they are: any other Boolean counts as
// given, even one such as [Or] of some atoms.
func (m *Model) Rule(head Bool, body ...Bool) {
	o := m.operands()
	atom, rule := o.lit(head), model.Rule{Body: mapped(body, o.lit)}
	if o.err == nil && (atom.Negated() || !m.variables[atom.Var()].isAtom) {
		o.err = errors.New("its head " + head.String() + " is no atom: make it with Model.Atom")
	}
	if rule.Head = []model.Var{atom.Var()}; m.accept(o, "the rule", callerOf()) {
		m.rules = append(m.rules, rule)
	}
}

// accept reports whether some operands are sound, and else keeps their error.
func (m *Model) accept(o operands, what string, from caller) bool {
	if o.err != nil && m.err == nil {
		m.err = fmt.Errorf("%s at %s: %w", what, from, o.err)
	}
	return o.err == nil
}

// A caller is a place in the user's program.
type caller uintptr

// callerOf returns where the function that calls it was called.
func callerOf() caller {
	var pc [1]uintptr
	runtime.Callers(3, pc[:])
	return caller(pc[0])
}

func (c caller) String() string {
	frame, _ := runtime.CallersFrames([]uintptr{uintptr(c)}).Next()
	return fmt.Sprintf("%s:%d", filepath.Base(frame.File), frame.Line)
}
