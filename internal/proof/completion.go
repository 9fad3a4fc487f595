package proof

import (
	"errors"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// complete states the completion of the rules of m as constraints of e. The atoms on positive
// loops stay atoms, with a choice rule for each way to derive them. The first literal of
// its body is true when the whole body is.
func complete(e, m *model.Model) error {
	if len(m.Atoms)+len(m.Rules) == 0 {
		return nil
	}
	component := findLoops(m)
	supports := make([][]model.Lit, len(m.Domains))
	for _, r := range m.Rules {
		heads := slices.Compact(slices.Sorted(slices.Values(r.Head)))
		body := r.Body
		if r.Weights != nil || len(heads) > 0 {
			body = []model.Lit{bodyOf(e, r)}
		}
		if !r.Choice {
			clause := negations(body)
			for _, atom := range heads {
				clause = append(clause, atom.Lit())
			}
			e.Add(model.Clause{Lits: clause})
		}
		for _, atom := range heads {
			parts := slices.Clip(body)
			for _, other := range heads {
				if other == atom || r.Choice {
					continue
				}
				if component[atom] != 0 && component[atom] == component[other] {
					return errors.New("a proof cannot cover a disjunction with a head cycle")
				}
				parts = append(parts, other.Lit().Not())
			}
			support := conjunction(e, parts...)
			if supports[atom] = append(supports[atom], support); component[atom] != 0 {
				e.Rules = append(e.Rules, loopRule(r, atom, support))
			}
		}
	}
	for _, atom := range m.Atoms {
		if e.Add(model.Clause{Lits: append(supports[atom], atom.Lit().Not())}); component[atom] != 0 {
			e.Atoms = append(e.Atoms, atom)
		}
	}
	return nil
}

func bodyOf(e *model.Model, r model.Rule) model.Lit {
	if r.Weights == nil {
		return conjunction(e, r.Body...)
	}
	terms := make([]model.View, len(r.Body))
	for i, l := range r.Body {
		terms[i] = l.Times(-r.Weights[i])
	}
	holds := e.NewBool()
	e.Reify(holds, model.Linear{Terms: terms, Bound: -max(r.Bound, 0)})
	return holds
}

func loopRule(r model.Rule, atom model.Var, support model.Lit) model.Rule {
	r.Head, r.Choice, r.Body = []model.Var{atom}, true, append([]model.Lit{support}, r.Body...)
	if r.Weights != nil {
		r.Weights = append([]int64{0}, r.Weights...)
	}
	return r
}

// findLoops numbers, from 1, the strongly connected components of the positive dependencies
// that have a cycle. It returns that of each variable, or 0.
func findLoops(m *model.Model) []int32 {
	variables := int32(len(m.Domains))
	edges := graph.NewLists(len(m.Domains)+len(m.Rules), func(add func(from, to int32)) {
		for i, r := range m.Rules {
			for _, atom := range r.Head {
				add(int32(atom), variables+int32(i))
			}
			for _, l := range r.Body {
				if !l.Negated() {
					add(variables+int32(i), int32(l.Var()))
				}
			}
		}
	})
	search := graph.NewComponents(edges.Nodes(), func(node, i int32) (int32, bool) {
		if next := edges.Of(node); int(i) < len(next) {
			return next[i], true
		}
		return 0, false
	})
	component, count := make([]int32, edges.Nodes()), int32(0)
	for _, atom := range m.Atoms {
		search.From(int32(atom), func(nodes []int32) {
			if len(nodes) == 1 {
				return
			}
			count++
			for _, node := range nodes {
				component[node] = count
			}
		})
	}
	return component[:variables]
}
