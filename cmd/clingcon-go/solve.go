package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
)

func solveCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use:   "clingcon-go [flags] FILE",
		Short: "A constraint solver for MiniZinc models and logic programs",
		Long: `Solve the FlatZinc in FILE, text or JSON; - is standard input.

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
				return errors.New(`expected one FlatZinc file; see "clingcon-go --help"`)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			s.all = s.all || cmd.Flags().Changed("num-solutions")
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
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	const century = 100 * 365 * 24 * time.Hour
	if s.milliseconds > 0 && s.milliseconds < century.Milliseconds() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, started.Add(time.Duration(s.milliseconds)*time.Millisecond))
		defer cancel()
	}
	ctx, release := limitMemory(ctx, s.megabytes)
	defer release()

	type outcome struct {
		exhausted bool
		err       error
	}
	done := make(chan outcome, 1)
	go func() {
		exhausted, err := s.solve(ctx, path, p)
		done <- outcome{exhausted, err}
	}()
	var o outcome
	select {
	case o = <-done:
	case <-ctx.Done():
	}
	if o.err != nil && !errors.Is(o.err, ctx.Err()) {
		return o.err
	}
	if errors.Is(context.Cause(ctx), errMemoryLimit) && !o.exhausted {
		p.warn("stopped at the memory limit of %d MB", s.megabytes)
	}
	return p.finish(o.exhausted)
}

func (s *settings) solve(ctx context.Context, path string, p *printer) (exhausted bool, err error) {
	problem, err := readFlatZinc(ctx, path, flatzinc.Options{Predicates: s.side.Predicates()})
	if err != nil {
		return false, err
	}
	if err := s.side.AddTo(ctx, problem.Model, p.log); err != nil {
		return false, cmp.Or(ctx.Err(), err)
	}
	options := s.engine
	if s.verbose {
		options.OnProgress = p.progress
	}
	solver := casp.New(problem.Model, options)
	p.start(problem, solver)
	var query casp.Query
	if problem.Goal == flatzinc.Satisfy && s.all && s.solutions != 1 {
		query = casp.Query{Mode: casp.All, Project: problem.OutputVars()}
	}
	result, err := solver.Solve(ctx, query, p.solution)
	return result.Exhausted, err
}
