package model

import "github.com/clingcon-go/clingcon-go/internal/exact"

// Maximum holds when Result is the greatest of Args, so never without any.
// For a minimum, negate all views; an absolute value is the maximum of x and -x.
type Maximum struct {
	Args   []View
	Result View
}

// Holds implements [Constraint].
func (c Maximum) Holds(a Assignment) bool {
	result, reached := a.Value(c.Result), false
	for _, x := range c.Args {
		if a.Value(x) > result {
			return false
		}
		reached = reached || a.Value(x) == result
	}
	return reached
}

// Substitute implements [Constraint].
func (c Maximum) Substitute(s Substitution) Constraint {
	return Maximum{substituteViews(s, c.Args), s.View(c.Result)}
}

func (Maximum) wellFormed() error { return nil }

// Product holds when X*Y = Result.
type Product struct{ X, Y, Result View }

// Holds implements [Constraint].
func (c Product) Holds(a Assignment) bool {
	product, fits := exact.Mul(a.Value(c.X), a.Value(c.Y))
	return fits && product == a.Value(c.Result)
}

// Substitute implements [Constraint].
func (c Product) Substitute(s Substitution) Constraint {
	return Product{s.View(c.X), s.View(c.Y), s.View(c.Result)}
}

func (Product) wellFormed() error { return nil }

// Quotient holds when Y is not 0 and X/Y, rounded towards zero, is Result.
type Quotient struct{ X, Y, Result View }

// Holds implements [Constraint].
func (c Quotient) Holds(a Assignment) bool {
	y := a.Value(c.Y)
	return y != 0 && a.Value(c.X)/y == a.Value(c.Result)
}

// Substitute implements [Constraint].
func (c Quotient) Substitute(s Substitution) Constraint {
	return Quotient{s.View(c.X), s.View(c.Y), s.View(c.Result)}
}

func (Quotient) wellFormed() error { return nil }

// Remainder holds when Y is not 0 and Result is what [Quotient] leaves over,
// which has the sign of X.
type Remainder struct{ X, Y, Result View }

// Holds implements [Constraint].
func (c Remainder) Holds(a Assignment) bool {
	y := a.Value(c.Y)
	return y != 0 && a.Value(c.X)%y == a.Value(c.Result)
}

// Substitute implements [Constraint].
func (c Remainder) Substitute(s Substitution) Constraint {
	return Remainder{s.View(c.X), s.View(c.Y), s.View(c.Result)}
}

func (Remainder) wellFormed() error { return nil }

// Power holds when X to the power Y is Result. As in FlatZinc, 0 to the power
// 0 is 1, and a negative exponent gives 1 divided by X to the power -Y,
// rounded towards zero, which has no value when X is 0.
type Power struct{ X, Y, Result View }

// Holds implements [Constraint].
func (c Power) Holds(a Assignment) bool {
	x, y, result := a.Value(c.X), a.Value(c.Y), a.Value(c.Result)
	switch {
	case x == 1 || y == 0 || x == -1 && y%2 == 0:
		return result == 1
	case x == -1:
		return result == -1
	case x == 0:
		return y > 0 && result == 0
	case y < 0:
		return result == 0
	}
	power, fits := int64(1), true
	for ; y > 0 && fits; y-- {
		power, fits = exact.Mul(power, x)
	}
	return fits && power == result
}

// Substitute implements [Constraint].
func (c Power) Substitute(s Substitution) Constraint {
	return Power{s.View(c.X), s.View(c.Y), s.View(c.Result)}
}

func (Power) wellFormed() error { return nil }
