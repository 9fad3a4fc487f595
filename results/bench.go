// Package results is the benchmark harness behind `clingcon-go bench`. It races solvers on a suite, checks
// their answers, counts Borda points and writes reports. It reaches every solver as a process.
package results

import "github.com/spf13/cobra"

// Command returns the bench command with its subcommands.
func Command() *cobra.Command {
	bench := &cobra.Command{
		Use:   "bench",
		Short: "Race solvers on a suite, check their answers, and score them",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	bench.AddCommand(runCommand(), scoreCommand(), reportCommand(), taskCommand())
	for _, cmd := range bench.Commands() {
		cmd.SilenceUsage = true
	}
	return bench
}
