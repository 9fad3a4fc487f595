package results

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/reference"
	"github.com/clingcon-go/clingcon-go/results/internal/replay"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// scoringFlags are those that score and report share.
type scoringFlags struct {
	rule       *choice[score.Rule]
	unit       *choice[string]
	references []string
	entrants   []string
	mixLimits  bool
	enter      []string
	category   *choice[published.Category]
	cut        time.Duration
	stretch    float64
	calibrate  string
}

func addScoringFlags(cmd *cobra.Command) *scoringFlags {
	f := &scoringFlags{
		rule: oneOf(score.Complete, score.Incomplete, score.Area, score.Paper), unit: oneOf("s", "ms"),
		category: oneOf(published.Fixed, published.Free, published.Parallel, published.Open, published.Local, published.All),
	}
	f.category.value = ""
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(f.rule, "rule", "how runs are scored")
	flags.Var(f.unit, "time-unit", "truncate times to this unit; for the area, ms unless it is given")
	flags.StringArrayVar(&f.references, "reference", nil, "a `table` of known results or a results.json, in place of the rows stored in the records (repeatable)")
	flags.StringArrayVarP(&f.entrants, "entrant", "e", nil, "score only the entrant with this `label` (repeatable)")
	flags.BoolVar(&f.mixLimits, "mix-limits", false, "compare runs made under different limits")
	flags.StringArrayVar(&f.enter, "enter", nil, "add our entrants to the Challenge whose results.json is this `file` (repeatable)")
	flags.Var(f.category, "category", "the published entrants to score (default free with --enter, or else all)")
	flags.Var(&duration{value: &f.cut}, "cut", "take each run as it stood at this time")
	flags.Float64Var(&f.stretch, "stretch", 1, "with --enter, multiply our times by `X`")
	flags.StringVar(&f.calibrate, "calibrate", "", "with --enter, find the stretch at which ours and the published one of `LABEL=ENTRANT` tie")
	return f
}

func (f *scoringFlags) validate(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	explainBareTimes(cmd)
	switch {
	case len(f.enter) == 0 && (given("stretch") || given("calibrate")):
		return errors.New("--stretch and --calibrate need --enter")
	case given("stretch") && given("calibrate"):
		return errors.New("--calibrate finds the stretch: give only one of --stretch and --calibrate")
	case !(f.stretch > 0 && f.stretch <= 1e6):
		return errors.New("--stretch takes a factor above 0 and up to a million, such as 1.4")
	case given("cut") && f.cut < time.Millisecond:
		return errors.New("--cut takes a time of at least 1ms")
	}
	return nil
}

func (f *scoringFlags) method(cmd *cobra.Command) score.Method {
	if f.unit.value == "ms" || f.rule.value == score.Area && !cmd.Flags().Changed("time-unit") {
		return score.Method{Rule: f.rule.value, Unit: time.Millisecond}
	}
	return score.Method{Rule: f.rule.value, Unit: time.Second}
}

func (f *scoringFlags) load(cmd *cobra.Command, inputs []string, o score.LoadOptions) ([]record.Record, reference.Table, error) {
	if err := f.validate(cmd); err != nil {
		return nil, nil, err
	}
	o.MixLimits, o.Method, o.Notices = f.mixLimits, f.method(cmd), cmd.ErrOrStderr()
	records, err := score.Load(inputs, o)
	if err != nil {
		return nil, nil, err
	}
	instances := make([]record.Instance, len(records))
	for i, r := range records {
		instances[i] = r.Instance
	}
	table, err := reference.ReadAll(f.references, instances)
	return records, table, err
}

// standings scores the inputs among themselves.
func (f *scoringFlags) standings(cmd *cobra.Command, inputs []string) (*score.Standings, error) {
	records, table, err := f.load(cmd, inputs, score.LoadOptions{Category: f.category.value, Cut: f.cut})
	if err != nil {
		return nil, err
	}
	for _, label := range f.entrants {
		if !slices.ContainsFunc(records, func(r record.Record) bool { return r.Entrant == label }) {
			return nil, fmt.Errorf("no entrant is called %q", label)
		}
	}
	return score.Count(records, table, f.method(cmd), f.entrants...), nil
}

// replays enters the inputs in each Challenge of --enter.
func (f *scoringFlags) replays(cmd *cobra.Command, inputs []string) ([]*replay.Replay, error) {
	records, table, err := f.load(cmd, inputs, score.LoadOptions{})
	if err != nil {
		return nil, err
	}
	o := replay.Options{Category: f.category.value, Cut: f.cut, Stretch: f.stretch, Method: f.method(cmd), Reference: table, Entrants: f.entrants}
	if o.Category == "" {
		o.Category = published.Free
	}
	if cmd.Flags().Changed("calibrate") {
		label, entrant, _ := strings.Cut(f.calibrate, "=")
		if label == "" || entrant == "" {
			return nil, fmt.Errorf("--calibrate takes LABEL=ENTRANT, such as chuffed=chuffed-free, not %q", f.calibrate)
		}
		o.Calibration = &replay.Calibration{Label: label, Entrant: entrant}
	}
	challenges := make([]*published.Challenge, len(f.enter))
	for i, path := range f.enter {
		if challenges[i], err = published.Read(path); err != nil {
			return nil, err
		}
	}
	return replay.Enter(records, challenges, o, cmd.ErrOrStderr())
}
