package main

import (
	"errors"

	"github.com/spf13/cobra"
)

func solveCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use:  "clingcon-go [flags] FILE",
		Args: cobra.ExactArgs(1),
		RunE: func(*cobra.Command, []string) error { return errors.New("FlatZinc cannot be read yet") },
	}
	cmd.Flags().AddFlagSet(s.flags())
	return cmd
}
