// Package view lays standings out as tables, and prints them for a terminal, a spreadsheet or a program.
package view

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// A Table is plain text in rows. Whoever prints it escapes it.
type Table struct {
	Title    string
	Note     string
	Header   []string
	Rows     [][]Cell
	Footer   []Cell // a row of totals, which stays last
	Labels   int    // the number of leading columns that hold words; the rest align right
	Unsorted bool   // the reader has no use for another order
}

// AllRows returns the rows and the footer.
func (t Table) AllRows() [][]Cell {
	if t.Footer == nil {
		return t.Rows
	}
	return append(slices.Clone(t.Rows), t.Footer)
}

// A Cell is one entry of a table.
type Cell struct {
	Text  string
	Mark  Mark
	Order string // a number to sort by, where the text does not start with it
}

// A Mark draws the eye to a cell.
type Mark string

// The marks.
const (
	Best  Mark = "best"
	Wrong Mark = "wrong"
	Ours  Mark = "ours"
)

func cells(texts ...string) []Cell {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

func counts(numbers ...int) []Cell {
	row := make([]Cell, len(numbers))
	for i, n := range numbers {
		row[i].Text = strconv.Itoa(n)
	}
	return row
}

func scoreName(s *score.Standings) string {
	if s.Method.Rule == score.Area {
		return "Area (s)"
	}
	return "Score"
}

func points(p float64) string { return strconv.FormatFloat(p, 'f', 2, 64) }

func percent(p float64) string { return fmt.Sprintf("%.1f%%", 100*p) }

func names(s *score.Standings) []string {
	var all []string
	for _, e := range s.Entrants {
		all = append(all, e.Name)
	}
	return all
}

// ClassName names a class, with its suite only where there are several.
func ClassName(s *score.Standings, suite, class string) string {
	if s.Classes[0].Suite == s.Classes[len(s.Classes)-1].Suite {
		return class
	}
	return suite + "/" + class
}

// Totals ranks the entrants.
func Totals(s *score.Standings) Table {
	t := Table{
		Title:  "Totals",
		Note:   "The counts are of runs. Closed: solved a decision problem, or proved optimality or unsatisfiability. Failed: a crash, a hang or a memory-out.",
		Header: []string{"Solver", scoreName(s), "Runs", "Answered", "Closed", "Wrong", "Unchecked", "Failed"},
		Labels: 1,
	}
	for _, e := range s.Entrants {
		t.Rows = append(t.Rows, append(cells(e.Name, points(e.Score)), counts(e.Runs, e.Answered, e.Closed, e.Wrong, e.Unchecked, e.Failed)...))
	}
	return t
}

// Classes gives each entrant's score in each class.
func Classes(s *score.Standings) Table {
	t := Table{Title: "Scores by class", Header: append([]string{"Class", "Goal", "Instances"}, names(s)...), Labels: 2}
	newRow := func(name string, goal record.Goal, size int, scores map[string]float64) []Cell {
		row := cells(name, string(goal), strconv.Itoa(size))
		top := slices.MinFunc(slices.Collect(maps.Values(scores)), s.Method.Compare)
		for _, e := range s.Entrants {
			cell := Cell{Text: "-"}
			if p, ran := scores[e.Name]; ran {
				cell = Cell{Text: points(p), Mark: bestIf(s, p, top)}
			}
			row = append(row, cell)
		}
		return row
	}
	for _, c := range s.Classes {
		t.Rows = append(t.Rows, newRow(ClassName(s, c.Suite, c.Name), c.Goal, c.Size, c.Scores))
	}
	totals := map[string]float64{}
	for _, e := range s.Entrants {
		totals[e.Name] = e.Score
	}
	t.Footer = newRow("Total", "", len(s.Instances), totals)
	return t
}

func bestIf(s *score.Standings, p, top float64) Mark {
	if (top > 0 || s.Method.Rule == score.Area) && s.Method.Compare(p, top) == 0 {
		return Best
	}
	return ""
}

// maxPairs is the most pairs that a reader can take in: those of eight entrants.
const maxPairs = 28

// Shares sets the entrants against each other in pairs. In a large field, it shows only the leader's pairs.
func Shares(s *score.Standings) Table {
	if n := len(s.Entrants); n*(n-1)/2 > maxPairs {
		t := shareTable(s, s.SharesOf(s.Entrants[0].Name))
		t.Title += " (the leader's pairs; choose others with --entrant)"
		return t
	}
	return shareTable(s, s.Shares())
}

func shareTable(s *score.Standings, shares []score.Share) Table {
	t := Table{
		Title:  "Head to head",
		Note:   "A solver's share of the points awarded between the two, with a 95% bootstrap interval over the instances.",
		Header: []string{"Solver", "Opponent", "Won", "Lost", "Share", "95% interval"},
		Labels: 2,
	}
	if s.Method.Rule == score.Area {
		t.Note += " On each instance, the smaller area takes the point."
	}
	for _, h := range shares {
		interval := "none: one instance"
		if h.Low != nil {
			interval = percent(*h.Low) + " to " + percent(*h.High)
		}
		t.Rows = append(t.Rows, cells(h.Entrant, h.Opponent, points(h.Won), points(h.Lost), percent(h.Share), interval))
	}
	return t
}

// Instances puts the entrants' runs side by side, a row for each instance and seed.
func Instances(s *score.Standings) Table {
	t := Table{
		Title:  "Instances",
		Note:   "Each run's claim, its objective, its gap to the best known, and the time of the proof or else of the last solution.",
		Header: append([]string{"Instance", "Best known"}, names(s)...),
	}
	t.Labels = len(t.Header)
	for _, in := range s.Instances {
		for _, heat := range in.Heats {
			name := ClassName(s, in.Suite, in.Class) + "/" + in.Name
			if heat.Seed != 0 {
				name += fmt.Sprintf(" (seed %d)", heat.Seed)
			}
			t.Rows = append(t.Rows, append(cells(name, bestKnown(in)), heatCells(s, in, heat)...))
		}
	}
	return t
}

func bestKnown(in *score.Instance) string {
	if in.Best == nil {
		return ""
	}
	return string(in.Goal[:min(3, len(in.Goal))]) + " " + in.Best.String()
}

func heatCells(s *score.Standings, in *score.Instance, heat score.Heat) []Cell {
	top := slices.MinFunc(heat.Sorted(), func(a, b *score.Run) int { return s.Method.Compare(a.Points, b.Points) }).Points
	var row []Cell
	for _, e := range s.Entrants {
		switch run := heat.Runs[e.Name]; {
		case run == nil:
			row = append(row, Cell{Text: "not run"})
		case run.Wrong != "":
			row = append(row, Cell{Text: "WRONG " + Summary(run.Record, nil), Mark: Wrong})
		case !run.Answered():
			row = append(row, Cell{Text: Summary(run.Record, nil)})
		default:
			row = append(row, Cell{Text: Summary(run.Record, in.Best), Mark: bestIf(s, run.Points, top), Order: order(run, in.Best)})
		}
	}
	return row
}

// order puts closed runs first, by time, and then the open ones, by gap.
func order(run *score.Run, best record.Objective) string {
	if run.Closed() {
		return strconv.FormatInt(run.TimeMS, 10)
	}
	gap, _ := Gap(run.Objective, best)
	return strconv.FormatFloat(1e12*(1+gap), 'g', 10, 64)
}

// Key explains the words and marks of the tables.
func Key(replay bool) Table {
	t := Table{Title: "Legend", Header: []string{"Mark", "Meaning"}, Labels: 2, Unsorted: true, Rows: [][]Cell{
		cells("OPT", "A solution, proved optimal"),
		cells("SAT", "A solution, without a proof of optimality"),
		cells("UNSAT", "A proof that there is no solution"),
		cells("-", "No answer within the limit"),
		cells("?", "The solution could not be checked"),
		cells("(1.5%)", "The gap to the best known objective"),
		cells("crash, hang, memory-out", "How a failed run ended"),
		{{Text: "Bold", Mark: Best}, {Text: "The best of its row"}},
		{{Text: "WRONG", Mark: Wrong}, {Text: "A wrong answer, which scores nothing"}},
	}}
	if replay {
		t.Rows = append(t.Rows, []Cell{{Text: "Bold name", Mark: Ours}, {Text: "One of our entrants"}})
	}
	return t
}

// Summary describes a run in a few words, with its gap to best if that is given.
func Summary(r record.Record, best record.Objective) string {
	status := map[record.Status]string{record.Optimal: "OPT", record.Solved: "SAT", record.Unsatisfiable: "UNSAT"}[r.Status]
	if r.Check.Verdict == record.Unchecked {
		status += "?"
	}
	words := []string{status, r.Objective.String()}
	if gap, ok := Gap(r.Objective, best); ok && gap > 0 {
		words = append(words, "("+gapText(gap)+")")
	}
	if r.Status != record.Unknown {
		ms := r.TimeMS
		if r.Status == record.Solved && len(r.Trace) > 0 {
			ms = r.Trace[len(r.Trace)-1].TimeMS
		}
		words = append(words, fmt.Sprintf("%.2fs", float64(ms)/1000))
	}
	switch {
	case r.Failed():
		words = append(words, string(r.End))
	case r.Status == record.Unknown:
		words = append(words, "-")
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

// Gap returns how far an objective lies from the best, relative to the best or to 1 if that is larger, at the
// highest priority where they differ.
func Gap(objective, best record.Objective) (gap float64, known bool) {
	level := objective.FirstDifference(best)
	if level < 0 {
		return 0, objective != nil && best != nil
	}
	return math.Abs(objective.Float(level)-best.Float(level)) / max(1, math.Abs(best.Float(level))), true
}

func gapText(gap float64) string {
	if gap < 0.001 {
		return "<0.1%"
	}
	return percent(gap)
}
