package aspsolve

import (
	"context"
	"errors"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
)

type result uint8

const (
	unknown result = iota
	satisfiable
	unsatisfiable
	// never is the result of no step.
	never
)

// resultNames are those of scripts and of istop.
var resultNames = []string{unknown: "UNKNOWN", satisfiable: "SAT", unsatisfiable: "UNSAT"}

// An outcome is what one step has found.
type outcome struct {
	// optimal counts those of the models that came after the optimum was proven.
	models, optimal      int64
	exhausted            bool
	hasCosts, optimizing bool
	// lower has a bound on the first few costs.
	costs, lower []int64
	enumeration  Enumeration
	consequences *consequences
}

// consequences bounds the number of brave or cautious consequences.
type consequences struct{ least, most int }

func (o outcome) result() result {
	switch {
	case o.models > 0:
		return satisfiable
	case o.exhausted:
		return unsatisfiable
	}
	return unknown
}

func (o outcome) provenOptimal() bool {
	return o.hasCosts && o.models > 0 && (o.exhausted || o.optimal > 0)
}

func (o outcome) verdict() string {
	if o.provenOptimal() {
		return "OPTIMUM FOUND"
	}
	return [...]string{unknown: "UNKNOWN", satisfiable: "SATISFIABLE", unsatisfiable: "UNSATISFIABLE"}[o.result()]
}

// finalConsequences settles the bounds if the search came to its end.
func (o outcome) finalConsequences() consequences {
	switch c := *o.consequences; {
	case !o.exhausted:
		return c
	case o.enumeration == Brave:
		return consequences{c.least, c.least}
	default:
		return consequences{c.most, c.most}
	}
}

func (o outcome) consequenceName() string {
	if o.enumeration == Brave {
		return "Brave"
	}
	return "Cautious"
}

// A summary is what the output ends with.
type summary struct {
	calls, models int64
	last          outcome
	// solving means that the last step's search has not returned of its own accord.
	solving bool
	// interruption is why the run was stopped from outside, or nil.
	interruption error

	total, cpu, solveTime, firstModelTime, unsatTime time.Duration
	statistics                                       []casp.Counter
}

func (s *summary) interruptionName() string {
	if errors.Is(s.interruption, context.DeadlineExceeded) {
		return "TIME LIMIT"
	}
	return "INTERRUPTED"
}

func (s *summary) exitCode() int {
	code := 0
	if s.interruption != nil {
		code += exitInterrupted
	}
	if s.last.models > 0 {
		code += exitSatisfiable
	}
	if s.last.exhausted {
		code += exitExhausted
	}
	return code
}

func (s *session) statistics() []casp.Counter {
	if s.solver == nil {
		return nil
	}
	all := s.solver.Statistics()
	return append([]casp.Counter{
		{Name: "Choices", Value: all.Decisions},
		{Name: "Conflicts", Value: all.Conflicts},
		{Name: "Restarts", Value: all.Restarts},
		{Name: "Propagations", Value: all.Propagations},
		{Name: "Lemmas", Value: all.Nogoods},
		{Name: "Variables", Value: all.Booleans},
		{Name: "Integers", Value: all.Integers},
		{Name: "Propagators", Value: all.Propagators},
	}, all.Counters...)
}
