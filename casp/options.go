package casp

// Options configure a [Solver]. Start from [DefaultOptions].
type Options struct {
	// FreeSearch lets the solver depart from the model's branchings.
	FreeSearch bool
	// Threads is the number of searches that run side by side.
	Threads int
	// Seed varies the search. One thread with one seed repeats exactly.
	Seed uint64
	// Strategy is how objectives are minimised.
	Strategy Strategy
	// Incremental keeps what was learned from one query to the next, while the
	// model grows. It turns off the presolve steps that need the whole model.
	Incremental bool
	// OnProgress, unless nil, is called from one goroutine at a time.
	OnProgress func(Progress)
}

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
	return Options{Threads: 1}
}
