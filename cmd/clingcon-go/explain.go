package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/explain"
	"github.com/clingcon-go/clingcon-go/flatzinc"
)

// explainSettings is what the options of the explain command set.
type explainSettings struct {
	*settings
	job                            explain.Job
	every, smallest, relax, asJSON bool
	soft                           []string
}

var explainOptions = []option[explainSettings]{
	{"all", "a", "list every minimal set",
		func(s *explainSettings) flagValue { return present(&s.every) }},
	{"num-sets", "n", "list up to `N` minimal sets (0: all)",
		func(s *explainSettings) flagValue { return integer(&s.job.Limit, 0, math.MaxInt32) }},
	{"smallest", "", "give a set of the fewest constraints that clash",
		func(s *explainSettings) flagValue { return present(&s.smallest) }},
	{"relax", "", "give a set of constraints to drop, of the least weight",
		func(s *explainSettings) flagValue { return present(&s.relax) }},
	{"group", "", "count all constraints of one name as one",
		func(s *explainSettings) flagValue { return present(&s.job.Policy.ByName) }},
	{"soft", "", "let the constraints of a `NAME[=WEIGHT]` be given up, and without --hard no others; may be repeated",
		func(s *explainSettings) flagValue { return repeated(&s.soft) }},
	{"hard", "", "never give up the constraints of a `NAME`; may be repeated",
		func(s *explainSettings) flagValue { return repeated(&s.job.Policy.Hard) }},
	{"json", "", "print one JSON object",
		func(s *explainSettings) flagValue { return present(&s.asJSON) }},
	{"data", "D", "add the assignments in `TEXT` to the data; may be repeated",
		func(s *explainSettings) flagValue { return repeated(&s.job.Data) }},
	{"search-dir", "I", "look for included files in `DIR` too; may be repeated",
		func(s *explainSettings) flagValue { return repeated(&s.job.Includes) }},
	{"minizinc", "", "flatten with `PROGRAM`",
		func(s *explainSettings) flagValue {
			return parsed(s.job.MiniZinc, func(text string) error { s.job.MiniZinc = text; return nil })
		}},
}

func explainCommand() *cobra.Command {
	s := &explainSettings{settings: defaultSettings(), job: explain.Job{MiniZinc: "minizinc", Limit: 1}}
	cmd := &cobra.Command{
		Use:   "explain [flags] MODEL [DATA...]",
		Short: "Say which of a model's constraints clash",
		Long: `Say why a MiniZinc model, or a FlatZinc file, has no solution: print a minimal set
of its constraints that cannot hold together.`,
		RunE: s.run,
	}
	cmd.Flags().SortFlags = false
	bind(cmd.Flags(), explainOptions, s)
	shared := s.flags()
	for _, name := range []string{"time-limit", "memory-limit", "parallel", "random-seed", "float-precision", "max-set-members", "lp", "allow-scripts"} {
		cmd.Flags().AddFlag(shared.Lookup(name))
	}
	cmd.MarkFlagsMutuallyExclusive("all", "smallest", "relax")
	cmd.MarkFlagsMutuallyExclusive("num-sets", "smallest", "relax")
	return cmd
}

func (s *explainSettings) run(cmd *cobra.Command, files []string) error {
	if len(files) == 0 {
		return errors.New(`expected a model; see "clingcon-go explain --help"`)
	}
	job := &s.job
	switch {
	case s.smallest:
		job.Question = explain.Smallest
	case s.relax:
		job.Question = explain.Relax
	case s.every && !cmd.Flags().Changed("num-sets"):
		job.Limit = 0
	}
	if err := s.readWeights(); err != nil {
		return err
	}
	job.Files, job.Engine = files, s.engine
	job.Read = func(ctx context.Context, path string, guard explain.Guard) (*flatzinc.Problem, error) {
		// Each reading collects its own side program.
		own := *s.settings
		own.reading.Guard = guard
		return own.read(ctx, path, cmd.ErrOrStderr())
	}
	text := &explain.Writer{Out: cmd.OutOrStdout(), Question: job.Question, Policy: job.Policy, Several: job.Limit != 1}
	if !s.asJSON {
		job.OnSet = text.Update
	}
	ctx, release := s.limits()
	defer release()
	report, err := explain.Run(ctx, job)
	if err != nil {
		return err
	}
	if errors.Is(context.Cause(ctx), errMemoryLimit) {
		report.Warnings = append(report.Warnings, fmt.Sprintf("stopped at the memory limit of %d MB", s.megabytes))
	}
	for _, warning := range report.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "clingcon-go: warning:", warning)
	}
	if s.asJSON {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(report)
	} else {
		err = text.Finish(report)
	}
	if err == nil && report.Status == explain.Error {
		return exitStatus(1)
	}
	return err
}

func (s *explainSettings) readWeights() error {
	s.job.Policy.Soft = map[string]int64{}
	for _, name := range s.soft {
		weight := int64(1)
		if at := strings.LastIndex(name, "="); at >= 0 {
			var err error
			if weight, err = strconv.ParseInt(name[at+1:], 10, 64); err != nil {
				return fmt.Errorf("--soft %q: give a whole weight after the last =", name)
			}
			if name = name[:at]; !s.relax && weight != 1 {
				return fmt.Errorf("--soft %q: only --relax has a use for its weight", name)
			}
		}
		s.job.Policy.Soft[name] = weight
	}
	return nil
}
