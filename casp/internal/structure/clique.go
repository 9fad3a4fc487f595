package structure

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Clique is tasks of which no two overlap, though no one constraint says so. Unlike a [Machine], it is exact.
type Clique struct {
	Starts    []model.View
	Durations []int64
	finder    *cliqueFinder
}

// An Exclusion tells why two tasks do not overlap, by the indices of constraints.
type Exclusion struct {
	// Resource, unless -1, has no room for both.
	Resource int
	// Chain, unless nil, has precedences from the first to the second or, if it IsReversed, back.
	Chain      []int
	IsReversed bool
	// Else If puts the first before the second by one of Sides, and else the other does the converse. Clause, unless -1, ties their conditions.
	If     model.Lit
	Sides  [2]int
	Clause int
}

// Why returns the exclusion of two tasks.
func (c *Clique) Why(a, b int) Exclusion {
	why, _ := c.finder.exclusion(job{c.Starts[a], c.Durations[a]}, job{c.Starts[b], c.Durations[b]})
	return why
}

type job struct {
	start    model.View
	duration int64
}

// A link is the last precedence on a longest path.
type link struct {
	length     int64
	from       model.Var
	constraint int
}

type demand struct {
	resource               int
	duration, amount, room int64
}

type cliqueFinder struct {
	*Structure
	demands    map[model.View][]demand
	pairs      map[[2]model.Var]*disjunction
	successors map[model.Var][]Precedence
	paths      map[model.Var]map[model.Var]link
}

// Cliques returns those that disjunctions make, and a few long ones across resources and precedences.
func (s *Structure) Cliques() []Clique { return s.cliques.get(s.Model, s.findCliques) }

const leastClique = 4

func (s *Structure) findCliques(m *model.Model) (cliques []Clique) {
	f := &cliqueFinder{s, map[model.View][]demand{}, map[[2]model.Var]*disjunction{}, map[model.Var][]Precedence{}, map[model.Var]map[model.Var]link{}}
	jobs := f.findDemands()
	if len(jobs) == 0 && len(s.Machines()) == 0 {
		return nil
	}
	for _, p := range s.Precedences() {
		if c := m.Constraints[p.Constraint].Constraint.(model.Linear); p.If == model.True && c.Relation == model.AtMost && p.Gap >= 0 && p.Gap < Moderate {
			f.successors[p.Before.Var] = append(f.successors[p.Before.Var], p)
		}
	}
	for _, d := range s.disjunctions() {
		if a, b := d.parties[0], d.parties[1]; a == (party{start: a.start}) && b == (party{start: b.start}) && d.isPlain {
			f.pairs[[2]model.Var{a.start, b.start}] = &d
		}
	}
	for _, machine := range s.Machines() {
		var own []job
		for _, t := range machine.Tasks {
			if t.Duration.Coef == 0 && t.Duration.Offset > 0 && t.Demand == model.Const(1) {
				own = append(own, job{t.Start, t.Duration.Offset})
			}
		}
		if c := f.grow(own); len(c.Starts) >= leastClique {
			cliques = append(cliques, c)
		}
	}
	return append(cliques, f.across(jobs)...)
}

// findDemands returns the tasks of constant duration on resources, if there are several resources and not too many tasks.
func (f *cliqueFinder) findDemands() (jobs []job) {
	const mostJobs = 300
	resources := 0
	for i, p := range f.Model.Constraints {
		c, ok := p.Constraint.(model.Cumulative)
		if !ok || p.If != model.True {
			continue
		}
		_, capacity, _ := f.Model.Bounds(c.Capacity)
		resources++
		for _, t := range c.Tasks {
			amount, _, _ := f.Model.Bounds(t.Demand)
			if length := t.Duration.Offset; t.Duration.Coef == 0 && length > 0 && length < Moderate && amount > 0 && t.Start.Coef == 1 && exact.Abs(t.Start.Offset) < Moderate {
				if f.demands[t.Start] == nil {
					jobs = append(jobs, job{t.Start, length})
				}
				f.demands[t.Start] = append(f.demands[t.Start], demand{i, length, amount, exact.SaturatingAdd(capacity, -amount)})
			}
		}
	}
	if resources < 2 || len(jobs) > mostJobs {
		return nil
	}
	return jobs
}

