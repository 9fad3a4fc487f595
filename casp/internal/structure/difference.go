package structure

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// A difference says that before + gap <= after. The variable 0 stands for the number 0 here.
type difference struct {
	before, after model.Var
	gap           int64
}

// Moderate bounds the numbers of routes and schedules, so that their sums cannot overflow.
const Moderate = 1 << 40

// Unrelated is the gap between two things that do not bound one another.
const Unrelated = -Moderate << 10

// A row is a sum of up to two variables and a constant.
type row struct {
	terms    [2]model.View
	count    int
	constant int64
}

// add reports whether the row has room for x, and stays moderate.
func (r *row) add(x model.View) bool {
	if r.constant += x.Offset; exact.Abs(x.Offset) > Moderate || exact.Abs(r.constant) > Moderate || exact.Abs(x.Coef) > Moderate {
		return false
	}
	if x.Coef == 0 {
		return true
	}
	if r.count == len(r.terms) {
		return false
	}
	r.terms[r.count], r.count = x.Var.Times(x.Coef), r.count+1
	return true
}

func (r row) negated() row {
	return row{[2]model.View{r.terms[0].Neg(), r.terms[1].Neg()}, r.count, -r.constant}
}

// atMostZero appends the difference, if there is one, which says that of the row.
func (r row) atMostZero(differences []difference) []difference {
	x, y := r.terms[0], r.terms[1]
	if x.Coef < y.Coef {
		x, y = y, x
	}
	scale := max(x.Coef, -y.Coef)
	if r.count == 0 || r.count == 2 && (x.Coef != -y.Coef || x.Var == y.Var) {
		return differences
	}
	return append(differences, difference{x.Var, y.Var, exact.CeilDiv(r.constant, scale)})
}

// A network has the differences that always hold, under the variables at either end.
type network struct{ leaving, entering graph.Lists[difference] }

func (s *Structure) network() *network { return s.differences.get(s.Model, findNetwork) }

func findNetwork(m *model.Model) *network {
	var all []difference
	note := func(bound int64, isEqual bool, terms ...model.View) {
		var r row
		fits := r.add(model.Const(-bound))
		for i := 0; fits && i < len(terms); i++ {
			fits = r.add(terms[i])
		}
		if fits && r.count == 2 {
			if all = r.atMostZero(all); isEqual {
				all = r.negated().atMostZero(all)
			}
		}
	}
	for _, p := range m.Constraints {
		if p.If != model.True {
			continue
		}
		switch c := p.Constraint.(type) {
		case model.Linear:
			if c.Relation != model.NotEqual {
				note(c.Bound, c.Relation == model.Equal, c.Terms...)
			}
		case model.Maximum:
			for _, x := range c.Args {
				note(0, false, x, c.Result.Neg())
			}
		}
	}
	under := func(end func(difference) model.Var) graph.Lists[difference] {
		return graph.NewLists(len(m.Domains), func(add func(int32, difference)) {
			for _, d := range all {
				add(int32(end(d)), d)
			}
		})
	}
	return &network{under(func(d difference) model.Var { return d.before }), under(func(d difference) model.Var { return d.after })}
}

// A tracer follows differences from one variable, through those that only stand in between.
type tracer struct {
	*network
	// isEnd tells where a path ends.
	isEnd func(model.Var) bool
	// reached has the longest path to each variable, the origin first.
	reached []reach
	places  []int32
	stack   []int32
}

// A reach says that sign*origin + gap <= sign*to, where sign is the direction of the trace.
type reach struct {
	to  model.Var
	gap int64
}

func (s *Structure) newTracer(isEnd func(model.Var) bool) *tracer {
	return &tracer{network: s.network(), isEnd: isEnd, places: make([]int32, len(s.Model.Domains))}
}

// trace goes forwards or, with a negative sign, backwards, along the network and some further differences.
func (t *tracer) trace(origin model.Var, sign int64, further []difference) []reach {
	// A path is short, unless it runs round a cycle.
	const mostSteps = 4000
	t.reached, t.stack = append(t.reached[:0], reach{to: origin}), append(t.stack[:0], 0)
	lists := &t.leaving
	if sign < 0 {
		lists = &t.entering
	}
	for steps := 0; len(t.stack) > 0 && steps < mostSteps; steps++ {
		at := t.reached[t.stack[len(t.stack)-1]]
		t.stack = t.stack[:len(t.stack)-1]
		for _, list := range [...][]difference{further, lists.Of(int32(at.to))} {
			for _, d := range list {
				if sign < 0 {
					d.before, d.after = d.after, d.before
				}
				if d.before == at.to && d.after != origin {
					t.extend(d.after, at.gap+d.gap)
				}
			}
		}
	}
	for _, r := range t.reached {
		t.places[r.to] = 0
	}
	return t.reached
}

func (t *tracer) extend(to model.Var, gap int64) {
	place := &t.places[to]
	if *place == 0 {
		*place, t.reached = int32(len(t.reached)), append(t.reached, reach{to, Unrelated})
	}
	if r := &t.reached[*place]; gap > r.gap && gap < Moderate {
		if r.gap = gap; to != 0 && !t.isEnd(to) {
			t.stack = append(t.stack, *place)
		}
	}
}
