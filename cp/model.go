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
// the name of its variable or constraint. A model and its expressions are for one
// goroutine at a time.
package cp

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Model is a problem. Make one with [NewModel]. It may grow after it was solved.
type Model struct {
	// Options configure the solver: its threads, seed, memory limit and so on.
	Options casp.Options
	// Tolerance is by how much a constraint over floats may be missed. 0 means 1e-6.
	Tolerance float64

	// base has the variables, the definitions of expressions, the rules and the hints.
	base *model.Model
	// variables runs parallel to base.Domains.
	variables    []variable
	requirements []*Requirement
	goals        []goal
	err          error
}

type variable struct {
	name string
	// compute gives the value of one that stands for an expression, and is nil for the user's.
	compute func(model.Assignment) int64
	isAtom  bool
}

// A goal is minimised. Its objective is sign times its cost.
type goal struct {
	// The cost is an integer, unless sum has terms.
	cost Int
	sum  model.FloatSum
	sign int64
}

// NewModel returns a model with no variables.
func NewModel() *Model { return &Model{base: model.New(), variables: []variable{{name: "1"}}} }

func (m *Model) newVariable(v variable, lo, hi int64) model.Var {
	m.variables = append(m.variables, v)
	return m.base.NewInt(model.Interval(lo, hi))
}

// Int adds a variable from lo to hi, both included, which are at most 2^62 in size.
func (m *Model) Int(name string, lo, hi int) Int {
	least, greatest := int64(lo), int64(hi)
	if least > greatest || least < -model.MaxValue || greatest > model.MaxValue {
		m.err = cmp.Or(m.err, fmt.Errorf("variable %q has the range %d..%d: give one that is not empty, up to 2^62 in size", name, lo, hi))
		least, greatest = 0, 0
	}
	return intOf(operands{m: m}, m.newVariable(variable{name: name}, least, greatest).View())
}

// Bool adds a Boolean variable.
func (m *Model) Bool(name string) Bool {
	return boolOf(operands{m: m}, m.newVariable(variable{name: name}, 0, 1).Lit())
}

// Atom adds a Boolean that is true only where a [Model.Rule] derives it.
func (m *Model) Atom(name string) Bool {
	atom := m.newVariable(variable{name: name, isAtom: true}, 0, 1)
	m.base.Atoms = append(m.base.Atoms, atom)
	return boolOf(operands{m: m}, atom.Lit())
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
		m.err = cmp.Or(m.err, fmt.Errorf("array %q has the length %d", name, n))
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

// A Requirement is a constraint that a model has taken.
type Requirement struct {
	operands
	parts []model.Constraint
	// row, unless nil, takes the place of the parts.
	row       *model.Row
	condition model.Lit
	name      string
	caller    caller
}

// Add requires c to hold.
func (m *Model) Add(c Constraint) *Requirement { return m.require(c, callerOf()) }

func (m *Model) require(c Constraint, from caller) *Requirement {
	r := &Requirement{operands: operands{m: m}, caller: from}
	switch b, _ := c.(Bool); {
	case c == nil:
		r.fail("it is nil")
	case b.relation != nil && b.relation.row != nil && b.negation == model.False:
		r.join(b.operands)
		r.row = b.relation.row
	default:
		r.parts = c.parts(&r.operands)
	}
	m.requirements = append(m.requirements, r)
	return r
}

// OnlyIf lets the constraint fail unless all conditions are true.
func (r *Requirement) OnlyIf(conditions ...Bool) *Requirement {
	for _, b := range conditions {
		r.condition = r.and(r.condition, r.lit(b))
	}
	return r
}

// Named gives the constraint a name for errors and for [Model.Explain], such as
// cover[3] for the name "cover" and the index 3. Without one it goes by the file and
// line that added it.
func (r *Requirement) Named(name string, indices ...int) *Requirement {
	r.name = name
	for _, i := range indices {
		r.name = fmt.Sprintf("%s[%d]", r.name, i)
	}
	return r
}

// Minimize adds an objective. Each counts only where those before it tie.
func (m *Model) Minimize(x Expression) { m.addGoal(x, 1, callerOf()) }

// Maximize adds an objective, as [Model.Minimize] does.
func (m *Model) Maximize(x Expression) { m.addGoal(x, -1, callerOf()) }

func (m *Model) addGoal(x Expression, sign int64, from caller) {
	o, g := operands{m: m}, goal{sign: sign}
	switch x := x.(type) {
	case nil:
		o.fail("it is nil")
	case Bool:
		g.cost = x.Int()
	case Int:
		g.cost = x
	default:
		o.join(x.Float().operands)
		g.sum = x.Float().Times(float64(sign)).sum()
	}
	if o.join(g.cost.operands); o.err == nil {
		o.bounds(g.cost)
	}
	if g.cost = g.cost.times(sign); m.accept(o, "the objective", from) {
		m.goals = append(m.goals, g)
	}
	if o.defined != model.True {
		m.require(global{operands: o}, from)
	}
}

// Hint suggests a value for x. The first solution has all hinted values if that is
// possible and quick to find, and else as many as a short repair can keep.
func (m *Model) Hint(x Int, value int) {
	o := operands{m: m}
	if hint := (model.Suggestion{X: o.view(x), Value: int64(value)}); m.accept(o, "the hint", callerOf()) {
		m.base.Search.WarmStart = append(m.base.Search.WarmStart, hint)
	}
}

// Rule derives an atom where all of the body is true. An atom is true only if a
// chain of rules leads to it, so atoms cannot support each other in a circle. That
// holds for atoms that stand in the body as they are: any other Boolean counts as
// given, even one such as [Or] of some atoms.
func (m *Model) Rule(head Bool, body ...Bool) {
	o := operands{m: m}
	atom, rule := o.lit(head), model.Rule{Body: mapped(body, o.lit)}
	if o.err == nil && (atom.Negated() || !m.variables[atom.Var()].isAtom) {
		o.err = errors.New("its head " + head.String() + " is no atom: make it with Model.Atom")
	}
	if rule.Head = []model.Var{atom.Var()}; m.accept(o, "the rule", callerOf()) {
		m.base.Rules = append(m.base.Rules, rule)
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
