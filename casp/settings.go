package casp

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/linear"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/portfolio"
	"github.com/clingcon-go/clingcon-go/internal/terms"
)

// teamSettings translates the options for the engine.
func (o Options) teamSettings() portfolio.Settings {
	s := portfolio.Settings{
		Load:     load.DefaultSettings(),
		Threads:  o.Threads,
		Seed:     o.Seed,
		Free:     o.FreeSearch,
		Descents: o.Strategy != CoreGuided,
		Cores:    o.Strategy != BranchAndBound,
		Lasting:  o.Incremental,
		Probing:  o.Probing,
		Step:     portfolio.DefaultStep,
	}
	s.Load.Strength = linear.Strength(o.PropStrength)
	s.Load.FlattenObjective = o.FlattenOptimization
	s.Load.Translator.Threshold = o.TranslateConstraints
	s.Load.Translator.CheckRedundancy = o.RedundantNogoodCheck
	s.Load.Translator.Order = terms.Order{
		CoefficientFirst:   o.Presolve.SortCoefficient,
		DescendCoefficient: o.Presolve.SortDescendCoefficient,
		DescendDomain:      o.Presolve.SortDescendDomain,
	}
	s.Load.Kernel.SpreadLiterals = uint64(o.MinLitsPerVar)
	if o.MinLitsPerVar < 0 {
		s.Load.Kernel.SpreadLiterals = math.MaxUint64
	}
	s.Load.Kernel.OrderClauses = o.ExplicitBinaryOrder
	s.Load.Kernel.KeepNogoods = o.LearnNogoods
	if o.adjust != nil {
		o.adjust(&s)
	}
	return s
}
