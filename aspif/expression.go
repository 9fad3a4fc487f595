package aspif

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A sum collects the value of terms as views and a constant.
type sum struct {
	theory *theory
	// nonlinear allows products of variables, each of which gets a new variable.
	nonlinear bool
	// quotedNumbers reads "3" as 3, as clingo-dl does.
	quotedNumbers bool
	views         []model.View
	constant      int64
}

var errTooLarge = errors.New("a term can pass 2^62 in size; give its variables a narrower &dom")

var quotedNumber = regexp.MustCompile(`^"[-+]?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?"$`)

// add adds factor times x.
func (s *sum) add(x *term, factor int64) error {
	switch {
	case x.is("+", 1):
		return s.add(x.args[0], factor)
	case x.is("-", 1):
		return s.add(x.args[0], -factor)
	case x.is("+", 2), x.is("-", 2):
		if err := s.add(x.args[0], factor); err != nil {
			return err
		}
		if x.name == "-" {
			factor = -factor
		}
		return s.add(x.args[1], factor)
	case x.is("*", 2):
		return s.addProduct(x, factor)
	case x.kind == numberTerm || x.isOperation():
		n, err := integer(x)
		return cmp.Or(err, s.addView(model.Const(n), factor))
	case s.quotedNumbers && quotedNumber.MatchString(x.name):
		n, err := strconv.ParseInt(strings.Trim(x.name, `"`), 10, 63)
		if err != nil {
			return fmt.Errorf("%s is no whole number of up to 2^62 in size", x)
		}
		return s.addView(model.Const(n), factor)
	}
	v, err := s.theory.variables.named(x)
	if err != nil {
		return err
	}
	return s.addView(v.X, factor)
}

func (s *sum) addView(x model.View, factor int64) error {
	coef, coefErr := checked(exact.Mul(x.Coef, factor))
	offset, offsetErr := checked(exact.Mul(x.Offset, factor))
	constant, constantErr := checked(exact.Add(s.constant, offset))
	if s.constant = constant; coef != 0 {
		s.views = append(s.views, x.Var.Times(coef))
	}
	return cmp.Or(coefErr, offsetErr, constantErr)
}

func (s *sum) addProduct(x *term, factor int64) error {
	a := sum{theory: s.theory, nonlinear: s.nonlinear, quotedNumbers: s.quotedNumbers}
	b := a
	if err := cmp.Or(a.add(x.args[0], 1), b.add(x.args[1], 1)); err != nil {
		return err
	}
	if len(a.views) > 0 {
		a, b = b, a
	}
	if len(a.views) > 0 {
		if !s.nonlinear {
			return fmt.Errorf("%s is not linear; only &nsum multiplies variables", x)
		}
		product, err := a.times(&b)
		return cmp.Or(err, s.addView(product, factor))
	}
	factor, err := checked(exact.Mul(factor, a.constant))
	for _, view := range b.views {
		err = cmp.Or(err, s.addView(view, factor))
	}
	return cmp.Or(err, s.addView(model.Const(b.constant), factor))
}

// times returns a new variable that equals the product of two sums.
func (s *sum) times(other *sum) (model.View, error) {
	m := s.theory.model
	x, xErr := s.view()
	y, yErr := other.view()
	if err := cmp.Or(xErr, yErr); err != nil {
		return model.View{}, err
	}
	xLo, xHi, _ := bounds(m, x)
	yLo, yHi, _ := bounds(m, y)
	corners := []int64{
		exact.SaturatingMul(xLo, yLo), exact.SaturatingMul(xLo, yHi),
		exact.SaturatingMul(xHi, yLo), exact.SaturatingMul(xHi, yHi),
	}
	product, err := newVariable(m, slices.Min(corners), slices.Max(corners))
	if err == nil {
		m.Add(model.Product{X: x, Y: y, Result: product})
	}
	return product, err
}

// merge leaves one view for each variable, and none that is always 0.
func (s *sum) merge() error {
	slices.SortFunc(s.views, func(a, b model.View) int { return cmp.Compare(a.Var, b.Var) })
	merged := s.views[:0]
	for _, x := range s.views {
		if last := len(merged) - 1; last >= 0 && merged[last].Var == x.Var {
			var err error
			if x.Coef, err = checked(exact.Add(x.Coef, merged[last].Coef)); err != nil {
				return err
			}
			merged = merged[:last]
		}
		if x.Coef != 0 {
			merged = append(merged, x)
		}
	}
	s.views = merged
	return nil
}

// view returns the sum as one view, of a new variable if it has several.
func (s *sum) view() (model.View, error) {
	m := s.theory.model
	if err := s.merge(); err != nil {
		return model.View{}, err
	}
	var least, greatest exact.Sum
	for _, x := range s.views {
		lo, hi, fits := bounds(m, x)
		if !fits {
			return model.View{}, errTooLarge
		}
		least.Add(lo)
		greatest.Add(hi)
	}
	var x model.View
	if len(s.views) == 1 {
		x = s.views[0]
	} else if len(s.views) > 1 {
		var err error
		if x, err = newVariable(m, least.Saturated(), greatest.Saturated()); err != nil {
			return model.View{}, err
		}
		m.Add(model.Linear{Terms: append(s.views, x.Neg()), Relation: model.Equal})
	}
	x.Offset = s.constant
	if _, _, fits := bounds(m, x); !fits {
		return model.View{}, errTooLarge
	}
	return x, nil
}

// bounds is [model.Model.Bounds], also for a variable that has no value.
func bounds(m *model.Model, x model.View) (lo, hi int64, fits bool) {
	if m.Domains[x.Var].Empty() {
		return 0, 0, true
	}
	return m.Bounds(x)
}

func newVariable(m *model.Model, lo, hi int64) (model.View, error) {
	if lo < -model.MaxValue || hi > model.MaxValue {
		return model.View{}, errTooLarge
	}
	return m.NewInt(model.Interval(lo, hi)).View(), nil
}

// viewOf returns the value of a linear term as one view.
func (t *theory) viewOf(x *term) (model.View, error) {
	s := sum{theory: t}
	if err := s.add(x, 1); err != nil {
		return model.View{}, err
	}
	return s.view()
}
