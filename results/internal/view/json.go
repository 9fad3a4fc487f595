package view

import (
	"encoding/json"
	"io"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/replay"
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

// scores are standings as programs get them.
type scores struct {
	Rule       score.Rule       `json:"rule"`
	TimeUnit   string           `json:"time_unit"`
	Replay     *terms           `json:"replay,omitempty"`
	Totals     []*score.Entrant `json:"totals"`
	HeadToHead []score.Share    `json:"head_to_head"`
	Classes    []*score.Class   `json:"classes,omitempty"`
	Runs       []scoredRun      `json:"runs,omitempty"`
}

// terms are what a replay adds.
type terms struct {
	Suite       string                    `json:"suite"`
	Category    string                    `json:"category"`
	LimitMS     int64                     `json:"limit_ms"`
	Stretch     float64                   `json:"stretch"`
	Calibration *replay.Calibration       `json:"calibration,omitempty"`
	Losses      map[string][]*replay.Loss `json:"losses"` // for each of our entrants
}

func newScores(s *score.Standings, shares []score.Share, level Level) scores {
	out := scores{Rule: s.Method.Rule, TimeUnit: s.Method.Unit.String()[1:], Totals: s.Entrants, HeadToHead: shares}
	if level != ByTotal {
		out.Classes = s.Classes
	}
	if level == ByInstance {
		out.Runs = runs(s)
	}
	return out
}

// WriteJSON prints the totals and the head-to-head shares, and whatever finer levels are asked for.
func WriteJSON(w io.Writer, s *score.Standings, level Level) error {
	return encode(w, newScores(s, s.Shares(), level))
}

// WriteReplayJSON prints a replay as WriteJSON does, with its terms and our losses. Several replays make a list.
func WriteReplayJSON(w io.Writer, replays []*replay.Replay, level Level) error {
	var all []scores
	for _, r := range replays {
		out := newScores(r.Standings, ourShares(r), level)
		out.Replay = &terms{r.Challenge.Suite, string(r.Category), r.Limit.Milliseconds(), r.Stretch, r.Calibration, map[string][]*replay.Loss{}}
		for _, e := range Entered(r) {
			out.Replay.Losses[e.Name] = append([]*replay.Loss{}, r.Losses(e.Name, level == ByInstance)...)
		}
		all = append(all, out)
	}
	if len(all) == 1 {
		return encode(w, all[0])
	}
	return encode(w, all)
}

func encode[T scores | []scores](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
