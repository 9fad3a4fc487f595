package share

// Parameters are all that the sharing of time depends on. Each is a positive
// number, which the program in casp/internal/tuner sets.
type Parameters struct {
	// Tactics is the rule of a thread.
	Tactics Rule
	// The weights of the tactics, beside that of activity, which is 1.
	Annotation, Failure, Cores, Shaving, Simplex, Neighbourhood, Restarts, Subproblem, Local, Annealing, Expert float64
	// Those that differ until there is a solution.
	FirstAnnotation, FirstCores, FirstSimplex, FirstLocal float64
	// Upfront is how much of the time to build it a tactic must earn before its first turn.
	Upfront float64
	// BoundWorth is the gain for closing all of the gap from below.
	BoundWorth float64

	// A descent keeps its weight while its nogoods span up to GoodGlue levels or, in the model's own order,
	// while conflicts lie above GoodLevel. Beyond that a proof is far off, and it falls to Hopeless of it.
	GoodGlue, GoodLevel, Hopeless float64
	// As the gap falls below NarrowGap of the cost, one with short nogoods gains up to Closing times its weight.
	NarrowGap, Closing float64
	// TreeHope multiplies the weight of a tree with good signs, for TreePatience ticks.
	TreeHope, TreePatience float64
	// Tree is the rule for its heuristics and cuts.
	Tree Rule

	// Kinds is the rule among the kinds of neighbourhood.
	Kinds Rule
	// Effort is the conflicts for a neighbourhood, as a part of a step. It doubles after Deepening fruitless ones.
	Effort, Deepening float64
	// Delegated is the ticks for a presolved one, for each conflict of a step.
	Delegated float64
	// The weights of the walks among solutions, beside that of the climb, which is 1.
	Drift, Wander float64
	// A walk is stuck after Stale fruitless steps, and Heat is the setback that it accepts, in usual gains.
	Stale, Heat float64
	// A restart goes on until the part Tenacity of its steps were fruitless in a row. While
	// restarts keep ending at the best cost, all that only improves gets up to Trust times less.
	Tenacity, Trust float64
}

// Tuned returns the parameters that measure best.
func Tuned() Parameters {
	return Parameters{
		Tactics:    Rule{Memory: 0.25, Prior: 1, Greed: 1.2, Patience: 3e7, Least: 0.09},
		Annotation: 0.2, Failure: 0.4, Cores: 0.22, Shaving: 0.07, Simplex: 1.2, Neighbourhood: 0.9, Restarts: 4.5, Subproblem: 0.2, Local: 0.08, Annealing: 0.3, Expert: 12,
		FirstAnnotation: 0.45, FirstCores: 0.04, FirstSimplex: 1.2, FirstLocal: 0.5,
		Upfront: 0.5, BoundWorth: 10,
		GoodGlue: 20, GoodLevel: 10, Hopeless: 0.2, NarrowGap: 0.06, Closing: 4,
		TreeHope: 2, TreePatience: 8e8,
		Tree:   Rule{Memory: 0.5, Prior: 2, Greed: 0.7, Patience: 1e7, Least: 0.3},
		Kinds:  Rule{Memory: 0.25, Prior: 0.25, Greed: 1.5, Patience: 1e8, Least: 0.5},
		Effort: 0.33, Deepening: 100, Delegated: 7e4,
		Drift: 0.4, Wander: 0.4,
		Stale: 20, Heat: 0.6, Tenacity: 0.4, Trust: 6,
	}
}
