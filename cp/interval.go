package cp

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// An Interval is the time from its start up to, but not at, its end. A constraint
// on intervals holds only where none of their sizes is negative.
type Interval struct {
	start, size Int
	absent      Bool
}

// NewInterval returns an interval that is always present.
func NewInterval[A, B Operand](start A, size B) Interval {
	return Interval{start: toInt(start), size: toInt(size)}
}

// Optional returns i as an interval that takes up room only where present is true.
func (i Interval) Optional(present Bool) Interval {
	if i.absent == (Bool{}) {
		i.absent = present.Not()
	} else {
		i.absent = Or(i.absent, present.Not())
	}
	return i
}

// Start returns where i starts.
func (i Interval) Start() Int { return i.start }

// Size returns how long i is.
func (i Interval) Size() Int { return i.size }

// End returns the start plus the size.
func (i Interval) End() Int { return Add(i.start, i.size) }

// Present returns whether i takes up room.
func (i Interval) Present() Bool { return i.absent.Not() }

// NoOverlap holds where, of any two present intervals, one ends no later than the other starts.
func NoOverlap(intervals ...Interval) Constraint { return apart(intervals) }

// NoOverlap2D holds where no two rectangles overlap. Rectangle i has the sides xs[i]
// and ys[i], and is present where both are.
func NoOverlap2D(xs, ys []Interval) Constraint {
	if len(xs) != len(ys) {
		o := new(operands)
		o.fail("NoOverlap2D has %d and %d sides", len(xs), len(ys))
		return o.global()
	}
	return apart(xs, ys)
}

func apart(axes ...[]Interval) Constraint {
	o, boxes := new(operands), make([]model.Box, len(axes[0]))
	var parts []model.Constraint
	for _, axis := range axes {
		for i, side := range axis {
			box, size := &boxes[i], o.view(side.size)
			box.Origin, box.Size = append(box.Origin, o.view(side.start)), append(box.Size, size)
			box.Present = o.and(box.Present, o.lit(side.Present()))
			if lo, _ := o.span(size); lo < 0 {
				parts = append(parts, model.Linear{Terms: []model.View{size.Neg()}})
			}
		}
	}
	return o.global(append(parts, model.NoOverlap{Boxes: boxes})...)
}

// Cumulative holds where the demands of the present intervals never add up to more
// than the capacity. Neither they nor the capacity may be negative.
func Cumulative[D, C Operand](intervals []Interval, demands []D, capacity C) Constraint {
	o := new(operands)
	if len(intervals) != len(demands) {
		o.fail("Cumulative has %d demands for %d intervals", len(demands), len(intervals))
		return o.global()
	}
	c := model.Cumulative{Capacity: o.view(toInt(capacity))}
	for i, task := range intervals {
		c.Tasks = append(c.Tasks, model.Task{Start: o.view(task.start), Duration: o.view(task.size), Demand: o.view(Mul(demands[i], task.Present()))})
	}
	return o.global(c)
}

// Sequence is [NoOverlap] with setup times: of any two present intervals i and j, if i
// is the first, then j starts at least setup[i][j] after i ends. None may be negative.
func Sequence(intervals []Interval, setup [][]int) Constraint {
	o := new(operands)
	if !isSquare(setup, len(intervals)) || slices.ContainsFunc(setup, func(row []int) bool { return slices.Min(row) < 0 }) {
		o.fail("Sequence needs %d by %[1]d setup times of 0 or more", len(intervals))
		return o.global()
	}
	parts := []Constraint{apart(intervals)}
	for i, a := range intervals {
		for j, b := range intervals[:i] {
			if setup[i][j] > 0 || setup[j][i] > 0 {
				parts = append(parts, Or(a.absent, b.absent, Le(Add(a.End(), setup[i][j]), b.start), Le(Add(b.End(), setup[j][i]), a.start)))
			}
		}
	}
	return o.all(parts...)
}

func isSquare(matrix [][]int, size int) bool {
	return len(matrix) == size && !slices.ContainsFunc(matrix, func(row []int) bool { return len(row) != size })
}

// Reservoir holds where a level, which starts at 0 and moves by changes[i] at times[i], is always
// from lo to hi. Changes at one time count together. For one that may not happen, give Mul(change, happens).
func Reservoir[T Operand](times []Int, changes []T, lo, hi int) Constraint {
	o := new(operands)
	if len(times) != len(changes) || lo > 0 || hi < 0 {
		o.fail("Reservoir has %d changes for %d times, and the limits %d..%d: give as many, and limits around 0", len(changes), len(times), lo, hi)
		return o.global()
	}
	first, last := model.MaxValue, -model.MaxValue
	for _, x := range views(o, times) {
		least, most := o.span(x)
		first, last = min(first, least), max(last, most)
	}
	// As a resource: a rise takes up room from its time on, and a fall does until its time.
	span := exact.SaturatingAdd(last, 1-first)
	below := func(sign, limit int) Constraint {
		var tasks []Interval
		var demands []Int
		capacity := Const(limit)
		for i, t := range times {
			change := Mul(sign, changes[i])
			least, most := o.bounds(change)
			rise, fall := change, change.times(-1)
			if least < 0 && most > 0 {
				rise, fall = MaxOf(rise, 0), MaxOf(fall, 0)
			}
			if o.join(change.operands); most > 0 {
				tasks, demands = append(tasks, NewInterval(t, span)), append(demands, rise)
			}
			if least < 0 {
				tasks, demands, capacity = append(tasks, NewInterval(Sub(t, span), span)), append(demands, fall), Add(capacity, fall)
			}
		}
		return Cumulative(tasks, demands, capacity)
	}
	return o.all(below(1, hi), below(-1, -lo))
}
