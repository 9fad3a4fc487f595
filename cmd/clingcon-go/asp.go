package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/aspsolve"
)

func aspCommand() *cobra.Command {
	s := defaultASPSettings()
	s.Solver = "clingcon-go version " + version()
	cmd := &cobra.Command{
		Use:   "asp [flags] [FILE...] [N]",
		Short: "Solve a logic program with integer constraints",
		Long: "Solve a logic program with integer constraints, with clingo's flags, output and exit codes.\n" +
			"The files are clingo or clingcon programs, or one ground program in aspif or smodels format; with\n" +
			"none, standard input is read. N is the number of models to find (0: all).\n" +
			"A flag may be abbreviated. Flags that only tune clasp, clingcon or clingo-dl are accepted, with a warning.",
		Version: version(),
		// The arguments are respelled before they are parsed.
		DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := s.parse(cmd.Flags(), args); err != nil {
				return fmt.Errorf("%w; see 'clingcon-go asp --help'", err)
			}
			if help, _ := cmd.Flags().GetBool("help"); help {
				return cmd.Help()
			}
			if asked, _ := cmd.Flags().GetBool("version"); asked {
				_, err := fmt.Fprintln(cmd.OutOrStdout(), s.Solver)
				return err
			}
			return s.run(cmd)
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().AddFlagSet(s.flags())
	return cmd
}

func (s *aspSettings) run(cmd *cobra.Command) error {
	for _, arg := range cmd.Flags().Args() {
		if n, err := strconv.ParseUint(arg, 10, 63); err == nil {
			s.Models, s.Given["models"] = int64(n), arg
			continue
		}
		if err := checkLanguage(arg, logicLanguage); err != nil {
			return err
		}
		s.Files = append(s.Files, arg)
	}
	s.Stdin, s.Stdout, s.Stderr = cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
	if s.MinInt != nil && s.MaxInt != nil && *s.MinInt > *s.MaxInt {
		return fmt.Errorf("--min-int=%d is above --max-int=%d", *s.MinInt, *s.MaxInt)
	}
	s.printRemarks()
	s.Configure = func(name, value string) error {
		defer s.printRemarks()
		if cmd.Flags().Lookup(name) == nil {
			return s.ineffective(name).Set(value)
		}
		s.Given[name] = value
		return cmd.Flags().Set(name, value)
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if s.seconds > 0 {
		ctx, stop = context.WithDeadline(ctx, started.Add(time.Duration(min(s.seconds, math.MaxInt32))*time.Second))
		defer stop()
	}
	ctx, release := limitMemory(ctx, s.megabytes)
	defer release()
	return exitStatus(aspsolve.Run(ctx, &s.Config))
}
