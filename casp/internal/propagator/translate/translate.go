// Package translate states linear constraints up front, as clauses over order
// literals, so that they need no propagator.
package translate

import (
	"fmt"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/terms"
	"github.com/clingcon-go/clingcon-go/model"
)

// maxLiterals bounds the total length of the nogoods of one [Translator].
const maxLiterals = 30_000_000

// maxOrderLiterals bounds the order literals that it makes, which cost far more each.
const maxOrderLiterals = 4_000_000

// A Translator translates constraints into one solver.
type Translator struct {
	Solver *kernel.Poster
	// Threshold admits the constraints whose estimated nogoods are fewer; -1
	// admits all.
	Threshold int64
	Order     terms.Order
	// CheckRedundancy drops each nogood that the one before it implies.
	CheckRedundancy bool

	// Constraints and Nogoods count what was translated and posted, and
	// Redundant the nogoods that the check dropped.
	Constraints, Nogoods, Redundant int64

	literals, orderLiterals int64
}

// Linear posts that the sum stands in relation to bound, under the solver's
// condition, and reports whether it did. It leaves a constraint that is over
// the threshold or could overflow, and fails if memory would not suffice.
func (t *Translator) Linear(sum []kernel.View, relation model.Relation, bound int64) (bool, error) {
	s := t.Solver
	if s.Refuted() {
		return false, nil
	}
	open, bound, fits := t.openTerms(sum, bound)
	if !fits {
		return false, nil
	}
	terms.Sort(open, term.shape, t.Order)
	if t.Threshold >= 0 && terms.Nogoods(open, term.shape) >= t.Threshold {
		return false, nil
	}
	t.Constraints++
	if relation == model.AtMost {
		return true, t.atMost(kernel.True, open, bound)
	}
	below, above, gap := kernel.True, kernel.True, int64(0)
	if relation == model.NotEqual {
		// The new Boolean must have one value in each solution, or it would double them.
		below, gap = s.NewBool(), 1
		above = below.Not()
		condition := s.Condition()
		s.Unconditionally(func() { s.AddClause(condition, above) })
	}
	if err := t.atMost(below, open, bound-gap); err != nil {
		return true, err
	}
	for i, x := range open {
		open[i] = x.neg()
	}
	return true, t.atMost(above, open, -bound-gap)
}

// openTerms moves fixed terms into the bound. It reports whether all partial
// sums are safe from overflow.
func (t *Translator) openTerms(sum []kernel.View, bound int64) (open []term, rest int64, fits bool) {
	magnitude := exact.Abs(exact.SaturatingAdd(bound, 0))
	for _, x := range sum {
		lo, hi := t.Solver.Lower(x), t.Solver.Upper(x)
		magnitude = exact.SaturatingAdd(magnitude, max(-lo, hi))
		if lo == hi {
			bound -= lo
		} else {
			open = append(open, term{view: x, values: t.Solver.Domain(x.Var)})
		}
	}
	return open, bound, magnitude < model.MaxValue/2
}

// atMost posts that sigma implies sum <= bound.
func (t *Translator) atMost(sigma kernel.Lit, sum []term, bound int64) error {
	s := t.Solver
	inequality := newInequality(sum, bound)
	// A dry run refuses what is too large before any of it is built.
	var count, redundant int64
	length := int64(len(sum)) + 1
	for _, isRedundant := range inequality.nogoods(t.CheckRedundancy) {
		if isRedundant {
			redundant++
		} else {
			count++
			t.literals += length
		}
		if t.literals+redundant*length > maxLiterals || count > maxOrderLiterals && len(sum) == 2 {
			return t.refuse()
		}
	}
	others := s.Stats().OrderLiterals - t.orderLiterals
	if count > manyNogoods {
		t.makeOrderLiterals(inequality, others+maxOrderLiterals)
	}
	var clause []kernel.Lit
	for nogood, isRedundant := range inequality.nogoods(t.CheckRedundancy) {
		if s.Stats().OrderLiterals > others+maxOrderLiterals {
			return t.refuse()
		}
		if isRedundant {
			continue
		}
		clause = append(clause[:0], sigma.Not())
		for i, d := range nogood {
			clause = append(clause, s.AtLeast(sum[i].view, d).Not())
		}
		s.AddClause(clause...)
	}
	t.orderLiterals = s.Stats().OrderLiterals - others
	t.Nogoods, t.Redundant = t.Nogoods+count, t.Redundant+redundant
	return nil
}

func (t *Translator) refuse() error {
	return fmt.Errorf("--translate-constraints=%d would make nogoods of more than %d literals, or more than %d order literals: "+
		"give a lower threshold, or shorten the constraints with --split-size=3", t.Threshold, maxLiterals, maxOrderLiterals)
}

const manyNogoods = 1 << 12

// makeOrderLiterals makes the literals of the nogoods by rising value, as the
// kernel keeps them, until it has more than limit. In any other order that takes
// quadratic time.
func (t *Translator) makeOrderLiterals(q *inequality, limit int64) {
	for i, x := range q.terms {
		var values []int64
		for nogood := range q.nogoods(false) {
			if n := len(values); n == 0 || values[n-1] != nogood[i] {
				values = append(values, nogood[i])
			}
		}
		slices.Sort(values)
		if x.view.Var > x.view.Var.Neg() {
			slices.Reverse(values)
		}
		for _, d := range slices.Compact(values) {
			if t.Solver.Stats().OrderLiterals <= limit {
				t.Solver.AtLeast(x.view, d)
			}
		}
	}
}
