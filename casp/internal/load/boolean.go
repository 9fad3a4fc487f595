package load

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// Functions of Booleans become clauses, which spares each Boolean an integer.
// These methods report whether the constraint is of that kind.

// asLiterals returns the literals that say that each view is base+1, if none
// of them can be anything but that or base.
func (l *Loader) asLiterals(base int64, views ...model.View) ([]kernel.Lit, bool) {
	for _, x := range views {
		if lo, hi, _ := l.Model.Bounds(x); lo < base || hi > base+1 || lo != hi && !l.IsBoolean(x.Var) {
			return nil, false
		}
	}
	lits := make([]kernel.Lit, len(views))
	for i, x := range views {
		o := l.Operand(x)
		lits[i] = o.Geq(base + 1).Lit()
	}
	return lits, true
}

// postOr requires result to be true exactly when one of lits is.
func (l *Loader) postOr(result kernel.Lit, lits ...kernel.Lit) {
	for _, x := range lits {
		l.S.AddClause(x.Not(), result)
	}
	l.S.AddClause(append(lits, result.Not())...)
}

func (l *Loader) postBooleanProduct(c model.Product) bool {
	lits, ok := l.asLiterals(0, c.Result, c.X, c.Y)
	if ok {
		l.postOr(lits[0].Not(), lits[1].Not(), lits[2].Not())
	}
	return ok
}

func (l *Loader) postBooleanMaximum(c model.Maximum) bool {
	for base := int64(-1); base <= 0 && len(c.Args) > 0; base++ { // a minimum has negated views
		if lits, ok := l.asLiterals(base, append([]model.View{c.Result}, c.Args...)...); ok {
			l.postOr(lits[0], lits[1:]...)
			return true
		}
	}
	return false
}

func (l *Loader) postBooleanElement(c model.Element) bool {
	result, ok := l.asLiterals(0, c.Result)
	if !ok {
		return false
	}
	entries, ok := l.asLiterals(0, c.Array...)
	if !ok {
		return false
	}
	s, index := l.S, l.View(c.Index)
	s.Restrict(index, 0, int64(len(entries)-1))
	for range 2 {
		// The result needs an index whose entry agrees, or may yet.
		support := []kernel.Lit{result[0].Not()}
		for i, entry := range entries {
			chosen := s.Equals(index, int64(i))
			s.AddClause(chosen.Not(), entry.Not(), result[0])
			if !s.IsFalse(entry) {
				support = append(support, chosen)
			}
			entries[i] = entry.Not()
		}
		s.AddClause(support...)
		result[0] = result[0].Not()
	}
	return true
}
