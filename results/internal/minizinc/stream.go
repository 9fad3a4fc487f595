package minizinc

import (
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

const (
	solutionEnd   = "----------"
	searchEnd     = "=========="
	unsatisfiable = "=====UNSATISFIABLE====="
	objectiveName = "_objective"
)

// An Answer is the outcome of a run, with its final solution as assignments.
type Answer struct {
	record.Outcome
	Solution string
}

// A stream reads the output of MiniZinc or of a FlatZinc solver.
type stream struct {
	goal          record.Goal
	objectiveName string

	best      Answer
	unvalued  []Answer // solutions that lack their objective
	claim     record.Status
	claimTime int64
	problem   string

	text      strings.Builder // of the solution being read
	objective record.Objective
}

func (s *stream) line(line string, at time.Duration) {
	switch line = strings.TrimSpace(line); line {
	case solutionEnd:
		s.solution(Answer{record.Outcome{TimeMS: at.Milliseconds(), Objective: s.objective}, s.text.String()})
		s.text.Reset()
		s.objective = nil
	case searchEnd:
		s.claim, s.claimTime = record.Optimal, at.Milliseconds()
	case unsatisfiable:
		s.claim, s.claimTime = record.Unsatisfiable, at.Milliseconds()
	case "=====ERROR=====":
		s.problem = "the solver reported an error"
	default:
		if line == "" || line[0] == '%' || strings.HasPrefix(line, "=====") {
			return
		}
		s.text.WriteString(line)
		s.text.WriteByte('\n')
		if name, value, _ := strings.Cut(line, "="); strings.TrimSpace(name) == s.objectiveName {
			s.objective = parseObjective(value)
		}
	}
}

// parseObjective returns nil if the value is no number.
func parseObjective(value string) record.Objective {
	value = strings.NewReplacer(";", "", "true", "1", "false", "0").Replace(value)
	objective, _ := record.ParseObjective(value)
	return objective
}

func (s *stream) solution(a Answer) {
	if !s.goal.Optimises() {
		a.Objective = nil
	} else if a.Objective == nil {
		s.unvalued = append(s.unvalued, a)
		return
	}
	if s.best.Improve(s.goal, record.Step{TimeMS: a.TimeMS, Objective: a.Objective}) {
		s.best.Solution = a.Solution
	}
}

// answer joins what the solver said with how its process ended.
func (s *stream) answer(result process.Result) Answer {
	a := s.best
	a.End, a.PeakMiB = result.End, result.PeakMiB
	switch {
	case a.Status == record.Solved && !s.goal.Optimises() && s.claim != record.Unsatisfiable:
	case a.Status == record.Solved && s.claim == record.Optimal, s.claim == record.Unsatisfiable:
		a.Status, a.TimeMS = s.claim, s.claimTime
	case a.Status == record.Solved:
		a.TimeMS = result.Elapsed.Milliseconds()
	default:
		a.Status, a.TimeMS = record.Unknown, result.Elapsed.Milliseconds()
	}
	if len(s.unvalued) > 0 && s.problem == "" {
		s.problem = "a solution came without a numeric objective"
	}
	switch {
	case a.End != record.Finished && a.End != record.Crash:
	case !result.OK():
		a.End, a.Message = record.Crash, result.Complaint()
	case s.problem != "":
		a.End, a.Message = record.Crash, s.problem
		if strings.TrimSpace(result.Stderr) != "" {
			a.Message += ", " + result.Complaint()
		}
	}
	return a
}
