package wide

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/omega"
)

// A Nonlinear says that Result is the product of Factors while If is true. Each
// is a sum less its bound. Given the residues of the factors' unknowns by some
// modulus, that of the result is known, which is a row.
type Nonlinear struct {
	Factors []omega.Row
	Result  omega.Row
	If      kernel.Lit
}

// residueCases bounds the combinations of residues that are tried for one modulus.
const residueCases = 1 << 10

// refuteByResidues looks for a modulus by which no combination of residues fits
// the rows. spent is what the run has taken so far.
func (p *System) refuteByResidues(rows []omega.Row, spent int64) omega.Verdict {
	var products []Nonlinear
	var unknowns, conditions []int32
	for _, c := range p.Nonlinear {
		if !p.s.IsTrue(c.If) {
			continue
		}
		products, conditions = append(products, c), append(conditions, int32(len(p.premises)))
		p.premises = append(p.premises, kernel.Holds(c.If))
		for _, factor := range c.Factors {
			for _, t := range factor.Terms {
				unknowns = append(unknowns, t.Unknown)
			}
		}
	}
	slices.Sort(unknowns)
	r := residues{rows: rows, products: products, unknowns: slices.Compact(unknowns), fresh: int32(len(p.unknowns)), budget: p.budget}
	r.Ticks = spent + int64(len(p.Nonlinear))
	if len(products) == 0 {
		return r.Verdict
	}
	for _, r.modulus = range moduli(rows) {
		cases := int64(1)
		for range r.unknowns {
			cases = exact.SaturatingMul(cases, r.modulus)
		}
		if r.Premises = slices.Clone(conditions); cases <= residueCases && r.refutesAll(nil) {
			slices.Sort(r.Premises)
			r.Refuted, r.Premises = true, slices.Compact(r.Premises)
			break
		}
	}
	return r.Verdict
}

// moduli returns the coefficients of the equations, and some small numbers that
// tell much about squares.
func moduli(rows []omega.Row) []int64 {
	found := []int64{2, 3, 4, 8}
	for _, r := range rows {
		for _, t := range r.Terms {
			if m := exact.Abs(t.Coef); r.Relation == omega.Equal && m > 1 && m <= residueCases {
				found = append(found, m)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// residues is an attempt with one modulus.
type residues struct {
	omega.Verdict
	rows     []omega.Row
	products []Nonlinear
	// unknowns are those of the factors, and fresh is the first number that no row uses.
	unknowns        []int32
	fresh           int32
	modulus, budget int64
}

// refutesAll reports whether all cases are refuted in which the first unknowns have the chosen residues.
func (r *residues) refutesAll(chosen []int64) bool {
	if len(chosen) == len(r.unknowns) {
		return r.Ticks <= r.budget && r.refutes(chosen)
	}
	for residue := range r.modulus {
		if !r.refutesAll(append(chosen, residue)) {
			return false
		}
	}
	return true
}

func (r *residues) refutes(chosen []int64) bool {
	rows, quotient := slices.Clone(r.rows), r.fresh
	congruent := func(sum omega.Row, residue int64) {
		terms := append(slices.Clone(sum.Terms), omega.Term{Unknown: quotient, Coef: r.modulus})
		rows = append(rows, omega.Row{Terms: terms, Bound: sum.Bound%r.modulus + residue, Relation: omega.Equal})
		quotient++
	}
	for i, u := range r.unknowns {
		congruent(omega.Row{Terms: []omega.Term{{Unknown: u, Coef: 1}}}, chosen[i])
	}
	for _, c := range r.products {
		product := int64(1)
		for _, factor := range c.Factors {
			value := -(factor.Bound % r.modulus)
			for _, t := range factor.Terms {
				i, _ := slices.BinarySearch(r.unknowns, t.Unknown)
				value += t.Coef % r.modulus * chosen[i]
			}
			product = product * value % r.modulus
		}
		congruent(c.Result, product)
	}
	verdict := omega.Refute(rows, int(quotient), r.budget-r.Ticks)
	r.Ticks, r.Premises = r.Ticks+verdict.Ticks, append(r.Premises, verdict.Premises...)
	return verdict.Refuted
}
