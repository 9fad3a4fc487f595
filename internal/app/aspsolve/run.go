package aspsolve

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// clingo's exit codes. The first three add up.
const (
	exitInterrupted = 1
	exitSatisfiable = 10
	exitExhausted   = 20
	exitError       = 65
)

// A session is one run over all steps of a program.
type session struct {
	*Config
	out     *bufio.Writer
	printer printer
	model   *model.Model
	solver  *casp.Solver
	summary summary
}

// Run does what c asks for and returns clingo's exit code, having printed any
// error. When ctx ends, it stops and sums up what it has found.
func Run(ctx context.Context, c *Config) int {
	s := &session{Config: c, out: bufio.NewWriterSize(c.Stdout, 1<<16), model: model.New()}
	var err error
	if c.Stage == GroundOnly {
		err = s.ground(ctx)
	} else {
		err = s.solveAndSumUp(ctx)
	}
	if err != nil {
		s.tell("ERROR", err.Error())
		return exitError
	}
	return s.summary.exitCode()
}

func (s *session) tell(kind, message string) {
	fmt.Fprintf(s.Stderr, "*** %-5s: (clingcon-go): %s\n", kind, message)
}

// unlessInterrupted drops an error that only comes from the end of ctx.
func (s *session) unlessInterrupted(ctx context.Context, err error) error {
	if ctx.Err() == nil || err == nil {
		return err
	}
	s.summary.interruption = context.Cause(ctx)
	s.tell("Info", "INTERRUPTED: "+s.summary.interruption.Error())
	return nil
}

func (s *session) ground(ctx context.Context) error {
	in, err := unlessDone(ctx, func() (input, error) { return s.open(ctx) })
	if err == nil {
		defer in.Close()
		_, err = unlessDone(ctx, func() (int64, error) { return io.Copy(s.Stdout, in.Reader) })
	}
	return s.unlessInterrupted(ctx, err)
}

func (s *session) solveAndSumUp(ctx context.Context) error {
	started := time.Now()
	s.printer = newPrinter(s.Config, s.out)
	s.printer.start()
	if err := s.out.Flush(); err != nil {
		return err
	}
	err := s.solveSteps(ctx)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || errors.As(err, new(readError)) {
		err = s.unlessInterrupted(ctx, err)
	}
	if err != nil || s.summary.interruption != nil && !s.summary.solving {
		// What an earlier step found says nothing about the one that was not solved.
		s.summary.last = outcome{}
	}
	s.summary.total, s.summary.cpu = time.Since(started), cpuTime()
	if s.Statistics {
		s.summary.statistics = s.statistics()
	}
	s.printer.finish(&s.summary)
	return cmp.Or(err, s.out.Flush())
}

// A readError may come from the grounder's being stopped.
type readError struct{ error }

func (s *session) solveSteps(ctx context.Context) error {
	in, err := unlessDone(ctx, func() (input, error) { return s.open(ctx) })
	if err != nil {
		return err
	}
	defer in.Close()
	reader := aspif.NewReader(in, s.model)
	var steps loop
	for {
		step, err := unlessDone(ctx, reader.Next)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && in.name != "":
			return readError{fmt.Errorf("%s: %w", in.name, err)}
		case err != nil:
			return readError{err}
		}
		if s.solver == nil {
			if steps, err = s.prepare(step, in.name == ""); err != nil || steps.most <= 0 {
				return err
			}
		}
		if err := s.solveStep(ctx, step); err != nil {
			return err
		}
		if !steps.continues(s.summary.calls, s.summary.last.result()) {
			return nil
		}
	}
}

// prepare makes the solver, once the first step shows what kind of program it is.
func (s *session) prepare(first aspif.Step, grounded bool) (loop, error) {
	options := s.Engine
	options.Incremental = first.Incremental
	s.solver = casp.New(s.model, options)
	switch {
	case !first.Incremental:
		return loop{most: 1}, nil
	case !grounded:
		return newLoop(first.Loop, s.Constants)
	case first.Loop == nil:
		s.tell("Warn", "the program's script runs in the grounder, so it sees no models and no results")
	}
	// The grounder has evaluated the command line's constants.
	return newLoop(first.Loop, nil)
}
