package cut

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Log derives rows in a proof. Most rows and cuts never take part in a nogood, so
// each is written only when it is first cited.
type Log struct {
	// Writer returns one that has the bounds of the box.
	Writer func() *proof.Writer
	// Terms has what each column stands for, with the coefficient 1.
	Terms []proof.Term
}

// Hints tell why a row holds.
type Hints func(r proof.Row) []proof.Hint

// From returns the hint to apply one row.
func From(source *proof.Lazy) Hints {
	return func(proof.Row) []proof.Hint { return []proof.Hint{proof.Apply(source.Line())} }
}

// By returns the hint to apply one line.
func By(line proof.ID) Hints {
	return func(proof.Row) []proof.Hint { return []proof.Hint{proof.Apply(line)} }
}

// Derive gives r, as it is now, its derivation. A nil log does nothing.
func (g *Log) Derive(r *Row, hints Hints) {
	if g == nil {
		return
	}
	own := Row{Terms: slices.Clone(r.Terms), Bound: r.Bound, Equation: r.Equation}
	r.Proof = proof.Later(func() proof.ID {
		row := proof.Row{Bound: own.Bound, IsEquation: own.Equation}
		for _, t := range own.Terms {
			row.Terms = append(row.Terms, g.View(Affine{Column: t.Column, Coef: t.Coef}).Term)
		}
		steps := hints(row)
		return g.Writer().Row(row, steps...)
	})
}

// View returns an affine as the proof has it.
func (g *Log) View(a Affine) proof.View {
	view := proof.View{Offset: a.Offset}
	if a.Coef != 0 {
		view.Term = g.Terms[a.Column]
		view.Coef = a.Coef
	}
	return view
}

// Positive returns the fact that an affine is above 0.
func (g *Log) Positive(a Affine) proof.Fact {
	view := g.View(a)
	f := proof.Within(model.View{Var: view.Var, Coef: a.Coef, Offset: a.Offset}, 1, proof.Infinity)
	if view.IsIndicator {
		return f.OfIndicator(view.Fact)
	}
	return f
}

// A Multiple is a derived row times a factor.
type Multiple struct {
	Factor int64
	Row    *proof.Lazy
}

// Lines writes the rows, and returns their lines with their factors.
func Lines(multiples []Multiple) []proof.Multiple {
	lines := make([]proof.Multiple, len(multiples))
	for i, m := range multiples {
		lines[i] = proof.Multiple{Factor: m.Factor, Line: m.Row.Line()}
	}
	return lines
}

// Sum returns the sum of some rows.
func (g *Log) Sum(multiples ...Multiple) *proof.Lazy {
	return proof.Later(func() proof.ID {
		lines := Lines(multiples)
		return g.Writer().Sum(lines...)
	})
}

// ByTerms returns hints that rule out, by a line, that any term of 0 or 1 is at its greatest.
func ByTerms(line proof.ID) Hints {
	return func(r proof.Row) (hints []proof.Hint) {
		for _, t := range r.Terms {
			f := t.Fact
			if !t.IsIndicator {
				f = proof.AtLeast(t.Var, 1)
			}
			if t.Coef > 0 {
				f = f.Not()
			}
			hints = append(hints, proof.Infer(f, line))
		}
		return append(hints, proof.Apply(line))
	}
}

// ByValues returns hints that go through the values and the stretches of x that a row tells apart.
func ByValues(x proof.Term, line proof.ID) Hints {
	return func(r proof.Row) (hints []proof.Hint) {
		var facts []proof.Fact
		for _, t := range r.Terms {
			if t.IsIndicator && t.Var == x.Var {
				facts = append(facts, t.Fact)
			}
		}
		if x.Lo != x.Hi { // it is a Boolean
			facts = []proof.Fact{x.Fact}
		}
		slices.SortFunc(facts, func(a, b proof.Fact) int { return cmp.Or(cmp.Compare(a.Hi, b.Hi), cmp.Compare(a.Lo, b.Lo)) })
		for _, f := range facts {
			if f.Hi < proof.Infinity {
				f = f.Not()
			}
			hints = append(hints, proof.Infer(f, line))
		}
		return append(hints, proof.Apply(line))
	}
}
