package load

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// An Objective is one priority of a model's objectives.
type Objective struct {
	// Total is at least the cost, and can always equal it.
	Total kernel.View
	// The cost is at least the sum of Terms, which splits it as finely as the
	// model's linear constraints allow.
	Terms []Operand
	// Costs are the same terms in the model.
	Costs []model.View
	// Real, unless nil, has the cost over floats that Total ranks.
	Real *mixed.Level
	// Line is the proof's row that the sum of Terms, less Total, is 0.
	Line *proof.Lazy
}

// Admitting returns the least total that a solution of some cost can have.
func (o *Objective) Admitting(cost int64) int64 {
	if o.Real != nil {
		return cost + mixed.Slack
	}
	return cost
}

func (l *Loader) loadObjectives() {
	if slices.EqualFunc(l.objectives, l.Model.Objectives, func(a, b model.Objective) bool { return a.Priority == b.Priority && slices.Equal(a.Terms, b.Terms) }) {
		return
	}
	l.objectives, l.Objectives = slices.Clone(l.Model.Objectives), nil
	for i, level := range l.Model.Levels() {
		if l.S.Refuted() {
			l.Objectives = append(l.Objectives, Objective{Total: kernel.Const(0)})
			continue
		}
		costs, opened := split(l.Model, level, l.settings)
		o := Objective{Total: l.total(level.Terms), Costs: costs, Line: proof.Later(func() proof.ID { return l.stateSum(opened) })}
		if program := l.Structure.Program; program != nil {
			o.Real = program.Levels[i]
		}
		for _, x := range o.Costs {
			o.Terms = append(o.Terms, l.Operand(x))
		}
		l.Objectives = append(l.Objectives, o)
	}
}

// Costs returns the terms that a loader splits one priority into.
func Costs(m *model.Model, level model.Objective, settings Settings) []model.View {
	costs, _ := split(m, level, settings)
	return costs
}

// An addition is a multiple of the equation with an index.
type addition struct {
	factor     int64
	constraint int
}

// split also returns what has been added to the objective to get there.
func split(m *model.Model, level model.Objective, settings Settings) ([]model.View, []addition) {
	if settings.FlattenObjective {
		return flatten(m, level.Terms)
	}
	return level.Terms, nil
}

func (l *Loader) stateSum(additions []addition) proof.ID {
	multiples := make([]proof.Multiple, len(additions))
	for i, a := range additions {
		multiples[i] = proof.Multiple{Factor: a.factor, Line: l.stateRow(a.constraint)}
	}
	return l.S.Proof().Sum(multiples...)
}

// stateRow writes a linear constraint with small numbers as it is now. Presolve may have divided it.
func (l *Loader) stateRow(constraint int) proof.ID {
	row, _ := proof.RowOf(l.Model.Constraints[constraint].Constraint.(model.Linear))
	return l.S.Proof().Row(row, proof.Apply(l.Structure.Line(constraint)))
}

func (l *Loader) total(terms []model.View) kernel.View {
	if len(terms) == 1 {
		return l.View(terms[0])
	}
	lo, hi, _ := sumBounds(l.Model, terms)
	total := l.S.NewInt(model.Interval(lo, hi)).View()
	linear.Post(l.poster, l.sumOf(terms).Add(-1, total), model.AtMost, 0)
	return total
}

// sumBounds returns the bounds of a sum, and whether all its terms and every
// part of it stay within model.MaxValue in size.
func sumBounds(m *model.Model, terms []model.View) (lo, hi int64, ok bool) {
	var size int64
	ok = true
	for _, x := range terms {
		least, most, fits := m.Bounds(x)
		lo, hi, ok = lo+least, hi+most, ok && fits
		size = exact.SaturatingAdd(size, max(-least, most))
	}
	return lo, hi, ok && size <= model.MaxValue
}

// flattenRounds bounds how many definitions deep an objective is opened.
const flattenRounds = 4

// flatten replaces variables of a sum by the sums that they equal.
func flatten(m *model.Model, terms []model.View) (_ []model.View, added []addition) {
	opened := map[int]bool{}
	for range flattenRounds {
		definitions := findDefinitions(m, terms, opened)
		if len(definitions) == 0 {
			break
		}
		var next []model.View
		more := added
		for _, x := range terms {
			if i, ok := definitions[x.Var]; ok {
				others, factor := solveFor(m.Constraints[i].Constraint.(model.Linear), x)
				next, more = append(next, others...), append(more, addition{-factor, i})
			} else {
				next = append(next, x)
			}
		}
		if _, _, ok := sumBounds(m, next); !ok {
			break
		}
		terms, added = next, more
	}
	return terms, added
}

// smallFactor bounds the numbers that flattening multiplies, so that nothing overflows.
const smallFactor = 1 << 30

func isSmall(x model.View) bool { return max(exact.Abs(x.Coef), exact.Abs(x.Offset)) <= smallFactor }

// findDefinitions returns, for variables of terms, the index of an equality
// that defines them: the variable has the coefficient ±1 there, and no other
// term of it is wider. An equality is used once.
func findDefinitions(m *model.Model, terms []model.View, opened map[int]bool) map[model.Var]int {
	wanted := map[model.Var]bool{}
	for _, x := range terms {
		if x.Coef != 0 && isSmall(x) && m.Domains[x.Var].Size() > 2 {
			wanted[x.Var] = true
		}
	}
	width := func(x model.View) float64 {
		d := m.Domains[x.Var]
		return float64(exact.Abs(x.Coef)) * (float64(d.Max()) - float64(d.Min()))
	}
	definitions := map[model.Var]int{}
	for i := 0; i < len(m.Constraints) && len(wanted) > 0; i++ {
		c, ok := m.Constraints[i].Constraint.(model.Linear)
		if !ok || c.Relation != model.Equal || m.Constraints[i].If != model.True || opened[i] {
			continue
		}
		isWanted := func(x model.View) bool { return wanted[x.Var] }
		at := slices.IndexFunc(c.Terms, isWanted)
		if at < 0 || exact.Abs(c.Terms[at].Coef) != 1 || slices.ContainsFunc(c.Terms[at+1:], isWanted) || !isSmall(model.Const(max(c.Bound, -smallFactor-1))) {
			continue
		}
		x := c.Terms[at]
		if !slices.ContainsFunc(c.Terms, func(y model.View) bool { return !isSmall(y) || len(terms) > 1 && width(y) > width(x) }) {
			definitions[x.Var], opened[i] = i, true
			delete(wanted, x.Var)
		}
	}
	return definitions
}

// solveFor returns terms whose sum is x, by an equality in which the variable
// of x occurs once, with the coefficient ±1. They are x less factor times the equality.
func solveFor(c model.Linear, x model.View) (terms []model.View, factor int64) {
	at := slices.IndexFunc(c.Terms, func(y model.View) bool { return y.Var == x.Var })
	factor = x.Coef * c.Terms[at].Coef
	terms = []model.View{model.Const(x.Offset + factor*(c.Bound-c.Terms[at].Offset))}
	for i, y := range c.Terms {
		if i != at {
			terms = append(terms, model.View{Var: y.Var, Coef: -factor * y.Coef, Offset: -factor * y.Offset})
		}
	}
	return terms, factor
}
