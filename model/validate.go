package model

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

var errDomain = errors.New("a domain needs sorted, separate ranges of values up to 2^62 in size")

// Validate returns an error that names the first ill-formed part of m, if any.
// An empty domain is well-formed: it leaves the model without a solution.
func (m *Model) Validate() error {
	if m == nil || len(m.Domains) == 0 || m.Domains[0].Size() != 1 || m.Domains[0].Min() != 1 {
		return errors.New("variable 0 must be fixed to 1: make models with New")
	}
	for v, d := range m.Domains {
		if !d.wellFormed() {
			return fmt.Errorf("variable %d: %w", v, errDomain)
		}
	}
	v := &validator{m: m}
	for i, p := range m.Constraints {
		if v.posted(p); v.err != nil {
			return fmt.Errorf("%s: %w", m.Describe(i), v.err)
		}
	}
	if v.program(); v.err != nil {
		return v.err
	}
	if err := v.floats(); err != nil {
		return err
	}
	for _, o := range m.Levels() {
		if v.objective(o); v.err != nil {
			return fmt.Errorf("objective of priority %d: %w", o.Priority, v.err)
		}
	}
	if v.search(m.Search); v.err != nil {
		return fmt.Errorf("search hints: %w", v.err)
	}
	return nil
}

// A validator keeps the first fault that it meets. It is a Substitution so
// that it reaches the operands of any constraint.
type validator struct {
	m   *Model
	err error
}

func (v *validator) fail(err error) {
	if v.err == nil {
		v.err = err
	}
}

// valued reports whether x exists and has a value.
func (v *validator) valued(x Var) bool {
	if x < 0 || int(x) >= len(v.m.Domains) {
		v.fail(fmt.Errorf("there is no variable %d", x))
		return false
	}
	return !v.m.Domains[x].Empty()
}

func (v *validator) term(x View) bool {
	if x.Coef == math.MinInt64 || x.Offset == math.MinInt64 {
		v.fail(errors.New("a coefficient or offset is -2^63, which has no negation"))
	}
	return v.valued(x.Var)
}

func (v *validator) View(x View) View {
	if v.term(x) {
		if _, _, ok := v.m.Bounds(x); !ok {
			v.fail(fmt.Errorf("a view of variable %d passes 2^62 in size", x.Var))
		}
	}
	return x
}

func (v *validator) Lit(l Lit) Lit {
	if v.valued(l.Var()) {
		if d := v.m.Domains[l.Var()]; d.Min() < 0 || d.Max() > 1 {
			v.fail(fmt.Errorf("variable %d is used as a literal but is no Boolean", l.Var()))
		}
	}
	return l
}

func (v *validator) lits(lits []Lit) {
	for _, l := range lits {
		v.Lit(l)
	}
}

func (v *validator) views(views []View) {
	for _, x := range views {
		v.View(x)
	}
}

func (v *validator) posted(p Posted) {
	v.Lit(p.If)
	switch c := p.Constraint.(type) {
	case nil:
		v.fail(errors.New("the constraint is nil"))
		return
	case Clause:
		v.lits(c.Lits)
	case Linear:
		for _, x := range c.Terms {
			v.term(x)
		}
	default:
		// A pointer to a constraint, or a struct that embeds one, has its methods too.
		if t := reflect.TypeOf(c); t.PkgPath() != reflect.TypeFor[Model]().PkgPath() {
			v.fail(errors.New("a constraint must be a value of a type of package model"))
			return
		}
		if _, ok := c.(Reifiable); p.Iff && !ok {
			v.fail(errors.New("it can be implied by a literal, but not be equivalent to one"))
		}
		c.Substitute(v)
	}
	v.fail(p.Constraint.wellFormed())
}

