package stable

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/heap"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Heuristic is clingo's domain heuristic (Gebser et al., "Domain-Specific
// Heuristics in Answer Set Programming", 2013). Atoms are decided by falling
// level, and within a level by activity times factor. A Boolean that no
// directive names has level 0.
type Heuristic struct {
	s        *kernel.Poster
	order    Order
	literals Literals
	id       kernel.ID
	gates    gates
	atoms    []steeredAtom
	numbers  map[model.Lit]int32
	// byBoolean has the atoms that each of the kernel's Booleans stands for.
	byBoolean map[int][]int32
	// queue ranks the open atoms. Activities change only in conflicts, so it is
	// stale only after a backtrack.
	queue heap.Heap[ranking]
	stale bool
}

// An Order is how a kernel would choose on its own.
type Order interface {
	MostActive() (kernel.Fact, bool)
	Preferred(l kernel.Lit) kernel.Lit
	Activity(l kernel.Lit) float64
	IntActivity(x kernel.Var) float64
	Bump(l kernel.Lit, conflicts float64)
	Demote(l kernel.Lit) bool
}

// A ranking is how urgently an atom is to be decided.
type ranking struct {
	level  int
	score  float64
	number int32
}

// Before implements [heap.Item].
func (a ranking) Before(b ranking) bool {
	if a.level != b.level {
		return a.level > b.level
	}
	return a.score > b.score || a.score == b.score && a.number < b.number
}

type steeredAtom struct {
	lit kernel.Lit
	// modifications has a list for each of level, sign, factor and init, with
	// the highest priority first.
	modifications [model.ModifyInit + 1][]modification
}

type modification struct {
	condition      kernel.Lit
	bias, priority int
}

// NewHeuristic returns a heuristic with no directives.
func NewHeuristic(s *kernel.Poster, order Order, literals Literals) *Heuristic {
	h := &Heuristic{s: s, order: order, literals: literals, gates: newGates(s), numbers: map[model.Lit]int32{}, byBoolean: map[int][]int32{}}
	h.id = s.Register(h, kernel.Costly, 0)
	s.OnBacktrack(func(int) { h.stale = true })
	return h
}

// Add takes in directives. It is for the root.
func (h *Heuristic) Add(directives []model.Heuristic) {
	var initialized []int32
	for _, d := range directives {
		for _, l := range d.Condition {
			h.gates.push(h.literals.Lit(l))
		}
		number, m := h.number(d.Atom), modification{h.gates.popAll(0), d.Bias, d.Priority}
		h.s.NotifyTrue(m.condition, h.id, number)
		switch a := &h.atoms[number]; d.Modifier {
		case model.ModifyTrue:
			a.modify(model.ModifyLevel, m)
			a.modify(model.ModifySign, modification{m.condition, 1, m.priority})
		case model.ModifyFalse:
			a.modify(model.ModifyLevel, m)
			a.modify(model.ModifySign, modification{m.condition, -1, m.priority})
		case model.ModifyInit:
			initialized = append(initialized, number)
			fallthrough
		default:
			a.modify(d.Modifier, m)
		}
	}
	slices.Sort(initialized)
	for _, number := range slices.Compact(initialized) {
		if a := &h.atoms[number]; h.bias(a, model.ModifyInit) < 0 {
			h.order.Demote(a.lit)
		} else {
			h.order.Bump(a.lit, float64(h.bias(a, model.ModifyInit)))
		}
	}
	h.stale = true
}

func (h *Heuristic) number(atom model.Lit) int32 {
	number, ok := h.numbers[atom]
	if !ok {
		number = int32(len(h.atoms))
		l := h.literals.Lit(atom)
		h.numbers[atom] = number
		h.byBoolean[l.Index()] = append(h.byBoolean[l.Index()], number)
		h.atoms = append(h.atoms, steeredAtom{lit: l})
	}
	return number
}

// modify puts m before the modifications that have no higher priority.
func (a *steeredAtom) modify(kind model.Modifier, m modification) {
	list := a.modifications[kind]
	at, _ := slices.BinarySearchFunc(list, m.priority, func(other modification, priority int) int {
		return cmp.Compare(priority, other.priority)
	})
	a.modifications[kind] = slices.Insert(list, at, m)
}

// bias returns the value that a modifier has now, or 0.
func (h *Heuristic) bias(a *steeredAtom, kind model.Modifier) int {
	for _, m := range a.modifications[kind] {
		if h.s.IsTrue(m.condition) {
			return m.bias
		}
	}
	return 0
}

func (h *Heuristic) rank(number int32) ranking {
	a := &h.atoms[number]
	factor := max(h.bias(a, model.ModifyFactor), 1)
	return ranking{h.bias(a, model.ModifyLevel), max(h.order.Activity(a.lit), 0) * float64(factor), number}
}

// Notify implements [kernel.Listener]: a condition for an atom has become true.
func (h *Heuristic) Notify(number int32) bool {
	if !h.stale && h.s.IsOpen(h.atoms[number].lit) {
		h.queue.Push(h.rank(number))
	}
	return false
}

// Propagate implements [kernel.Propagator], which a listener has to be.
func (h *Heuristic) Propagate() bool { return true }

// Advise returns a decision on the best atom, unless the kernel's own choice is better.
func (h *Heuristic) Advise() (kernel.Fact, bool) {
	best, ok := h.best()
	if !ok || best.level <= 0 && h.outranked(best) {
		return kernel.Fact{}, false
	}
	switch a := &h.atoms[best.number]; cmp.Compare(h.bias(a, model.ModifySign), 0) {
	case 1:
		return kernel.Holds(a.lit), true
	case -1:
		return kernel.Holds(a.lit.Not()), true
	default:
		return kernel.Holds(h.order.Preferred(a.lit)), true
	}
}

func (h *Heuristic) best() (ranking, bool) {
	if h.stale {
		h.stale, h.queue = false, h.queue[:0]
		for i := range h.atoms {
			if h.s.IsOpen(h.atoms[i].lit) {
				h.queue = append(h.queue, h.rank(int32(i)))
			}
		}
		h.queue.Order()
		h.s.Spend(int64(len(h.atoms) + 4*len(h.queue)))
	}
	for len(h.queue) > 0 {
		switch top := h.queue[0]; {
		case !h.s.IsOpen(h.atoms[top.number].lit):
			h.queue.Pop()
		case top != h.rank(top.number):
			h.queue.Replace(h.rank(top.number))
		default:
			return top, true
		}
	}
	return ranking{}, false
}

// outranked reports whether the kernel has a better choice than best, whose
// level is at most 0. It moves atoms of negative levels out of the kernel's way.
func (h *Heuristic) outranked(best ranking) bool {
	for {
		choice, _ := h.order.MostActive()
		if x, _, isBound := choice.Bound(); isBound {
			return best.level < 0 || h.order.IntActivity(x) > best.score
		}
		l := choice.Lit()
		if !slices.ContainsFunc(h.byBoolean[l.Index()], func(number int32) bool { return h.rank(number).level < 0 }) {
			return best.level < 0 || h.order.Activity(l) > best.score
		}
		if !h.order.Demote(l) {
			return false
		}
	}
}
