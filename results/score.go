package results

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
	"github.com/clingcon-go/clingcon-go/results/internal/view"
)

// scoringFlags are those that score and report share.
type scoringFlags struct {
	rule      *choice[score.Rule]
	unit      *choice[string]
	reference string
	entrants  []string
	mixLimits bool
}

func addScoringFlags(cmd *cobra.Command) *scoringFlags {
	f := &scoringFlags{rule: oneOf(score.Complete, score.Incomplete, score.Paper), unit: oneOf("s", "ms")}
	flags := cmd.Flags()
	flags.Var(f.rule, "rule", "how two runs share points")
	flags.Var(f.unit, "time-unit", "truncate times to this unit")
	flags.StringVar(&f.reference, "reference", "", "a `table` of known results, in place of the rows stored in the records")
	flags.StringArrayVarP(&f.entrants, "entrant", "e", nil, "score only the entrant with this `label` (repeatable)")
	flags.BoolVar(&f.mixLimits, "mix-limits", false, "compare runs made under different limits")
	return f
}

func (f *scoringFlags) standings(cmd *cobra.Command, inputs []string) (*score.Standings, error) {
	table, err := readReference(f.reference)
	if err != nil {
		return nil, err
	}
	records, err := score.Load(inputs, f.mixLimits, cmd.ErrOrStderr())
	if err != nil {
		return nil, err
	}
	for _, label := range f.entrants {
		if !slices.ContainsFunc(records, func(r record.Record) bool { return r.Entrant == label }) {
			return nil, fmt.Errorf("no entrant is called %q", label)
		}
	}
	method := score.Method{Rule: f.rule.value, Unit: time.Second}
	if f.unit.value == "ms" {
		method.Unit = time.Millisecond
	}
	return score.Count(records, table, method, f.entrants...), nil
}

func scoreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "score INPUT...",
		Short: "Print the Borda scores of run folders or of the Challenge's results.json",
		Example: `  clingcon-go bench score runs/2015 --by instance
  clingcon-go bench score results.json --time-unit ms --format csv`,
		Args: cobra.MinimumNArgs(1),
	}
	scoring := addScoringFlags(cmd)
	format := oneOf("table", "csv", "json")
	level := oneOf(view.ByTotal, view.ByClass, view.ByInstance)
	cmd.Flags().Var(format, "format", "the form of the output")
	cmd.Flags().Var(level, "by", "how far to break the scores down")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		s, err := scoring.standings(cmd, inputs)
		if err != nil {
			return err
		}
		out := cmd.OutOrStdout()
		switch format.value {
		case "csv":
			return errors.Join(view.WriteText(cmd.ErrOrStderr(), view.Alarms(s)...), view.WriteCSV(out, s, level.value))
		case "json":
			return errors.Join(view.WriteText(cmd.ErrOrStderr(), view.Alarms(s)...), view.WriteJSON(out, s, level.value))
		}
		return view.WriteText(out, scoreTables(s, level.value)...)
	}
	return cmd
}

// scoreTables ends with the summaries, since a terminal shows the end of a long output.
func scoreTables(s *score.Standings, level view.Level) []view.Table {
	tables := view.Alarms(s)
	if level == view.ByInstance {
		tables = append(append(tables, view.Instances(s)), view.Troubles(s)...)
	}
	if level != view.ByTotal {
		tables = append(tables, view.Classes(s))
	}
	return append(tables, view.Shares(s), view.Totals(s))
}
