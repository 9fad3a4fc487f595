package aspsolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/grounder"
	"github.com/clingcon-go/clingcon-go/model"
)

// A readError may come from the grounder's being stopped.
type readError struct{ error }

// solveSteps solves each step that the program's script or loop asks for.
func (s *session) solveSteps(ctx context.Context) error {
	ctx, release := context.WithCancel(ctx)
	defer release()
	script := newScript(s, ctx.Done())
	job := grounder.Job{Serve: script.receive, Printed: s.Stdout}
	if s.Format == JSON {
		job.Printed = s.Stderr
	}
	in, err := unlessDone(ctx, func() (input, error) { return s.open(ctx, job) })
	if err != nil {
		return err
	}
	defer in.Close()
	defer release() // or a request of the script could hold that up
	s.startReading(ctx, in)
	var steps loop
	for {
		step, err := unlessDone(ctx, s.reader.Next)
		switch {
		case s.Proof.IsWanted() && (step.Incremental || script.drives.Load()):
			return errSeveralSteps
		case err != nil:
			return s.endOfInput(ctx, in, script, err)
		case script.drives.Load():
			err = script.serve(ctx, in.run, step)
		default:
			if s.summary.calls == 0 {
				if steps, err = s.loopOf(step, in); err != nil || steps.most <= 0 {
					return err
				}
			}
			if err = s.newCall(step).solve(ctx); !steps.continues(s.summary.calls, s.summary.last.result()) {
				return err
			}
			s.history.forgets.Store(in.run != nil)
		}
		if err != nil {
			return err
		}
	}
}

func (s *session) startReading(ctx context.Context, in input) {
	s.history.ctx = ctx
	s.reader = aspif.NewReader(in, s.model)
	s.reader.History = &s.history
	s.reader.Confine(*cmp.Or(s.MinInt, new(int64(math.MinInt64))), *cmp.Or(s.MaxInt, new(int64(math.MaxInt64))))
}

// endOfInput returns what is wrong, if anything, when there is no further step.
func (s *session) endOfInput(ctx context.Context, in input, script *script, err error) error {
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case ctx.Err() != nil:
		return readError{err}
	case in.run == nil:
		return readError{fmt.Errorf("%s: %w", in.name, err)}
	}
	select {
	case <-in.run.Ended():
		// What a script grounds after its last call of solve is no step.
		if failure := in.run.Wait(); failure != nil || script.drives.Load() {
			return failure
		}
	default:
	}
	if !in.run.WroteAspif() {
		return in.run.Blame(ctx, err)
	}
	return err
}

// loopOf returns the loop that the first step belongs to.
func (s *session) loopOf(first aspif.Step, in input) (loop, error) {
	switch {
	case !first.Incremental:
		return loop{most: 1}, nil
	case in.run == nil:
		return newLoop(first.Loop, s.Constants)
	}
	// The grounder has evaluated the command line's constants.
	return newLoop(first.Loop, nil)
}

// prepare adds to the model what the command line says of it, and has a solver ready.
func (s *session) prepare(step aspif.Step) error {
	if err := s.minimizeVariable(step); err != nil {
		return err
	}
	s.steer(step)
	if s.solver == nil {
		options := s.Engine
		options.Incremental = step.Incremental || s.Enumeration == Preferred
		s.solver = casp.New(s.model, options)
	}
	return nil
}

// minimizeVariable states the objective of --minimize-variable, in the first
// step that has the variable.
func (s *session) minimizeVariable(step aspif.Step) error {
	if s.MinimizeVariable == "" {
		return nil
	}
	x, known := s.reader.Variable(s.MinimizeVariable)
	if !known {
		x, known = s.reader.Variable(strings.ReplaceAll(s.MinimizeVariable, " ", ""))
	}
	switch {
	case !known && step.Incremental:
		s.Warn("--minimize-variable: this step has no constraint variable " + s.MinimizeVariable)
		return nil
	case !known:
		return fmt.Errorf("--minimize-variable: the program has no constraint variable %s", s.MinimizeVariable)
	case s.VariableBound != nil:
		s.model.Add(model.Linear{Terms: []model.View{x}, Bound: *s.VariableBound})
	}
	s.model.Minimize(0, x)
	s.MinimizeVariable = ""
	return nil
}
