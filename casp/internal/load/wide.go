package load

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/wide"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/omega"
	"github.com/clingcon-go/clingcon-go/model"
)

// noteWide gives the wide system the linear part of a constraint over a wide variable.
func (l *Loader) noteWide(p model.Posted) {
	switch c := p.Constraint.(type) {
	case model.Linear:
		if l.hasWide(c.Terms...) {
			l.noteWideSum(c, l.Lit(p.If), p.Iff)
		}
	case model.Maximum:
		l.noteWideMaximum(c, l.Lit(p.If))
	case model.Power:
		if c.Y == model.Const(2) || c.Y == model.Const(3) {
			l.noteNonlinear(c.Result, slices.Repeat([]model.View{c.X}, int(c.Y.Offset)), p.If)
		}
	case model.Product:
		l.noteNonlinear(c.Result, []model.View{c.X, c.Y}, p.If)
		for _, factors := range [...][2]model.View{{c.X, c.Y}, {c.Y, c.X}} {
			if !l.hasWide(factors[0]) && l.hasWide(factors[1]) {
				x, xFits := l.wideSum(0, factors[1])
				rest, restFits := l.wideSum(0, c.Result.Neg())
				l.noteWideProduct(factors[0], x, rest, p.If, xFits && restFits)
			}
		}
	case model.Remainder:
		if l.hasWide(c.X) && !l.hasWide(c.Y) {
			rest, fits := l.wideSum(0, c.Result, c.X.Neg())
			l.noteWideProduct(c.Y, omega.Row{Terms: []omega.Term{{Unknown: l.Wide.Fresh(), Coef: 1}}}, rest, p.If, fits)
		}
	case model.Quotient:
		if l.hasWide(c.X) && p.If == model.True {
			l.noteWideQuotient(c)
		}
	}
}

func (l *Loader) hasWide(views ...model.View) bool {
	return slices.ContainsFunc(views, func(x model.View) bool {
		d := l.Model.Domains[x.Var]
		return x.Coef != 0 && uint64(d.Max()-d.Min()) >= l.Wide.Values
	})
}

func (l *Loader) noteWideSum(c model.Linear, condition kernel.Lit, iff bool) {
	row, fits := l.wideSum(c.Bound, c.Terms...)
	if !fits {
		return
	}
	opposite := row
	switch c.Relation {
	case model.AtMost:
		opposite, fits = omega.Combine(-1, row, 1, omega.Row{Bound: -1})
	case model.Equal:
		row.Relation, opposite.Relation = omega.Equal, omega.NotEqual
	default:
		row.Relation, opposite.Relation = omega.NotEqual, omega.Equal
	}
	l.Wide.Rows = append(l.Wide.Rows, wide.Row{Row: row, If: condition})
	if iff && fits {
		l.Wide.Rows = append(l.Wide.Rows, wide.Row{Row: opposite, If: condition.Not()})
	}
}

// noteWideMaximum also reads an absolute value by the sign of its argument.
func (l *Loader) noteWideMaximum(c model.Maximum, condition kernel.Lit) {
	for _, x := range c.Args {
		difference := model.Linear{Terms: []model.View{x, c.Result.Neg()}}
		if !l.hasWide(x) {
			continue
		}
		l.noteWideSum(difference, condition, false)
		if len(c.Args) == 2 && c.Args[0] == c.Args[1].Neg() && condition == kernel.True {
			difference.Relation = model.Equal
			l.noteWideSum(difference, l.signOf(x), false)
		}
	}
}

// signOf returns the literal x >= 0.
func (l *Loader) signOf(x model.View) kernel.Lit {
	natural := l.S.AtLeast(l.View(x), 0)
	l.noteWideSum(model.Linear{Terms: []model.View{x.Neg()}}, natural, true)
	return natural
}

// noteNonlinear notes a product whose factors are all wide.
func (l *Loader) noteNonlinear(result model.View, factors []model.View, condition model.Lit) {
	if slices.ContainsFunc(factors, func(x model.View) bool { return !l.hasWide(x) }) {
		return
	}
	var sums []omega.Row
	for _, x := range append(factors, result) {
		sum, fits := l.wideSum(0, x)
		if !fits {
			return
		}
		sums = append(sums, sum)
	}
	l.Wide.Nonlinear = append(l.Wide.Nonlinear, wide.Nonlinear{Factors: sums[:len(factors)], Result: sums[len(factors)], If: l.Lit(condition)})
}

func (l *Loader) noteWideProduct(factor model.View, x, rest omega.Row, condition model.Lit, fits bool) {
	if rest.Relation = omega.Equal; fits {
		l.Wide.Products = append(l.Wide.Products, wide.Product{Factor: l.View(factor), X: x, Rest: rest, If: l.Lit(condition)})
	}
}

// noteWideQuotient says, for a constant divisor d, that x - d*q has the sign of x and is smaller than d.
func (l *Loader) noteWideQuotient(c model.Quotient) {
	d, most, _ := l.Model.Bounds(c.Y)
	x, xFits := l.wideSum(0, c.X)
	q, qFits := l.wideSum(0, c.Result)
	rest, fits := omega.Combine(1, x, -d, q)
	if d != most || !xFits || !qFits || !fits {
		return
	}
	natural := l.signOf(c.X)
	for _, side := range [...]struct {
		when        kernel.Lit
		sign, reach int64
	}{{natural, 1, exact.Abs(d) - 1}, {natural, -1, 0}, {natural.Not(), 1, 0}, {natural.Not(), -1, exact.Abs(d) - 1}} {
		if row, fits := omega.Combine(side.sign, rest, 1, omega.Row{Bound: side.reach}); fits {
			l.Wide.Rows = append(l.Wide.Rows, wide.Row{Row: row, If: side.when})
		}
	}
}

// wideSum returns the row terms <= bound, and whether its bound fits.
func (l *Loader) wideSum(bound int64, terms ...model.View) (row omega.Row, fits bool) {
	var rest exact.Sum
	rest.Add(bound)
	for _, x := range terms {
		rest.AddProduct(-1, x.Offset)
		switch o := l.Operand(x.Var.View()); {
		case o.IsBoolean:
			row.Terms = append(row.Terms, omega.Term{Unknown: l.Wide.Number(wide.Unknown{Lit: o.Lit}), Coef: x.Coef})
		case o.IsFixed():
			rest.AddProduct(-x.Coef, l.S.Lower(o.View))
		default:
			row.Terms = append(row.Terms, omega.Term{Unknown: l.Wide.Number(wide.Unknown{X: o.View.Var}), Coef: x.Coef})
		}
	}
	slices.SortFunc(row.Terms, func(a, b omega.Term) int { return cmp.Compare(a.Unknown, b.Unknown) })
	row.Bound, fits = rest.Int64()
	return row, fits
}
