package casp

import (
	"fmt"
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/portfolio"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/internal/terms"
	"github.com/clingcon-go/clingcon-go/model"
)

// teamSettings translates the options for the engine.
func (o Options) teamSettings() portfolio.Settings {
	s := portfolio.Settings{
		Load:       load.DefaultSettings(),
		Presolve:   o.Presolve,
		Threads:    o.Threads,
		Seed:       o.Seed,
		Free:       o.FreeSearch,
		Probing:    o.Probing,
		Sign:       portfolio.Sign(o.Sign),
		Randomness: o.Randomness,
		Step:       portfolio.DefaultStep,
		Tuning:     share.Tuned(),
	}
	switch {
	case len(o.Tactics) > 0:
		s.Tactics = o.Tactics
	case o.Strategy == BranchAndBound:
		s.Tactics = []string{"annotation", "activity"}
	case o.Strategy == CoreGuided:
		s.Tactics, s.LeadTactics = []string{"annotation", "activity", "cores"}, []string{"cores"}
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
	s.Load.Kernel.SpreadLiterals = o.spreadLiterals()
	s.Load.Kernel.OrderClauses = o.ExplicitBinaryOrder
	s.Load.Kernel.KeepNogoods = o.LearnNogoods
	if o.adjust != nil {
		o.adjust(&s)
	}
	return s
}

func (o Options) spreadLiterals() uint64 {
	if o.MinLitsPerVar < 0 {
		return math.MaxUint64
	}
	return uint64(o.MinLitsPerVar)
}

// admitOrderLiterals fails if a kernel would not make all the order literals
// that MinLitsPerVar asks for over these domains.
func (o Options) admitOrderLiterals(domains []model.Domain) error {
	if o.MinLitsPerVar == 0 {
		return nil
	}
	eager := kernel.DefaultSettings().EagerValues
	var total uint64
	for _, d := range domains {
		switch size := d.Size(); {
		case size <= 2: // a constant or a Boolean
		case size <= eager:
			total += size - 1
		default:
			if total += min(size-1, o.spreadLiterals()); total > kernel.MaxSpreadLiterals {
				return fmt.Errorf("--min-lits-per-var=%d would make more than %d order literals: give a lower number",
					o.MinLitsPerVar, kernel.MaxSpreadLiterals)
			}
		}
	}
	return nil
}
