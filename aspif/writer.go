package aspif

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/clingcon-go/clingcon-go/model"
)

// ErrUnwritable is the error for a constraint that [Writable] refuses.
var ErrUnwritable = errors.New("aspif has only linear, Boolean and all-different constraints")

// Writable reports whether [Write] can express c.
func Writable(c model.Constraint) bool {
	switch c := c.(type) {
	case model.Clause, model.Xor, model.Linear, model.Member:
		return true
	case model.Distinct:
		return c.Except.Empty()
	}
	return false
}

// Write prints a valid model as a program that has the same solutions and
// costs, and shows the given outputs and variables. It leaves out the search hints.
func Write(to io.Writer, m *model.Model, outputs []Output, variables []Variable) error {
	if err := checkWritable(m); err != nil {
		return err
	}
	w := &writer{
		out: bufio.NewWriterSize(to, 1<<16), model: m,
		atomOf: make([]int, len(m.Domains)), termOf: make([]int, len(m.Domains)),
		symbols: map[string]int{}, numbers: map[int64]int{},
	}
	fmt.Fprintln(w.out, "asp 1 0 0")
	w.showVariables(variables)
	for _, p := range m.Constraints {
		w.constraint(p)
	}
	for _, r := range m.Rules {
		w.rule(r)
	}
	for _, o := range m.Objectives {
		w.objective(o)
	}
	for _, o := range outputs {
		condition := w.literal(o.If)
		fmt.Fprintln(w.out, outputStatement, len(o.Name), o.Name, 1, condition)
	}
	derived := make([]bool, len(m.Domains))
	for _, atom := range m.Atoms {
		derived[atom] = true
	}
	for v := range m.Domains {
		w.declare(model.Var(v), derived[v])
	}
	w.line(endStatement)
	return w.out.Flush()
}

func checkWritable(m *model.Model) error {
	if m.HasFloats() {
		return errors.New("the model has floats, which aspif lacks")
	}
	for i, p := range m.Constraints {
		if _, acyclic := p.Constraint.(model.Acyclic); !Writable(p.Constraint) && (!acyclic || p.If != model.True) {
			return fmt.Errorf("%s: %w", m.Describe(i), ErrUnwritable)
		}
	}
	for i, r := range m.Rules {
		if r.Weights != nil && slices.Max(append([]int64{r.Bound}, r.Weights...)) > math.MaxInt32 {
			return fmt.Errorf("rule %d has a weight or a bound beyond aspif's 32 bits", i)
		}
	}
	return nil
}

// A writer gives a variable of the model an atom if it is used as a literal,
// and a constraint variable if it is used as a number.
type writer struct {
	out   *bufio.Writer
	model *model.Model
	// atomOf and termOf are indexed by variable; 0 stands for none yet.
	atomOf, termOf []int
	// atoms, terms, elements and nodes are the last numbers given out.
	atoms, terms, elements, nodes int
	symbols                       map[string]int
	numbers                       map[int64]int
}

func (w *writer) line(numbers ...int) {
	text := w.out.AvailableBuffer()
	for _, n := range numbers {
		text = append(strconv.AppendInt(text, int64(n), 10), ' ')
	}
	text[len(text)-1] = '\n'
	_, _ = w.out.Write(text) // The buffer keeps any error for the flush.
}

// counted returns a statement's start, the length of a list, and the list.
func counted(list []int, start ...int) []int { return append(append(start, len(list)), list...) }

func (w *writer) newAtom() int {
	w.atoms++
	return w.atoms
}

func (w *writer) literal(l model.Lit) int {
	if w.atomOf[l.Var()] == 0 {
		w.atomOf[l.Var()] = w.newAtom()
	}
	if l.Negated() {
		return -w.atomOf[l.Var()]
	}
	return w.atomOf[l.Var()]
}

func (w *writer) derive(head int, body ...int) {
	w.line(counted(body, ruleStatement, 0, 1, head, 0)...)
}
func (w *writer) forbid(body ...int) { w.line(counted(body, ruleStatement, 0, 0, 0)...) }

// when returns the body that says that l is true.
func (w *writer) when(l model.Lit) []int {
	if l == model.True {
		return nil
	}
	return []int{w.literal(l)}
}

