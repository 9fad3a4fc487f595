package cp

import "github.com/clingcon-go/clingcon-go/model"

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