func (v *validator) program() {
	if len(v.m.Atoms) == 0 && len(v.m.Rules) == 0 {
		return
	}
	isAtom := make([]bool, len(v.m.Domains))
	for _, atom := range v.m.Atoms {
		if v.Lit(atom.Lit()); v.err != nil {
			v.err = fmt.Errorf("atoms: %w", v.err)
			return
		}
		if atom == 0 || isAtom[atom] {
			v.fail(fmt.Errorf("atoms: variable %d is the constant or is listed twice", atom))
			return
		}
		isAtom[atom] = true
	}
	for i, r := range v.m.Rules {
		if v.rule(r, isAtom); v.err != nil {
			v.err = fmt.Errorf("rule %d: %w", i, v.err)
			return
		}
	}
}

func (v *validator) rule(r Rule, isAtom []bool) {
	for _, atom := range r.Head {
		if v.valued(atom); v.err == nil && !isAtom[atom] {
			v.fail(fmt.Errorf("variable %d is in its head but is no atom", atom))
		}
	}
	v.lits(r.Body)
	if r.Weights != nil && len(r.Weights) != len(r.Body) {
		v.fail(fmt.Errorf("%d weights for %d literals", len(r.Weights), len(r.Body)))
	}
	var total exact.Sum
	for _, w := range r.Weights {
		if total.Add(w); w < 0 || total.Compare(MaxValue) > 0 {
			v.fail(errors.New("weights must be at least 0 and add up to at most 2^62"))
		}
	}
}

func (v *validator) objective(o Objective) {
	v.floatSum(o.Sum)
	var least, greatest exact.Sum
	for _, x := range o.Terms {
		if v.View(x); v.err == nil && v.valued(x.Var) {
			lo, hi, _ := v.m.Bounds(x)
			least.Add(lo)
			greatest.Add(hi)
		}
	}
	if least.Compare(-MaxValue) < 0 || greatest.Compare(MaxValue) > 0 {
		v.fail(errors.New("its sum can pass 2^62 in size"))
	}
}

func (v *validator) search(s Search) {
	for _, b := range s.Branchings {
		v.views(b.Views)
		if b.Variable > LargestSmallest || b.Value > OutdomainRandom {
			v.fail(errors.New("unknown variable or value choice"))
		}
		for _, set := range b.Sets {
			if v.lits(set.Has); len(set.Has) != len(set.Values) {
				v.fail(errors.New("a set needs one literal for each value"))
			}
		}
	}
	for _, w := range s.WarmStart {
		v.View(w.X)
	}
	v.views(s.Relaxation.Views)
	v.priorities(s)
	s.OnRestart.Substitute(v)
	for _, d := range s.OnRestart.Uniform {
		if d.Lo > d.Hi || d.Lo < -MaxValue || d.Hi > MaxValue {
			v.fail(errors.New("a draw needs a range that is not empty, up to 2^62 in size"))
		}
	}
	for _, h := range s.Heuristics {
		v.Lit(h.Atom)
		if v.lits(h.Condition); h.Modifier > ModifyFalse {
			v.fail(errors.New("unknown heuristic modifier"))
		}
	}
}

func (v *validator) priorities(s Search) {
	// open has the bounds that are still ahead, of the priorities around the one at hand.
	open, start := [][]int{{len(s.Branchings)}}, 0
	for _, p := range s.Priorities {
		v.views(p.Selectors)
		if len(p.Bounds) != len(p.Selectors)+1 || !slices.IsSorted(p.Bounds) || p.Variable > LargestSmallest {
			v.fail(errors.New("a priority needs a known variable choice, and rising bounds around each selector's branch"))
			return
		}
		first, end := p.Bounds[0], p.Bounds[len(p.Selectors)]
		for len(open) > 0 && open[len(open)-1][0] <= first {
			if open[len(open)-1] = open[len(open)-1][1:]; len(open[len(open)-1]) == 0 {
				open = open[:len(open)-1]
			}
		}
		if first < start || first == end || len(open) == 0 || end > open[len(open)-1][0] {
			v.fail(errors.New("priorities must be sorted, and each must cover some branchings, within one branch of any other"))
			return
		}
		open, start = append(open, p.Bounds), first
	}
}
