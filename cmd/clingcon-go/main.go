// Command clingcon-go solves FlatZinc models and logic programs.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// started is where time limits count from.
var started = time.Now()

func rootCommand() *cobra.Command {
	root := solveCommand()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.AddCommand(
		aspCommand(),
		convertCommand(),
		explainCommand(),
		verifyCommand(),
		installCommand(),
		uninstallCommand(),
		benchCommand(),
	)
	return root
}

// An exitStatus is an error that ends the process with that status and no
// message. A command that has its own exit codes returns one.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	// A closed pipe then shows as a write error, like a full disk. To ignore the
	// signal instead would have the grounder ignore it too.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	tuneCollector()
	root := rootCommand()
	listResearchApart(root)
	if command, _, err := root.Find(os.Args[1:]); err != nil || command == root {
		root.SetArgs(joinTruthValues(root.Flags(), os.Args[1:]))
	}
	err := root.Execute()
	if status, ok := errors.AsType[exitStatus](err); ok {
		os.Exit(int(status))
	}
	if errors.Is(err, syscall.EPIPE) {
		os.Exit(128 + int(syscall.SIGPIPE)) // The reader has had enough, which is nothing to report.
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "clingcon-go:", err)
		os.Exit(1)
	}
}
