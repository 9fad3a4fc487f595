package mixed

import (
	"context"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/model"
)

// A presolver takes floats and rows out of a program (Andersen and Andersen, "Presolving in
// linear programming", 1995). It keeps only such bounds as the input has, so that solutions
// stay on the input's own numbers; the relaxation goes on to infer others.
type presolver struct {
	*Split
	space mir.Space
	// rows has the program's rows, with nil for each that is gone, and the costs.
	rows   []*Row
	isCost map[*Row]bool
	// rowsOf lists the rows of each float, and perhaps some that have lost it.
	rowsOf  [][]int32
	isGone  []bool
	changed bool
}

func (s *Split) presolve(ctx context.Context) error {
	const mostRounds = 30
	floats := len(s.Program.Floats)
	p := &presolver{Split: s, isCost: map[*Row]bool{}, rowsOf: make([][]int32, floats), isGone: make([]bool, floats), changed: true}
	p.fixed = make([]float64, floats)
	p.setSpace()
	s.Program.EachRow(func(r *Row) {
		if len(p.rows) >= len(s.Program.Rows) {
			p.isCost[r] = true
		}
		p.addRow(r)
	})
	for round := 0; round < mostRounds && p.changed; round++ {
		p.changed = false
		for i := 0; i < len(p.rows) && ctx.Err() == nil; i++ {
			if r := p.rows[i]; r != nil && p.visitRow(r) {
				p.rows[i], p.changed = nil, true
			}
		}
		for j := int32(0); int(j) < floats && ctx.Err() == nil; j++ {
			if !p.isGone[j] && round < mostRounds-1 {
				p.visitFloat(j)
			}
		}
	}
	p.finish()
	return ctx.Err()
}

func (p *presolver) setSpace() {
	p.space.Floats = int32(len(p.Program.Floats))
	for _, r := range p.Program.Floats {
		if r.Lo > r.Hi {
			p.Model.Add(model.Clause{})
		}
		p.space.Lo, p.space.Hi = append(p.space.Lo, reach(min(r.Lo, r.Hi), model.MaxFloat)), append(p.space.Hi, reach(r.Hi, model.MaxFloat))
	}
	for _, d := range p.Model.Domains {
		if d.Empty() {
			d = model.Values(0)
		}
		p.space.Lo, p.space.Hi = append(p.space.Lo, reach(float64(d.Min()), 1<<53)), append(p.space.Hi, reach(float64(d.Max()), 1<<53))
		if last := len(p.space.Lo) - 1; math.IsInf(p.space.Lo[last], 1) || math.IsInf(p.space.Hi[last], -1) {
			p.space.Lo[last], p.space.Hi[last] = math.Inf(-1), math.Inf(1)
		}
	}
}

// reach takes a bound beyond a limit to be infinite.
func reach(bound, limit float64) float64 {
	if math.Abs(bound) > limit {
		return bound * math.Inf(1)
	}
	return bound
}

func (p *presolver) addRow(r *Row) {
	p.rows = append(p.rows, r)
	p.note(r.Terms, int32(len(p.rows)-1))
}

func (p *presolver) note(terms []mir.Term, row int32) {
	for _, t := range terms {
		if t.Column < p.space.Floats {
			p.rowsOf[t.Column] = append(p.rowsOf[t.Column], row)
		}
	}
}

// visitRow simplifies a row, and reports whether it can go.
func (p *presolver) visitRow(r *Row) bool {
	r.Terms = slices.DeleteFunc(r.Terms, func(t mir.Term) bool {
		isFixed := p.space.Lo[t.Column] == p.space.Hi[t.Column]
		if isFixed {
			r.fold(t.Coef, p.space.Lo[t.Column])
		}
		return isFixed
	})
	switch {
	case p.isCost[r]:
		return false
	case len(r.Terms) == 0 || r.Terms[0].Column >= p.space.Floats:
		return p.stateOverIntegers(r)
	case r.Relation == model.Below:
		return false
	case len(r.Terms) == 1 && r.If == model.True:
		return p.bound(r.Terms[0], r.Bound.Value(), r.Relation == model.Equal)
	}
	plain := r.Plain()
	if excess, _ := p.space.Room(&plain, -1).Value(); excess <= 0 && !plain.Equation {
		return true
	}
	return r.If == model.True && (p.force(&plain, 1) || plain.Equation && p.force(&plain, -1))
}

