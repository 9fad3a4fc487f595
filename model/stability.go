package model

import "fmt"

// A standing tells whether a variable is in a subset of an assignment that is
// also a model of the reduct. The assignment is stable if it has no smaller one.
type standing uint8

const (
	kept    standing = iota // it is in the subset, or is no true atom
	doubted                 // it is a true atom that may be left out
	dropped
)

// A residue is what remains of a rule in the reduct: once the weights of its
// kept premises reach need, one of its heads is kept.
type residue struct {
	heads    []Var
	premises []premise
	need     int64
}

type premise struct {
	atom   Var
	weight int64
}

// A reduct has the rules that an assignment applies, less those that have
// already derived their head.
type reduct struct {
	standings []standing
	residues  []residue
	// heads and premises are the store that residues are cut from.
	heads    []Var
	premises []premise
}

// checkStable checks that a is a model of the rules, and a minimal one of their
// reduct. Unless a needs a head cycle, accepting it takes linear time.
func (m *Model) checkStable(a Assignment) error {
	if len(m.Atoms) == 0 && len(m.Rules) == 0 {
		return nil
	}
	p := reduct{standings: make([]standing, len(a))}
	for _, atom := range m.Atoms {
		if a[atom] != 0 {
			p.standings[atom] = doubted
		}
	}
	for i := range m.Rules {
		if r := &m.Rules[i]; r.applies(a) && !p.add(r, a) {
			return fmt.Errorf("rule %d is violated", i)
		}
	}
	p.derive()
	if atom, found := p.unfounded(m.Atoms); found {
		return fmt.Errorf("atom %d is true but unfounded", atom)
	}
	return nil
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
func (p *reduct) add(r *Rule, a Assignment) bool {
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
			p.standings[atom] = kept
		}
		p.heads = p.heads[:start]
	case r.Choice:
		for i := range heads {
			p.residues = append(p.residues, residue{heads[i : i+1], premises, need})
		}
	default:
		p.residues = append(p.residues, residue{heads, premises, need})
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
		case p.standings[l.Var()] == doubted:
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
	// The readers of each atom form a linked list, which ends at reader 0.
	type reader struct {
		residue, next int32
		weight        int64
	}
	readers := make([]reader, 1, 1+len(p.premises))
	first, missing := make([]int32, len(p.standings)), make([]int64, len(p.residues))
	var ready []Var
	for i, r := range p.residues {
		if len(r.heads) > 1 {
			continue
		}
		missing[i] = r.need
		for _, b := range r.premises {
			if p.standings[b.atom] == kept {
				missing[i] -= b.weight
				continue
			}
			readers = append(readers, reader{int32(i), first[b.atom], b.weight})
			first[b.atom] = int32(len(readers) - 1)
		}
		if missing[i] <= 0 {
			ready = append(ready, r.heads[0])
		}
	}
	for i := 0; i < len(ready); i++ {
		atom := ready[i]
		if p.standings[atom] == kept {
			continue
		}
		p.standings[atom] = kept
		for at := first[atom]; at != 0; at = readers[at].next {
			r := readers[at]
			if missing[r.residue] -= r.weight; missing[r.residue] <= 0 {
				ready = append(ready, p.residues[r.residue].heads[0])
			}
		}
	}
}
