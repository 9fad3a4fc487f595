package cp

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A problem is a model as it stands.
type problem struct {
	*model.Model
	// names has that behind each source of the origins, and requirements all that are in force.
	names        []string
	requirements []*Requirement
}

func (m *Model) build() (*problem, error) {
	if m.err != nil {
		return nil, m.err
	}
	p := &problem{Model: new(*m.base), requirements: slices.DeleteFunc(slices.Clone(m.requirements), func(r *Requirement) bool { return r.isDisabled })}
	p.Constraints, p.Rows, p.Tolerance = slices.Clip(p.Constraints), slices.Clip(p.Rows), m.Tolerance
	p.Rules, p.Objectives, p.Search = m.rules, m.objectives(), model.Search{WarmStart: m.hints, Branchings: m.branchings}
	m.fixStrangers(p.Model)
	sources, labels := map[string]int32{}, map[caller]string{}
	for _, r := range p.requirements {
		if r.name == "" && labels[r.caller] == "" {
			labels[r.caller] = r.label()
		}
		name := cmp.Or(r.name, labels[r.caller])
		if err := cmp.Or(r.stated.err, r.given.err); err != nil {
			return nil, fmt.Errorf("constraint %q: %w", name, err)
		}
		if sources[name] == 0 {
			sources[name], p.names = p.Origins.Add(model.Source{Name: name}), append(p.names, name)
		}
		first, origin := len(p.Constraints), model.Origin{Source: sources[name]}
		if p.Constraints = append(p.Constraints, r.posted()...); r.row != nil {
			p.AddRow(model.Row{Sum: r.row.Sum, Relation: r.row.Relation, If: r.condition, Origin: origin})
		}
		p.Attribute(first, origin)
	}
	return p, p.Validate()
}

// isStranger reports whether a variable is one of another copy.
func (m *Model) isStranger(about variable) bool { return about.owner != nil && !m.sees(about.owner) }

// fixStrangers keeps those from multiplying the solutions.
func (m *Model) fixStrangers(built *model.Model) {
	built.Domains, built.Floats = slices.Clone(built.Domains), slices.Clone(built.Floats)
	for v, about := range m.variables {
		if m.isStranger(about) {
			built.Domains[v] = model.Values(built.Domains[v].Min())
		}
	}
	for x, about := range m.floats {
		if f := &built.Floats[x]; m.isStranger(about) {
			f.Lo = min(max(0, f.Lo), f.Hi)
			f.Hi = f.Lo
		}
	}
}

// projection returns the variables that tell solutions apart, or nil for all.
func (m *Model) projection() (vars []model.Var) {
	if !slices.ContainsFunc(m.variables, func(about variable) bool { return about.isHelper }) {
		return nil
	}
	for v, about := range m.variables {
		if about.compute == nil && !about.isHelper {
			vars = append(vars, model.Var(v))
		}
	}
	return vars
}
