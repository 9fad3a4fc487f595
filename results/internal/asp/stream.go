package asp

import (
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// An Answer is the outcome of a run, with its final answer set.
type Answer struct {
	record.Outcome
	Goal record.Goal // known only once there is an answer set
	AnswerSet
}

// An AnswerSet is a solution as a solver prints it.
type AnswerSet struct {
	Atoms      string
	Assignment string // of the integer variables
	Step       int    // the solve call that found it, counted from 1
}

func (a AnswerSet) String() string { return a.Atoms + "\n" + a.Assignment + "\n" }

// clasp's exit codes for a search that ended in good order.
const (
	exitUnknown       = 0
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
	exitExhausted     = 30
)

// A stream reads clingo's text output.
type stream struct {
	best      Answer
	claim     string
	claimTime int64
	steps     int

	current *Answer // the answer set being read
	next    *string // where the next line belongs
}

func (s *stream) line(line string, at time.Duration) {
	if s.next != nil {
		*s.next, s.next = line, nil
		s.current.Status, s.current.TimeMS = record.Solved, at.Milliseconds()
		return
	}
	switch label, value, _ := strings.Cut(strings.TrimSpace(line), ":"); label {
	case "Solving...":
		s.steps++
	case "Answer":
		s.finishAnswerSet()
		s.current = &Answer{Goal: record.Satisfy, AnswerSet: AnswerSet{Step: max(1, s.steps)}}
		s.next = &s.current.Atoms
	case "Assignment":
		if s.current != nil {
			s.next = &s.current.Assignment
		}
	case "Optimization", "Cost":
		if objective, err := record.ParseObjective(value); err == nil && s.current != nil {
			s.current.Goal, s.current.Objective = record.Minimize, objective
		}
	case "SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN":
		s.finishAnswerSet()
		s.claim, s.claimTime = label, at.Milliseconds()
	}
}

func (s *stream) finishAnswerSet() {
	a := s.current
	s.current = nil
	if a == nil || a.Status != record.Solved {
		return
	}
	if a.Step != s.best.Step { // a later solve call has a program of its own
		s.best = Answer{Goal: a.Goal}
	}
	if s.best.Improve(s.best.Goal, record.Step{TimeMS: a.TimeMS, Objective: a.Objective}) {
		s.best.AnswerSet = a.AnswerSet
	}
}

// answer joins what the solver said with how its process ended.
func (s *stream) answer(result process.Result) Answer {
	s.finishAnswerSet()
	a := s.best
	a.End, a.PeakMiB = result.End, result.PeakMiB
	solved := a.Status == record.Solved
	switch {
	case s.claim == "UNSATISFIABLE":
		a.Outcome = record.Outcome{Status: record.Unsatisfiable, End: a.End, TimeMS: s.claimTime, PeakMiB: a.PeakMiB}
	case solved && !a.Goal.Optimises():
	case solved && (s.claim == "OPTIMUM FOUND" || s.claim == "SATISFIABLE" && result.ExitCode == exitExhausted):
		a.Status, a.TimeMS = record.Optimal, s.claimTime
	case solved:
		a.TimeMS = result.Elapsed.Milliseconds()
	default:
		a.Status, a.TimeMS = record.Unknown, result.Elapsed.Milliseconds()
	}
	if a.End != record.Finished && a.End != record.Crash {
		return a
	}
	switch result.ExitCode {
	case exitUnknown, exitSatisfiable, exitUnsatisfiable, exitExhausted:
		if a.Status == record.Unknown && s.claim != "UNKNOWN" {
			a.End, a.Message = record.Crash, "no answer set in clingo's text format, "+result.Complaint()
		}
	default:
		a.End, a.Message = record.Crash, result.Complaint()
	}
	return a
}
