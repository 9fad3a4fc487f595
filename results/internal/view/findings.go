package view

import (
	"fmt"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// Alarms returns the tables that must be seen before any score: wrong answers, contradictions and missing runs.
// A table may have no rows.
func Alarms(s *score.Standings) []Table {
	missing := Table{
		Title:  "Missing runs",
		Note:   "Two solvers meet only where both ran, so these totals are too low. The head-to-head shares are not affected.",
		Header: []string{"Solver", "Runs missing"},
		Labels: 1,
	}
	if s.Method.Rule == score.Area {
		missing.Note = "Each counts as a run without an answer, so these areas are too large. The head-to-head shares are not affected."
	}
	for _, e := range s.Entrants {
		if e.Missing > 0 {
			missing.Rows = append(missing.Rows, cells(e.Name, fmt.Sprint(e.Missing)))
		}
	}
	return []Table{
		findings(s, "Wrong answers", "These runs score nothing.", func(r *score.Run) string { return r.Wrong }),
		findings(s, "Contradictions", "These runs keep their points.", func(r *score.Run) string { return r.Doubt }),
		missing,
	}
}

// Troubles returns the tables of unchecked solutions and failed runs. A table may have no rows.
func Troubles(s *score.Standings) []Table {
	return []Table{
		findings(s, "Solutions that could not be checked", "These runs keep their points.", func(r *score.Run) string {
			if r.Check.Verdict != record.Unchecked {
				return ""
			}
			return "unchecked: " + r.Check.Note
		}),
		findings(s, "Failed runs", "An answer given before the failure still counts.", func(r *score.Run) string {
			switch {
			case !r.Failed():
				return ""
			case r.Message == "":
				return string(r.End)
			}
			return string(r.End) + ": " + r.Message
		}),
	}
}

// findings lists the runs of which there is something to say.
func findings(s *score.Standings, title, note string, say func(*score.Run) string) Table {
	t := Table{Title: title, Note: note, Header: []string{"Solver", "Instance", "Finding"}, Labels: 3}
	for _, r := range s.Runs(func(r *score.Run) bool { return say(r) != "" }) {
		name := r.Instance.String()
		if r.Seed != 0 {
			name += fmt.Sprintf(" (seed %d)", r.Seed)
		}
		t.Rows = append(t.Rows, cells(r.Entrant, name, say(r)))
	}
	return t
}
