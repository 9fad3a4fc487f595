package local

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A gauge is the state of a node.
type gauge struct {
	sum int64
	// violation is 0 if the node holds, and else grows with how far off it is.
	violation int64
	weight    float64
	// logged is the last move that saved it.
	logged          uint32
	depth           int32
	queued, strayed bool
	// plain marks an inequality that always has to hold: the bulk of most models.
	plain bool
}

type savedGauge struct {
	node           int32
	sum, violation int64
}

type savedValue struct {
	v     model.Var
	value int64
}

// A state is a complete assignment, with a move on trial.
type state struct {
	*Network
	values model.Assignment
	// lo and hi are the bounds of the domains, but tighter for the cost.
	lo, hi []int64
	gauges []gauge
	// violated lists the violated nodes as they were before the move, and place
	// has their indices there.
	violated, place []int32

	// harm is what the move adds to the weighted violation.
	harm        float64
	move        uint32
	savedGauges []savedGauge
	savedValues []savedValue
	// queues has the nodes to look at again, by depth, and depths those with any.
	queues [][]int32
	depths []int32
	batch  []int32
	// stuck stops computing, in a move whose values chase one another round an order.
	stuck bool
	picks
	events []event
	// waiting and frontier are scratch space for searching a graph.
	waiting, frontier []int32

	ticks int64
}

func newState(n *Network) state {
	s := state{
		Network: n, values: make(model.Assignment, len(n.domains)), lo: make([]int64, len(n.domains)), hi: make([]int64, len(n.domains)),
		gauges: make([]gauge, len(n.nodes)), place: make([]int32, len(n.nodes)), move: 1,
		queues: make([][]int32, slices.Max(append(n.depth, 0))+1),
	}
	for v, d := range n.domains {
		s.lo[v], s.hi[v], s.values[v] = d.Min(), d.Max(), d.Min()
	}
	s.pickers, s.picked = make([][]int32, len(n.domains)), make([]model.Var, len(n.nodes))
	for _, o := range n.orders {
		next, _ := n.arrange(o, func([]int64) {})
		o.write(next, s.values)
	}
	for i := range n.nodes {
		c, g := &n.nodes[i], &s.gauges[i]
		g.depth, g.plain = n.depth[i], c.when == model.True && (c.kind == atMost || c.kind == bucket)
		if g.sum = -1; c.kind != bucket {
			g.sum = c.constant
			for _, x := range c.terms {
				g.sum += s.values.Value(x)
			}
		}
		s.touch(int32(i), 0)
	}
	for v, tallies := range n.tallies[:len(n.domains)] {
		for _, t := range tallies {
			s.touch(int32(t.coef*s.values[v]+t.base), 1)
		}
	}
	s.settle()
	s.commit()
	return s
}

// nearest returns a value that v may take, and that is near to the one wanted.
func (s *state) nearest(v model.Var, wanted int64) int64 {
	wanted = min(max(wanted, s.lo[v]), s.hi[v])
	if d := s.domains[v]; len(d) > 1 {
		wanted, _ = d.Ceil(wanted)
	}
	return wanted
}

// set changes a variable. What follows from it waits for [state.settle].
func (s *state) set(v model.Var, value int64) {
	old := s.values[v]
	if value == old {
		return
	}
	s.savedValues = append(s.savedValues, savedValue{v, old})
	s.values[v] = value
	for _, u := range s.uses[v] {
		s.touch(u.node, u.coef*(value-old))
	}
	for _, t := range s.tallies[v] {
		s.touch(int32(t.coef*old+t.base), -1)
		s.touch(int32(t.coef*value+t.base), 1)
	}
	if s.isCell[v] {
		s.touchPickers(v)
	}
	if triggers := s.triggers[v]; len(triggers) > 0 {
		s.fire(triggers, old)
		s.fire(triggers, value)
	}
	s.ticks += int64(4 + len(s.uses[v]) + 2*len(s.tallies[v]))
}

func (s *state) touch(i int32, addend int64) {
	g := &s.gauges[i]
	if g.logged != s.move {
		g.logged = s.move
		s.savedGauges = append(s.savedGauges, savedGauge{i, g.sum, g.violation})
	}
	g.sum += addend
	if g.plain {
		s.rate(g, max(g.sum, 0))
	} else if !g.queued {
		s.enqueue(i, g)
	}
}

func (s *state) rate(g *gauge, violation int64) {
	s.harm += g.weight * float64(violation-g.violation)
	g.violation = violation
}

func (s *state) enqueue(i int32, g *gauge) {
	if len(s.queues[g.depth]) == 0 {
		at, _ := slices.BinarySearch(s.depths, -g.depth)
		s.depths = slices.Insert(s.depths, at, -g.depth)
	}
	g.queued, s.queues[g.depth] = true, append(s.queues[g.depth], i)
}

// settle brings the computed variables and the violations up to date.
func (s *state) settle() {
	const laps = 64
	for updates := 0; len(s.depths) > 0; {
		depth := -s.depths[len(s.depths)-1]
		s.depths = s.depths[:len(s.depths)-1]
		s.batch, s.queues[depth] = s.queues[depth], s.batch[:0]
		for _, i := range s.batch {
			g := &s.gauges[i]
			s.rate(g, s.update(i))
			g.queued = false
		}
		s.ticks += 3 * int64(len(s.batch))
		updates += len(s.batch)
		s.stuck = updates > laps*len(s.nodes)
	}
	s.stuck = false
}

