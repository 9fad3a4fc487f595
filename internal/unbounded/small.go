package unbounded

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// mayNeedLargeValues returns some of the variables, in order. If the model has any
// solution in the integers, it has one with all others within the cut, also when it
// must differ from some values of up to extent in size.
//
// With the bounded variables fixed and each disjunction decided, the rest is a
// system Ax <= b over n integers. If that has a solution, it has one of at most
// n+1 times the greatest subdeterminant of [A b] in size (Schrijver, "Theory of
// Linear and Integer Programming", chapter 17). Hadamard's inequality bounds those.
func (u *Variables) mayNeedLargeValues(extent int64) (needy []model.Var) {
	groups := u.groups()
	systems := map[int]*system{}
	for x, v := range u.open {
		if !v.isOpen() {
			continue
		}
		if systems[groups.Find(int(x))] == nil {
			systems[groups.Find(int(x))] = &system{constant: float64(extent) + 1, differences: true}
		}
		s := systems[groups.Find(int(x))]
		s.variables++
		s.meet(u.m.Domains[x])
	}
	for _, p := range u.m.Constraints {
		var s *system
		model.Scope(p.Constraint, func(x model.View) {
			if u.varies(x) {
				s = systems[groups.Find(int(x.Var))]
			}
		})
		if s != nil && !u.describe(s, p) {
			s.constant = math.Inf(1)
		}
	}
	for _, r := range u.m.Rows {
		for _, x := range viewsOf(r.Sum) {
			if u.varies(x) {
				systems[groups.Find(int(x.Var))].constant = math.Inf(1)
			}
		}
	}
	fits := map[int]bool{}
	for root, s := range systems {
		fits[root] = s.solutionBits() <= math.Log2(float64(model.MaxValue))-1
	}
	for x, v := range u.open {
		if v.isOpen() && !fits[groups.Find(int(x))] {
			needy = append(needy, x)
		}
	}
	slices.Sort(needy)
	return needy
}

func (u *Variables) varies(x model.View) bool { return x.Coef != 0 && u.open[x.Var].isOpen() }

// A system sums up the inequalities over one group of variables.
type system struct {
	variables int
	// normBits has the logarithm of the length of each row of A.
	normBits []float64
	// differences holds while each row is x-y or x, which keeps determinants within 1.
	differences bool
	// constant bounds the entries of b.
	constant float64
}

func (s *system) solutionBits() float64 {
	n := float64(s.variables)
	bits := math.Log2((n + 1) * n * s.constant)
	if !s.differences {
		slices.Sort(s.normBits)
		for _, norm := range s.normBits[max(len(s.normBits)-s.variables, 0):] {
			bits += norm
		}
	}
	return bits
}

// meet adds the ends of the ranges of d, other than the cut, to the constants.
func (s *system) meet(d model.Domain) {
	for _, r := range d {
		for _, end := range [...]int64{-r.Lo, r.Hi} {
			if end < model.MaxValue {
				s.constant = max(s.constant, math.Abs(float64(end))+1)
			}
		}
	}
}

// reachesCut reports whether d may have been cut off, so that its end is unknown.
func reachesCut(d model.Domain) bool {
	return d.Contains(model.MaxValue) || d.Contains(-model.MaxValue)
}

// describe adds the rows of p to s, and reports whether p is piecewise linear.
func (u *Variables) describe(s *system, p model.Posted) bool {
	switch c := p.Constraint.(type) {
	case model.Linear:
		u.addRow(s, c.Terms, float64(c.Bound))
	case model.Member:
		if p.Iff && reachesCut(c.Set) {
			return false
		}
		ends := system{}
		ends.meet(c.Set)
		u.addRow(s, []model.View{c.X}, ends.constant)
	case model.Product:
		if u.varies(c.X) || c.Y.Coef == 0 {
			c.X, c.Y = c.Y, c.X
		}
		if u.varies(c.X) || c.Y.Offset != 0 || max(c.Y.Coef, -c.Y.Coef) > 1 {
			return false
		}
		// The bounded factor is a coefficient of any sign, so the row is no difference.
		s.differences = false
		u.addRow(s, []model.View{c.Y.Var.Times(c.Y.Coef * u.size(c.X)), c.Result}, 0)
	case model.Quotient:
		return u.addDivision(s, c.X, c.Y, c.Result)
	case model.Remainder:
		return u.addDivision(s, c.X, c.Y, c.Result)
	case model.Maximum, model.Element, model.Distinct:
		return u.addComparisons(s, c)
	default:
		return false
	}
	return true
}

func (u *Variables) addRow(s *system, terms []model.View, bound float64) {
	var length, sum float64
	constant := math.Abs(bound) + 1
	for _, x := range terms {
		if !u.varies(x) {
			constant += u.magnitude(x)
			continue
		}
		// The sum of sizes bounds the length even if a variable repeats.
		length, sum = length+math.Abs(float64(x.Coef)), sum+float64(x.Coef)
		constant += math.Abs(float64(x.Offset))
	}
	s.constant = max(s.constant, constant)
	s.differences = s.differences && (length <= 1 || length == 2 && sum == 0)
	s.normBits = append(s.normBits, math.Log2(max(length, 1)))
}

// magnitude bounds the size of a term over a bounded variable.
func (u *Variables) magnitude(x model.View) float64 {
	d := u.m.Domains[x.Var]
	return math.Abs(float64(x.Coef))*float64(max(-d.Min(), d.Max())) + math.Abs(float64(x.Offset))
}

// addDivision adds x = divisor*quotient + remainder, with a new variable for
// whichever of the two is not the result.
func (u *Variables) addDivision(s *system, x, divisor, result model.View) bool {
	if u.varies(divisor) {
		return false
	}
	u.addRow(s, []model.View{x, result}, u.magnitude(divisor))
	s.normBits[len(s.normBits)-1] += math.Log2(u.magnitude(divisor) + 2)
	s.constant = max(s.constant, (u.magnitude(divisor)+1)*(1+math.Abs(float64(result.Offset)))+math.Abs(float64(x.Offset)))
	if !u.varies(result) {
		s.constant += u.magnitude(divisor) * u.magnitude(result)
	}
	s.variables, s.differences = s.variables+1, false
	return true
}

// addComparisons adds a constraint that is decided by comparing its operands in
// pairs. Fewer such rows than operands can be independent, or as many if signs differ.
func (u *Variables) addComparisons(s *system, c model.Constraint) bool {
	var greatest, operands float64
	var coefs []int64
	model.Scope(c, func(x model.View) {
		if operands++; u.varies(x) {
			coefs, greatest = append(coefs, x.Coef), max(greatest, math.Abs(float64(x.Offset)))
		} else {
			greatest = max(greatest, u.magnitude(x))
		}
	})
	if distinct, ok := c.(model.Distinct); ok {
		s.meet(distinct.Except)
	}
	lo, hi := slices.Min(coefs), slices.Max(coefs)
	for range coefs {
		s.normBits = append(s.normBits, math.Log2(2*float64(max(-lo, hi))))
	}
	s.differences = s.differences && lo == hi && max(-lo, hi) == 1
	s.constant = max(s.constant, 2*greatest+operands+1)
	return true
}

// groups joins the unbounded variables that constraints tie together.
func (u *Variables) groups() graph.Partition {
	groups := graph.NewPartition(len(u.m.Domains))
	for _, p := range u.m.Constraints {
		var first model.Var
		model.Scope(p.Constraint, func(x model.View) {
			switch {
			case !u.varies(x):
			case first == 0:
				first = x.Var
			default:
				groups.Join(int(first), int(x.Var))
			}
		})
	}
	return groups
}
