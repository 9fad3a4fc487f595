// Package stable makes the solutions of a kernel the stable models of a logic
// program: the models of its completion that have no unfounded set (Gebser,
// Kaufmann and Schaub, "Conflict-Driven Answer Set Solving", 2012).
//
// It also has what only logic programs ask for: acyclicity and the domain
// heuristic.
package stable

import (
	"context"
	"fmt"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// Literals maps the Booleans of a model to those of a kernel.
type Literals interface {
	// Lit returns the literal of l, and makes one if it has none.
	Lit(l model.Lit) kernel.Lit
	// Bind makes v equivalent to l, and l its literal if it has none.
	Bind(v model.Var, l kernel.Lit)
}

// A Program is the part of a model's rules that a kernel has been given.
type Program struct {
	s         *kernel.Poster
	literals  Literals
	propagate func()
	atoms     []model.Var
	rules     []model.Rule
	vars      []variable
	// bodies has the literal of each rule's body, or unbuilt.
	bodies []kernel.Lit
	// exclusive has, for each wide disjunction, the literal that says that at
	// most one of its heads is true.
	exclusive map[int32]kernel.Lit
	gates
	selections
	// step is the part that is being added.
	step  part
	depth int
}

const unbuilt kernel.Lit = -1

// A variable is what a program knows of a variable of its model.
type variable struct {
	// place is its index in the atoms, or notAtom.
	place int32
	stage stage
	// read tells that a rule with a head has it in its positive body.
	read bool
	// looped tells that it lies on a positive cycle, as the rules are written.
	looped bool
}

const notAtom = -1

// A part is the atoms and the rules from some index on.
type part struct {
	firstAtom, firstRule int
	// deriving has the rules for each of its atoms, counted from firstAtom.
	deriving graph.Lists[int32]
}

// NewProgram returns a program with no rules. It calls propagate to learn what its
// clauses fix at the root.
func NewProgram(s *kernel.Poster, literals Literals, propagate func()) *Program {
	return &Program{s: s, literals: literals, propagate: propagate, exclusive: map[int32]kernel.Lit{}, gates: newGates(s)}
}

// Extend adds the atoms and rules that m has gained since the last call. It is
// for the root.
func (p *Program) Extend(ctx context.Context, m *model.Model) error {
	firstAtom, firstRule := len(p.atoms), len(p.rules)
	if firstAtom == len(m.Atoms) && firstRule == len(m.Rules) {
		return nil
	}
	p.vars = append(p.vars, slices.Repeat([]variable{{place: notAtom}}, len(m.Domains)-len(p.vars))...)
	for i := firstAtom; i < len(m.Atoms); i++ {
		p.vars[m.Atoms[i]].place = int32(i)
	}
	reachesBack := false
	for i := firstRule; i < len(m.Rules); i++ {
		for _, atom := range m.Rules[i].Head {
			if int(p.vars[atom].place) < firstAtom {
				return fmt.Errorf("rule %d derives atom %d, whose rules came in an earlier step", i, atom)
			}
			reachesBack = reachesBack || p.vars[atom].read && len(m.Rules[i].Body) > 0
		}
	}
	p.atoms, p.rules = m.Atoms, m.Rules
	p.bodies = append(p.bodies, slices.Repeat([]kernel.Lit{unbuilt}, len(m.Rules)-firstRule)...)
	p.step = p.partFrom(firstAtom, firstRule)
	looped := p.markLoops()
	if err := p.complete(ctx); err != nil {
		return err
	}
	p.noteReads()
	p.propagate()
	p.postSums()
	p.propagate()
	p.postSelections()

	// An input that has become an atom can close a loop through earlier steps.
	if reachesBack {
		p.guardLoops(p.partFrom(0, 0))
	} else if looped {
		p.guardLoops(p.step)
	}
	p.postSums()
	p.step = part{}
	return nil
}

// GuardLoops is [Program.Extend] for a model whose constraints state the completion. The
// first literal of each rule's body says whether all of it holds.
func (p *Program) GuardLoops(m *model.Model) {
	p.vars = slices.Repeat([]variable{{place: notAtom, stage: named | visited}}, len(m.Domains))
	for i, atom := range m.Atoms {
		p.vars[atom].place, p.vars[atom].looped = int32(i), true
	}
	p.atoms, p.rules = m.Atoms, m.Rules
	for _, r := range m.Rules {
		p.bodies = append(p.bodies, p.literals.Lit(r.Body[0]))
	}
	p.guardLoops(p.partFrom(0, 0))
}

func (p *Program) partFrom(firstAtom, firstRule int) part {
	return part{firstAtom, firstRule, graph.NewLists(len(p.atoms)-firstAtom, func(add func(from, to int32)) {
		for i := firstRule; i < len(p.rules); i++ {
			for _, atom := range p.rules[i].Head {
				add(p.vars[atom].place-int32(firstAtom), int32(i))
			}
		}
	})}
}

// rulesFor returns the rules that derive an atom of the part.
func (p *Program) rulesFor(atom model.Var, in *part) []int32 {
	return in.deriving.Of(p.vars[atom].place - int32(in.firstAtom))
}

func (p *Program) noteReads() {
	for i := p.step.firstRule; i < len(p.rules); i++ {
		if r := &p.rules[i]; len(r.Head) > 0 {
			for _, l := range r.Body {
				if !l.Negated() {
					p.vars[l.Var()].read = true
				}
			}
		}
	}
}
