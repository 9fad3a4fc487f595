package stable

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// dependencies is the positive dependency graph of a part. An atom points to its
// rules and a rule to its positive body, so the graph is as large as the text.
// Nodes are the atoms of the part, and then its rules.
type dependencies struct {
	p     *Program
	scope *part
	atoms int32
	// completed means that each atom has its literal, which may be false.
	completed bool
}

// markLoops marks the looped atoms of the step, and reports whether there are any.
func (p *Program) markLoops() bool {
	components := p.loopComponents(&p.step, false)
	for _, atoms := range components {
		for _, atom := range atoms {
			p.vars[atom].looped = true
		}
	}
	return len(components) > 0
}

// loopComponents returns the atoms of each component that has a cycle and an
// atom of the present step.
func (p *Program) loopComponents(scope *part, completed bool) (components [][]model.Var) {
	d := dependencies{p: p, scope: scope, atoms: int32(len(p.atoms) - scope.firstAtom), completed: completed}
	search := graph.NewComponents(int(d.atoms)+len(p.rules)-scope.firstRule, d.edge)
	collect := func(nodes []int32) {
		if len(nodes) == 1 {
			return
		}
		if atoms, fresh := d.atomsAmong(nodes); fresh {
			components = append(components, atoms)
		}
	}
	for root := int32(p.step.firstAtom - scope.firstAtom); root < d.atoms; root++ {
		if !d.skips(d.atom(root)) {
			search.From(root, collect)
		}
	}
	return components
}

func (d *dependencies) atom(node int32) model.Var { return d.p.atoms[d.scope.firstAtom+int(node)] }

// skips reports whether an atom is known to lie on no cycle of the scope.
func (d *dependencies) skips(atom model.Var) bool {
	return d.completed && d.scope.firstAtom == d.p.step.firstAtom && !d.p.vars[atom].looped
}

func (d *dependencies) cannotHold(node int32) bool {
	if node < d.atoms {
		return d.p.s.IsFalse(d.p.lit(d.atom(node).Lit()))
	}
	rule := int(node-d.atoms) + d.scope.firstRule
	if body := d.p.bodies[rule]; body != unbuilt {
		return d.p.s.IsFalse(body)
	}
	r := &d.p.rules[rule]
	return r.Weights == nil && slices.ContainsFunc(r.Body, func(l model.Lit) bool { return d.p.s.IsFalse(d.p.lit(l)) })
}

// edge implements [graph.Edges]. What cannot hold has none.
func (d *dependencies) edge(node, i int32) (to int32, ok bool) {
	if i == 0 && d.completed && d.cannotHold(node) {
		return 0, false
	}
	if node < d.atoms {
		rules := d.scope.deriving.Of(node)
		if int(i) == len(rules) {
			return 0, false
		}
		return rules[i] - int32(d.scope.firstRule) + d.atoms, true
	}
	body := d.p.rules[int(node-d.atoms)+d.scope.firstRule].Body
	switch {
	case int(i) == len(body):
		return 0, false
	case body[i].Negated() || d.skips(body[i].Var()):
		return -1, true
	}
	return d.p.vars[body[i].Var()].place - int32(d.scope.firstAtom), true
}

// atomsAmong also reports whether one of the atoms is of the present step.
func (d *dependencies) atomsAmong(nodes []int32) (atoms []model.Var, fresh bool) {
	for _, node := range nodes {
		if node < d.atoms {
			atoms = append(atoms, d.atom(node))
			fresh = fresh || d.scope.firstAtom+int(node) >= d.p.step.firstAtom
		}
	}
	return atoms, fresh
}
