package expert

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/local"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// A referee learns which constraints an expert overlooks. Constraints that share
// variables beyond the expert's scope form a group, and are watched together.
type referee struct {
	known   *structure.Structure
	costs   []model.View
	scope   []model.Var
	inScope []bool
	// whole scores all the groups that have such variables. It is made at the first objection.
	whole  *local.Scorer
	groups graph.Partition
	// plain has the other constraints.
	plain []int
	// isWatched marks the groups, by their least constraints, that a plan has broken, and isMoot
	// those that seem broken in a solution too, because it has values that no plan does.
	isWatched, isMoot []bool

	// scorer, unless nil, has the watched groups and, if it reprices, those of the costs.
	scorer   *local.Scorer
	reprices bool
	values   model.Assignment
}

func (r *referee) prepare() (ticks int64) {
	if r.whole != nil {
		return 0
	}
	m, links := r.known.Model, r.known.Graph()
	count := len(m.Constraints)
	r.groups, r.isWatched, r.isMoot = graph.NewPartition(count), make([]bool, count), make([]bool, count)
	r.values = make(model.Assignment, len(m.Domains))
	r.inScope = make([]bool, len(m.Domains))
	isComputing := make([]bool, count)
	for _, v := range r.scope {
		r.inScope[v] = true
	}
	for v := range m.Domains {
		for _, node := range links.Of(int32(v)) {
			if i := int(node) - len(m.Domains); !r.inScope[v] {
				isComputing[i] = true
				r.groups.Join(i, int(links.Of(int32(v))[0])-len(m.Domains))
			}
		}
	}
	var computing []int
	for i := range count {
		if isComputing[i] {
			computing = append(computing, i)
		} else {
			r.plain = append(r.plain, i)
		}
	}
	r.whole = local.NewScorer(m, computing, nil, r.scope)
	return 20 * int64(links.Len())
}

// broken returns the groups that a plan breaks.
func (r *referee) broken(plan model.Assignment) (groups []int) {
	m := r.known.Model
	for v, d := range m.Domains {
		r.values[v] = d.Min()
	}
	for _, v := range r.scope {
		r.values[v] = min(max(plan[v], m.Domains[v].Min()), m.Domains[v].Max())
	}
	r.whole.Score(r.values)
	for _, i := range r.whole.Violated() {
		groups = append(groups, r.groups.Find(i))
	}
	for _, i := range r.plain {
		if !m.Constraints[i].Holds(r.values) {
			groups = append(groups, i)
		}
	}
	return groups
}

// learn watches what a plan breaks, but not what the plan of a solution does, unless that is nil. It reports whether anything has changed.
func (r *referee) learn(plan, sound model.Assignment, reprices bool) (changed bool, ticks int64) {
	ticks = r.prepare() + 2*int64(r.known.Graph().Len())
	if sound != nil {
		for _, g := range r.broken(sound) {
			changed, r.isWatched[g], r.isMoot[g] = changed || r.isWatched[g], false, true
		}
	}
	for _, g := range r.broken(plan) {
		if !r.isWatched[g] && !r.isMoot[g] {
			changed, r.isWatched[g] = true, true
		}
	}
	if changed || reprices && !r.reprices {
		r.reprices = r.reprices || reprices
		r.watch()
		return true, ticks + 20*int64(len(r.values))
	}
	return false, ticks
}

func (r *referee) watch() {
	m, isNeeded := r.known.Model, slices.Clone(r.isWatched)
	var costs []model.View
	if r.reprices {
		costs = r.costs
	}
	for _, x := range costs {
		if links := r.known.Graph().Of(int32(x.Var)); len(links) > 0 && !r.inScope[x.Var] {
			g := r.groups.Find(int(links[0]) - len(m.Domains))
			isNeeded[g], r.reprices = !r.isMoot[g], r.reprices && !r.isMoot[g]
		}
	}
	var constraints []int
	for i := range m.Constraints {
		if isNeeded[r.groups.Find(i)] {
			constraints = append(constraints, i)
		}
	}
	if r.scorer = nil; len(constraints) > 0 || r.reprices {
		r.scorer = local.NewScorer(m, constraints, costs, r.scope)
	}
}
