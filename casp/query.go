package casp

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Mode is the question that a [Query] asks.
type Mode uint8

const (
	// Best reports one solution or, if the model has objectives, ever better
	// ones until the last is proven optimal.
	Best Mode = iota
	// All reports every solution whose costs are within Query.Bound. Only integers tell solutions apart.
	All
	// AllOptimal works as Best does, and then reports every optimal solution,
	// marked Optimal. Without objectives it is All.
	AllOptimal
	// Brave reports solutions that each make true a literal of
	// Query.Candidates that no earlier one did, until there is none.
	Brave
	// Cautious reports solutions that each make false a literal of
	// Query.Candidates that no earlier one did, until there is none.
	Cautious
)

// A Query is one question about a model. The zero value asks for the best
// solution.
type Query struct {
	Mode Mode
	// Assumptions are true for this query only.
	Assumptions []model.Lit
	// Project, unless nil, names the variables that tell solutions apart: of
	// those that agree on all of them, All and AllOptimal report one.
	Project []model.Var
	// Candidates are the literals that Brave and Cautious ask about.
	Candidates []model.Lit
	// Bound, unless nil, admits only solutions whose costs are
	// lexicographically at most these, the highest priority first. No cost may be a float.
	Bound []int64
	// IgnoreObjectives minimises nothing, though Bound still holds. Otherwise
	// Brave and Cautious first find the optimum, as Best does, and then range
	// over the optimal solutions, marked Optimal.
	IgnoreObjectives bool
	// ReuseValues lends out one assignment for all solutions, each of which then
	// costs only as much as differs from the last. The receiver must not change it.
	ReuseValues bool
	// Limit, unless nil, ends the query early, as its context can.
	Limit *Limit
	// Proof, unless nil, records the answer to a query for the [Best]. The caller closes it.
	Proof *Proof
}

// A Limit is the most conflicts and restarts that a query may take. Unlike a
// deadline, it ends one thread at the same point each time.
type Limit struct {
	Conflicts, Restarts int64
	// Ticks, unless 0, bounds all work of each thread on each objective. About 10^8 pass in a second. It is for the mode [Best].
	Ticks int64
}

// validate returns an error that names the first ill-formed part of q, if any.
func (q Query) validate(m *model.Model) error {
	if q.Mode > Cautious {
		return fmt.Errorf("there is no mode %d", q.Mode)
	}
	if q.Limit != nil && q.Limit.Ticks != 0 && (q.Mode != Best || !m.Search.OnRestart.IsEmpty()) {
		return errors.New("a limit in ticks cannot end an enumeration, or a search by on_restart")
	}
	exists := func(v model.Var) bool { return v >= 0 && int(v) < len(m.Domains) }
	for _, v := range q.Project {
		if !exists(v) {
			return fmt.Errorf("projection: there is no variable %d", v)
		}
	}
	for _, l := range slices.Concat(q.Assumptions, q.Candidates) {
		if !exists(l.Var()) {
			return fmt.Errorf("assumptions and candidates: there is no variable %d", l.Var())
		}
		if d := m.Domains[l.Var()]; !d.Empty() && (d.Min() < 0 || d.Max() > 1) {
			return fmt.Errorf("assumptions and candidates: variable %d is no Boolean", l.Var())
		}
	}
	if q.Bound != nil && len(q.Bound) != len(m.Levels()) {
		return fmt.Errorf("the bound has %d costs, for %d priorities", len(q.Bound), len(m.Levels()))
	}
	if q.Bound != nil && slices.ContainsFunc(m.Objectives, func(o model.Objective) bool { return !o.Sum.IsEmpty() }) {
		return errors.New("the bound is for integer costs: bound a float by a row")
	}
	return nil
}

// A Solution has passed [model.Model.Check] and [model.Model.CheckFloats].
type Solution struct {
	// Values is the receiver's to keep, unless the query has ReuseValues.
	Values model.Assignment
	// Floats has the value of each float.
	Floats []float64
	// Costs has the value of each of [model.Model.Levels] or, for one that is a float, a rank that rises with it.
	Costs []int64
	// FloatCosts has the value of each, if the model has floats.
	FloatCosts []float64
	// Optimal tells that the solution is known to be optimal. Under [Best] the proof
	// comes after the report, so only [Result.Last] can have the mark.
	Optimal bool
}

// A Result tells how a query ended.
type Result struct {
	// Solutions counts the solutions reported.
	Solutions int64
	// Exhausted means that there is nothing more to report: with no solution
	// the query is unsatisfiable, and with objectives the last is optimal.
	// Best without objectives stops at its solution and is not exhausted.
	Exhausted bool
	// Unbounded means that there are solutions, and that a cost over floats can fall for ever.
	Unbounded bool
	// Inexact means that rounding kept the search from settling some floats, so it is not exhausted.
	Inexact bool
	// Last is the latest of the solutions, and so under [Best] the best. Its Values
	// are those that were reported, and nil if there was no solution.
	Last Solution
	// Core, for an unsatisfiable query, has assumptions that cannot all hold.
	Core []model.Lit
}

// Statistics describe the work of a solver over all its queries.
type Statistics struct {
	Decisions, Conflicts, Restarts, Propagations, Nogoods int64
	Booleans, Integers, Propagators, PeakDepth            int64
	// LowerBounds has a proven lower bound on the cost of each priority,
	// given the optimum of the higher ones, for the latest query.
	LowerBounds []int64
	// FloatBounds is to LowerBounds as [Solution.FloatCosts] is to the costs.
	FloatBounds []float64
	// Counters has further counts, such as what presolve removed.
	Counters []Counter
}

// A Counter is a named count.
type Counter struct {
	Name  string
	Value int64
}

// Progress tells of a better solution or a better bound.
type Progress struct {
	// Elapsed counts from the start of the query.
	Elapsed time.Duration
	// Costs are those of the best solution, or nil if there is none.
	Costs      []int64
	FloatCosts []float64
	// LowerBounds and FloatBounds are as in [Statistics].
	LowerBounds []int64
	FloatBounds []float64
	// Source names the strategy that made the progress.
	Source string
}
