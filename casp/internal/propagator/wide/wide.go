// Package wide finds contradictions among the linear constraints of variables
// with very many values, which bounds would only reach value by value: those that
// follow from adding constraints up, from parity, and from remainders.
//
// It leaves out what the search has said of the wide variables, so a nogood
// speaks only of conditions and narrow variables. It runs now and then, with a
// small share of the time unless it pays.
package wide

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/omega"
)

// Settings tell what a system takes on.
type Settings struct {
	// Values is the width from which a variable counts as wide.
	Values uint64
	// Delay is the ticks before the first run, which spare easy models the cost.
	Delay int64
}

// DefaultSettings returns those that suit all but tests.
func DefaultSettings() Settings { return Settings{Values: 1 << 14, Delay: 20_000} }

// An Unknown is a bare variable or, if X is 0, a literal.
type Unknown struct {
	X   kernel.Var
	Lit kernel.Lit
}

// A Row is over the unknowns of a [System], and holds while If is true.
type Row struct {
	omega.Row
	If kernel.Lit
}

// A Product says that Factor*X + Rest = 0 while If is true, which is a row once
// the factor is fixed. X and Rest are sums less their bounds.
type Product struct {
	Factor  kernel.View
	X, Rest omega.Row
	If      kernel.Lit
}

// A System is a propagator that no event wakes.
type System struct {
	Settings
	Rows     []Row
	Products []Product
	// Nonlinear has the products with no narrow factor.
	Nonlinear []Nonlinear

	s        *kernel.Pruner
	id       kernel.ID
	unknowns []Unknown
	// free marks the unknowns that stand for nothing in the kernel.
	free    []bool
	numbers map[Unknown]int32
	// premises are those of the present run.
	premises []kernel.Fact
	// The next run is at the tick due. It may take budget ticks, and is followed by
	// patience times as many without one.
	due, budget, patience int64
	cases
}

const (
	leastBudget, greatestBudget = 1 << 17, 1 << 24
	greatestPatience            = 512
	// A run on many rows is dear, so the first waits longer.
	rowsPerDelay = 8
)

// Number returns that of an unknown, which it adds if need be.
func (p *System) Number(u Unknown) int32 {
	number, known := p.numbers[u]
	if !known {
		if p.numbers == nil {
			p.numbers = map[Unknown]int32{}
		}
		number = p.Fresh()
		p.numbers[u], p.unknowns[number], p.free[number] = number, u, false
	}
	return number
}

// Fresh adds an unknown that may be any integer.
func (p *System) Fresh() int32 {
	p.unknowns, p.free = append(p.unknowns, Unknown{}), append(p.free, true)
	return int32(len(p.unknowns) - 1)
}

// Post adds the system to a kernel, once it has something to combine.
func (p *System) Post(s *kernel.Poster) {
	if p.s == nil && len(p.Rows)+len(p.Products)+len(p.Nonlinear) > 1 {
		p.s, p.id = &s.Pruner, s.Register(p, kernel.Costly, 0)
		p.due, p.budget, p.patience = s.Ticks()+p.Delay*int64(1+len(p.Rows)/rowsPerDelay), leastBudget, 1
	}
}

// Wake has the next propagation run it if that is due, and reports whether it is.
func (p *System) Wake() bool {
	if p.s == nil || p.s.Ticks() < p.due {
		return false
	}
	p.s.Schedule(p.id)
	return true
}

// Propagate implements kernel.Propagator.
func (p *System) Propagate() bool {
	s := p.s
	if s.Ticks() < p.due {
		return true
	}
	rows := p.activeRows()
	verdict := omega.Refute(slices.Clone(rows), len(p.unknowns), p.budget)
	if !verdict.Refuted {
		verdict = p.refuteByResidues(rows, verdict.Ticks)
	}
	cost := verdict.Ticks + int64(len(p.Rows)+len(p.unknowns)+1)
	s.Spend(cost)
	if verdict.Refuted {
		p.patience = 1
		for _, premise := range verdict.Premises {
			s.BecauseFact(p.premises[premise])
		}
		return s.Fail()
	}
	p.noteFailure()
	if verdict.Ticks > p.budget {
		p.budget, p.patience = min(2*p.budget, greatestBudget), 2*p.patience
	}
	p.due, p.patience = s.Ticks()+p.patience*cost, min(p.patience+p.patience/4+1, greatestPatience)
	return true
}

func (p *System) activeRows() (rows []omega.Row) {
	s := p.s
	p.premises = p.premises[:0]
	add := func(r omega.Row, premises ...kernel.Fact) {
		r.Premises = nil
		for _, f := range premises {
			r.Premises, p.premises = append(r.Premises, int32(len(p.premises))), append(p.premises, f)
		}
		rows = append(rows, r)
	}
	for _, r := range p.Rows {
		if s.IsTrue(r.If) {
			add(r.Row, kernel.Holds(r.If))
		}
	}
	for _, c := range p.Products {
		factor := s.Lower(c.Factor)
		if r, fits := omega.Combine(1, c.Rest, factor, c.X); fits && s.IsTrue(c.If) && s.IsFixed(c.Factor) {
			add(r, kernel.Holds(c.If), s.Geq(c.Factor, factor), s.Leq(c.Factor, factor))
		}
	}
	for i, u := range p.unknowns {
		for sign := int64(-1); sign <= 1 && !p.free[i]; sign += 2 {
			// A bound that is all but infinite would only make numbers overflow.
			if bound, why := p.upper(u, sign); exact.Abs(bound) < 1<<60 {
				add(omega.Row{Terms: []omega.Term{{Unknown: int32(i), Coef: sign}}, Bound: bound}, why)
			}
		}
	}
	return rows
}

// upper returns an upper bound of sign*u, and the fact that says so. That of a
// wide variable is the root's.
func (p *System) upper(u Unknown, sign int64) (int64, kernel.Fact) {
	s := p.s
	switch {
	case u.X != 0:
	case sign > 0 && s.IsFalse(u.Lit):
		return 0, kernel.Holds(u.Lit.Not())
	case sign < 0 && s.IsTrue(u.Lit):
		return -1, kernel.Holds(u.Lit)
	default:
		return max(sign, 0), kernel.Holds(kernel.True)
	}
	x := u.X.View()
	if sign < 0 {
		x = x.Neg()
	}
	bound := s.Upper(x)
	if p.isWide(x) {
		bound = s.RootUpper(x)
	}
	return bound, s.Leq(x, bound)
}
