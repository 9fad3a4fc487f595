package portfolio

// What the portfolio trades. The weights of the tactics stand in their table.
const (
	// DefaultStep is the [Settings.Step] that measures best. Shorter turns react
	// sooner to what pays, and lose more to restarts.
	DefaultStep = 100
	// probingTicks buys failed literals with time before the first decision.
	probingTicks = 5_000_000
	// hugeLoad is the cost of loading, in ticks, above which a thread keeps to one
	// kernel: more would bring more tactics, and cost too much time and memory.
	hugeLoad = 3e8
	// startDelay is how many times its cost of loading a tactic waits, which spares
	// easy models that cost and makes hard ones wait for the tactic.
	startDelay = 2
	// walkTicks is the length of a turn of local search, for each conflict of a step.
	walkTicks = 20_000
	// A presolved neighbourhood is searched for delegateTicks for each conflict of a
	// step, and setupShare times as long as it took to presolve.
	delegateTicks, setupShare = 50_000, 3
	// symmetryTicks is the most time to look for symmetries, for each conflict of a step.
	symmetryTicks = 600_000
	// treeLead is how long the others wait where the tree leads, for each conflict of a step.
	treeLead = 100_000
	// patience is the ticks after which tactics that do better with a solution start without one.
	patience = 2e8

	// leastTurn is charged for each turn, so that idle ones cannot crowd out the rest.
	leastTurn = 1000
	// Rewards fade within memoryShare of the time so far, or leastMemory ticks: a
	// long run is patient, and a short one is not.
	memoryShare, leastMemory = 0.25, 2e7
	// fruitful is the least reward that keeps a weight from fading.
	fruitful = 0.01
	// After longDrought ticks without one, the weight fades further, to leastPatience of it.
	longDrought, leastPatience = 2.5e8, 0.2
	// twinSpread is the most by which the weights of threads of one role differ from the table's.
	twinSpread = 4
	// creditPrior damps the bonus while few rewards have come in.
	creditPrior = 0.5

	// Kernels pass on nogoods of up to so many literals and so much glue. Longer
	// ones prune less than they cost to watch.
	maxSharedSize, maxSharedGlue = 8, 3
)
