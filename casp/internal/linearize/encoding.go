package linearize

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// An encoding is the order and equality literals of one integer that rows have.
type encoding struct {
	x    kernel.Var
	lits []kernel.Lit
	has  map[kernel.Lit]bool
	// isFull tells that each value has its literal.
	isFull bool
}

func (b *builder) encodingOf(x kernel.Var) *encoding {
	x = positive(x)
	if b.encodings[x] == nil {
		b.encodings[x] = &encoding{x: x, has: map[kernel.Lit]bool{}}
		b.encoded = append(b.encoded, b.encodings[x])
	}
	return b.encodings[x]
}

func (e *encoding) note(l kernel.Lit) {
	if !e.has[l] {
		e.has[l], e.lits = true, append(e.lits, l)
	}
}

// A choice is a value, and whether it is taken.
type choice struct {
	value int64
	taken cut.Affine
}

// size returns the number of values that x can take.
func (b *builder) size(x model.View) uint64 {
	o := b.Operand(x)
	if o.IsFixed() {
		return 1
	}
	if o.IsBoolean {
		return 2
	}
	return b.s.Size(o.View)
}

// values returns those that x can take, in order. There must be few.
func (b *builder) values(x model.View) []int64 {
	o := b.Operand(x)
	if o.IsBoolean {
		lo, hi := o.Bounds()
		return slices.Compact([]int64{lo, hi})
	}
	return slices.Collect(b.s.Values(o.View))
}

func (b *builder) is(x model.View, value int64) cut.Affine {
	return b.literal(b.Chosen(structure.Choice{X: x, Value: value}))
}

// choices spells x out, in order of value, unless it has too many.
func (b *builder) choices(x model.View) ([]choice, bool) {
	size := b.size(x)
	if size > mostValues || !b.affords(size) {
		return nil, false
	}
	choices := make([]choice, 0, size)
	for _, v := range b.values(x) {
		choices = append(choices, choice{v, b.is(x, v)})
	}
	if o := b.Operand(x); !o.IsBoolean && size > 1 {
		b.encodingOf(o.View.Var).isFull = true
	}
	return choices, true
}

// encodingOfView returns the literals that rows have of the integer behind x, or nil.
func (b *builder) encodingOfView(x model.View) *encoding {
	if o := b.Operand(x); !o.IsBoolean && !o.IsFixed() {
		return b.encodings[positive(o.View.Var)]
	}
	return nil
}

// A stretch is the values between two order literals.
type stretch struct {
	// from is 1 if the variable is in this stretch or a later one.
	from    cut.Affine
	choices []choice
	// rest has its values that have no literal.
	rest model.Domain
}

// stretches parts the domain of an integer at its order literals.
func (b *builder) stretches(e *encoding) []stretch {
	var thresholds, choices []choice
	for _, l := range e.lits {
		if v, ok := b.threshold(l); ok {
			thresholds = append(thresholds, choice{v, b.literal(l)})
		} else {
			_, v, _ := b.s.ValueOf(l)
			choices = append(choices, choice{v, b.literal(l)})
		}
	}
	byValue := func(p, q choice) int { return cmp.Compare(p.value, q.value) }
	slices.SortFunc(thresholds, byValue)
	slices.SortFunc(choices, byValue)
	named := make([]int64, len(choices))
	for i, c := range choices {
		named[i] = c.value
	}
	rest := b.s.Domain(e.x).Intersect(model.Values(named...).Complement())
	thresholds = slices.Concat([]choice{{b.s.Low(e.x), one}}, thresholds, []choice{{value: b.s.High(e.x) + 1}})
	stretches := make([]stretch, len(thresholds))
	for i, t := range thresholds[:len(thresholds)-1] {
		end := thresholds[i+1].value
		count, _ := slices.BinarySearchFunc(choices, choice{value: end}, byValue)
		stretches[i], choices = stretch{from: t.taken, choices: choices[:count]}, choices[count:]
		least, found := rest.Ceil(t.value)
		if most, _ := rest.Floor(end - 1); found && least < end {
			stretches[i].rest = model.Interval(least, most)
		}
	}
	return stretches
}

