package load

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/arith"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// spelledResults is the greatest number of values for which the result of an
// element over constants gets a literal each, even if only its bounds matter.
const spelledResults = 6

func (l *Loader) postElement(c model.Element) {
	if slices.ContainsFunc(c.Array, func(x model.View) bool { return x.Coef != 0 }) {
		if !l.postBooleanElement(c) {
			arith.Element(l.poster, l.View(c.Index), l.Views(c.Array), l.View(c.Result))
			l.channelElement(c)
		}
		return
	}
	if l.postCells(c) || l.postBooleanElement(c) {
		return
	}
	index, result := l.View(c.Index), l.View(c.Result)
	if l.S.Size(result) <= spelledResults || l.uses.valued[c.Result.Var] {
		arith.Element(l.poster, index, l.Views(c.Array), result)
		return
	}
	values := make([]int64, len(c.Array))
	for i, x := range c.Array {
		values[i] = x.Offset
	}
	arith.Lookup(l.poster, index, values, result)
}

// uses is what the choice of a constraint's form needs to know of other constraints.
type uses struct {
	// valued marks the variables whose inner values are read, and not just their bounds.
	valued []bool
	// named marks those that have more cause than a conditional equation with another.
	named []bool
	// coordinates has, for an index, the equation that makes it of several narrower variables.
	coordinates map[model.Var]equation
	// comparisons counts, for a variable, the distinct ones that a literal compares it with.
	comparisons map[model.Var]int
}

// An equation is the fresh constraint with an index, with its terms reordered.
type equation struct {
	model.Linear
	index int
}

const (
	// mostAxes and mostCells bound an array that is looked up by its coordinates.
	mostAxes, mostCells = 5, 1 << 16
	// greatestStride keeps the sums of the coordinates within 64 bits.
	greatestStride = 1 << 40
)

func surveyUses(m *model.Model, constraints []model.Posted) uses {
	n := len(m.Domains)
	u := uses{make([]bool, n), make([]bool, n), map[model.Var]equation{}, map[model.Var]int{}}
	isResult := make([]bool, n)
	mark := func(x model.View) { u.valued[x.Var], u.named[x.Var] = true, true }
	for _, p := range constraints {
		switch c := p.Constraint.(type) {
		case model.Element:
			mark(c.Index)
			// Two lookups with one result must agree on a value, which bounds seldom tell.
			if x := c.Result; isResult[x.Var] {
				mark(x)
			}
			isResult[c.Result.Var] = true
		case model.Linear:
			switch {
			case len(c.Terms) > 2 || c.Relation == model.AtMost || c.Relation == model.Equal && p.If == model.True:
			case len(c.Terms) == 2 && c.Relation == model.Equal && !p.Iff:
				model.Scope(c, func(x model.View) { u.valued[x.Var] = true })
			default:
				model.Scope(c, mark)
			}
		case model.Member, model.Distinct, model.Inverse, model.Circuit, model.Table, model.Regular:
			model.Scope(c, mark)
		}
	}
	for i, p := range constraints {
		if c, ok := p.Constraint.(model.Linear); ok && c.Relation == model.Equal && p.If == model.True {
			u.noteCoordinates(m, equation{c, i})
		}
	}
	return u
}

func (u uses) noteCoordinates(m *model.Model, c equation) {
	if len(c.Terms) < 3 || len(c.Terms) > mostAxes+1 || max(c.Bound, ^c.Bound) > greatestStride {
		return
	}
	size := func(x model.View) int64 { return int64(min(m.Domains[x.Var].Size(), mostCells+1)) }
	index, cells := slices.MaxFunc(c.Terms, func(x, y model.View) int { return cmp.Compare(size(x), size(y)) }), int64(1)
	if exact.Abs(index.Coef) != 1 || !u.valued[index.Var] {
		return
	}
	for _, x := range c.Terms {
		if cells = exact.SaturatingMul(cells, size(x)); cells == 0 {
			return
		}
		if lo, hi, ok := m.Bounds(x); !ok || max(-lo, hi) > greatestStride {
			return
		}
	}
	// With far more cells than positions it is a true sum, which bounds suit.
	if cells /= size(index); cells <= min(2*size(index), mostCells) {
		at := slices.Index(c.Terms, index)
		c.Terms = slices.Concat(c.Terms[:at], c.Terms[at+1:], c.Terms[at:at+1])
		u.coordinates[index.Var] = c
	}
}

// postCells posts a lookup in an array of several dimensions as a table over the
// coordinates, and reports whether c is one. Their equation with the index, which
// is its last term, would pass on no value, and the index would take a literal for each cell.
func (l *Loader) postCells(c model.Element) bool {
	equation, ok := l.uses.coordinates[c.Index.Var]
	if !ok || c.Index.Coef == 0 {
		return false
	}
	last := len(equation.Terms) - 1
	index, axes := equation.Terms[last], l.Views(equation.Terms[:last])
	var rows [][]int64
	var visit func(row []int64, rest int64)
	visit = func(row []int64, rest int64) {
		if len(row) < last {
			for v := range l.S.Values(axes[len(row)]) {
				visit(append(row, v), rest-v)
			}
		} else if v := rest * index.Coef; l.Model.Domains[index.Var].Contains(v) {
			if at := c.Index.Coef*v + c.Index.Offset; at >= 0 && at < int64(len(c.Array)) {
				rows = append(rows, append(slices.Clip(row), c.Array[at].Offset))
			}
		}
	}
	visit(make([]int64, 0, last), equation.Bound-index.Offset)
	l.S.By(l.stateCells(equation), func() { l.tables.Post(l.poster, append(axes, l.View(c.Result)), rows) })
	return true
}

// stateCells returns the proof's line for the table that stands for the element at hand.
func (l *Loader) stateCells(e equation) proof.ID {
	if !l.S.HasProof() {
		return proof.None
	}
	var axes []model.Var
	for _, x := range e.Terms[:len(e.Terms)-1] {
		axes = append(axes, x.Var)
	}
	return l.S.Proof().Cells(l.S.Author(), l.stateRow(e.index), axes)
}