// across returns the longest cliques that it finds, if they come near to the longest path.
func (f *cliqueFinder) across(jobs []job) []Clique {
	const seeds, most = 30, 3
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(b.duration, a.duration) })
	var critical int64
	for _, j := range jobs {
		for _, l := range f.pathsFrom(j.start.Var) {
			critical = max(critical, l.length)
		}
	}
	var found []Clique
	total := func(c Clique) (sum int64) {
		for _, d := range c.Durations {
			sum += d
		}
		return sum
	}
	for i := range min(seeds, len(jobs)) {
		c := f.grow(slices.Concat(jobs[i:i+1], jobs[:i], jobs[i+1:]))
		if len(c.Starts) >= leastClique && total(c) > critical && c.spansResources() && !slices.ContainsFunc(found, func(other Clique) bool { return total(other) == total(c) }) {
			found = append(found, c)
		}
	}
	slices.SortStableFunc(found, func(a, b Clique) int { return cmp.Compare(total(b), total(a)) })
	return found[:min(len(found), most)]
}

func (c *Clique) spansResources() bool {
	seen := -1
	for a := range c.Starts {
		for b := range a {
			if own := c.Why(b, a).Resource; own >= 0 && seen >= 0 && own != seen {
				return true
			} else if own >= 0 {
				seen = own
			}
		}
	}
	return false
}

// grow takes each job in turn that excludes all those before it.
func (f *cliqueFinder) grow(jobs []job) Clique {
	c := Clique{finder: f}
	for _, j := range jobs {
		fits := true
		for i := 0; fits && i < len(c.Starts); i++ {
			_, fits = f.exclusion(job{c.Starts[i], c.Durations[i]}, j)
		}
		if fits {
			c.Starts, c.Durations = append(c.Starts, j.start), append(c.Durations, j.duration)
		}
	}
	// From here on, all kernels only read the paths.
	for _, start := range c.Starts {
		f.pathsFrom(start.Var)
	}
	return c
}

func (f *cliqueFinder) exclusion(a, b job) (Exclusion, bool) {
	if a.start.Var == b.start.Var {
		return Exclusion{}, false
	}
	for _, own := range f.demands[a.start] {
		if slices.ContainsFunc(f.demands[b.start], func(other demand) bool {
			return other.resource == own.resource && other.amount > own.room && own.duration >= a.duration && other.duration >= b.duration
		}) {
			return Exclusion{Resource: own.resource}, true
		}
	}
	// needs has the gaps between the bare variables that put a before b, and b before a.
	needs := [2]int64{a.duration + a.start.Offset - b.start.Offset, b.duration + b.start.Offset - a.start.Offset}
	ends := [2]model.Var{a.start.Var, b.start.Var}
	for i := range ends {
		if d := f.pairs[[2]model.Var{ends[i], ends[1-i]}]; d != nil && d.gaps[0] >= needs[i] && d.gaps[1] >= needs[1-i] {
			return Exclusion{Resource: -1, If: d.conditions[i], Sides: [2]int{d.sides[i], d.sides[1-i]}, Clause: d.clause}, true
		}
	}
	for i := range ends {
		paths := f.pathsFrom(ends[i])
		if l, ok := paths[ends[1-i]]; ok && l.length >= needs[i] {
			why := Exclusion{Resource: -1, IsReversed: i == 1}
			for at := ends[1-i]; at != ends[i]; at = paths[at].from {
				why.Chain = append(why.Chain, paths[at].constraint)
			}
			return why, true
		}
	}
	return Exclusion{}, false
}

// pathsFrom returns long paths from a variable, as far as it can follow them soon.
func (f *cliqueFinder) pathsFrom(origin model.Var) map[model.Var]link {
	const mostSteps = 2000
	if paths, isKnown := f.paths[origin]; isKnown {
		return paths
	}
	paths := map[model.Var]link{}
	for queue, steps := []model.Var{origin}, 0; len(queue) > 0 && steps < mostSteps; queue = queue[1:] {
		for _, p := range f.successors[queue[0]] {
			fresh := link{paths[queue[0]].length + p.Gap, queue[0], p.Constraint}
			if old, isKnown := paths[p.After.Var]; p.After.Var != origin && (!isKnown || fresh.length > old.length) && !leadsThrough(paths, queue[0], p.After.Var) {
				paths[p.After.Var], queue = fresh, append(queue, p.After.Var)
			}
			steps++
		}
	}
	f.paths[origin] = paths
	return paths
}

// leadsThrough keeps a cycle, which only a model without solutions has, out of the paths.
func leadsThrough(paths map[model.Var]link, end, v model.Var) bool {
	for l, ok := paths[end]; ok; l, ok = paths[end] {
		if end == v {
			return true
		}
		end = l.from
	}
	return false
}
