package results

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/results/internal/race"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/reference"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
	"github.com/clingcon-go/clingcon-go/results/internal/slurm"
	"github.com/clingcon-go/clingcon-go/results/internal/suite"
	"github.com/clingcon-go/clingcon-go/results/internal/view"
)

type runFlags struct {
	race       race.Options
	filter     suite.Filter
	encoding   string
	references []string
	jobs       int
	slurm      bool
	maxSubmit  int
	clusters   string
	partition  string
	sbatch     []string
}

func runCommand() *cobra.Command {
	f := runFlags{race: race.Options{Time: 20 * time.Minute, CheckTime: 2 * time.Minute}}
	cmd := &cobra.Command{
		Use:   "run SUITE... --entrant SOLVER... --out FOLDER",
		Short: "Run solvers on a suite and check their answers",
		Long: `Run each entrant on each instance, check its answer, and add a record to the run folder.
The same command resumes an interrupted race.

A suite has a folder for each class: a MiniZinc model with .dzn or .json files, an encoding
with .lp or .asp files, or several self-contained models or programs.`,
		Example: `  clingcon-go bench run mzn-challenge/2015 -e 'ours=clingcon-go -f' -e 'gecode -f' -t 60s -o runs/2015
  clingcon-go bench run planning -e 'ours=clingcon-go asp' -e clingo -t 60s -o runs/planning`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, suites []string) error {
			explainBareTimes(cmd)
			ctx, stop := interruptible(cmd.Context())
			defer stop()
			err := f.run(ctx, cmd, suites)
			if err != nil && ctx.Err() != nil {
				return errors.New("interrupted: the same command resumes")
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVarP(&f.race.Entrants, "entrant", "e", nil, "a `solver` as '[LABEL=]SOLVER [FLAG...]': a MiniZinc id, tag or .msc file, or a command for logic programs (repeatable)")
	flags.StringVarP(&f.race.Out, "out", "o", "runs/latest", "the run `folder`")
	flags.VarP(&duration{value: &f.race.Time}, "time-limit", "t", "wall-clock limit of each run, such as 500ms, 60s or 20m; a bare number is seconds")
	flags.VarP((*mebibytes)(&f.race.MemoryMiB), "memory-limit", "m", "limit on the resident memory of each run, such as 8G")
	flags.IntVarP(&f.jobs, "jobs", "j", 0, "runs at a time (default 1, or as many as Slurm allows)")
	flags.IntSliceVar(&f.race.Seeds, "seeds", nil, "repeat each run with each of these `seeds`, such as 1,2,3")
	flags.StringSliceVar(&f.filter.Classes, "class", nil, "run only the classes that match these `patterns`")
	flags.StringSliceVar(&f.filter.SkipClasses, "skip-class", nil, "leave out the classes that match these `patterns`")
	flags.StringSliceVar(&f.filter.Instances, "instance", nil, "run only the instances that match these `patterns`")
	flags.IntVar(&f.filter.PerClass, "per-class", 0, "run only the first `N` instances of each class")
	flags.StringArrayVar(&f.references, "reference", nil, "a `table` of known results or a results.json, to check claims against (repeatable)")
	flags.Var(&duration{value: &f.race.CheckTime}, "check-limit", "limit of each attempt to check a solution; 0 turns checks off")
	flags.StringVar(&f.race.Cache, "cache", "", "keep flattened models in this `folder`, and leave flattening off the clock")
	flags.StringVar(&f.race.SameFlatZinc, "same-flatzinc", "", "give all entrants the FlatZinc of one `library`: std, or an entrant's label")
	flags.StringVar(&f.race.MiniZinc, "minizinc", "minizinc", "the MiniZinc `program`")
	flags.StringVar(&f.encoding, "encoding", "encoding", "the `name` of the encoding in each class of logic programs")
	flags.BoolVar(&f.slurm, "slurm", false, "run as Slurm job arrays")
	flags.StringVar(&f.partition, "partition", "", "the Slurm `partition`")
	flags.StringVar(&f.clusters, "clusters", "", "the Slurm `clusters` to submit to")
	flags.IntVar(&f.maxSubmit, "max-submit", 0, "keep at most `N` tasks in Slurm's queue (default: as many as it takes)")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "an extra sbatch `option`, as in --sbatch=--exclusive (repeatable)")
	return cmd
}

func interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	return signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
}