// tie makes a constraint's condition imply a literal, or be equivalent to it.
func (w *writer) tie(p model.Posted, holds int) {
	if w.forbid(append(w.when(p.If), -holds)...); p.Iff {
		w.forbid(-w.literal(p.If), holds)
	}
}

func (w *writer) constraint(p model.Posted) {
	var atom int
	switch c := p.Constraint.(type) {
	case model.Clause:
		w.clause(p, c)
		return
	case model.Acyclic:
		w.edges(c)
		return
	case model.Xor:
		w.tie(p, w.parity(c.Lits))
		return
	case model.Linear:
		relation := [...]string{model.AtMost: "<=", model.Equal: "=", model.NotEqual: "!="}[c.Relation]
		atom = w.constraintAtom("sum", w.views(c.Terms), w.symbol(relation), w.number(c.Bound))
	case model.Member:
		atom = w.constraintAtom("dom", w.ranges(c.Set), w.symbol("="), w.view(c.X))
	case model.Distinct:
		atom = w.constraintAtom("distinct", w.views(c.Views))
	}
	if p.Iff {
		w.tie(p, atom)
	} else {
		w.derive(atom, w.when(p.If)...)
	}
}

func (w *writer) clause(p model.Posted, c model.Clause) {
	violation := w.when(p.If)
	for _, l := range c.Lits {
		if violation = append(violation, -w.literal(l)); p.Iff {
			w.forbid(-w.literal(p.If), w.literal(l))
		}
	}
	w.forbid(violation...)
}

// parity returns a literal that is true when an odd number of lits is.
func (w *writer) parity(lits []model.Lit) int {
	if len(lits) == 0 {
		return w.literal(model.False)
	}
	odd := w.literal(lits[0])
	for _, l := range lits[1:] {
		next := w.newAtom()
		w.derive(next, odd, -w.literal(l))
		w.derive(next, -odd, w.literal(l))
		odd = next
	}
	return odd
}

func (w *writer) objective(o model.Objective) {
	terms := w.views(o.Terms)
	if len(terms) == 0 {
		terms = []int{w.number(0)}
	}
	for i, x := range terms {
		terms[i] = w.apply("@", x, w.number(int64(o.Priority)))
	}
	w.theoryAtom(0, "minimize", terms)
}

// showVariables gives each name to the variable behind it or, if that is taken
// or there is none, to a new one that equals the view.
func (w *writer) showVariables(variables []Variable) {
	names := make([]int, len(variables))
	for i, v := range variables {
		names[i] = w.name(v.Name)
		if x := v.X; x == x.Var.View() && w.termOf[x.Var] == 0 {
			w.termOf[x.Var] = names[i]
		}
	}
	for i, v := range variables {
		if w.termOf[v.X.Var] != names[i] {
			lo, hi, _ := bounds(w.model, v.X)
			w.derive(w.constraintAtom("dom", w.ranges(model.Interval(lo, hi)), w.symbol("="), names[i]))
			w.derive(w.constraintAtom("sum", []int{w.view(v.X)}, w.symbol("="), names[i]))
		}
	}
	w.theoryAtom(0, "show", names)
}

// declare gives a variable its domain, once it is known how it is used.
func (w *writer) declare(v model.Var, derived bool) {
	d := w.model.Domains[v]
	isBoolean := !d.Empty() && d.Min() >= 0 && d.Max() <= 1
	if w.termOf[v] != 0 || !isBoolean {
		w.derive(w.constraintAtom("dom", w.ranges(d), w.symbol("="), w.variable(v)))
		if w.atomOf[v] == 0 && !derived {
			return
		}
	}
	atom := w.literal(v.Lit())
	if !derived {
		w.line(ruleStatement, 1, 1, atom, 0, 0)
	}
	switch {
	case w.termOf[v] != 0:
		w.constraint(model.Posted{Constraint: model.Linear{Terms: []model.View{v.Times(-1)}, Bound: -1}, If: v.Lit(), Iff: true})
	case d.Max() == 0:
		w.forbid(atom)
	case d.Min() == 1:
		w.forbid(-atom)
	}
}
