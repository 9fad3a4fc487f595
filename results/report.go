package results

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/results/internal/report"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "report INPUT...",
		Short:   "Write a Borda report as Markdown and as one HTML page",
		Example: `  clingcon-go bench report runs/2015`,
		Args:    cobra.MinimumNArgs(1),
	}
	scoring := addScoringFlags(cmd)
	out := cmd.Flags().StringP("out", "o", "", "the `folder` for report.md and report.html (default: the first input, if it is a run folder)")
	title := cmd.Flags().String("title", "", "the report's title")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		s, err := scoring.standings(cmd, inputs)
		if err != nil {
			return err
		}
		if *out == "" {
			if info, err := os.Stat(inputs[0]); err != nil || !info.IsDir() {
				return errors.New("name the report's folder with --out")
			}
			*out = inputs[0]
		}
		paths, err := report.Write(*out, *title, s)
		if err == nil {
			_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.Join(paths, "\n"))
		}
		return err
	}
	return cmd
}