// update computes the output of node i, and returns its violation.
func (s *state) update(i int32) int64 {
	c, g := &s.nodes[i], &s.gauges[i]
	if c.hasCells {
		s.notePick(i)
	}
	switch {
	case s.stuck:
	case c.gates:
		value := int64(0)
		if (s.gap(c, s.sum(i)) == 0) != c.when.Negated() {
			value = 1
		}
		s.set(c.output, min(max(value, s.lo[c.output]), s.hi[c.output]))
		if s.values[c.output] == value {
			return 0
		}
	case c.output == 0:
	case c.parts != nil:
		s.set(c.output, s.nearest(c.output, s.jointValue(c)))
	case c.digits != nil:
		return s.lookUp(i)
	case c.kind == locator:
		s.locate(c)
	case c.kind == equal:
		s.set(c.output, s.nearest(c.output, s.values[c.output]-divide(g.sum, c.coef)))
	default:
		value, fault := s.function(c)
		s.set(c.output, s.nearest(c.output, divide(value-c.result.Offset, c.coef)))
		if c.follows { // it may have picked its own result
			value, fault = s.function(c)
		}
		return fault + distance(value, s.values.Value(c.result))
	}
	if s.values.IsTrue(c.when) {
		return s.gap(c, s.sum(i))
	}
	return truth(c.iff && s.gap(c, s.sum(i)) == 0)
}

// gap returns how far the body of c is from holding.
func (s *state) gap(c *node, sum int64) int64 {
	switch c.kind {
	case atMost, bucket:
		return max(sum, 0)
	case equal:
		return distance(sum, 0)
	case notEqual:
		return truth(sum == 0)
	case odd:
		return truth(sum&1 == 0)
	case within:
		s.ticks += 4
		return truth(!c.set.Contains(sum))
	case cases, envelope:
		return 0
	case locator:
		return truth(!s.holdsAt(c, s.values.Value(c.terms[0])))
	case tour, overload, apart, accepted, reached, acyclic:
		return s.excess(c)
	}
	value, fault := s.function(c)
	return fault + distance(value, s.values.Value(c.result))
}

// function returns the value of a function, or a fault of 1 if it has none.
func (s *state) function(c *node) (value, fault int64) {
	if len(c.terms) == 0 {
		return 0, 1
	}
	first := s.values.Value(c.terms[0])
	switch c.kind {
	case element:
		if first < 0 || first >= int64(len(c.terms)-1) {
			return s.values.Value(c.result), 1
		}
		if value = s.values.Value(c.terms[first+1]); c.waits {
			value = s.waited(c, value)
		}
		return value, 0
	case maximum:
		for _, x := range c.terms[1:] {
			first = max(first, s.values.Value(x))
		}
		s.ticks += int64(len(c.terms) / 2)
		return first, 0
	}
	switch second := s.values.Value(c.terms[1]); {
	case c.kind == product:
		return first * second, 0
	case c.kind == power:
		return raised(first, second), truth(first == 0 && second < 0)
	case second == 0:
		return s.values.Value(c.result), 1
	case c.kind == quotient:
		return first / second, 0
	default:
		return first % second, 0
	}
}

// commit keeps the move.
func (s *state) commit() {
	for _, saved := range s.savedGauges {
		i := saved.node
		if is := s.gauges[i].violation != 0; is && saved.violation == 0 {
			s.place[i], s.violated = int32(len(s.violated)), append(s.violated, i)
		} else if !is && saved.violation != 0 {
			last := s.violated[len(s.violated)-1]
			s.violated[s.place[i]], s.place[last] = last, s.place[i]
			s.violated = s.violated[:len(s.violated)-1]
		}
	}
	s.endMove()
}

// undo takes the move back.
func (s *state) undo() {
	for _, saved := range s.savedGauges {
		g := &s.gauges[saved.node]
		g.sum, g.violation = saved.sum, saved.violation
	}
	for _, saved := range slices.Backward(s.savedValues) {
		s.values[saved.v] = saved.value
	}
	s.endMove()
}

func (s *state) endMove() {
	s.updatePicks()
	s.ticks += int64(len(s.savedGauges))
	s.harm, s.savedGauges, s.savedValues = 0, s.savedGauges[:0], s.savedValues[:0]
	if s.move++; s.move == math.MaxUint32 {
		for i := range s.gauges {
			s.gauges[i].logged = 0
		}
		s.move = 1
	}
}

// raised is [model.Power], but saturates.
func raised(base, exponent int64) int64 {
	size := int64(0)
	if exponent >= 0 || exact.Abs(base) == 1 {
		size = min(exact.SaturatingPow(exact.Abs(base), min(exact.Abs(exponent), 64)), model.MaxValue)
	}
	if base < 0 && exponent&1 == 1 {
		return -size
	}
	return size
}

// divide spares the usual case a slow instruction.
func divide(a, b int64) int64 {
	if b == 1 || b == -1 {
		return a * b
	}
	return a / b
}

// distance is never negative, and leaves room to add to it.
func distance(a, b int64) int64 {
	return int64(min(uint64(max(a, b)-min(a, b)), uint64(model.MaxValue)))
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