// bound narrows a float by a row that has no other term. It leaves a contradiction for the simplex to prove.
func (p *presolver) bound(t mir.Term, limit float64, isEquation bool) bool {
	lo, hi := &p.space.Lo[t.Column], &p.space.Hi[t.Column]
	value := limit / t.Coef
	within := min(max(value, *lo), *hi)
	if miss := t.Coef * (within - value); !(math.Abs(value) < model.MaxFloat) || miss > p.Program.Tolerance/10 || isEquation && -miss > p.Program.Tolerance/10 {
		return false
	}
	if t.Coef > 0 || isEquation {
		*hi = within
	}
	if t.Coef < 0 || isEquation {
		*lo = within
	}
	return true
}

// force fixes the floats of sign times a row, if it has no others and only their least values satisfy it.
func (p *presolver) force(r *mir.Row, sign float64) bool {
	if room, _ := p.space.Room(r, sign).Value(); room != 0 || r.Terms[len(r.Terms)-1].Column >= p.space.Floats {
		return false
	}
	for _, t := range r.Terms {
		if j := t.Column; sign*t.Coef > 0 {
			p.space.Hi[j] = p.space.Lo[j]
		} else {
			p.space.Lo[j] = p.space.Hi[j]
		}
	}
	return true
}

// visitFloat fixes a float that nothing keeps from one of its bounds, or else tries to substitute it.
func (p *presolver) visitFloat(j int32) {
	lo, hi := &p.space.Lo[j], &p.space.Hi[j]
	slices.Sort(p.rowsOf[j])
	p.rowsOf[j] = slices.DeleteFunc(slices.Compact(p.rowsOf[j]), func(i int32) bool { return p.rows[i] == nil || p.rows[i].coef(j) == 0 })
	mayFall, mayRise := true, true
	for _, i := range p.rowsOf[j] {
		r := p.rows[i]
		mayFall, mayRise = mayFall && r.coef(j) > 0 && r.Relation != model.Equal, mayRise && r.coef(j) < 0 && r.Relation != model.Equal
	}
	switch {
	case mayFall && mayRise:
		*lo = min(max(0, *lo), *hi)
		*hi = *lo
	case mayFall && !math.IsInf(*lo, 0):
		*hi = *lo
	case mayRise && !math.IsInf(*hi, 0):
		*lo = *hi
	case *lo != *hi:
		p.substitute(j)
		return
	}
	p.fixed[j], p.isGone[j], p.changed = *lo, true, true
}

// finish numbers the floats that are left.
func (p *presolver) finish() {
	numbers := make([]int32, p.space.Floats)
	var floats []model.FloatRange
	for j, isGone := range p.isGone {
		if numbers[j] = int32(len(floats)); !isGone {
			p.kept, floats = append(p.kept, int32(j)), append(floats, model.FloatRange{Lo: p.space.Lo[j], Hi: p.space.Hi[j]})
		}
	}
	var rows []Row
	for _, r := range p.rows {
		if r == nil {
			continue
		}
		for i, t := range r.Terms {
			if t.Column < p.space.Floats {
				r.Terms[i].Column = numbers[t.Column]
			} else {
				r.Terms[i].Column += int32(len(floats)) - p.space.Floats
			}
		}
		if !p.isCost[r] {
			rows = append(rows, *r)
		}
	}
	p.Program.Floats, p.Program.Rows = floats, rows
}
