package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/aspsolve"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/explain"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/fznsolve"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/verify"
)

// verifySettings has the options of each command that bear on how a model is read.
type verifySettings struct {
	flat  explainSettings
	logic *aspSettings
}

var (
	flatteningFlags = []string{"data", "search-dir", "minizinc"}
	readingFlags    = []string{"lp", "allow-scripts", "max-set-members"}
	groundingFlags  = []string{"const", "min-int", "max-int", "minimize-variable"}
)

func verifyCommand() *cobra.Command {
	s := &verifySettings{explainSettings{settings: defaultSettings(), job: explain.Job{MiniZinc: "minizinc"}}, defaultASPSettings()}
	cmd := &cobra.Command{
		Use:   "verify [flags] MODEL [DATA...] PROOF",
		Short: "Check a proof that --proof has written",
		Long: `Say what PROOF shows of a model, or name its first step that fails. The model is FlatZinc,
MPS, MiniZinc with its data, or the files of a logic program. A PROOF of - is standard input.`,
		RunE: s.run,
	}
	all := pflag.NewFlagSet("", pflag.ContinueOnError)
	bind(all, explainOptions, &s.flat)
	cmd.Flags().SortFlags = false
	for _, name := range slices.Concat(flatteningFlags, readingFlags, groundingFlags) {
		cmd.Flags().AddFlag(cmp.Or(all.Lookup(name), s.flat.flags().Lookup(name), s.logic.flags().Lookup(name)))
	}
	return cmd
}

// A subject is a model, with the means to speak of it as its files do.
type subject struct {
	model *model.Model
	// costs writes those of the model, or bounds on them.
	costs      func([]int64) string
	isMaximum  bool
	assumption string
}

func (s *verifySettings) run(cmd *cobra.Command, args []string) error {
	if len(args) < 2 {
		return errors.New(`expected a model and a proof; see "clingcon-go verify --help"`)
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	path, text := args[len(args)-1], &gauge{Reader: cmd.InOrStdin(), log: cmd.ErrOrStderr()}
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil {
			text.size = info.Size()
		}
		text.Reader = file
	}
	about, err := s.read(ctx, cmd, args[:len(args)-1])
	if err != nil {
		return err
	}
	text.last = time.Now()
	shown, err := verify.Proof(ctx, about.model, text, text.show)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Verified: %s.\n%s", about.describe(shown), about.assumption)
	return err
}

func (s *verifySettings) read(ctx context.Context, cmd *cobra.Command, files []string) (subject, error) {
	language, unfit := logicLanguage, slices.Concat(flatteningFlags, readingFlags)
	if slices.ContainsFunc(files, func(path string) bool { return languages[extensionOf(path)] == miniZincLanguage }) {
		language, unfit = miniZincLanguage, groundingFlags
	} else if len(files) == 1 && languages[extensionOf(files[0])] != logicLanguage {
		language, unfit = flatZincLanguage, slices.Concat(flatteningFlags, groundingFlags)
	}
	if i := slices.IndexFunc(unfit, cmd.Flags().Changed); i >= 0 {
		return subject{}, fmt.Errorf("--%s does not apply to %s", unfit[i], language.description)
	}
	switch language {
	case logicLanguage:
		s.logic.Files, s.logic.Stdin, s.logic.Stdout, s.logic.Stderr = files, cmd.InOrStdin(), cmd.ErrOrStderr(), cmd.ErrOrStderr()
		m, err := aspsolve.Read(ctx, &s.logic.Config)
		return subject{model: m, costs: func(costs []int64) string { return strings.Trim(fmt.Sprint(costs), "[]") }}, err
	case miniZincLanguage:
		dir, err := os.MkdirTemp("", "clingcon-go-verify-")
		if err != nil {
			return subject{}, err
		}
		defer os.RemoveAll(dir)
		s.flat.job.Files = slices.Clone(files)
		if files[0], err = explain.Flatten(ctx, &s.flat.job, dir); err != nil {
			return subject{}, err
		}
	}
	problem, err := s.flat.read(ctx, files[0], cmd.ErrOrStderr())
	if err != nil {
		return subject{}, err
	}
	about := subject{model: problem.Model, isMaximum: problem.Goal == flatzinc.Maximize}
	about.costs = func(costs []int64) string { _, text := fznsolve.Objective(problem, costs, nil); return text }
	if assumed := fznsolve.Assumed(problem); assumed != "" {
		about.assumption = "This rests on " + assumed + ".\n"
	}
	return about, nil
}

func (s subject) describe(r verify.Result) string {
	bound := "at least"
	if s.isMaximum {
		bound = "at most"
	}
	switch {
	case r.Exhausted && r.Values == nil:
		return "there is no solution"
	case r.Exhausted:
		return "the optimum is " + s.costs(r.Costs)
	case r.Values != nil && len(r.Costs) == 0:
		return "there is a solution"
	case r.Values != nil:
		return fmt.Sprintf("a solution reaches %s, and the optimum is %s %s", s.costs(r.Costs), bound, s.costs(r.LowerBounds))
	case len(r.LowerBounds) > 0:
		return fmt.Sprintf("the optimum, if there is a solution, is %s %s", bound, s.costs(r.LowerBounds))
	}
	return "each step holds, but they settle nothing"
}

// A gauge tells now and then how much of a proof has been read.
type gauge struct {
	io.Reader
	log        io.Writer
	read, size int64
	last       time.Time
}

func (g *gauge) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	g.read += int64(n)
	return n, err
}

func (g *gauge) show(lines int64) {
	if time.Since(g.last) < 3*time.Second {
		return
	}
	share := ""
	if g.last = time.Now(); g.size > 0 {
		share = fmt.Sprintf(", %d%% of the proof", 100*g.read/g.size)
	}
	fmt.Fprintf(g.log, "%% checked %d lines%s\n", lines, share)
}
