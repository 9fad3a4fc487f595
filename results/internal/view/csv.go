package view

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// A Level is how far scores are broken down.
type Level string

// The levels.
const (
	ByTotal    Level = "total"
	ByClass    Level = "class"
	ByInstance Level = "instance"
)

// WriteCSV prints a row for each solver, for each class and solver, or for each run. The totals of several
// standings, each of one suite, get that suite in front.
func WriteCSV(w io.Writer, level Level, all ...*score.Standings) error {
	var rows [][]string
	for i, s := range all {
		more := csvRows(s, level)
		if level == ByTotal && len(all) > 1 {
			for j := range more {
				more[j] = append([]string{inert(s.Classes[0].Suite)}, more[j]...)
			}
			more[0][0] = "suite"
		}
		rows = append(rows, more[min(i, 1):]...)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// csvRows returns a header and the rows below it.
func csvRows(s *score.Standings, level Level) (rows [][]string) {
	switch level {
	case ByTotal:
		rows = append(rows, []string{"solver", "score"})
		for _, e := range s.Entrants {
			rows = append(rows, []string{inert(e.Name), decimal(e.Score)})
		}
	case ByClass:
		rows = append(rows, []string{"suite", "class", "solver", "score"})
		for _, c := range s.Classes {
			for _, e := range s.Entrants {
				if p, ran := c.Scores[e.Name]; ran {
					rows = append(rows, []string{inert(c.Suite), inert(c.Name), inert(e.Name), decimal(p)})
				}
			}
		}
	case ByInstance:
		rows = append(rows, []string{"suite", "class", "instance", "seed", "solver", "status", "end", "objective", "time_ms", "check", "wrong", "points"})
		for _, r := range runs(s) {
			rows = append(rows, []string{
				inert(r.Suite), inert(r.Class), inert(r.Name), strconv.Itoa(r.Seed), inert(r.Solver), string(r.Status), string(r.End),
				r.Objective.String(), strconv.FormatInt(r.TimeMS, 10), string(r.Check), inert(r.Wrong), decimal(r.Points),
			})
		}
	}
	return rows
}

func decimal(p float64) string { return strconv.FormatFloat(p, 'f', 6, 64) }

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string {
	if text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return "'" + text
	}
	return text
}
