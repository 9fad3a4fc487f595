package cp

import (
	"context"
	"strings"

	"github.com/clingcon-go/clingcon-go/casp/clash"
	"github.com/clingcon-go/clingcon-go/internal/fold"
	"github.com/clingcon-go/clingcon-go/model"
)

// An Explanation is the answer of [Model.Explain].
type Explanation struct {
	// Status is Infeasible, Feasible or Unknown.
	Status Status
	// Constraints names some that cannot hold together or, under [Relax], those to give up, in the order
	// of the model. If the model is infeasible and there are none, the rules and the hard constraints have no solution.
	Constraints []string
	// Minimal tells that the rest of Constraints can hold without any one of them or, under [Relax],
	// that no less weight will do. It is false if the context ended before that was proven.
	Minimal bool
}

// Folded lists the constraints in few words, such as "cover[0..27][1..3] leave[4,9]".
func (e Explanation) Folded() string {
	type family struct {
		name    string
		indices int
	}
	var families []family
	tuples := map[family][][]string{}
	for _, name := range e.Constraints {
		names := namesOf(name)
		own, tuple := family{names[len(names)-1], len(names) - 1}, []string{}
		if own.indices > 0 {
			tuple = strings.Split(name[len(own.name)+1:len(name)-1], "][")
		}
		if tuples[own] == nil {
			families = append(families, own)
		}
		tuples[own] = append(tuples[own], tuple)
	}
	var words []string
	for _, f := range families {
		for _, box := range fold.Boxes(tuples[f]) {
			words = append(words, f.name+strings.Join(mapped(box, func(set string) string { return "[" + set + "]" }), ""))
		}
	}
	return strings.Join(words, " ")
}

// An ExplainOption changes one call of [Model.Explain]. Its names are as for [Model.Find].
type ExplainOption func(*explaining)

type explaining struct {
	clash.Policy
	relaxes bool
}

// Group counts all constraints of one name as one, whatever their indices.
func Group() ExplainOption { return func(e *explaining) { e.ByName = true } }

// Soft lets the constraints of a name be given up and, without [Hard], no others. The weight of each counts under [Relax].
func Soft(name string, weight int) ExplainOption {
	return func(e *explaining) { e.Soft[name] = int64(weight) }
}

// Hard has the constraints of some names always hold. Any other has the weight 1, unless it is [Soft].
func Hard(names ...string) ExplainOption {
	return func(e *explaining) { e.Hard = append(e.Hard, names...) }
}

// Relax asks for the constraints of the least weight to give up, so that there is a solution.
func Relax() ExplainOption { return func(e *explaining) { e.relaxes = true } }

// Explain says why the model has no solution. Constraints of the same name and indices count
// as one. The ranges of the variables and the rules always hold.
func (m *Model) Explain(ctx context.Context, options ...ExplainOption) (e Explanation, err error) {
	how := explaining{Policy: clash.Policy{Soft: map[string]int64{}}}
	for _, option := range options {
		option(&how)
	}
	p, err := m.build()
	if err != nil {
		return e, err
	}
	if how.KeepsSome() {
		var known []string
		for _, r := range m.requirements {
			known = append(known, namesOf(r.label())...)
		}
		if err := how.Validate(known); err != nil {
			return e, err
		}
	}
	selecting, selectors := m.selecting(p)
	g := how.Apply(selecting, selectors, func(i int) []string { return namesOf(p.names[i]) })
	finder := clash.New(g.Model, g.Selectors, g.Weights, m.Options)
	var verdict clash.Verdict
	var set clash.Set
	if how.relaxes {
		switch verdict, set, err = finder.Relax(ctx); {
		case verdict == clash.Unsatisfiable:
			set.Proven = true
		case len(set.Groups) > 0 && set.Proven:
			verdict = clash.Unsatisfiable
		case len(set.Groups) > 0:
			verdict = clash.Unknown
		}
	} else {
		verdict, _, err = finder.Minimal(ctx, func(found clash.Set) bool { set = found; return false })
	}
	e.Status = [...]Status{clash.Unknown: Unknown, clash.Satisfiable: Feasible, clash.Unsatisfiable: Infeasible}[verdict]
	e.Minimal = set.Proven && verdict == clash.Unsatisfiable
	for _, group := range set.Groups {
		names := namesOf(p.names[g.Members[group][0]])
		if !how.ByName {
			names = names[:1]
		}
		e.Constraints = append(e.Constraints, names[len(names)-1])
	}
	return e, err
}

// selecting returns the problem with a selector for each of its names.
func (m *Model) selecting(p *problem) (*model.Model, []model.Lit) {
	// A row goes with a literal that a constraint makes true.
	for i := len(m.base.Rows); i < len(p.Rows); i++ {
		r, holds := &p.Rows[i], p.NewBool()
		p.Add(model.Clause{Lits: []model.Lit{r.If.Not(), holds}})
		p.Attribute(len(p.Constraints)-1, r.Origin)
		r.If = holds
	}
	groups := make([][]int, len(p.names))
	for i := len(m.base.Constraints); i < len(p.Constraints); i++ {
		group := p.Origins.At(i).Source - 1
		groups[group] = append(groups[group], i)
	}
	return clash.Select(p.Model, groups)
}
