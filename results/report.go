package results

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/clingcon-go/clingcon-go/results/internal/report"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report INPUT...",
		Short: "Write a Borda report as Markdown and as one HTML page",
		Example: `  clingcon-go bench report runs/2015
  clingcon-go bench report runs/2021 --enter results.json --out replay`,
		Args: cobra.MinimumNArgs(1),
	}
	var request report.Request
	out := cmd.Flags().StringP("out", "o", "", "the `folder` for report.md and report.html (default: the first input, if it is a run folder)")
	cmd.Flags().StringVar(&request.Title, "title", "", "the report's title")
	cmd.Flags().StringSliceVar(&request.Scatter, "scatter", nil, "plot the times of the two entrants `A,B` against each other (default: the leaders, or ours and its best rival)")
	scoring := addScoringFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		request.Date, request.Command = time.Now(), commandLine(cmd, inputs)
		requests, err := scoring.reports(cmd, inputs, request)
		if err != nil {
			return err
		}
		if *out == "" {
			if info, err := os.Stat(inputs[0]); err != nil || !info.IsDir() {
				return errors.New("name the report's folder with --out")
			}
			*out = inputs[0]
		}
		for _, request := range requests {
			dir := *out
			if len(scoring.enter) > 1 {
				dir = filepath.Join(dir, request.Replay.Challenge.Suite)
			}
			paths, err := report.Write(dir, request)
			if err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout(), strings.Join(paths, "\n"))
		}
		return nil
	}
	return cmd
}

// reports completes a request with the standings, or makes one for each Challenge that is entered.
func (f *scoringFlags) reports(cmd *cobra.Command, inputs []string, request report.Request) (all []report.Request, err error) {
	if len(f.enter) == 0 {
		request.Standings, err = f.standings(cmd, inputs)
		return []report.Request{request}, err
	}
	replays, err := f.replays(cmd, inputs)
	for _, r := range replays {
		request.Standings, request.Replay = r.Standings, r
		all = append(all, request)
	}
	return all, err
}

// commandLine spells out a command for a page that others will read, so it cuts absolute paths as the records do.
func commandLine(cmd *cobra.Command, inputs []string) string {
	words := append(strings.Fields(cmd.CommandPath()), inputs...)
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			for _, value := range list.GetSlice() {
				words = append(words, "--"+flag.Name, value)
			}
		} else if flag.NoOptDefVal != "" {
			words = append(words, "--"+flag.Name+"="+flag.Value.String())
		} else {
			words = append(words, "--"+flag.Name, flag.Value.String())
		}
	})
	for i, word := range words {
		if filepath.IsAbs(word) {
			words[i] = filepath.Base(word)
		}
	}
	return shellquote.Join(words...)
}
