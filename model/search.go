package model

// Search holds a model's hints on how to solve it.
type Search struct {
	// Branchings are followed in order, each until its variables are fixed.
	Branchings []Branching
	// WarmStart suggests values for the first solution. Those that no solution has
	// together give way.
	WarmStart []Suggestion
	// Restart is the restart schedule for following Branchings.
	Restart Restart
	// Relaxation asks for neighbourhood search over some variables.
	Relaxation Relaxation
	// Heuristics steer activity-based search.
	Heuristics []Heuristic
	// Priorities reorder stretches of Branchings. They are sorted by where they
	// start, and one that lies within another comes after it.
	Priorities []Priority
	// OnRestart sets variables at each restart.
	OnRestart OnRestart
}

// Substitute returns a copy with every view and literal replaced.
func (hints Search) Substitute(s Substitution) Search {
	hints.Branchings = mapSlice(hints.Branchings, func(b Branching) Branching {
		b.Views = substituteViews(s, b.Views)
		b.Sets = mapSlice(b.Sets, func(set Set) Set { return Set{Values: set.Values, Has: substituteLits(s, set.Has)} })
		return b
	})
	hints.WarmStart = mapSlice(hints.WarmStart, func(w Suggestion) Suggestion { return Suggestion{X: s.View(w.X), Value: w.Value} })
	hints.Priorities = mapSlice(hints.Priorities, func(p Priority) Priority {
		p.Selectors = substituteViews(s, p.Selectors)
		return p
	})
	hints.OnRestart = hints.OnRestart.Substitute(s)
	hints.Relaxation.Views = substituteViews(s, hints.Relaxation.Views)
	hints.Heuristics = mapSlice(hints.Heuristics, func(h Heuristic) Heuristic {
		h.Atom, h.Condition = s.Lit(h.Atom), substituteLits(s, h.Condition)
		return h
	})
	return hints
}

// A Priority is MiniZinc's priority_search. It picks among branches by a variable
// choice over their selectors, and follows the one it picked to its end.
type Priority struct {
	Selectors []View
	Variable  VariableChoice
	// Branch i is Branchings[Bounds[i]:Bounds[i+1]].
	Bounds []int
}

// A Branching tells how to fix some integers or, if it has Sets, some sets.
type Branching struct {
	Views    []View
	Sets     []Set
	Variable VariableChoice
	Value    ValueChoice
}

// A Set is a set variable: Has[i] is true when Values[i], in rising order, is
// a member. Its domain, for a branching, is the values that are undecided.
type Set struct {
	Values []int64
	Has    []Lit
}

// A VariableChoice picks the next variable; ties go to the earliest.
type VariableChoice uint8

// The variable choices, named as in FlatZinc.
const (
	InputOrder VariableChoice = iota
	FirstFail
	AntiFirstFail
	Smallest
	Largest
	Occurrence
	MostConstrained
	MaxRegret
	DomWDeg
	Impact
	RandomOrder
	SmallestLargest // the least upper bound
	LargestSmallest // the greatest lower bound
)

// A ValueChoice picks the first branch on a variable. For a set, an Indomain
// choice includes the value that it picks and an Outdomain choice excludes it.
type ValueChoice uint8

// The value choices, named as in FlatZinc.
const (
	IndomainMin ValueChoice = iota
	IndomainMax
	IndomainMiddle
	IndomainMedian
	IndomainRandom
	IndomainSplit
	IndomainReverseSplit
	IndomainSplitRandom
	IndomainInterval
	OutdomainMin
	OutdomainMax
	OutdomainMedian
	OutdomainRandom
)

// A Suggestion is a value to try for a view.
type Suggestion struct {
	X     View
	Value int64
}

// A RestartKind is the shape of a restart schedule.
type RestartKind uint8

// The restart schedules. RestartDefault leaves the choice to the solver.
const (
	RestartDefault RestartKind = iota
	RestartNone
	RestartConstant
	RestartLinear
	RestartGeometric
	RestartLuby
)

// Restart is a restart schedule, counted in conflicts.
type Restart struct {
	Kind  RestartKind
	Scale int64
	// Base is the growth factor of a geometric schedule.
	Base float64
}

// A Relaxation keeps about KeepPercent of Views at their values in the best
// solution after each restart, and searches the rest.
type Relaxation struct {
	Views       []View
	KeepPercent int
}

// A Modifier is what a [Heuristic] changes.
type Modifier uint8

// The modifiers, numbered as in aspif.
const (
	ModifyLevel Modifier = iota
	ModifySign
	ModifyFactor
	ModifyInit
	ModifyTrue
	ModifyFalse
)

// A Heuristic is clingo's #heuristic directive: while Condition holds, it
// modifies how Atom is chosen. Of two that compete, the higher Priority wins.
type Heuristic struct {
	Atom      Lit
	Modifier  Modifier
	Bias      int
	Priority  int
	Condition []Lit
}
