package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/fznsolve"
	"github.com/clingcon-go/clingcon-go/flatzinc"
)

func solveCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use:   "clingcon-go [flags] FILE",
		Short: "A constraint solver for MiniZinc models and logic programs",
		Long: `Solve the FlatZinc in FILE, text or JSON, or the linear program in FILE.mps.
A name that ends in .gz is unpacked, and - is standard input.

For a MiniZinc model, run "clingcon-go install" once and then
"minizinc --solver clingcon-go model.mzn".`,
		Version: version(),
		Args: func(_ *cobra.Command, args []string) error {
			for _, path := range args {
				if err := checkLanguage(path, flatZincLanguage); err != nil {
					return err
				}
			}
			if len(args) != 1 {
				return errors.New(`expected one FlatZinc or MPS file; see "clingcon-go --help"`)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			s.all = s.all || cmd.Flags().Changed("num-solutions")
			s.explainBareTime(cmd.ErrOrStderr())
			return s.run(args[0], &printer{settings: s, out: cmd.OutOrStdout(), log: cmd.ErrOrStderr()})
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().AddFlagSet(s.flags())
	return cmd
}

// run does not wait for the reader or the solver once it has to stop, since
// MiniZinc kills a solver soon after asking it to.
func (s *settings) run(path string, p *printer) error {
	ctx, release := s.limits()
	defer release()
	type ending struct {
		fznsolve.Outcome
		err error
	}
	done := make(chan ending, 1)
	go func() {
		outcome, err := s.solve(ctx, path, p)
		done <- ending{outcome, err}
	}()
	var end ending
	select {
	case end = <-done:
	case <-ctx.Done():
	}
	unproven := p.conclude(&end.Outcome)
	if end.err != nil && !errors.Is(end.err, ctx.Err()) {
		return end.err
	}
	if errors.Is(context.Cause(ctx), errMemoryLimit) && !end.Exhausted {
		p.warn("stopped at the memory limit of %d MB", s.megabytes)
	}
	return cmp.Or(p.finish(end.Outcome), unproven)
}

// limits returns a context that ends at a signal, or at the limit of time or memory.
func (s *settings) limits() (_ context.Context, release func()) {
	const century = int64(100 * 365 * 24 * time.Hour / time.Millisecond)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// MiniZinc passes a negative limit when flattening has used up its own.
	deadline := started.Add(time.Duration(min(max(cmp.Or(s.milliseconds, century), 0), century)) * time.Millisecond)
	ctx, cancel := context.WithDeadline(ctx, deadline)
	ctx, unwatch := limitMemory(ctx, s.megabytes)
	return ctx, func() {
		unwatch()
		cancel()
		stop()
	}
}

// read reads a problem with its side program.
func (s *settings) read(ctx context.Context, path string, log io.Writer) (*flatzinc.Problem, error) {
	options := s.reading
	options.Predicates = s.side.Predicates()
	problem, err := readFlatZinc(ctx, path, options)
	if err != nil {
		return nil, err
	}
	if err := s.side.AddTo(ctx, problem.Model, log); err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return problem, nil
}

func (s *settings) solve(ctx context.Context, path string, p *printer) (fznsolve.Outcome, error) {
	problem, err := s.read(ctx, path, p.log)
	if err != nil {
		return fznsolve.Outcome{}, err
	}
	options := s.engine
	if s.verbose {
		options.OnProgress = p.progress
	}
	solver := fznsolve.New(problem, options)
	if err := p.start(problem, solver); err != nil {
		return fznsolve.Outcome{}, err
	}
	return solver.Solve(ctx, s.all && s.solutions != 1, p.solution)
}
