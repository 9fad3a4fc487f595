package search

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// pickValue returns the first branch on an open candidate.
func pickValue(r *Searcher, choice model.ValueChoice, c *candidate) kernel.Fact {
	s := r.S
	switch choice {
	case model.OutdomainMin:
		return pickValue(r, model.IndomainMin, c).Not()
	case model.OutdomainMax:
		return pickValue(r, model.IndomainMax, c).Not()
	case model.OutdomainMedian:
		return pickValue(r, model.IndomainMedian, c).Not()
	case model.OutdomainRandom:
		return pickValue(r, model.IndomainRandom, c).Not()
	case model.IndomainSplitRandom:
		return pickValue(r, model.IndomainSplit+model.ValueChoice(r.Rand.IntN(2)), c)
	}
	if c.members != nil {
		return kernel.Holds(c.nthMember(s, memberRank(r, choice, c.size(s))).has)
	}
	lo, hi := c.Bounds()
	middle := lo + int64(uint64(hi-lo)/2)
	switch choice {
	case model.IndomainMin:
		return c.Leq(lo)
	case model.IndomainMax:
		return c.Geq(hi)
	case model.IndomainReverseSplit:
		return c.Geq(middle + 1)
	case model.IndomainMedian, model.IndomainRandom:
		return c.equals(s, c.nth(s, memberRank(r, choice, c.size(s))))
	case model.IndomainMiddle:
		return c.equals(s, c.nearestToMean(s))
	case model.IndomainInterval:
		if !c.IsBoolean {
			if d := s.Domain(c.View.Var); len(d) > 1 {
				return c.Leq(c.View.At(d[0].Hi))
			}
		}
	}
	return c.Leq(middle)
}

// memberRank returns which of so many values a choice picks.
func memberRank(r *Searcher, choice model.ValueChoice, size uint64) uint64 {
	switch choice {
	case model.IndomainMax, model.IndomainReverseSplit:
		return size - 1
	case model.IndomainMedian, model.IndomainMiddle:
		return (size - 1) / 2
	case model.IndomainRandom:
		return r.Rand.Uint64N(size)
	}
	return 0
}

func (c *candidate) equals(s *kernel.Solver, v int64) kernel.Fact {
	switch lo, hi := c.Bounds(); v {
	case lo:
		return c.Leq(v)
	case hi:
		return c.Geq(v)
	}
	return kernel.Holds(s.Equals(c.View, v))
}

// nearestToMean returns the value nearest to the mean of the bounds, or the
// lesser of two such.
func (c *candidate) nearestToMean(s *kernel.Solver) int64 {
	if c.IsBoolean {
		return c.Low
	}
	d := s.Domain(c.View.Var)
	middle := d.Min() + int64(uint64(d.Max()-d.Min())/2)
	below, _ := d.Floor(middle)
	above, _ := d.Ceil(middle + 1)
	if uint64(below-d.Min()) >= uint64(d.Max()-above) {
		return c.View.At(below)
	}
	return c.View.At(above)
}
