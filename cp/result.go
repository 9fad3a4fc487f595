package cp

import (
	"fmt"
	"time"
)

// A Status tells what a search has found out.
type Status uint8

const (
	// Unknown means that the search stopped before it could tell.
	Unknown Status = iota
	// Infeasible means that there is no solution.
	Infeasible
	// Feasible means that there is a solution. If there are objectives, a better one may exist.
	Feasible
	// Optimal means that the solution is the best one under the objectives.
	Optimal
	// Unbounded means that there are solutions, and that an objective over floats has no best one.
	Unbounded
)

func (s Status) String() string {
	if s > Unbounded {
		return fmt.Sprintf("Status(%d)", s)
	}
	return [...]string{"unknown", "infeasible", "feasible", "optimal", "unbounded"}[s]
}

// A Result is the answer of [Model.Solve].
type Result struct {
	Status Status
	// Solution is the best one that was found, or nil.
	*Solution
	// Bound is a value that the first objective cannot do better than, if there is one.
	Bound int
	// FloatBound takes its place for an objective that is a float, and may be infinite.
	FloatBound float64
	// Core, if the status is Infeasible, names some of the assumptions that cannot hold together.
	// It need not be minimal. If it is empty, the model has no solution under any.
	Core       []string
	Statistics Statistics
}

// Statistics tell the work of one call.
type Statistics struct {
	Elapsed                                                 time.Duration
	Solutions, Decisions, Conflicts, Restarts, Propagations int64
}
