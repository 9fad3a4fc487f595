package local

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A change is a new value for a variable. The zero value changes nothing.
type change struct {
	v     model.Var
	value int64
}

// propose returns a value for a free variable that may repair node i. It follows
// a random path back through the nodes that compute, asking each for the input
// that gives the wanted output (Niemetz, Preiner and Biere, "Precise and
// Complete Propagation Based Local Search", 2016).
func (w *Walker) propose(i int32) change {
	return w.trace(w.repair(i))
}

// trace turns a change to any variable into one to a free variable.
func (w *Walker) trace(next change) change {
	for steps := 0; next.v != 0 && w.definer[next.v] != free; steps++ {
		if steps > len(w.queues) && w.random.IntN(8) == 0 { // along an order there may be no end
			return change{}
		}
		i := w.definer[next.v]
		switch c := &w.nodes[i]; {
		case c.gates:
			next = w.turn(i, (next.value != 0) != c.when.Negated())
		case c.kind == equal:
			next = w.shift(c, -w.gauges[i].sum-c.coef*(next.value-w.values[next.v]), c.output)
		case c.digits != nil:
			next = w.stir(w.pickInput(c))
		case c.kind == locator:
			place := c.terms[0].Coef*next.value + c.terms[0].Offset
			if w.holdsAt(c, place) {
				return next
			}
			next = w.bringTo(c, place)
		case c.parts != nil:
			earlier, held := w.steer(c, next.value)
			if !held {
				return next
			}
			next = earlier
		default:
			next = w.invert(c, c.result.Coef*next.value+c.result.Offset)
		}
		w.ticks += 10
	}
	return next
}

func (w *Walker) repair(i int32) change {
	c := &w.nodes[i]
	if v := c.when.Var(); v != 0 && !c.gates && w.random.IntN(3) == 0 {
		return w.stir(v.View())
	}
	return w.turn(i, w.values.IsTrue(c.when))
}

// turn returns a change that may make the body of node i hold, or fail.
func (w *Walker) turn(i int32, holds bool) change {
	c, sum := &w.nodes[i], w.sum(i)
	switch {
	case c.kind == bucket:
		return w.stir(w.pick(c.terms, func(x model.View) bool { return w.values.Value(x) == c.constant }))
	case c.kind == atMost && !holds:
		return w.shift(c, 1-sum, c.output)
	case c.kind == atMost, c.kind == equal && holds, c.kind == notEqual && !holds:
		return w.shift(c, -sum, c.output)
	case c.kind == locator:
		return w.bringTo(c, w.random.Int64N(int64(len(c.terms))))
	case c.kind == overload:
		return w.unload(c)
	case c.kind == apart:
		return w.separate(c)
	case c.graph != nil:
		return w.rewire(c)
	case c.kind == accepted:
		return w.respell(c)
	case !c.kind.isFunction():
		return w.stir(w.pickInput(c))
	case c.output == 0 && !w.isFixed(c.result) && w.random.IntN(2) == 0:
		value, _ := w.function(c)
		return w.aim(c.result, value)
	}
	return w.invert(c, w.values.Value(c.result))
}

// shift returns a change that moves the sum of c by about so much, and spares a variable.
func (w *Walker) shift(c *node, by int64, spared model.Var) change {
	x := w.pick(c.terms, func(x model.View) bool {
		if (by > 0) == (x.Coef > 0) {
			return x.Var != spared && w.values[x.Var] < w.hi[x.Var]
		}
		return x.Var != spared && w.values[x.Var] > w.lo[x.Var]
	})
	return w.aim(x, w.values.Value(x)+by)
}

// invert returns a change that takes a function towards a value.
func (w *Walker) invert(c *node, wanted int64) change {
	value, fault := w.function(c)
	switch {
	case fault != 0 && c.kind == element:
		return w.stir(c.terms[0])
	case c.kind == element:
		index, array := c.terms[0], c.terms[1:]
		if entry := array[w.values.Value(index)]; !w.isFixed(entry) && w.random.IntN(2) == 0 {
			return w.aim(entry, wanted)
		}
		at := w.pickIndex(array, func(x model.View) bool { return distance(w.values.Value(x), wanted) < distance(value, wanted) })
		if at < 0 {
			return w.stir(index)
		}
		return w.aim(index, int64(at))
	case c.kind == maximum:
		return w.aim(w.pick(c.terms, func(x model.View) bool { return wanted > value || w.values.Value(x) > wanted }), wanted)
	case c.kind == product:
		side := w.random.IntN(2)
		if other := w.values.Value(c.terms[1-side]); other != 0 {
			return w.aim(c.terms[side], wanted/other)
		}
		return w.stir(c.terms[1-side])
	}
	return w.stir(w.pickInput(c))
}

// aim returns a change by which x reaches a value, or passes it.
func (w *Walker) aim(x model.View, value int64) change {
	if x.Coef == 0 {
		return change{}
	}
	now, by := w.values[x.Var], value-w.values.Value(x)
	steps := exact.CeilDiv(distance(by, 0), distance(x.Coef, 0))
	if (by > 0) == (x.Coef > 0) {
		return change{x.Var, w.nearest(x.Var, exact.SaturatingAdd(now, steps))}
	}
	below, _ := w.domains[x.Var].Floor(max(exact.SaturatingAdd(now, -steps), w.lo[x.Var]))
	return change{x.Var, below}
}

// stir returns a change that gives x some other value.
func (w *Walker) stir(x model.View) change {
	lo, hi := w.lo[x.Var], w.hi[x.Var]
	if x.Coef == 0 || lo == hi {
		return change{}
	}
	value := lo + int64(w.random.Uint64N(uint64(hi-lo)))
	if value >= w.values[x.Var] {
		value++
	}
	return change{x.Var, w.nearest(x.Var, value)}
}

func (w *Walker) pickInput(c *node) model.View {
	return w.pick(c.terms, func(x model.View) bool { return x.Var != c.output })
}

// pick returns a random view that suits and can change, or a constant.
func (w *Walker) pick(views []model.View, suits func(model.View) bool) model.View {
	at := w.pickIndex(views, func(x model.View) bool { return x.Coef != 0 && w.lo[x.Var] != w.hi[x.Var] && suits(x) })
	if at < 0 {
		return model.View{}
	}
	return views[at]
}

// pickIndex draws a few times before it scans, as a scan favours what follows a gap.
func (w *Walker) pickIndex(views []model.View, suits func(model.View) bool) int {
	const draws = 16
	at := 0
	for range min(len(views), draws) {
		w.ticks += 3
		if at = w.random.IntN(len(views)); suits(views[at]) {
			return at
		}
	}
	for range views {
		if at++; at == len(views) {
			at = 0
		}
		if w.ticks++; suits(views[at]) {
			return at
		}
	}
	return -1
}
