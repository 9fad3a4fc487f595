package neighbourhood

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// A draw is a neighbourhood in the making.
type draw struct {
	shape        *Shape
	random       *rand.Rand
	family       *family
	values, mate model.Assignment
	relaxed      *tactic.Relaxed
	// freed has indices into the family, which isFree marks.
	freed  []int
	isFree []bool
	effort int64

	order   []int
	views   []model.View
	queue   []int32
	visited []uint32
	visit   uint32

	stops       []stop
	tasks       []model.Task
	claims      []claim
	ranked      []rankedTask
	precedences []structure.Precedence
}

func (d *draw) begin(f *family, values model.Assignment) {
	d.family, d.values, d.freed, d.effort = f, values, d.freed[:0], 20*int64(len(f.views))
	d.isFree = slices.Grow(d.isFree[:0], len(f.views))[:len(f.views)]
	clear(d.isFree)
	d.order = d.order[:0]
	for i := range f.views {
		d.order = append(d.order, i)
	}
	d.shuffle(d.order)
}

func (d *draw) shuffle(list []int) {
	d.random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

func (d *draw) free(i int) {
	if !d.isFree[i] {
		d.isFree[i], d.freed = true, append(d.freed, i)
	}
}

func (d *draw) end(a *arm) Neighbourhood {
	d.views, d.precedences = d.views[:0], d.precedences[:0]
	for _, i := range d.freed {
		d.views = append(d.views, d.family.views[i])
	}
	switch {
	case d.family == d.shape.schedule:
		d.keepOrder()
	case a.keep != nil:
		a.keep(d)
	default:
		d.keepValues()
	}
	return Neighbourhood{Name: a.name, Free: d.views[:len(d.freed)], Kept: d.views[len(d.freed):], Values: d.values, Precedences: d.precedences, Effort: d.effort}
}

func (d *draw) keepValues() {
	for _, i := range slices.Backward(d.order) {
		if !d.isFree[i] {
			d.views = append(d.views, d.family.views[i])
		}
	}
}

// keepRanks keeps the members that are not free in their order, so that free ones can move in between.
func (d *draw) keepRanks() {
	kept := slices.DeleteFunc(d.order, func(i int) bool { return d.isFree[i] })
	slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(d.value(a), d.value(b)) })
	d.effort += 100 * int64(len(kept))
	for k := 1; k < len(kept); k++ {
		p := structure.Precedence{Before: d.family.views[kept[k-1]], After: d.family.views[kept[k]]}
		if d.value(kept[k-1]) < d.value(kept[k]) {
			p.Gap = 1
		}
		d.precedences = append(d.precedences, p)
	}
}

func (d *draw) value(i int) int64 { return d.values.Value(d.family.views[i]) }

// scattered frees members in the order of the draw, which starts out random.
func (d *draw) scattered(count int) {
	for i := 0; i < len(d.order) && len(d.freed) < count; i++ {
		d.free(d.order[i])
	}
}

// segment frees one or two runs of members that the model lists side by side.
func (d *draw) segment(count int) {
	n := len(d.order)
	for runs := 1 + d.random.IntN(2); runs > 0 && n > 0; runs-- {
		for i := d.random.IntN(n); len(d.freed) < count/runs; i = (i + 1) % n {
			d.free(i)
		}
	}
}

// window frees the members whose values lie nearest to that of a random one.
// For start times that is a time window.
func (d *draw) window(count int) {
	if len(d.order) == 0 {
		return
	}
	centre := d.value(d.order[0])
	distance := func(i int) uint64 { return uint64(max(d.value(i), centre) - min(d.value(i), centre)) }
	slices.SortStableFunc(d.order, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	d.effort += 100 * int64(len(d.order))
	d.scattered(count)
}

// sameValues frees all the members that have one of a few values, such as the
// items of some bins.
func (d *draw) sameValues(count int) {
	rank := map[int64]int{}
	for _, i := range d.order {
		if _, known := rank[d.value(i)]; !known {
			rank[d.value(i)] = len(rank)
		}
	}
	slices.SortStableFunc(d.order, func(a, b int) int { return rank[d.value(a)] - rank[d.value(b)] })
	d.effort += 200 * int64(len(d.order))
	d.scattered(count)
}

// differing frees members in which the solution and its mate differ, from some place on.
func (d *draw) differing(count int) {
	d.freeIf(count, func(i int) bool { return d.value(i) != d.mate.Value(d.family.views[i]) })
}

func (d *draw) freeIf(count int, wanted func(member int) bool) {
	for k := range d.order {
		if i := (d.order[0] + k) % len(d.order); len(d.freed) < count && wanted(i) {
			d.free(i)
		}
	}
}
