package presolve

import (
	"fmt"

	"github.com/clingcon-go/clingcon-go/internal/terms"
)

// Options choose the techniques. The zero value leaves a model as it is.
type Options struct {
	// Simplify tightens bounds and coefficients, merges equivalent literals and
	// at-most-one cliques, and drops duplicate constraints and unused variables.
	Simplify bool
	// HalfReify weakens an equivalence to an implication when the rest of the
	// model only ever wants its Boolean one way.
	HalfReify bool
	// EqualityProcessing replaces one variable of each equation over two by a
	// view of the other.
	EqualityProcessing bool
	// DontCarePropagation weakens the equivalence of a constraint atom that
	// clauses use in one polarity, and makes the atom false unless one needs it.
	DontCarePropagation bool

	// DistinctToCard replaces a distinct constraint by one cardinality
	// constraint for each value.
	DistinctToCard bool
	// DistinctToInequalities replaces it by one disequality for each pair of
	// views, unless DistinctToCard is set. With neither it stays as it is.
	DistinctToInequalities bool
	// DistinctPigeon adds that n distinct views cannot all lie among the n-1
	// least, or greatest, values.
	DistinctPigeon bool
	// DistinctPermutation adds that n distinct views over n values take each.
	DistinctPermutation bool

	// SortCoefficient sorts the terms of a sum, before it is split or
	// translated, by coefficient first and not by domain size first.
	SortCoefficient bool
	// SortDescendCoefficient puts larger coefficients first.
	SortDescendCoefficient bool
	// SortDescendDomain puts larger domains first.
	SortDescendDomain bool

	// SplitSize, if 2 or more, splits a sum of more terms into that many parts.
	// With 0 or -1 no sum is split.
	SplitSize int64
	// MaxNogoodsSize spares a sum from splitting if its translation is estimated
	// to take at most so many nogoods.
	MaxNogoodsSize int64
	// BreakSymmetries makes the variable for a part of a split inequality equal
	// to the part, and not only an upper bound on it.
	BreakSymmetries bool
	// DomainSize gives the variable for a part only the values that the part
	// can take, if there are at most so many combinations; -1 is no limit.
	DomainSize int64
}

// Validate returns an error that names the first option out of range, if any.
func (o Options) Validate() error {
	switch {
	case o.SplitSize < -1 || o.SplitSize == 1:
		return fmt.Errorf("--split-size is %d: give 2 or more, or -1 to split nothing", o.SplitSize)
	case o.MaxNogoodsSize < 0:
		return fmt.Errorf("--max-nogoods-size is %d: give 0 or more", o.MaxNogoodsSize)
	case o.DomainSize < -1:
		return fmt.Errorf("--domain-size is %d: give 0 or more, or -1 for no limit", o.DomainSize)
	}
	return nil
}

func (o Options) reduces() bool {
	return o.Simplify || o.HalfReify || o.EqualityProcessing || o.DontCarePropagation
}

func (o Options) encodesDistinct() bool {
	return o.DistinctToCard || o.DistinctToInequalities || o.DistinctPigeon || o.DistinctPermutation
}

func (o Options) splits() bool { return o.SplitSize >= 2 }

func (o Options) order() terms.Order {
	return terms.Order{
		CoefficientFirst:   o.SortCoefficient,
		DescendCoefficient: o.SortDescendCoefficient,
		DescendDomain:      o.SortDescendDomain,
	}
}
