package casp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/casp/internal/portfolio"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// Options configure a [Solver]. Each field that a literal leaves zero has its default.
// To turn off what is on by default, start from [DefaultOptions].
type Options struct {
	// FreeSearch lets the solver depart from the model's branchings.
	FreeSearch bool
	// Threads is the number of searches that run side by side.
	Threads int
	// Seed varies the search. One thread with one seed repeats exactly.
	Seed uint64
	// Sign is the value that each Boolean is first tried at.
	Sign Sign
	// Randomness is the share of decisions, from 0 to 1, that are random.
	Randomness float64
	// Strategy is how objectives are minimised.
	Strategy Strategy
	// RelativeGap and AbsoluteGap end the work on an objective, without a claim that it is optimal,
	// once its bound is within that share of its size, or within that distance.
	RelativeGap, AbsoluteGap float64
	// Tactics, unless empty, names the only ways to search, in place of those
	// that Strategy stands for. While none of them can work, "activity" does.
	Tactics []string
	// Incremental keeps what was learned from one query to the next, while the
	// model grows. It turns off the presolve steps that need the whole model.
	// A model with floats starts afresh each time.
	Incremental bool
	// MemoryLimit, unless 0, ends a query with [ErrMemoryLimit] once the process holds
	// so many bytes more than it did before the solver began its work.
	MemoryLimit int64
	// OnProgress, unless nil, is called from one goroutine at a time.
	OnProgress func(Progress)

	// Presolve chooses how the model is rewritten before it is solved.
	Presolve presolve.Options
	// Probing tries both values of Booleans before the search, with bounded
	// effort, and keeps what follows from those that fail.
	Probing bool
	// TranslateConstraints turns a linear constraint into nogoods up front if
	// fewer than so many are estimated; -1 translates all.
	TranslateConstraints int64
	// RedundantNogoodCheck drops a nogood of a translation if the one before it
	// is stronger.
	RedundantNogoodCheck bool
	// MinLitsPerVar is how many order literals, evenly spread, each variable
	// gets up front at least; -1 is all.
	MinLitsPerVar int64
	// ExplicitBinaryOrder links the order literals made up front by nogoods.
	ExplicitBinaryOrder bool
	// FlattenOptimization minimises the terms of the equation that defines an
	// objective variable, in its place.
	FlattenOptimization bool
	// PropStrength is what a linear propagator infers: 1 conflicts, 2 also the
	// falsity of its condition, 3 also bounds, 4 also with the weakest reasons.
	PropStrength int
	// LearnNogoods keeps the reason for each inference of a propagator as a
	// learned nogood. Otherwise it is worked out when a conflict needs it.
	LearnNogoods bool

	// filled tells that the defaults are written out, so that false means off.
	filled bool
	// adjust lets tests reach the engine's own settings.
	adjust func(*portfolio.Settings)
}

// Tactics returns the names that [Options.Tactics] may have.
func Tactics() []string { return portfolio.Tactics() }

// A Sign says which value the search tries first.
type Sign uint8

// The solver's own choice, true, false, or a value that depends on the seed, which
// integers then get as well.
const (
	OwnSign Sign = iota
	PositiveSign
	NegativeSign
	RandomSign
)

// A Strategy is a way to minimise objectives.
type Strategy uint8

const (
	// Adaptive shares the effort among all ways, by what pays off.
	Adaptive Strategy = iota
	// BranchAndBound only asks for a better solution than the last.
	BranchAndBound
	// CoreGuided raises the lower bound by unsatisfiable cores.
	CoreGuided
)

// DefaultOptions returns the options that measure best.
func DefaultOptions() Options {
	return Options{
		Threads: 1,
		Presolve: presolve.Options{
			Simplify:               true,
			HalfReify:              true,
			EqualityProcessing:     true,
			SortDescendCoefficient: true,
			SplitSize:              -1,
			MaxNogoodsSize:         1024,
			BreakSymmetries:        true,
			DomainSize:             10000,
		},
		Probing:              true,
		RedundantNogoodCheck: true,
		FlattenOptimization:  true,
		PropStrength:         4,
		filled:               true,
	}
}

// completed writes out the defaults.
func (o Options) completed() Options {
	d := DefaultOptions()
	o.PropStrength = cmp.Or(o.PropStrength, d.PropStrength)
	if !o.filled {
		o.Presolve, o.filled = cmp.Or(o.Presolve, d.Presolve), true
		o.Probing, o.RedundantNogoodCheck, o.FlattenOptimization = d.Probing, d.RedundantNogoodCheck, d.FlattenOptimization
	}
	return o
}

// WithPaperDefaults returns o with the values of the paper's Table 4, which
// state distinct as inequalities. Other options stay as they are.
func (o Options) WithPaperDefaults() Options {
	o = o.completed()
	o.Presolve = presolve.Options{
		Simplify:               o.Presolve.Simplify,
		HalfReify:              o.Presolve.HalfReify,
		EqualityProcessing:     true,
		DontCarePropagation:    true,
		DistinctToInequalities: true,
		DistinctPigeon:         true,
		SortDescendCoefficient: true,
		SplitSize:              -1,
		MaxNogoodsSize:         1024,
		BreakSymmetries:        true,
		DomainSize:             10000,
	}
	o.TranslateConstraints, o.RedundantNogoodCheck = 10000, true
	o.MinLitsPerVar, o.ExplicitBinaryOrder = 1000, false
	o.FlattenOptimization, o.PropStrength, o.LearnNogoods = true, 4, true
	return o
}

const maxThreads = 1024

// Validate returns an error that names the first option out of range, if any.
func (o Options) Validate() error {
	o = o.completed()
	for _, name := range o.Tactics {
		if known := portfolio.Tactics(); !slices.Contains(known, name) {
			return fmt.Errorf("--tactics has %q: give some of %s", name, strings.Join(known, ", "))
		}
	}
	if len(o.Tactics) > 0 && o.Strategy != Adaptive {
		return errors.New("--tactics and --opt-strategy both choose the tactics: give one of them")
	}
	switch {
	case o.Threads < 0 || o.Threads > maxThreads:
		return fmt.Errorf("the number of threads is %d: give 1 to %d", o.Threads, maxThreads)
	case o.MemoryLimit < 0:
		return fmt.Errorf("the memory limit is %d: give a number of bytes, or 0 for none", o.MemoryLimit)
	case o.Sign > RandomSign:
		return fmt.Errorf("there is no sign %d", o.Sign)
	case !(o.Randomness >= 0 && o.Randomness <= 1):
		return fmt.Errorf("the randomness is %v: give 0 to 1", o.Randomness)
	case !(o.RelativeGap >= 0 && o.AbsoluteGap >= 0):
		return fmt.Errorf("the gaps are %v and %v: give 0 or more", o.RelativeGap, o.AbsoluteGap)
	case o.Strategy > CoreGuided:
		return fmt.Errorf("there is no strategy %d", o.Strategy)
	case o.TranslateConstraints < -1:
		return fmt.Errorf("--translate-constraints is %d: give 0 or more, or -1 for all", o.TranslateConstraints)
	case o.MinLitsPerVar < -1:
		return fmt.Errorf("--min-lits-per-var is %d: give 0 or more, or -1 for all", o.MinLitsPerVar)
	case o.PropStrength < 1 || o.PropStrength > 4:
		return fmt.Errorf("--prop-strength is %d: give 1 to 4", o.PropStrength)
	}
	return o.Presolve.Validate()
}
