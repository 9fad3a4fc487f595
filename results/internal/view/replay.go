package view

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/replay"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// Terms says on what terms our runs met the published ones, a sentence or two a line.
func Terms(r *replay.Replay) []string {
	clock := fmt.Sprintf("The published entrants have their full %g s, and an unfinished run of ours counts as having used them too.", r.Limit.Seconds())
	if r.Limit < r.Challenge.Limit {
		clock = fmt.Sprintf("Every run is cut: it counts as it stood at %g s, of the Challenge's %g s.", r.Limit.Seconds(), r.Challenge.Limit.Seconds())
	}
	stretch := "Our times are as measured, with no stretch for the difference in machines."
	if c := r.Calibration; c != nil {
		stretch = fmt.Sprintf("Our times are stretched by %g, calibrated so that our %s ties with the published %s when both have the same time.",
			r.Stretch, c.Label, c.Entrant)
	} else if r.Stretch != 1 {
		stretch = fmt.Sprintf("Our times are stretched by %g, as given by --stretch.", r.Stretch)
	}
	var limits []string
	for _, l := range r.OurLimits {
		limits = append(limits, l.String())
	}
	terms := []string{
		fmt.Sprintf("This is a replay of the MiniZinc Challenge %s, not an entry: category %s, on %d of its %d instances.",
			r.Challenge.Suite, r.Category, len(r.Instances), r.Published),
		clock,
		fmt.Sprintf("Our runs had %s. %s", strings.Join(limits, "; "), stretch),
	}
	if r.Challenge.Remark != "" && r.Method.Rule == score.Complete {
		terms = append(terms, r.Challenge.Remark)
	}
	return terms
}

// Entered returns our entrants in a replay, best first.
func Entered(r *replay.Replay) []*score.Entrant {
	return slices.DeleteFunc(slices.Clone(r.Entrants), func(e *score.Entrant) bool { return !r.Ours(e.Name) })
}

// Places says where our entrants would have come.
func Places(replays ...*replay.Replay) Table {
	t := Table{
		Title: "Places",
		Note: "The counts are of runs. Closed: solved a decision problem, or proved optimality or unsatisfiability. " +
			"At best known: no entrant of any category had a better answer in its full time.",
		Header: []string{"Solver", "Challenge", "Place", scoreName(replays[0].Standings), "Runs", "Closed", "At best known", "Unanswered"},
		Labels: 2,
	}
	for _, r := range replays {
		for _, e := range Entered(r) {
			row := cells(e.Name, r.Challenge.Suite+" "+string(r.Category), fmt.Sprintf("%d of %d", e.Place, len(r.Entrants)), points(e.Score))
			t.Rows = append(t.Rows, append(row, counts(e.Runs, e.Closed, e.AtBest, e.Runs-e.Answered)...))
		}
	}
	return t
}

// Ranking is the totals of a replay.
func Ranking(r *replay.Replay) Table {
	t := Table{
		Title:  "Totals",
		Header: []string{"Solver", "Place", scoreName(r.Standings), "Closed", "At best known", "Unanswered", "Wrong", "Unchecked", "Failed"},
		Labels: 1,
	}
	for _, e := range r.Entrants {
		row := cells(e.Name, strconv.Itoa(e.Place), points(e.Score))
		if r.Ours(e.Name) {
			row[0].Mark = Ours
		}
		t.Rows = append(t.Rows, append(row, counts(e.Closed, e.AtBest, e.Runs-e.Answered, e.Wrong, e.Unchecked, e.Failed)...))
	}
	return t
}

func ourShares(r *replay.Replay) []score.Share {
	shares := []score.Share{}
	for _, e := range Entered(r) {
		shares = append(shares, r.SharesOf(e.Name)...)
	}
	return shares
}

// OurShares sets each of our entrants against every other entrant.
func OurShares(r *replay.Replay) Table { return shareTable(r.Standings, ourShares(r)) }

// Losses returns a table for each of our entrants, with a row for each class or instance where it was beaten.
func Losses(r *replay.Replay, byInstance bool) []Table {
	var tables []Table
	for _, e := range Entered(r) {
		t := Table{
			Title: "Losses of " + e.Name + ", worst first",
			Note: "Points behind: the sum of the margins by which published entrants won. Each beaten run counts under the " +
				"gravest thing that it lacked. Then comes the entrant that closed the most of those runs' instances.",
			Header: []string{"Class", "It lacked", "Closed by", "Closed", "In", "Points behind"},
			Labels: 3,
		}
		if byInstance {
			t.Header[0] = "Instance"
		}
		for _, l := range r.Losses(e.Name, byInstance) {
			t.Rows = append(t.Rows, lossRow(l))
		}
		tables = append(tables, t)
	}
	return tables
}

func lossRow(l *replay.Loss) []Cell {
	var lacked []string
	for _, lack := range replay.Lacks {
		if n := l.Lacked[lack]; n > 0 {
			lacked = append(lacked, fmt.Sprintf("%s (%d)", lack, n))
		}
	}
	closer, closed, took := "nobody", "", ""
	if n := len(l.ClosedMS); n > 0 {
		closer, closed, took = l.Closer, fmt.Sprintf("%d of %d", n, l.Runs), fmt.Sprintf("%.1f s", float64(l.ClosedMS[n-1])/1000)
		if least := fmt.Sprintf("%.1f", float64(l.ClosedMS[0])/1000); least+" s" != took {
			took = least + " to " + took
		}
	}
	return cells(strings.TrimSuffix(l.Class+"/"+l.Instance, "/"), strings.Join(lacked, ", "), closer, closed, took, points(l.Points))
}
