// Package report writes standings as Markdown and as one self-contained HTML page.
package report

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/replay"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
	"github.com/clingcon-go/clingcon-go/results/internal/view"
)

// A Request is what to report on.
type Request struct {
	Standings *score.Standings
	Replay    *replay.Replay // if the standings are those of one
	Title     string
	Scatter   []string // the two entrants of the scatter plot, if they are chosen
	Date      time.Time
	Command   string
}

func (r Request) ours(entrant string) bool { return r.Replay != nil && r.Replay.Ours(entrant) }

// featured returns the entrants in the order in which they get room in a plot: ours, then by rank.
func (r Request) featured() []string {
	var ours, others []string
	for _, e := range r.Standings.Entrants {
		if r.ours(e.Name) {
			ours = append(ours, e.Name)
		} else {
			others = append(others, e.Name)
		}
	}
	return append(ours, others...)
}

// A document is what both forms of the report say, in order.
type document struct {
	Title    string
	Date     string
	Command  string
	Summary  string
	Terms    []string // of a replay
	Alarms   []view.Table
	Scores   []view.Table
	Figures  []figure
	Details  []view.Table
	Setup    []view.Table
	Key      view.Table // to the words and marks in the tables
	Legend   []swatch
	Progress []gallery // only in the page
}

// A figure is a plot as SVG.
type figure struct {
	Title, Note string
	File        string
	SVG         string
}

// A gallery holds a plot for each instance of a class.
type gallery struct {
	Class   string
	Figures []figure
}

// Write puts report.html, and report.md with its figures, in a folder. It returns the two paths.
func Write(dir string, r Request) ([]string, error) {
	doc, err := compose(r)
	if err != nil {
		return nil, err
	}
	page, err := doc.html()
	if err != nil {
		return nil, err
	}
	files := map[string]string{"report.md": doc.markdown(), "report.html": page}
	for _, f := range doc.Figures {
		files[f.File] = f.SVG
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			return nil, err
		}
	}
	return []string{filepath.Join(dir, "report.md"), filepath.Join(dir, "report.html")}, nil
}

func compose(r Request) (*document, error) {
	s := r.Standings
	runs := s.Runs(func(*score.Run) bool { return true })
	doc := &document{
		Title:   "Borda report: " + distinct(runs, func(r *score.Run) string { return r.Suite }),
		Date:    r.Date.Format(time.DateOnly),
		Command: r.Command,
		Summary: summary(r, runs),
		Alarms:  withRows(view.Alarms(s)...),
		Details: withRows(append([]view.Table{view.Instances(s)}, view.Troubles(s)...)...),
		Setup:   withRows(solvers(s)),
		Key:     view.Key(r.Replay != nil),
	}
	if p := r.Replay; p != nil {
		doc.Title = fmt.Sprintf("Replay of the MiniZinc Challenge %s, category %s", p.Challenge.Suite, p.Category)
		doc.Terms = view.Terms(p)
		doc.Scores = withRows(slices.Concat(
			[]view.Table{view.Places(p), view.Ranking(p), view.OurShares(p)}, view.Losses(p, false), []view.Table{view.Classes(s)})...)
	} else {
		doc.Scores = withRows(view.Totals(s), view.Classes(s), view.Shares(s))
	}
	doc.Title = cmp.Or(r.Title, doc.Title)
	return doc, doc.draw(r)
}

func withRows(tables ...view.Table) []view.Table {
	return slices.DeleteFunc(tables, func(t view.Table) bool { return len(t.Rows) == 0 })
}

func summary(r Request, runs []*score.Run) string {
	s := r.Standings
	rules := map[score.Rule]string{
		score.Complete:   "the MiniZinc Challenge's complete rule",
		score.Incomplete: "the MiniZinc Challenge's incomplete rule, which ignores proofs",
		score.Area:       "the MiniZinc Challenge's area rule, where less is better",
		score.Paper:      "the paper's rule: a point for each solver that is at least 1% worse, or equal and at least 5 s slower",
	}
	units := map[time.Duration]string{time.Second: "whole seconds", time.Millisecond: "milliseconds"}
	limits := ""
	if r.Replay == nil { // whose terms say more
		limits = " Limits: " + distinct(runs, func(r *score.Run) string { return r.Limits.String() }) + "."
	}
	text := fmt.Sprintf("%s on %s in %s.%s Scored by %s, with times in %s.",
		count(len(s.Entrants), "solver", "solvers"), count(len(s.Instances), "instance", "instances"), count(len(s.Classes), "class", "classes"),
		limits, rules[s.Method.Rule], units[s.Method.Unit])
	if slices.ContainsFunc(s.Instances, func(in *score.Instance) bool { return len(in.Heats) > 1 }) {
		text += " An instance's points are the mean over its seeds."
	}
	solutions := s.Runs(func(r *score.Run) bool { return r.Check.Verdict != "" })
	if len(solutions) == 0 {
		return text
	}
	valid := s.Runs(func(r *score.Run) bool { return r.Check.Verdict == record.Valid })
	return text + fmt.Sprintf(" Of %s, %d passed a check.", count(len(solutions), "final solution", "final solutions"), len(valid))
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// distinct lists the different things that describe says of the runs.
func distinct(runs []*score.Run, describe func(*score.Run) string) string {
	seen := map[string]bool{}
	for _, r := range runs {
		seen[describe(r)] = true
	}
	delete(seen, "")
	return strings.Join(slices.Sorted(maps.Keys(seen)), "; ")
}

// dates returns the span of days on which some runs were made. Older records have no date.
func dates(runs []*score.Run) string {
	days := strings.Split(distinct(runs, func(r *score.Run) string { return r.Date }), "; ")
	return strings.Join(slices.Compact([]string{days[0], days[len(days)-1]}), " to ")
}

// solvers says what each entrant was, and where it ran. Published results say neither.
func solvers(s *score.Standings) view.Table {
	t := view.Table{Title: "Solvers and machines", Header: []string{"Solver", "Program and flags", "MiniZinc", "Machine", "Run on", "Peak memory"}, Labels: 5}
	for _, e := range s.Entrants {
		runs := s.Runs(func(r *score.Run) bool { return r.Entrant == e.Name && r.Solver.ID != "" })
		if len(runs) == 0 {
			continue
		}
		program := distinct(runs, func(r *score.Run) string { return r.Solver.String() })
		var peak int64
		std := 0
		for _, r := range runs {
			peak = max(peak, r.PeakMiB)
			if r.Solver.StdLibrary {
				std++
			}
		}
		if std > 0 {
			program += fmt.Sprintf(" (with -G std in %s, where its own library could not read the model)", count(std, "run", "runs"))
		}
		t.Rows = append(t.Rows, []view.Cell{
			{Text: e.Name},
			{Text: program},
			{Text: distinct(runs, func(r *score.Run) string { return r.MiniZinc })},
			{Text: distinct(runs, func(r *score.Run) string { return r.Hardware.String() })},
			{Text: dates(runs)},
			{Text: fmt.Sprintf("%d MiB", peak)},
		})
	}
	return t
}