func (f *runFlags) plan(ctx context.Context, cmd *cobra.Command, suites []string) (*race.Plan, error) {
	switch {
	case f.jobs < 0 || f.filter.PerClass < 0 || f.maxSubmit < 0:
		return nil, errors.New("--jobs, --per-class and --max-submit cannot be negative")
	case !f.slurm && (f.partition != "" || len(f.sbatch) > 0 || f.clusters != "" || f.maxSubmit > 0):
		return nil, errors.New("--partition, --clusters, --max-submit and --sbatch need --slurm")
	}
	all, err := suite.Load(suites, f.encoding)
	if err != nil {
		return nil, err
	}
	if f.race.Instances, err = f.filter.Apply(all); err != nil {
		return nil, err
	}
	names := make([]record.Instance, len(f.race.Instances))
	for i, in := range f.race.Instances {
		names[i] = in.Instance
	}
	if f.race.Reference, err = reference.ReadAll(f.references, names); err != nil {
		return nil, err
	}
	return race.NewPlan(ctx, f.race, cmd.ErrOrStderr())
}

func (f *runFlags) run(ctx context.Context, cmd *cobra.Command, suites []string) error {
	plan, err := f.plan(ctx, cmd, suites)
	if err != nil {
		return err
	}
	folder, err := record.Open(f.race.Out, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.Admit(plan.Limits, plan.Solvers()); err != nil {
		return err
	}
	if err := f.carryOut(ctx, cmd, plan, folder); err != nil {
		return err
	}
	s := score.Count(folder.Records, f.race.Reference, score.Method{Rule: score.Complete, Unit: time.Second})
	return errors.Join(view.WriteText(cmd.OutOrStdout(), append(view.Alarms(s), view.Totals(s))...), plan.Tidy())
}

func (f *runFlags) carryOut(ctx context.Context, cmd *cobra.Command, plan *race.Plan, folder *record.Folder) error {
	pending := plan.Pending(folder)
	if done := len(plan.Tasks) - len(pending); done > 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s already has %d of the %d runs\n", folder.Dir, done, len(plan.Tasks))
	}
	jobs := max(1, f.jobs)
	rounds := time.Duration((len(pending) + jobs - 1) / jobs)
	progress := view.NewProgress(cmd.ErrOrStderr(), len(plan.Tasks), len(pending), rounds*plan.Limits.Time())
	defer progress.Close()
	if f.slurm {
		self, err := os.Executable()
		if err != nil {
			return err
		}
		if f.clusters != "" {
			f.sbatch = append(f.sbatch, "--clusters="+f.clusters)
		}
		subcommands := strings.Fields(cmd.Parent().CommandPath())[1:]
		return (&slurm.Race{
			Plan: plan, Folder: folder, Partition: f.partition, Options: f.sbatch, Jobs: f.jobs, MaxSubmit: f.maxSubmit,
			TaskCommand: append(append([]string{self}, subcommands...), "task"), Done: progress.Done, Notices: progress,
		}).Run(ctx)
	}
	if slurm.Submitted(ctx, plan) {
		return fmt.Errorf("%s still has jobs in Slurm's queue: resume with --slurm", folder.Dir)
	}
	return race.RunLocally(ctx, plan, pending, jobs, func(r record.Record) error {
		if err := folder.Append(r); err != nil {
			return err
		}
		progress.Done(r)
		return nil
	})
}

// taskCommand is what a Slurm task runs.
func taskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "task PLAN INDEX",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			index, err := strconv.Atoi(args[1])
			if err != nil {
				return fmt.Errorf("task index: %w", err)
			}
			ctx, stop := interruptible(cmd.Context())
			defer stop()
			return slurm.RunTask(ctx, args[0], index)
		},
	}
}
