// Package casp solves a [model.Model]: constraint answer set solving by
// conflict-driven learning over lazily made order literals.
package casp

import (
	"context"
	"errors"
	"iter"
	"sync"

	"github.com/clingcon-go/clingcon-go/casp/internal/portfolio"
	"github.com/clingcon-go/clingcon-go/internal/memory"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// ErrMemoryLimit tells that a query reached [Options.MemoryLimit]. The solutions
// that it reported stand.
var ErrMemoryLimit = memory.ErrLimit

// A Fault is the error for a defect in the solver, such as a panic or a solution that
// fails its check. Match it with [errors.As] on a *Fault. Its Cause tells what went
// wrong, and its Stack where, if that was a panic.
type Fault = portfolio.Fault

// A Solver answers queries about one model, one query at a time. The model may
// grow between queries, and its objectives and its warm start may be replaced.
type Solver struct {
	model   *model.Model
	options Options
	// growing is what an incremental solver keeps of presolve.
	growing *presolve.Incremental
	// hostMemory is the bytes that the process held before the team was made.
	hostMemory int64
	// validSize is that of the model when it last was valid.
	validSize int

	// mutex guards what Statistics reads.
	mutex sync.Mutex
	team  *portfolio.Team
	// retired is the work of earlier teams.
	retired    portfolio.Counts
	presolving []Counter
	bounds     bounds
}

// bounds are as in [Statistics]. They are replaced, and never changed.
type bounds struct {
	LowerBounds []int64
	FloatBounds []float64
}

// isLasting reports whether the kernels serve the next query too.
func (s *Solver) isLasting() bool { return s.options.Incremental && !s.model.HasFloats() }

// New returns a solver for m.
func New(m *model.Model, options Options) *Solver {
	return &Solver{model: m, options: options.completed()}
}

// Solve answers q. It calls report, from one goroutine at a time, for each
// solution, and stops when report returns false or ctx ends; neither is an
// error. An error means an invalid model, query or option, a constraint
// too large to build, [ErrMemoryLimit], or a [Fault]. A nil report takes all solutions.
// If report or [Options.OnProgress] panics, so does Solve, once the search has stopped.
func (s *Solver) Solve(ctx context.Context, q Query, report func(Solution) bool) (Result, error) {
	if err := s.options.Validate(); err != nil {
		return Result{}, err
	}
	if err := s.validateModel(); err != nil {
		return Result{}, err
	}
	if err := q.validate(s.model); err != nil {
		return Result{}, err
	}
	if q.Proof != nil {
		if err := s.validateProof(q); err != nil {
			return Result{}, err
		}
	}
	if s.options.MemoryLimit > 0 && (s.team == nil || !s.isLasting()) {
		s.hostMemory = memory.Held()
	}
	ctx, release := memory.Limit(ctx, s.hostMemory, s.options.MemoryLimit)
	defer release()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	a := newAnswer(s, q, report)
	a.callbacks.stop = stop
	err := a.find(ctx)
	a.callbacks.repanic()
	if err != nil {
		s.retire() // its kernels may be in any state
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil
	}
	if err == nil && s.options.MemoryLimit > 0 && !a.result.Exhausted && errors.Is(context.Cause(ctx), ErrMemoryLimit) {
		s.retire()
		err = ErrMemoryLimit
	}
	if a.result.Inexact = a.presolved.isDoubted(); a.result.Inexact || a.result.Unbounded {
		a.result.Exhausted, a.result.Core = false, nil
	}
	if q.Mode == Best && !q.IgnoreObjectives && len(a.levels) > 0 && a.result.Solutions > 0 {
		a.result.Last.Optimal = a.result.Exhausted
	}
	return a.result, err
}

// validateModel spares a lasting solver the parts that cannot change, unless they have grown.
func (s *Solver) validateModel() error {
	if s.model == nil {
		return s.model.Validate()
	}
	m := *s.model
	size := len(m.Domains) + len(m.Constraints) + len(m.Atoms) + len(m.Rules)
	if s.isLasting() && size == s.validSize {
		m.Constraints, m.Origins, m.Atoms, m.Rules = nil, model.Origins{}, nil, nil
	}
	err := m.Validate()
	if err == nil {
		s.validSize = size
	}
	return err
}

// Solutions yields what [Solver.Solve] reports, and then its error if it has
// one. The loop's body runs on the caller's goroutine, while the search waits.
func (s *Solver) Solutions(ctx context.Context, q Query) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		found, taken := make(chan Solution), make(chan struct{})
		var err error
		search := relay{stop: cancel}
		go func() {
			defer close(found)
			search.call(func() {
				_, err = s.Solve(ctx, q, func(solution Solution) bool {
					found <- solution
					_, more := <-taken
					return more
				})
			})
		}()
		defer func() {
			cancel()
			close(taken)
			<-found // the search ends at its next report, or at once
			search.repanic()
		}()
		for solution := range found {
			if !yield(solution, nil) {
				return
			}
			taken <- struct{}{}
		}
		if err != nil {
			yield(Solution{}, err)
		}
	}
}

// prepare presolves the model for q, and has a team ready for the result.
func (s *Solver) prepare(ctx context.Context, q Query) (*presolved, error) {
	if !s.isLasting() {
		s.retire()
	}
	p, err := s.presolve(ctx, q)
	if err != nil {
		return nil, err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.team == nil {
		settings := s.options.teamSettings()
		if settings.Lasting = s.isLasting(); p.split != nil {
			settings.Program = p.split.Program
		}
		if q.Proof != nil {
			settings.Proof, settings.Lines = q.Proof.writer, p.lines
		}
		s.team = portfolio.New(p.Model, settings)
	}
	s.presolving, s.bounds = p.counters(), bounds{}
	return p, nil
}
