package aspsolve

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A preference is what the heuristic says of an atom, whatever the search does.
type preference struct {
	atom        model.Lit
	level, sign model.Heuristic
}

// preferences returns the atoms that the heuristic decides first. If domRec
// cannot apply, it says so and returns nil.
func (c *call) preferences() []*preference {
	assumed := map[model.Lit]bool{model.True: true}
	for _, l := range c.step.Assumptions {
		assumed[l] = true
	}
	var all []*preference
	byAtom := map[model.Lit]*preference{}
	for _, h := range c.model.Search.Heuristics {
		if slices.ContainsFunc(h.Condition, func(l model.Lit) bool { return !assumed[l] }) {
			continue
		}
		if byAtom[h.Atom] == nil {
			unset := model.Heuristic{Priority: -1}
			byAtom[h.Atom] = &preference{h.Atom, unset, unset}
			all = append(all, byAtom[h.Atom])
		}
		byAtom[h.Atom].note(h)
	}
	switch all = slices.DeleteFunc(all, func(p *preference) bool { return p.level.Bias <= 0 }); {
	case c.summary.last.optimizing:
		c.Warn("domRec has no effect while optimising")
	case len(all) == 0:
		c.Warn("domRec has no effect: the domain heuristic gives no atom a positive level")
	default:
		return all
	}
	return nil
}

func (p *preference) note(h model.Heuristic) {
	both := h.Modifier == model.ModifyTrue || h.Modifier == model.ModifyFalse
	if (both || h.Modifier == model.ModifyLevel) && h.Priority >= p.level.Priority {
		p.level = h
	}
	if (both || h.Modifier == model.ModifySign) && h.Priority >= p.sign.Priority {
		if p.sign = h; both {
			p.sign.Bias = map[model.Modifier]int{model.ModifyTrue: 1, model.ModifyFalse: -1}[h.Modifier]
		}
	}
}

// searchPreferred is clingo's domRec. Each model must give the preferred value to
// an atom that an earlier model did not, or differ from it on an atom with no
// preferred value. With all atoms preferred false, those are the minimal models.
func (c *call) searchPreferred(ctx context.Context, preferences []*preference) (err error) {
	// The guard keeps the clauses to this call.
	guard := c.model.NewBool()
	defer c.model.Add(model.Clause{Lits: []model.Lit{guard.Not()}})
	query := c.query
	query.Mode, query.Project, query.IgnoreObjectives = casp.Best, nil, true
	query.Assumptions = append(slices.Clip(query.Assumptions), guard)
	for more := true; more; {
		c.result, err = c.solver.Solve(ctx, query, func(solution casp.Solution) bool {
			more = c.report(solution)
			return false
		})
		if err != nil || c.result.Solutions == 0 {
			return err
		}
		better := []model.Lit{guard.Not()}
		for _, p := range preferences {
			if holds := c.current.Values.IsTrue(p.atom); p.sign.Bias == 0 || holds != (p.sign.Bias > 0) {
				better = append(better, withSign(p.atom, !holds))
			}
		}
		c.model.Add(model.Clause{Lits: better})
	}
	return nil
}
