package results

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/results/internal/replay"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
	"github.com/clingcon-go/clingcon-go/results/internal/view"
)

func scoreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "score INPUT...",
		Short: "Print the Borda scores of run folders or of the Challenge's results.json",
		Example: `  clingcon-go bench score runs/2015 --by instance
  clingcon-go bench score results.json --category free --format csv
  clingcon-go bench score runs/2021 --enter results.json --cut 60s --stretch 1.4`,
		Args: cobra.MinimumNArgs(1),
	}
	format := oneOf("table", "csv", "json")
	level := oneOf(view.ByTotal, view.ByClass, view.ByInstance)
	cmd.Flags().Var(format, "format", "the form of the output")
	cmd.Flags().Var(level, "by", "how far to break the scores down")
	scoring := addScoringFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		p := scorePrinter{cmd.OutOrStdout(), cmd.ErrOrStderr(), format.value, level.value}
		if len(scoring.enter) > 0 {
			replays, err := scoring.replays(cmd, inputs)
			if err != nil {
				return err
			}
			return p.replays(replays)
		}
		s, err := scoring.standings(cmd, inputs)
		if err != nil {
			return err
		}
		return p.standings(s)
	}
	return cmd
}

// A scorePrinter ends with the summaries, since a terminal shows the end of a long output. Beside CSV and JSON, what a
// person must see goes to the notices.
type scorePrinter struct {
	out, notices io.Writer
	format       string
	level        view.Level
}

func (p scorePrinter) standings(s *score.Standings) error {
	switch p.format {
	case "csv":
		return errors.Join(view.WriteText(p.notices, view.Alarms(s)...), view.WriteCSV(p.out, p.level, s))
	case "json":
		return errors.Join(view.WriteText(p.notices, view.Alarms(s)...), view.WriteJSON(p.out, s, p.level))
	}
	return view.WriteText(p.out, append(p.details(s), view.Shares(s), view.Totals(s))...)
}

func (p scorePrinter) details(s *score.Standings) []view.Table {
	tables := view.Alarms(s)
	if p.level == view.ByInstance {
		tables = append(append(tables, view.Instances(s)), view.Troubles(s)...)
	}
	if p.level != view.ByTotal {
		tables = append(tables, view.Classes(s))
	}
	return tables
}

func (p scorePrinter) replays(replays []*replay.Replay) error {
	var all []*score.Standings
	for _, r := range replays {
		all = append(all, r.Standings)
		out, tables := p.notices, view.Alarms(r.Standings)
		if p.format == "table" {
			tables = append(p.details(r.Standings), view.Losses(r, p.level == view.ByInstance)...)
			out, tables = p.out, append(tables, view.OurShares(r), view.Ranking(r))
		}
		for _, line := range view.Terms(r) {
			fmt.Fprintln(out, view.Printable(line))
		}
		fmt.Fprintln(out)
		if err := view.WriteText(out, tables...); err != nil {
			return err
		}
		if p.format == "table" {
			fmt.Fprintln(out)
		}
	}
	switch p.format {
	case "csv":
		return view.WriteCSV(p.out, p.level, all...)
	case "json":
		return view.WriteReplayJSON(p.out, replays, p.level)
	}
	return view.WriteText(p.out, view.Places(replays...))
}
