package presolve

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An Incremental presolves a model that grows. Any variable may be used again
// later, so all are frozen, and only the techniques for distinct and splitting run.
type Incremental struct {
	// Result follows the original. Its Model grows by appending, like that.
	Result

	original *model.Model
	options  Options
	// These count the parts of the original that were seen.
	constraints, atoms, rules int
}

// NewIncremental returns a presolver for m that has seen none of it yet.
func NewIncremental(m *model.Model, options Options) *Incremental {
	inc := &Incremental{Result: Result{Model: m}, original: m, options: options}
	if (options.encodesDistinct() || options.splits()) && !m.HasFloats() {
		inc.Model, inc.numbering = model.New(), numbering{0}
	}
	return inc
}

// Extend presolves what the valid original has gained since the last call.
// After an error, which may be that of ctx, it can be called again.
func (inc *Incremental) Extend(ctx context.Context) error {
	if err := inc.options.Validate(); err != nil {
		return err
	}
	m, out := inc.original, inc.Model
	if inc.originals = len(m.Domains); inc.numbering == nil {
		return nil
	}
	for _, d := range m.Domains[len(inc.numbering):] {
		inc.numbering = append(inc.numbering, out.NewInt(d))
	}
	n := inc.numbering
	fresh := mapped(m.Constraints[inc.constraints:], func(c model.Posted) model.Posted {
		return model.Posted{Constraint: c.Constraint.Substitute(n), If: n.Lit(c.If), Iff: c.Iff}
	})
	from := newProvenance(m.Origins, inc.constraints, len(m.Constraints))
	if !slices.ContainsFunc(out.Domains, model.Domain.Empty) {
		p := newPresolver(ctx, out.Domains, fresh, inc.options)
		p.counts, p.provenance = inc.counts, from
		if p.encode(); p.err != nil {
			return p.err
		}
		p.counts[variablesAdded] += int64(len(p.domains) - len(out.Domains))
		out.Domains, fresh = p.domains, p.survivors(len(fresh))
		inc.counts, from = p.counts, p.provenance
	}
	if len(from.origins.Of) > 0 {
		out.Attribute(len(out.Constraints), model.Origin{})
		out.Origins = model.Origins{Of: append(out.Origins.Of, from.origins.Of...), Sources: m.Origins.Sources}
	}
	out.Constraints = append(out.Constraints, fresh...)
	out.Atoms = append(out.Atoms, mapped(m.Atoms[inc.atoms:], n.variable)...)
	out.Rules = append(out.Rules, mapped(m.Rules[inc.rules:], func(r model.Rule) model.Rule {
		r.Head, r.Body = mapped(r.Head, n.variable), mapped(r.Body, n.Lit)
		return r
	})...)
	out.Objectives = substituteObjectives(m.Objectives, n)
	out.Search = m.Search.Substitute(n)
	inc.constraints, inc.atoms, inc.rules = len(m.Constraints), len(m.Atoms), len(m.Rules)
	return nil
}

// A numbering has the new number of each original variable. They differ because
// the variables that one step adds come before the original's next ones.
type numbering []model.Var

func (n numbering) variable(v model.Var) model.Var { return n[v] }
func (n numbering) Lit(l model.Lit) model.Lit      { return n[l.Var()].Lit() ^ l&1 }
func (n numbering) View(x model.View) model.View   { x.Var = n[x.Var]; return x }
