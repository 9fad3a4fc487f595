package minizinc

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Run is one solver at work under limits.
type Run struct {
	Solver    Solver
	Goal      record.Goal
	Time      time.Duration
	MemoryMiB int64
}

// Solve runs MiniZinc on a model and its data, with flattening on the clock.
func (t Tool) Solve(ctx context.Context, run Run, files []string) (Answer, error) {
	s := stream{goal: run.Goal, objectiveName: objectiveName}
	args := slices.Concat([]string{t.Path}, run.Solver.selection(), outputFlags(), raceFlags(run.Goal.Optimises(), run.Time), files)
	result, err := process.Run(ctx, process.Job{Args: args, Time: run.Time, MemoryMiB: run.MemoryMiB, Line: s.line})
	return s.answer(result), err
}

// SolveFlat runs the solver on a flattened instance. Its clock starts at spent.
func (t Tool) SolveFlat(ctx context.Context, run Run, flat Flat, spent time.Duration) (Answer, error) {
	left := run.Time - spent
	if left <= 0 {
		return Failed(process.Result{End: record.Timeout, Elapsed: run.Time}), nil
	}
	ozn, err := os.ReadFile(flat.ozn())
	if err != nil {
		return Answer{}, err
	}
	// Where the objective is an output variable, the raw output has it, and only one solution needs restoring.
	s := stream{goal: run.Goal, objectiveName: objectiveName}
	if m := regexp.MustCompile(`: ` + objectiveName + ` = (\w+);`).FindSubmatch(ozn); m != nil {
		s.objectiveName = string(m[1])
	}
	result, err := process.Run(ctx, process.Job{
		Args: t.flatZincCommand(run.Solver, flat.fzn(), run.Goal.Optimises(), left),
		Time: left, MemoryMiB: run.MemoryMiB,
		Line: func(text string, at time.Duration) { s.line(text, spent+at) },
	})
	if err != nil {
		return Answer{}, err
	}
	result.Elapsed += spent
	var problem refusal
	if err := t.restoreStream(ctx, flat, &s); errors.As(err, &problem) {
		s = stream{goal: run.Goal, problem: "MiniZinc could not read the solver's output: " + string(problem)}
	} else if err != nil {
		return Answer{}, err
	}
	return s.answer(result), nil
}

// Failed returns the answer of a run that never reached its solver.
func Failed(result process.Result) Answer { return new(stream).answer(result) }

// restoreStream turns the FlatZinc solutions that matter into solutions of the model.
func (t Tool) restoreStream(ctx context.Context, flat Flat, s *stream) error {
	if raw := s.unvalued; len(raw) > 0 {
		s.unvalued = nil
		restored, err := t.restore(ctx, flat, raw)
		for _, a := range restored {
			s.solution(a)
		}
		return err
	}
	if !s.best.Status.HasSolution() {
		return nil
	}
	restored, err := t.restore(ctx, flat, []Answer{s.best})
	if err == nil {
		s.best.Solution = restored[0].Solution
	}
	return err
}

// restore passes raw solutions through the model's output specification.
func (t Tool) restore(ctx context.Context, flat Flat, raw []Answer) ([]Answer, error) {
	var input strings.Builder
	for _, a := range raw {
		input.WriteString(a.Solution + solutionEnd + "\n")
	}
	dir, err := os.MkdirTemp("", "clingcon-go-output-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	file := filepath.Join(dir, "raw")
	if err := os.WriteFile(file, []byte(input.String()), 0o666); err != nil {
		return nil, err
	}
	out, result, err := process.Output(ctx, process.Job{
		Args: []string{t.Path, "--ozn-file", flat.ozn(), "--non-unique"}, Stdin: file, Time: 10 * time.Minute,
	})
	if err != nil {
		return nil, err
	}
	texts := strings.Split(out, solutionEnd+"\n")
	if !result.OK() || len(texts) != len(raw)+1 {
		return nil, refusal(result.Complaint())
	}
	restored := slices.Clone(raw)
	for i := range restored {
		restored[i].Solution = texts[i]
		if _, value, ok := strings.Cut("\n"+texts[i], "\n"+objectiveName+" = "); ok {
			value, _, _ = strings.Cut(value, ";")
			restored[i].Objective = parseObjective(value)
		}
	}
	return restored, nil
}
