package verify

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// cliqueStep derives that tasks do not overlap, from hints for each pair.
func (k *checker) cliqueStep() rule {
	var boxes []model.Box
	for k.more() {
		start, duration := k.view(), k.number()
		if boxes = append(boxes, model.Box{Origin: []model.View{start}, Size: []model.View{model.Const(duration)}}); duration <= 0 || duration > model.MaxValue {
			k.fail("a duration must lie within 1..2^62")
		}
	}
	for i := 0; i < len(boxes) && k.err == nil; i++ {
		for j := 0; j < i && k.err == nil; j++ {
			if k.showsOrder(boxes[j], boxes[i], false) {
				k.section()
				k.skipHints()
			} else if !k.showsOrder(boxes[i], boxes[j], true) {
				k.fail("tasks %d and %d may overlap", j+1, i+1)
			}
			k.denial = nil
			k.undo(0)
		}
	}
	return newConstraint(model.Posted{Constraint: model.NoOverlap{Boxes: boxes}})
}

// showsOrder denies that a ends before b starts, and reports whether the next section's hints lead to a conflict. What they show stays.
func (k *checker) showsOrder(a, b model.Box, isSecond bool) (conflict bool) {
	k.denial = k.atMost(a.Origin[0], a.Size[0], b.Origin[0].Neg()).beyond(1)
	if conflict = k.denies(); !k.section() {
		k.expected("two sections for each pair")
	}
	for ; !conflict && k.more(); conflict = conflict || k.denies() {
		if k.at('x') || k.at('!') {
			conflict = k.followInference()
			continue
		}
		cited := k.cite(k.line())
		// Under both denials, the tasks overlap.
		c, isConstraint := cited.(*constraint)
		conflict = isSecond && isConstraint && k.excludes(c, a, b) || cited.apply(k)
	}
	k.skipHints()
	return conflict
}

func (k *checker) skipHints() {
	end := slices.Index(k.rest, '|')
	if end < 0 {
		end = len(k.rest)
	}
	k.rest = k.rest[end:]
}

// excludes reports whether c is a resource with two tasks that cover these, and do not fit side by side.
func (k *checker) excludes(c *constraint, a, b model.Box) bool {
	resource, ok := c.Constraint.(model.Cumulative)
	if !ok || k.value(c.If) != isTrue {
		return false
	}
	heaviest := func(box model.Box, except int) (at int, demand int64) {
		at = -1
		for i, t := range resource.Tasks {
			if i != except && k.isSame(t.Start, box.Origin[0]) && k.lower(t.Duration) >= box.Size[0].Offset && k.lower(t.Demand) > demand {
				at, demand = i, k.lower(t.Demand)
			}
		}
		return at, demand
	}
	first, own := heaviest(a, -1)
	second, other := heaviest(b, first)
	return first >= 0 && second >= 0 && exact.SaturatingAdd(own, other) > k.upper(resource.Capacity)
}
