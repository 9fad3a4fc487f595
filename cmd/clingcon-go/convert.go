package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/convert"
)

func convertCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use:   "convert [flags] FILE",
		Short: "Write FlatZinc as a ground logic program",
		Long: `Write the FlatZinc in FILE (- is standard input) as aspif, on standard output.

It may have linear, Boolean and all-different constraints, which is what
"minizinc -c --solver clingcon-go-linear" leaves of a model.`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New(`expected one FlatZinc file; see "clingcon-go convert --help"`)
			}
			s.reading.Predicates, s.reading.Admit = s.side.Predicates(), convert.Admit
			problem, err := readFlatZinc(cmd.Context(), args[0], s.reading)
			if err != nil {
				return err
			}
			if err := s.side.AddTo(cmd.Context(), problem.Model, cmd.ErrOrStderr()); err != nil {
				return err
			}
			return convert.Write(cmd.OutOrStdout(), problem)
		},
	}
	flags := s.flags()
	cmd.Flags().AddFlag(flags.Lookup("lp"))
	cmd.Flags().AddFlag(flags.Lookup("allow-scripts"))
	cmd.Flags().AddFlag(flags.Lookup("max-set-members"))
	return cmd
}
