package clash

import (
	"fmt"
	"maps"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// MaxWeight bounds that of a name.
const MaxWeight = 1_000_000_000

// A Policy says which constraints may be given up, and which count as one.
type Policy struct {
	// ByName counts all constraints of one name as one.
	ByName bool
	// Soft has the weights of names that may be given up, and Hard the names that may not. Any
	// other name has the weight 1 or, if there are only soft ones, is hard.
	Soft map[string]int64
	Hard []string
}

// KeepsSome reports whether it may make any constraint hard.
func (p Policy) KeepsSome() bool { return len(p.Soft)+len(p.Hard) > 0 }

// Validate returns an error unless the policy is sound, and speaks only of known names.
func (p Policy) Validate(known []string) error {
	const shown = 20
	known = slices.Compact(slices.Sorted(slices.Values(known)))
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(p.Soft)), p.Hard) {
		switch weight, isSoft := p.Soft[name]; {
		case !contains(known, name) && len(known) > shown:
			return fmt.Errorf("no constraint is called %q: the names are %q and %d more", name, known[:shown], len(known)-shown)
		case !contains(known, name):
			return fmt.Errorf("no constraint is called %q: the names are %q", name, known)
		case isSoft && slices.Contains(p.Hard, name):
			return fmt.Errorf("%q is both soft and hard", name)
		case isSoft && (weight < 1 || weight > MaxWeight):
			return fmt.Errorf("%q has the weight %d: give 1 to %d", name, weight, MaxWeight)
		}
	}
	return nil
}

// weightOf returns 0 for a constraint that is hard. The first of its names that the policy knows counts.
func (p Policy) weightOf(names []string) int64 {
	for _, name := range names {
		if weight, isSoft := p.Soft[name]; isSoft || slices.Contains(p.Hard, name) {
			return weight
		}
	}
	if len(p.Soft) > 0 && len(p.Hard) == 0 {
		return 0
	}
	return 1
}

// A Grouping is a model with the groups that a policy makes of its constraints.
type Grouping struct {
	Model     *model.Model
	Selectors []model.Lit
	Weights   []int64
	// Members has the constraints of each group, and Hard those that are in none.
	Members [][]int
	Hard    []int
}

// Apply groups the constraints of m, which have a selector each, and names, of which the last is the most general.
func (p Policy) Apply(m *model.Model, selectors []model.Lit, namesOf func(constraint int) []string) Grouping {
	out := *m
	out.Domains, out.Constraints = slices.Clip(m.Domains), slices.Clip(m.Constraints)
	g, groupOf := Grouping{Model: &out}, map[string]int{}
	for i, l := range selectors {
		names := namesOf(i)
		weight, name := p.weightOf(names), names[len(names)-1]
		switch group, isKnown := groupOf[name]; {
		case weight == 0:
			g.Hard = append(g.Hard, i)
			out.Add(model.Clause{Lits: []model.Lit{l}})
		case p.ByName && isKnown:
			g.Members[group], g.Weights[group] = append(g.Members[group], i), max(g.Weights[group], weight)
			out.Add(model.Xor{Lits: []model.Lit{l, g.Selectors[group].Not()}})
		default:
			groupOf[name] = len(g.Selectors)
			g.Selectors, g.Weights, g.Members = append(g.Selectors, l), append(g.Weights, weight), append(g.Members, []int{i})
		}
	}
	return g
}

// Constraints returns those of some groups, in rising order.
func (g Grouping) Constraints(groups []int) (constraints []int) {
	for _, group := range groups {
		constraints = append(constraints, g.Members[group]...)
	}
	slices.Sort(constraints)
	return constraints
}
