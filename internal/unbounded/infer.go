// Package unbounded deals with the integers that a problem leaves without a
// bound, and that a model cuts off at [model.MaxValue]. It infers bounds that
// hold for all integers, and tells whether a result rests on the cut.
package unbounded

import (
	"context"
	"math"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// infinity stands for a missing bound, and its negation for a missing lower one.
const infinity int64 = math.MaxInt64

// Variables are those of a model that were cut off. Here a missing bound counts
// as infinite. Each side of a variable is closed only once, which keeps the work
// near the size of the model.
type Variables struct {
	m     *model.Model
	open  map[model.Var]*openVariable
	order []*openVariable

	// seen counts the model's constraints that are watched.
	seen int
	// queues holds the short and the long constraints to revisit. The long
	// ones wait, so that a chain of definitions does not rescan them per link.
	queues [2][]*watched
	// refuted is set once the bounds leave a variable no value, even beyond the cut.
	refuted bool
	// lossy is set once the cut has left no trace of some values in the model.
	lossy bool
}

type openVariable struct {
	name         string
	below, above bool
	watchers     []*watched
}

type watched struct {
	constraint model.Constraint
	size       int
	queued     bool
}

// New returns an empty set of variables of m.
func New(m *model.Model) *Variables { return &Variables{m: m, open: map[model.Var]*openVariable{}} }

// Add notes that v stands for a variable with the declared domain.
func (u *Variables) Add(v model.Var, name string, declared model.Domain) {
	u.open[v] = &openVariable{name: name, below: declared.Min() < -model.MaxValue, above: declared.Max() > model.MaxValue}
	u.order = append(u.order, u.open[v])
	u.NoteSet(declared)
}

// NoteSet takes a set of which the model gets only the members within the cut.
func (u *Variables) NoteSet(declared model.Domain) {
	if !declared.Empty() && (declared[0].Hi < -model.MaxValue || declared[len(declared)-1].Lo > model.MaxValue) {
		u.lossy = true
	}
}

// NoteOverflow takes the result of a function that the model treats as undefined beyond the cut.
func (u *Variables) NoteOverflow(result model.View) { u.lossy = u.lossy || u.varies(result) }

// Names lists the variables that lack a bound on some side.
func (u *Variables) Names() (names []string) {
	for _, v := range u.order {
		if v.isOpen() {
			names = append(names, v.name)
		}
	}
	return names
}

func (v *openVariable) isOpen() bool { return v != nil && (v.below || v.above) }

// HasCut reports whether the model may lack some solutions.
func (u *Variables) HasCut() bool { return len(u.open) > 0 && u.lossy || len(u.Names()) > 0 }

// Bounds returns those of x, with ±[math.MaxInt64] for a missing one.
func (u *Variables) Bounds(x model.View) (lo, hi int64) { return u.least(x), u.greatest(x) }

// Infer narrows the model's domains by the constraints that it has gained since
// the last call. It fails only if ctx ends.
func (u *Variables) Infer(ctx context.Context) error {
	if len(u.open) == 0 {
		return nil
	}
	for ; u.seen < len(u.m.Constraints); u.seen++ {
		if p := u.m.Constraints[u.seen]; p.If == model.True {
			u.watch(p.Constraint)
		}
	}
	if err := u.drain(ctx); err != nil {
		return err
	}
	u.inferFromRows()
	return u.drain(ctx)
}

func (u *Variables) drain(ctx context.Context) error {
	for len(u.queues[0])+len(u.queues[1]) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		queue := &u.queues[0]
		if len(*queue) == 0 {
			queue = &u.queues[1]
		}
		w := (*queue)[0]
		*queue, w.queued = (*queue)[1:], false
		u.visit(w.constraint)
	}
	return nil
}

func (u *Variables) watch(c model.Constraint) {
	w, isWatched := &watched{constraint: c}, false
	model.Scope(c, func(x model.View) {
		w.size++
		if v := u.open[x.Var]; v != nil {
			v.watchers, isWatched = append(v.watchers, w), true
		}
	})
	if isWatched {
		u.enqueue(w)
	}
}

func (u *Variables) enqueue(w *watched) {
	const long = 16
	if queue := &u.queues[min(w.size/long, 1)]; !w.queued {
		*queue, w.queued = append(*queue, w), true
	}
}

func (u *Variables) visit(constraint model.Constraint) {
	if result, lo, hi, ok := u.Function(constraint); ok {
		u.within(result, lo, hi)
	}
	switch c := constraint.(type) {
	case model.Linear:
		if c.Relation != model.NotEqual {
			u.sumAtMost(c.Terms, 1, c.Bound)
		}
		if c.Relation == model.Equal {
			u.sumAtMost(c.Terms, -1, -c.Bound)
		}
	case model.Member:
		// A set that reaches the limit may have been cut off there.
		if !c.Set.Empty() && c.Set.Max() < model.MaxValue {
			u.atMost(c.X, c.Set.Max())
		}
		if !c.Set.Empty() && c.Set.Min() > -model.MaxValue {
			u.atMost(c.X.Neg(), -c.Set.Min())
		}
	case model.Element:
		u.within(c.Index, 0, int64(len(c.Array))-1)
	case model.Table:
		for i, x := range c.Views {
			lo, hi := model.MaxValue, -model.MaxValue
			for _, row := range c.Rows {
				lo, hi = min(lo, max(row[i], -infinity)), max(hi, row[i])
			}
			u.within(x, lo, hi)
		}
	case model.Maximum:
		for _, x := range c.Args {
			u.atMost(x, u.greatest(c.Result))
		}
	case model.Product:
		u.factor(c.X, c.Y, c.Result)
		u.factor(c.Y, c.X, c.Result)
	case model.Quotient:
		size := exact.SaturatingMul(exact.SaturatingAdd(u.size(c.Result), 1), u.size(c.Y))
		u.within(c.X, -size, size)
	}
}

