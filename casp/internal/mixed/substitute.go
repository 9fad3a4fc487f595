package mixed

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/model"
)

// substitute takes out a float by the shortest of its equations, if that pays and costs few digits.
func (p *presolver) substitute(j int32) {
	const mostRows = 20
	at, rows := int32(-1), 0
	if len(p.rowsOf[j]) > mostRows {
		return
	}
	for _, i := range p.rowsOf[j] {
		switch r := p.rows[i]; {
		case r.Relation == model.Below:
			return // rounding must not touch it
		case p.isCost[r]:
			continue
		case r.Relation == model.Equal && r.If == model.True && (at < 0 || len(r.Terms) < len(p.rows[at].Terms)):
			at = i
		}
		rows++
	}
	if at < 0 {
		return
	}
	equation := p.rows[at]
	terms := len(equation.Terms)
	if (rows-1)*(terms-2) > terms || !p.isPivot(j, equation, rows == 1) {
		return
	}
	// What is left of the bounds takes the place of the equation.
	bounds := p.neededBounds(j, equation)
	isPair := terms == 2 && equation.Terms[1].Column < p.space.Floats
	definesCost := rows == 1 && slices.ContainsFunc(p.rowsOf[j], func(i int32) bool { return p.isCost[p.rows[i]] && len(p.rows[i].Terms) == 1 })
	if len(bounds) > 0 && !isPair && !definesCost {
		return
	}
	p.rows[at] = nil
	for _, r := range bounds {
		p.addRow(r)
	}
	for _, i := range p.rowsOf[j] {
		if r := p.rows[i]; r != nil {
			r.cancel(j, equation)
			p.note(equation.Terms, i)
		}
	}
	p.steps, p.isGone[j], p.changed = append(p.steps, step{j, *equation}), true, true
}

// isPivot reports whether an equation gives the value of a float to nearly all digits.
func (p *presolver) isPivot(j int32, equation *Row, isOnlyRow bool) bool {
	const steepest = 1000
	own := math.Abs(equation.coef(j))
	isOnlyCost := !slices.ContainsFunc(p.rowsOf[j], func(i int32) bool { return p.isCost[p.rows[i]] && len(p.rows[i].Terms) > 1 })
	return isOnlyRow && isOnlyCost || !slices.ContainsFunc(equation.Terms, func(t mir.Term) bool {
		return math.Abs(t.Coef) > steepest*own || len(equation.Terms) == 2 && own > steepest*math.Abs(t.Coef)
	})
}

// neededBounds returns a row for each bound of a float that an equation does not imply.
func (p *presolver) neededBounds(j int32, equation *Row) (rows []*Row) {
	plain, coef := equation.Plain(), equation.coef(j)
	for _, sign := range [...]float64{1, -1} {
		// The side is the upper one of sign times the float's term.
		own, bound := mir.Term{Column: j, Coef: sign * coef}, p.space.Hi[j]
		if own.Coef < 0 {
			bound = p.space.Lo[j]
		}
		implied, noise := p.space.Without(p.space.Room(&plain, sign), own).Value()
		if math.IsInf(bound, 0) || implied <= own.Coef*bound+min(noise, p.Program.Tolerance/10) {
			continue
		}
		r := &Row{Terms: []mir.Term{own}}
		r.fold(-own.Coef, bound)
		rows = append(rows, r)
	}
	return rows
}

// cancel subtracts the multiple of an equation that leaves r without a column.
func (r *Row) cancel(column int32, equation *Row) {
	factor := -r.coef(column) / equation.coef(column)
	if factor == 0 {
		return
	}
	terms := slices.Clone(r.Terms)
	for _, t := range equation.Terms {
		terms = append(terms, mir.Term{Column: t.Column, Coef: factor * t.Coef})
	}
	r.Terms = slices.DeleteFunc(mir.Merged(terms), func(t mir.Term) bool { return t.Column == column })
	r.Bound.AddMultiple(factor, equation.Bound)
	r.Size += math.Abs(factor) * equation.Size
}
