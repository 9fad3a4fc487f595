package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Walker is one local search of a network.
type Walker struct {
	state
	random *rand.Rand
	// units has, for each node, the weight that makes a usual violation count 1.
	units []float64
	// bump is the next rise of a weight, in units. It grows, so that old rises fade.
	bump float64
	// style is drawn again at the tick styleEnds, since no one suits all models.
	style
	styleEnds int64
	// A run lasts for as many styles as there have been runs. It starts from home,
	// if that is not nil.
	runs, stylesLeft int
	home             model.Assignment
	assumed          []model.Lit
	// chain has the changes of the move on trial, and sideways those of a harmless one.
	chain, sideways []change
	// slides admits moves that change many rivals, which suit costs better than violations.
	slides bool
}

// A style is how a walker moves.
type style struct {
	// tries is the number of moves that a step compares.
	tries int
	// growth multiplies the bump at each rise.
	growth float64
	// staysNear makes single changes, and on a circuit mostly short ones.
	staysNear bool
}

var styles = [...]style{{10, 1.0001, false}, {30, 1, false}, {10, 1.002, false}, {4, 1.0001, false}, {30, 1.0005, false}}

// routeStyle suits circuits that carry something.
var routeStyle = style{tries: 120, growth: 1.0001, staysNear: true}

const styleTicks = 20_000_000

// NewWalker returns a walker of n.
func NewWalker(n *Network, random *rand.Rand) *Walker {
	w := &Walker{state: newState(n), random: random, units: make([]float64, len(n.nodes))}
	for i := range n.nodes {
		w.units[i] = 1 / n.scale(&n.nodes[i])
	}
	return w
}

// scale returns the usual size of a violation of c.
func (n *Network) scale(c *node) float64 {
	if c.kind != atMost && c.kind != equal {
		return 1
	}
	var sum, count float64
	for _, x := range c.terms {
		if !n.isFixed(x) {
			sum, count = sum+math.Abs(float64(x.Coef))*math.Sqrt(n.width(x.Var.View())), count+1
		}
	}
	return max(sum, 1) / max(count, 1)
}

// Follow moves to an assignment of the model's variables, and makes it the one to restart from.
func (w *Walker) Follow(values model.Assignment) {
	w.home = values
	w.moveTo(values)
}

// Assume holds some literals true, in place of those that it did before.
func (w *Walker) Assume(lits []model.Lit) {
	for _, l := range w.assumed {
		w.confine(l.Var(), w.domains[l.Var()].Min(), w.domains[l.Var()].Max())
	}
	w.assumed = append(w.assumed[:0], lits...)
	for _, l := range lits {
		// An order must stay whole, so the kernel alone minds its variables.
		if v, value := l.Var(), truth(!l.Negated()); w.seats[v].order == nil && w.domains[v].Contains(value) {
			w.confine(v, value, value)
		}
	}
	w.settle()
	w.commit()
}

func (w *Walker) confine(v model.Var, lo, hi int64) {
	if w.lo[v], w.hi[v] = lo, hi; w.definer[v] == free {
		w.set(v, w.nearest(v, w.values[v]))
	} else {
		w.touch(w.definer[v], 0)
	}
}

// changeStyle also restarts, after ever longer runs.
func (w *Walker) changeStyle() {
	w.style, w.styleEnds = styles[w.random.IntN(len(styles))], w.ticks+styleTicks
	if slices.ContainsFunc(w.orders, (*order).carries) && w.random.IntN(8) > 0 {
		w.style = routeStyle
	}
	if w.stylesLeft--; w.stylesLeft > 0 {
		return
	}
	w.runs++
	w.stylesLeft, w.bump = w.runs, 1
	for i, unit := range w.units {
		w.gauges[i].weight = unit
	}
	if w.home != nil {
		w.moveTo(w.home)
	} else {
		w.moveTo(w.origin())
	}
}

// origin returns an assignment that has each variable near to 0, except that rivals differ.
func (w *Walker) origin() model.Assignment {
	values, placed := make(model.Assignment, len(w.domains)), make([]bool, len(w.domains))
	for v, rivals := range w.rivals {
		if placed[v] {
			continue
		}
		for place, i := range w.random.Perm(len(rivals)) {
			x := rivals[i].Var
			values[x], placed[x] = w.lo[x]+int64(place), true
		}
	}
	for _, o := range w.orders {
		next, _ := w.arrange(o, func(heads []int64) {
			w.random.Shuffle(len(heads), func(i, j int) { heads[i], heads[j] = heads[j], heads[i] })
			if o.carries() && w.runs%2 == 1 {
				w.sortByWindows(o, heads)
			}
		})
		o.write(next, values)
	}
	return values
}

func (w *Walker) moveTo(values model.Assignment) {
	w.ticks += int64(len(values))
	for v, value := range values {
		if w.isSettable(model.Var(v)) {
			w.set(model.Var(v), w.nearest(model.Var(v), value))
		}
	}
	for _, o := range w.orders {
		for i := range int64(len(o.next)) {
			w.join(o, i, w.successor(o, i))
		}
	}
	w.settle()
	w.commit()
}

// Cap allows the costs up to a ceiling, and reports whether there is one.
func (w *Walker) Cap(ceiling int64) bool {
	x := w.cost
	v, room, fits := x.Var, exact.SaturatingAdd(ceiling, -x.Offset), false
	lo, hi := w.domains[v].Min(), w.domains[v].Max()
	if x.Coef > 0 {
		hi, fits = w.domains[v].Floor(exact.FloorDiv(room, x.Coef))
	} else if x.Coef < 0 {
		lo, fits = w.domains[v].Ceil(exact.CeilDiv(room, x.Coef))
	}
	if !fits {
		return false
	}
	w.confine(v, lo, hi)
	w.settle()
	w.commit()
	return true
}

// Values returns the present assignment, which may have more variables than the model.
func (w *Walker) Values() model.Assignment { return w.values }

// Cost returns that of the present assignment.
func (w *Walker) Cost() int64 { return w.values.Value(w.cost) }

// Ticks returns the work done so far.
func (w *Walker) Ticks() int64 { return w.ticks }

// Walk moves until nothing is violated, which it reports, or until a tick.
func (w *Walker) Walk(until int64) bool {
	for len(w.violated) > 0 {
		if w.ticks >= until {
			return false
		}
		if w.ticks >= w.styleEnds {
			w.changeStyle()
		} else {
			w.step(w.violated[w.random.IntN(len(w.violated))])
		}
	}
	return true
}