// factor bounds x by its product with y, unless y may be 0 while x is not.
func (u *Variables) factor(x, y, product model.View) {
	nonzero := func(z model.View) bool { return u.least(z) > 0 || u.greatest(z) < 0 }
	if x == y || nonzero(y) || nonzero(product) {
		u.within(x, -u.size(product), u.size(product))
	}
}

// Function returns the result of a constraint that computes one, and bounds
// on it that follow from the other arguments.
func (u *Variables) Function(constraint model.Constraint) (result model.View, lo, hi int64, ok bool) {
	lo, hi = infinity, -infinity
	switch c := constraint.(type) {
	case model.Product:
		for _, x := range [...]int64{u.least(c.X), u.greatest(c.X)} {
			for _, y := range [...]int64{u.least(c.Y), u.greatest(c.Y)} {
				lo, hi = min(lo, exact.SaturatingMul(x, y)), max(hi, exact.SaturatingMul(x, y))
			}
		}
		if c.X == c.Y {
			lo = max(lo, 0)
		}
		return c.Result, lo, hi, true
	case model.Quotient:
		return c.Result, -u.size(c.X), u.size(c.X), true
	case model.Remainder:
		hi = min(u.size(c.X), u.size(c.Y))
		return c.Result, -hi, hi, true
	case model.Power:
		hi = 1
		for range min(u.greatest(c.Y), 64) {
			hi = exact.SaturatingMul(hi, max(u.size(c.X), 1))
		}
		if u.least(c.X) >= 0 {
			return c.Result, 0, hi, true
		}
		return c.Result, -hi, hi, true
	case model.Maximum:
		lo = -infinity
		for _, x := range c.Args {
			lo, hi = max(lo, u.least(x)), max(hi, u.greatest(x))
		}
		return c.Result, lo, hi, true
	case model.Element:
		for _, x := range c.Array {
			lo, hi = min(lo, u.least(x)), max(hi, u.greatest(x))
		}
		return c.Result, lo, hi, true
	}
	return model.View{}, 0, 0, false
}

// sumAtMost bounds each term of sign*sum <= bound by the least of the others.
func (u *Variables) sumAtMost(terms []model.View, sign, bound int64) {
	signed := func(x model.View) model.View {
		return model.View{Var: x.Var, Coef: sign * x.Coef, Offset: sign * x.Offset}
	}
	var slack exact.Sum
	slack.Add(bound)
	endless, leasts := 0, make([]int64, len(terms))
	for i, x := range terms {
		if leasts[i] = u.least(signed(x)); leasts[i] == -infinity {
			endless++
		} else {
			slack.Add(-leasts[i])
		}
	}
	for i, x := range terms {
		switch room := slack; {
		case endless == 0:
			room.Add(leasts[i])
			u.atMost(signed(x), room.Saturated())
		case endless == 1 && leasts[i] == -infinity:
			u.atMost(signed(x), room.Saturated())
		}
	}
}

func (u *Variables) least(x model.View) int64 {
	d, v := u.m.Domains[x.Var], u.open[x.Var]
	if v != nil && (x.Coef > 0 && v.below || x.Coef < 0 && v.above) {
		return -infinity
	}
	var value exact.Sum
	if value.Add(x.Offset); x.Coef > 0 {
		value.AddProduct(x.Coef, d.Min())
	} else {
		value.AddProduct(x.Coef, d.Max())
	}
	return value.Saturated()
}

func (u *Variables) greatest(x model.View) int64 { return -u.least(x.Neg()) }
func (u *Variables) size(x model.View) int64     { return max(-u.least(x), u.greatest(x)) }

func (u *Variables) within(x model.View, lo, hi int64) {
	u.atMost(x, hi)
	u.atMost(x.Neg(), -lo)
}

// atMost closes the side of x's variable that x <= limit bounds, if it is open.
func (u *Variables) atMost(x model.View, limit int64) {
	v := u.open[x.Var]
	if v == nil || limit == infinity || x.Coef == 0 {
		return
	}
	var room exact.Sum
	room.Add(limit)
	room.Add(-x.Offset)
	quotient, _ := room.FloorDiv(exact.Abs(x.Coef))
	bound := quotient.Saturated()
	side, allowed := &v.above, model.Interval(-infinity, bound)
	if x.Coef < 0 {
		side, allowed = &v.below, model.Interval(-bound, infinity)
	}
	if !*side || bound > model.MaxValue {
		return
	}
	*side = false
	switch narrowed := u.m.Domains[x.Var].Intersect(allowed); {
	case !narrowed.Empty():
		u.m.Domains[x.Var] = narrowed
	case v.below: // the cut stands for the values beyond it, which are all that is left
		u.m.Domains[x.Var] = model.Values(-model.MaxValue)
	case v.above:
		u.m.Domains[x.Var] = model.Values(model.MaxValue)
	default:
		u.m.Add(model.Clause{})
		u.refuted = true
	}
	for _, w := range v.watchers {
		u.enqueue(w)
	}
}
