package model

// A Constraint is a relation over views and literals. The types of this
// package are the only ones.
type Constraint interface {
	// Holds is the constraint's definition.
	Holds(a Assignment) bool
	// Substitute returns a copy with every view and literal replaced.
	Substitute(s Substitution) Constraint
	// wellFormed checks the arguments' lengths and constants.
	wellFormed() error
}

// A Reifiable is a constraint that can stand in an equivalence.
type Reifiable interface {
	Constraint
	reifiable()
}

// A Substitution replaces the operands of a constraint.
type Substitution interface {
	View(x View) View
	Lit(l Lit) Lit
}

// Scope calls visit for each operand of c; a literal comes as its view.
func Scope(c Constraint, visit func(View)) {
	// Clauses and sums are the bulk of any model, so they skip the copy.
	switch c := c.(type) {
	case Clause:
		for _, l := range c.Lits {
			visit(l.View())
		}
	case Linear:
		for _, x := range c.Terms {
			visit(x)
		}
	default:
		c.Substitute(visitor(visit))
	}
}

type visitor func(View)

func (visit visitor) View(x View) View { visit(x); return x }
func (visit visitor) Lit(l Lit) Lit    { visit(l.View()); return l }

func substituteViews(s Substitution, views []View) []View { return mapSlice(views, s.View) }
func substituteLits(s Substitution, lits []Lit) []Lit     { return mapSlice(lits, s.Lit) }

func mapSlice[T any](in []T, f func(T) T) []T {
	if in == nil {
		return nil
	}
	out := make([]T, len(in))
	for i, x := range in {
		out[i] = f(x)
	}
	return out
}
