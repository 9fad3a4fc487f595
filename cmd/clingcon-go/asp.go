package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/signal"
	"regexp"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/internal/app/aspsolve"
)

func aspCommand() *cobra.Command {
	s := defaultASPSettings()
	s.Solver = "clingcon-go version " + version()
	cmd := &cobra.Command{
		Use:   "asp [flags] [FILE...] [N]",
		Short: "Solve a logic program with integer constraints",
		Long: "Solve a logic program with integer constraints, with clingo's flags, output and exit codes.\n" +
			"The files are clingo or clingcon programs, or one ground program in aspif; with none, standard\n" +
			"input is read. N is the number of models to find (0: all).",
		Version: version(),
		// The arguments are respelled before they are parsed.
		DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cmd.Flags().Parse(respell(args)); err != nil {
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

var attachedLevel = regexp.MustCompile(`^(-[qsV])([0-9].*)$`)

// respell turns clingo's -q1 into -q=1, the only form in which the flag
// library takes a value that may be left out.
func respell(args []string) []string {
	respelled := make([]string, len(args))
	for i, arg := range args {
		respelled[i] = attachedLevel.ReplaceAllString(arg, "$1=$2")
	}
	return respelled
}

func (s *aspSettings) run(cmd *cobra.Command) error {
	for _, arg := range cmd.Flags().Args() {
		if n, err := strconv.ParseUint(arg, 10, 63); err == nil {
			s.Models = int64(n)
			continue
		}
		if err := checkLanguage(arg, logicLanguage); err != nil {
			return err
		}
		s.Files = append(s.Files, arg)
	}
	s.Stdin, s.Stdout, s.Stderr = cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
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