// encode ties the literals of an integer to one another, and to its column if it
// has one. The rows are the convex hull of its domain.
func (b *builder) encode(e *encoding) {
	stretches := b.stretches(e)
	if b.s.HasProof() {
		b.why = cut.ByValues(b.s.StatedView(e.x.View()).Term, proof.None)
	}
	isExact := true
	for i, st := range stretches[:len(stretches)-1] {
		b.begin().Add(-1, st.from).Add(1, stretches[i+1].from)
		for _, c := range st.choices {
			b.sum.Add(1, c.taken)
		}
		b.addRow(0, st.rest.Empty())
		isExact = isExact && st.rest.Size() <= 1
	}
	if i := e.x.Index(); i >= len(b.integers) || b.integers[i] == 0 || b.s.High(e.x)-b.s.Low(e.x) > lp.MaxValue {
		return
	}
	// The variable lies between the least and the greatest value that its literals leave.
	x := b.variable(e.x)
	for _, sign := range [...]int64{1, -1} {
		b.begin().Add(-sign, x)
		for i, st := range stretches[:len(stretches)-1] {
			var usual int64
			switch {
			case st.rest.Empty():
			case sign > 0:
				usual = st.rest.Min()
			default:
				usual = st.rest.Max()
			}
			b.sum.Add(sign*usual, st.from).Add(-sign*usual, stretches[i+1].from)
			for _, c := range st.choices {
				b.sum.Add(sign*(c.value-usual), c.taken)
			}
		}
		if b.addRow(0, isExact); isExact {
			b.p.Columns[x.Column].Derived = true
			return
		}
	}
}

// links carries the values of variables that are spelt out over to those that they determine.
func (b *builder) links() {
	for i, p := range b.Model.Constraints {
		if b.author = b.Structure.Line(i); !b.s.IsTrue(b.Lit(p.If)) {
			continue
		}
		switch c := p.Constraint.(type) {
		case model.Linear:
			if c.Relation == model.Equal && len(c.Terms) == 3 && !b.s.HasProof() {
				b.coordinates(c)
			}
		case model.Element:
			b.lookedUpValues(c)
		}
	}
}

// coordinates reads an equation that numbers the pairs of values of two variables
// by a third, as the index into a matrix does. If that is spelt out, each value of
// the two is the sum of its row or column.
func (b *builder) coordinates(c model.Linear) {
	terms := slices.Clone(c.Terms)
	for _, x := range terms {
		if lo, hi, ok := b.Model.Bounds(x); !ok || max(-lo, hi, c.Bound) > lp.MaxValue || c.Bound < -lp.MaxValue {
			return
		}
	}
	slices.SortStableFunc(terms, func(x, y model.View) int { return cmp.Compare(b.size(y), b.size(x)) })
	index, sides := terms[0], terms[1:]
	if e := b.encodingOfView(index); e == nil || !e.isFull || b.size(sides[1]) < 2 || b.size(sides[0])*b.size(sides[1]) > 4*mostValues {
		return
	}
	pairs := map[int64][2]int64{}
	for _, u := range b.values(sides[0]) {
		for _, v := range b.values(sides[1]) {
			if _, isTaken := pairs[c.Bound-u-v]; isTaken {
				return
			}
			pairs[c.Bound-u-v] = [2]int64{u, v}
		}
	}
	cells, ok := b.choices(index)
	if !ok {
		return
	}
	for k, side := range sides {
		var parts []choice
		for _, cell := range cells {
			if pair, ok := pairs[cell.value]; ok {
				parts = append(parts, choice{pair[k], cell.taken})
			}
		}
		b.partition(side, parts)
	}
}

// partition says that x takes the value of the one of parts that is taken.
func (b *builder) partition(x model.View, parts []choice) {
	choices, ok := b.choices(x)
	if !ok {
		return
	}
	slices.SortStableFunc(parts, func(p, q choice) int { return cmp.Compare(p.value, q.value) })
	for _, c := range choices {
		b.begin().Add(-1, c.taken)
		for ; len(parts) > 0 && parts[0].value <= c.value; parts = parts[1:] {
			if parts[0].value == c.value {
				b.sum.Add(1, parts[0].taken)
			}
		}
		b.equals(0)
	}
}
