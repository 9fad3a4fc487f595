package model

import (
	"context"
	"fmt"
	"slices"
)

// A residue is what remains of a rule in the reduct: once the weights of its
// kept premises reach need, one of its heads is kept.
type residue struct {
	heads    []Var
	premises []premise
	need     int64
	rule     int32
}

type premise struct {
	atom   Var
	weight int64
}

// A reduct has the rules that an assignment applies, less those that have
// already derived their head. The assignment is stable if no proper subset of its
// atoms is a model of the reduct.
type reduct struct {
	// doubted marks the true atoms that such a subset may leave out. It keeps all
	// other variables as they are.
	doubted  []bool
	residues []residue
	// heads and premises are the store that residues are cut from.
	heads    []Var
	premises []premise
	// firstReader starts a list of readers for each variable, which ends at 0.
	firstReader []int32
	// founding marks each rule that has derived a doubted atom, or may have.
	founding []bool
}

func newReduct(m *Model) *reduct {
	return &reduct{doubted: make([]bool, len(m.Domains)), firstReader: make([]int32, len(m.Domains)), founding: make([]bool, len(m.Rules))}
}

func (p *reduct) isDoubted(atom Var) bool { return p.doubted[atom] }

// checkStable checks that a is a model of the rules, and a minimal one of their
// reduct. Unless a needs a head cycle, accepting it takes linear time.
func (m *Model) checkStable(ctx context.Context, a Assignment) error {
	if len(m.Atoms) == 0 && len(m.Rules) == 0 {
		return nil
	}
	p := newReduct(m)
	p.doubt(m.Atoms, a)
	for i := range m.Rules {
		if err := p.include(m, i, a); err != nil {
			return err
		}
		if i%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return p.checkMinimal(ctx, m.Atoms)
}

// doubt starts a check of some atoms, all of whose rules must then be included.
func (p *reduct) doubt(atoms []Var, a Assignment) {
	for _, atom := range atoms {
		p.doubted[atom] = a[atom] != 0
	}
}

func (p *reduct) include(m *Model, rule int, a Assignment) error {
	if r := &m.Rules[rule]; r.applies(a) && !p.add(r, int32(rule), a) {
		return fmt.Errorf("rule %d is violated", rule)
	}
	return nil
}

func (p *reduct) checkMinimal(ctx context.Context, atoms []Var) error {
	p.derive()
	for _, r := range p.residues {
		// What is left takes a search, which any of these rules may decide.
		p.founding[r.rule] = p.founding[r.rule] || slices.ContainsFunc(r.heads, p.isDoubted)
	}
	atom, err := p.unfounded(ctx, atoms)
	if atom != 0 {
		return fmt.Errorf("atom %d is true but unfounded", atom)
	}
	return err
}

// clear ends the check of these atoms.
func (p *reduct) clear(atoms []Var) {
	for _, atom := range atoms {
		p.doubted[atom], p.firstReader[atom] = false, 0
	}
	p.residues, p.heads, p.premises = p.residues[:0], p.heads[:0], p.premises[:0]
}

// applies reports whether the body of r holds under a.
func (r *Rule) applies(a Assignment) bool {
	var sum int64
	for i, l := range r.Body {
		switch {
		case r.Weights == nil && !a.IsTrue(l):
			return false
		case r.Weights != nil && a.IsTrue(l):
			sum += r.Weights[i]
		}
	}
	return r.Weights == nil || sum >= r.Bound
}

// add takes in a rule that applies, and reports whether its head holds.
func (p *reduct) add(r *Rule, rule int32, a Assignment) bool {
	start := len(p.heads)
	for _, atom := range r.Head {
		if a[atom] != 0 && (len(p.heads) == start || atom != p.heads[start]) {
			p.heads = append(p.heads, atom)
		}
	}
	heads := p.heads[start:]
	if len(heads) == 0 {
		return r.Choice
	}
	premises, need := p.reduceBody(r, a)
	switch {
	case need <= 0 && (r.Choice || len(heads) == 1):
		// Grounders write most rules after those they rest on, so most end here.
		for _, atom := range heads {
			p.founding[rule] = p.founding[rule] || p.doubted[atom]
			p.doubted[atom] = false
		}
		p.heads = p.heads[:start]
	case r.Choice:
		for i := range heads {
			p.residues = append(p.residues, residue{heads[i : i+1], premises, need, rule})
		}
	default:
		p.residues = append(p.residues, residue{heads, premises, need, rule})
	}
	return true
}

// reduceBody returns the doubted atoms of a body that holds, and how much of
// their weight it needs.
func (p *reduct) reduceBody(r *Rule, a Assignment) (premises []premise, need int64) {
	start, need := len(p.premises), int64(len(r.Body))
	if r.Weights != nil {
		need = max(r.Bound, 0)
	}
	for i, l := range r.Body {
		weight := int64(1)
		if r.Weights != nil {
			weight = r.Weights[i]
		}
		switch {
		case !a.IsTrue(l):
		case p.doubted[l.Var()]:
			p.premises = append(p.premises, premise{l.Var(), weight})
		default:
			need -= weight
		}
	}
	if need <= 0 {
		p.premises = p.premises[:start]
	}
	return p.premises[start:], need
}

// derive keeps every atom that follows by the residues with one head.
func (p *reduct) derive() {
	if len(p.residues) == 0 {
		return
	}
	type reader struct {
		residue, next int32
		weight        int64
	}
	readers := make([]reader, 1, 1+len(p.premises))
	first, missing := p.firstReader, make([]int64, len(p.residues))
	var ready []int32
	for i, r := range p.residues {
		if len(r.heads) > 1 {
			continue
		}
		missing[i] = r.need
		for _, b := range r.premises {
			if !p.doubted[b.atom] {
				missing[i] -= b.weight
				continue
			}
			readers = append(readers, reader{int32(i), first[b.atom], b.weight})
			first[b.atom] = int32(len(readers) - 1)
		}
		if missing[i] <= 0 {
			ready = append(ready, int32(i))
		}
	}
	for i := 0; i < len(ready); i++ {
		atom := p.residues[ready[i]].heads[0]
		if !p.doubted[atom] {
			continue
		}
		p.doubted[atom], p.founding[p.residues[ready[i]].rule] = false, true
		for at := first[atom]; at != 0; at = readers[at].next {
			r := readers[at]
			if missing[r.residue] -= r.weight; missing[r.residue] <= 0 {
				ready = append(ready, r.residue)
			}
		}
	}
}
