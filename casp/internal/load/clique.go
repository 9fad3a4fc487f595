package load

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/resource"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// postCliques gives tasks that only their pairs keep apart the rules of a machine.
func (l *Loader) postCliques() {
	for _, c := range l.Structure.Cliques() {
		if l.S.Refuted() {
			return
		}
		boxes := make([]resource.Box, len(c.Starts))
		for i, start := range c.Starts {
			boxes[i] = resource.Box{Origin: []kernel.View{l.View(start)}, Size: []kernel.View{kernel.Const(c.Durations[i])}}
		}
		l.S.By(l.stateClique(&c), func() { l.resources.Machine(l.poster, boxes) })
	}
}

func (l *Loader) stateClique(c *structure.Clique) proof.ID {
	if !l.S.HasProof() {
		return proof.None
	}
	var starts []proof.View
	var pairs [][2][]proof.Hint
	for i, start := range c.Starts {
		starts = append(starts, proof.View{Term: proof.Times(1, start.Var), Offset: start.Offset})
		for j := range i {
			pairs = append(pairs, l.hintsFor(c.Why(j, i)))
		}
	}
	return l.S.Proof().Clique(starts, c.Durations, pairs)
}

// hintsFor returns what follows if the first task is not before the second, and then if the second is not before the first.
func (l *Loader) hintsFor(why structure.Exclusion) (hints [2][]proof.Hint) {
	apply := func(constraint int) proof.Hint { return proof.Apply(l.Structure.Line(constraint)) }
	switch {
	case why.Resource >= 0:
		hints[1] = []proof.Hint{apply(why.Resource)}
	case why.Chain != nil:
		var steps []addition
		for _, constraint := range why.Chain {
			steps = append(steps, addition{1, constraint})
		}
		if hints[0] = []proof.Hint{proof.Apply(l.stateSum(steps))}; why.IsReversed {
			hints[0], hints[1] = nil, hints[0]
		}
	default:
		hints[0] = []proof.Hint{proof.Infer(proof.Holds(why.If.Not()), l.Structure.Line(why.Sides[0]))}
		if why.Clause >= 0 {
			hints[1] = []proof.Hint{apply(why.Clause)}
		}
		hints[1] = append(hints[1], apply(why.Sides[1]))
	}
	return hints
}
