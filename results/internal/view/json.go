package view

import (
	"encoding/json"
	"io"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// A scoredRun is a run as programs get it.
type scoredRun struct {
	record.Instance
	Seed      int              `json:"seed"`
	Solver    string           `json:"solver"`
	Status    record.Status    `json:"status"`
	End       record.End       `json:"end"`
	Objective record.Objective `json:"objective,omitempty"`
	TimeMS    int64            `json:"time_ms"`
	Check     record.Verdict   `json:"check,omitempty"`
	Wrong     string           `json:"wrong,omitempty"`
	Points    float64          `json:"points"`
}

func runs(s *score.Standings) []scoredRun {
	var all []scoredRun
	for _, in := range s.Instances {
		for _, r := range in.Runs() {
			all = append(all, scoredRun{r.Instance, r.Seed, r.Entrant, r.Status, r.End, r.Objective, r.TimeMS, r.Check.Verdict, r.Wrong, r.Points})
		}
	}
	return all
}

// WriteJSON prints the totals and the head-to-head shares, and whatever finer levels are asked for.
func WriteJSON(w io.Writer, s *score.Standings, level Level) error {
	out := struct {
		Rule       score.Rule       `json:"rule"`
		TimeUnit   string           `json:"time_unit"`
		Totals     []*score.Entrant `json:"totals"`
		HeadToHead []score.Share    `json:"head_to_head"`
		Classes    []*score.Class   `json:"classes,omitempty"`
		Runs       []scoredRun      `json:"runs,omitempty"`
	}{Rule: s.Method.Rule, TimeUnit: s.Method.Unit.String()[1:], Totals: s.Entrants, HeadToHead: s.Shares()}
	if level != ByTotal {
		out.Classes = s.Classes
	}
	if level == ByInstance {
		out.Runs = runs(s)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(out)
}
