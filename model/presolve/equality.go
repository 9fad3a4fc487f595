package presolve

import (
	"math/big"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// aliasing is a union-find structure whose links are views. A variable that no
// view has replaced is a representative.
type aliasing struct {
	// aliasOf is 0 for a representative, and else 1 + an index into aliases.
	aliasOf []int32
	aliases []model.View
}

func (a *aliasing) aliased(v model.Var) bool { return a.aliasOf[v] != 0 }

// representative returns v as a view of a representative.
func (a *aliasing) representative(v model.Var) model.View {
	if !a.aliased(v) {
		return v.View()
	}
	link := &a.aliases[a.aliasOf[v]-1]
	if a.aliased(link.Var) {
		// This fits 64 bits by the last rule of [presolver.replaceable].
		root := a.representative(link.Var)
		*link = model.View{Var: root.Var, Coef: link.Coef * root.Coef, Offset: link.Coef*root.Offset + link.Offset}
	}
	return *link
}

// literalOf returns the literal for x, which is b or 1-b for a Boolean b.
func literalOf(x model.View, negate bool) model.Lit {
	if (x.Coef < 0) != negate {
		return x.Var.Lit().Not()
	}
	return x.Var.Lit()
}

// replaceable reports whether the view by may stand for x. A Boolean must stay
// a literal, and only narrow variables are scaled or shifted.
func (p *presolver) replaceable(x model.Var, by model.View) bool {
	return !p.about[x].pinned &&
		(!p.boolean(x) || p.boolean(by.Var)) &&
		(exact.Abs(by.Coef) == 1 && by.Offset == 0 || p.narrow(x) && p.narrow(by.Var))
}

// replace makes the representative x equal to a view of another.
func (p *presolver) replace(x model.Var, by model.View) {
	if p.log != nil {
		p.log.writer.Equal(x, proof.ViewOf(by), proof.Apply(p.log.author))
	}
	if !p.boolean(x) || by.Var.Lit().View() != by && by.Var.Lit().Not().View() != by {
		p.ticks += int64(len(p.domains[by.Var])+len(p.domains[x])) / rangesPerTick
		p.intersect(by.Var, preimage(by, p.domains[x]))
	}
	switch {
	case p.infeasible:
	case p.fixed(by.Var):
		value, _ := p.viewBounds(by)
		p.restrictBounds(x, value, value)
	default:
		p.aliases = push(p.aliases, by)
		p.aliasOf[x] = int32(len(p.aliases))
		p.about[by.Var].frozen = p.about[by.Var].frozen || p.about[x].frozen
		p.about[by.Var].costs = p.about[by.Var].costs || p.about[x].costs
		p.steps = push(p.steps, step{x: x, view: by})
		p.notify(x, eliminated)
	}
}

// equate makes two literals equal, and reports whether it could.
func (p *presolver) equate(a, b model.Lit) bool {
	a, b = p.literal(a), p.literal(b)
	if a < b {
		a, b = b, a
	}
	switch {
	case a == b:
		return true
	case a == b.Not():
		p.assign(a)
		p.assign(b)
		return true
	case b.Var() == 0:
		p.assign(a ^ b)
		return true
	case p.about[a.Var()].pinned:
		a, b = b, a
	}
	if p.about[a.Var()].pinned {
		return false
	}
	p.replace(a.Var(), (b ^ a&1).View())
	return true
}

// processEquality uses x + y = bound, where the coefficients have no common
// divisor, to replace a variable. It reports whether the equation is spent.
//
// The paper keeps the first variable and scales the constraints on the second.
// Keeping the one with the larger coefficient gives the same sums up to a
// factor, and also serves constraints that cannot be scaled.
func (p *presolver) processEquality(x, y model.View, bound int64) bool {
	if x.Var < y.Var {
		x, y = y, x
	}
	for range 2 {
		if exact.Abs(x.Coef) == 1 {
			by := model.View{Var: y.Var, Coef: -x.Coef * y.Coef, Offset: x.Coef * bound}
			if p.replaceable(x.Var, by) {
				p.replace(x.Var, by)
				return true
			}
		}
		x, y = y, x
	}
	if exact.Abs(x.Coef) > 1 && exact.Abs(y.Coef) > 1 && p.narrow(x.Var) && !p.about[x.Var].pinned && p.log == nil {
		p.replaceByResidueClass(x, exact.Abs(y.Coef), bound)
	}
	return false
}

// replaceByResidueClass solves x = bound (mod modulus) for x's variable, as a
// view of a new one. Its equation then divides down to a unit coefficient.
func (p *presolver) replaceByResidueClass(x model.View, modulus, bound int64) {
	m := big.NewInt(modulus)
	residue := new(big.Int).ModInverse(big.NewInt(x.Coef), m)
	residue.Mod(residue.Mul(residue, big.NewInt(bound)), m)
	by := model.View{Coef: modulus, Offset: residue.Int64()}
	d := preimage(by, p.domains[x.Var])
	if d.Empty() {
		p.infeasible = true
		return
	}
	by.Var = p.newVariable(d)
	p.replace(x.Var, by)
}
