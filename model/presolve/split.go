package presolve

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/terms"
	"github.com/clingcon-go/clingcon-go/model"
)

// maxSumRanges bounds the ranges that domain propagation makes over all sums.
const maxSumRanges = 2_000_000

// A splitter cuts long sums into short ones, with a new variable for each part.
type splitter struct {
	*presolver
	ranges int64
}

func (p *presolver) splitSums() {
	s := splitter{presolver: p}
	for i, c := range p.constraints {
		linear, ok := c.Constraint.(model.Linear)
		if !ok || int64(len(linear.Terms)) <= p.SplitSize || !p.normalize(linear) {
			continue
		}
		if p.stopped() {
			return
		}
		p.take(i)
		linear = p.sum.Linear
		linear.Terms = slices.Clone(linear.Terms)
		terms.Sort(linear.Terms, s.shape, p.order())
		if !s.tooLong(linear.Terms) {
			continue
		}
		// An upper bound on a part will do only where a smaller sum never hurts.
		relation := model.Equal
		if !p.BreakSymmetries && linear.Relation == model.AtMost && !c.Iff {
			relation = model.AtMost
		}
		linear.Terms = s.group(linear.Terms, int(p.SplitSize), relation)
		p.constraints[i].Constraint = linear
		p.counts[splitConstraints]++
	}
}

func (s *splitter) shape(x model.View) terms.Shape {
	return terms.Shape{Coefficient: exact.Abs(x.Coef), Values: s.domains[x.Var].Size()}
}

func (s *splitter) tooLong(sum []model.View) bool {
	return int64(len(sum)) > s.SplitSize && terms.Nogoods(sum, s.shape) > s.MaxNogoodsSize
}

// group returns a term for each of n nearly equal parts of sum.
func (s *splitter) group(sum []model.View, n int, relation model.Relation) []model.View {
	parts := make([]model.View, n)
	for i := range parts {
		parts[i] = s.name(sum[i*len(sum)/n:(i+1)*len(sum)/n], relation)
	}
	return parts
}

// name returns a term that part stands in relation to.
func (s *splitter) name(part []model.View, relation model.Relation) model.View {
	if len(part) == 1 {
		return part[0]
	}
	// The new variable is one more term of the constraint that defines it.
	placeholder := model.Const(0)
	if len(part) > 2 && s.tooLong(append(slices.Clone(part), placeholder)) {
		part = s.group(part, max(int(s.SplitSize)-1, 2), relation)
	}
	total := s.newVariable(s.sumDomain(part)).View()
	s.post(model.Posted{Constraint: model.Linear{Terms: append(slices.Clone(part), total.Neg()), Relation: relation}})
	return total
}

// sumDomain returns the values that a sum can take or, if there are too many
// combinations to try, all values between its bounds.
func (s *splitter) sumDomain(sum []model.View) model.Domain {
	var lo, hi int64
	for _, x := range sum {
		least, greatest := s.viewBounds(x)
		lo, hi = lo+least, hi+greatest
	}
	values := falseDomain
	for _, x := range sum {
		size := int64(min(s.domains[x.Var].Size(), math.MaxInt64))
		if s.stopped() || s.DomainSize >= 0 && exact.SaturatingMul(int64(values.Size()), size) > s.DomainSize {
			return model.Interval(lo, hi)
		}
		if exact.Abs(x.Coef) == 1 {
			size = int64(len(s.domains[x.Var]))
		}
		if exact.SaturatingMul(int64(len(values)), size) > maxSumRanges-s.ranges {
			s.err = s.refusal("--domain-size=%d gives the parts of split constraints domains of more than %d ranges: "+
				"give a lower limit", s.DomainSize, maxSumRanges)
			return model.Interval(lo, hi)
		}
		var ranges []model.Range
		for _, a := range s.image(x, math.MaxInt) {
			for _, b := range values {
				ranges = append(ranges, model.Range{Lo: a.Lo + b.Lo, Hi: a.Hi + b.Hi})
			}
		}
		values = slices.Clone(model.Union(ranges...))
	}
	s.ranges += int64(len(values))
	return values
}
