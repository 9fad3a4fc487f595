package aspsolve

import (
	"math/bits"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/model"
)

// A DefaultHeuristic is clingo's --dom-mod: a #heuristic for a whole class of
// atoms, which any in the program overrides.
type DefaultHeuristic struct {
	// Modifier is an index into [DefaultModifiers].
	Modifier uint8
	// Classes has a bit for each of [AtomClasses]; with none, all atoms are meant.
	Classes uint8
}

// The names and the numbers that clingo gives to the parts of --dom-mod.
var (
	DefaultModifiers = []string{"no", "level", "pos", "true", "neg", "false", "init", "factor"}
	AtomClasses      = []string{"scc", "hcc", "disj", "opt", "show"}
)

const (
	onLoop = 1 << iota
	onHeadCycle
	inDisjunction
	inObjective
	inOutput
)

// A steering keeps the model's heuristics in line with the command line.
type steering struct {
	// declared has all #heuristic directives so far.
	declared []model.Heuristic
	// settled counts the model's heuristics that are not new from the reader.
	settled int
	// classed has the literals that have their default.
	classed map[model.Lit]bool
}

func (s *session) steer(step aspif.Step) {
	t, search := &s.steering, &s.model.Search
	t.declared = append(t.declared, search.Heuristics[t.settled:]...)
	switch {
	case s.IgnoreHeuristics:
		search.Heuristics = nil
	case s.solver == nil:
		search.Heuristics, t.classed = append([]model.Heuristic(nil), t.declared...), map[model.Lit]bool{}
	}
	if !s.IgnoreHeuristics && s.DefaultHeuristic.Modifier != 0 {
		s.eachClassed(step, func(l model.Lit, level int) {
			if l.Var() != 0 && !t.classed[l] {
				t.classed[l] = true
				search.Heuristics = append(search.Heuristics, s.DefaultHeuristic.directive(l, level))
			}
		})
	}
	t.settled = len(search.Heuristics)
}

func (d DefaultHeuristic) directive(l model.Lit, level int) model.Heuristic {
	h := model.Heuristic{Atom: l, Bias: level, Priority: -1}
	switch DefaultModifiers[d.Modifier] {
	case "level":
		h.Modifier = model.ModifyLevel
	case "pos":
		h.Modifier = model.ModifySign
	case "neg":
		h.Modifier, h.Bias = model.ModifySign, -1
	case "true":
		h.Modifier = model.ModifyTrue
	case "false":
		h.Modifier = model.ModifyFalse
	case "init":
		h.Modifier = model.ModifyInit
	default:
		h.Modifier, h.Bias = model.ModifyFactor, 1+level
	}
	return h
}

// eachClassed visits the literals of the chosen classes, the highest level first.
func (s *session) eachClassed(step aspif.Step, visit func(l model.Lit, level int)) {
	classes := s.DefaultHeuristic.Classes
	if classes == 0 {
		for _, atom := range s.model.Atoms {
			visit(atom.Lit(), 1)
		}
	}
	for _, class := range []uint8{inDisjunction, onHeadCycle, onLoop, inObjective, inOutput} {
		if classes&class != 0 {
			for _, l := range s.members(step, class) {
				visit(l, bits.OnesCount8(classes))
			}
			classes &^= class
		}
	}
}

func (s *session) members(step aspif.Step, class uint8) (lits []model.Lit) {
	switch class {
	case inOutput:
		for _, output := range step.Outputs {
			lits = append(lits, output.If)
		}
	case inObjective:
		for _, objective := range s.model.Objectives {
			for _, x := range objective.Terms {
				if d := s.model.Domains[x.Var]; x.Coef != 0 && d.Size() == 2 && d.Min() == 0 && d.Max() == 1 {
					lits = append(lits, withSign(x.Var.Lit(), x.Coef > 0))
				}
			}
		}
	case inDisjunction:
		for _, r := range s.model.Rules {
			for _, atom := range r.Head {
				if !r.Choice && len(r.Head) > 1 {
					lits = append(lits, atom.Lit())
				}
			}
		}
	default:
		return loopAtoms(s.model, class == onHeadCycle)
	}
	return lits
}

func withSign(l model.Lit, positive bool) model.Lit {
	if positive {
		return l
	}
	return l.Not()
}

// loopAtoms returns the atoms on positive loops, or only those whose component
// has two heads of one disjunction.
func loopAtoms(m *model.Model, headCycles bool) (lits []model.Lit) {
	// The nodes are the variables, and the rules as negative numbers.
	dependencies := simple.NewDirectedGraph()
	for i, r := range m.Rules {
		for _, atom := range r.Head {
			dependencies.SetEdge(simple.Edge{F: simple.Node(atom), T: simple.Node(^i)})
		}
		for _, l := range r.Body {
			if !l.Negated() {
				dependencies.SetEdge(simple.Edge{F: simple.Node(^i), T: simple.Node(l.Var())})
			}
		}
	}
	component, chosen := map[model.Var]int{}, map[int]bool{}
	for i, nodes := range topo.TarjanSCC(dependencies) {
		for _, node := range nodes {
			if len(nodes) > 1 && node.ID() >= 0 {
				component[model.Var(node.ID())], chosen[i+1] = i+1, !headCycles
			}
		}
	}
	for _, r := range m.Rules {
		met := map[int]bool{}
		for _, atom := range r.Head {
			if c := component[atom]; c != 0 && !r.Choice {
				chosen[c], met[c] = chosen[c] || met[c], true
			}
		}
	}
	for _, atom := range m.Atoms {
		if chosen[component[atom]] {
			lits = append(lits, atom.Lit())
		}
	}
	return lits
}
