package race

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/asp"
	"github.com/clingcon-go/clingcon-go/results/internal/minizinc"
	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Runner carries out the tasks of a plan on this machine. It is safe for concurrent use.
type Runner struct {
	plan     *Plan
	hardware record.Hardware
	readings memo[minizinc.Reading]
	flats    memo[flattened]
}

type flattened struct {
	flat    minizinc.Flat
	failure *process.Result
}

// NewRunner returns a runner for a plan.
func NewRunner(p *Plan) *Runner { return &Runner{plan: p, hardware: hardware()} }

// Run carries out a task and checks its answer. Whatever the solver does is a record; an error means that the
// run was interrupted or that the harness itself failed.
func (r *Runner) Run(ctx context.Context, t Task) (record.Record, error) {
	if err := r.plan.reachable(t); err != nil {
		return record.Record{}, err
	}
	e, _ := r.plan.entrant(t.Entrant)
	rec := record.Record{
		Version: record.Version, Key: t.Key(), Reference: t.Reference, Solver: e.describe(),
		MiniZinc: r.plan.MiniZinc.Version, Limits: r.plan.Limits, Hardware: r.hardware, Date: time.Now().UTC().Format(time.DateOnly),
	}
	solve := r.solveModel
	if e.ASP != nil {
		solve = r.solveProgram
	}
	solution, check, err := solve(ctx, t, e, &rec)
	switch {
	case err != nil || !rec.Status.HasSolution():
	case r.plan.CheckTime == 0:
		rec.Check = record.Check{Verdict: record.Unchecked, Note: "checks were turned off"}
	default:
		rec.Check, err = check()
	}
	if err == nil && rec.Check.Verdict == record.Invalid {
		err = r.keepWrongSolution(rec.Key, solution)
	}
	if err != nil {
		return rec, fmt.Errorf("%s: %w", rec.Key, err)
	}
	// A solver that stops itself at the limit it was given has timed out like any other.
	if rec.End == record.Finished && !rec.Closed() && rec.TimeMS >= rec.Limits.TimeMS*95/100 {
		rec.End = record.Timeout
	}
	rec.Message, rec.Check.Note = publishable(rec.Message), publishable(rec.Check.Note)
	return rec, nil
}

// A checker verifies the solution that it came with.
type checker func() (record.Check, error)

func (r *Runner) solveProgram(ctx context.Context, t Task, e Entrant, rec *record.Record) (string, checker, error) {
	limits := r.plan.Limits
	run := asp.Run{Solver: *e.ASP, Files: t.Instance.Files(), Seed: t.Seed, Time: limits.Time(), MemoryMiB: limits.MemoryMiB}
	answer, err := asp.Solve(ctx, run)
	rec.Goal, rec.Outcome = answer.Goal, answer.Outcome
	run.Time = r.plan.CheckTime
	return answer.String(), func() (record.Check, error) { return asp.Check(ctx, run, answer) }, err
}

func (r *Runner) solveModel(ctx context.Context, t Task, e Entrant, rec *record.Record) (string, checker, error) {
	p := r.plan
	flattener := r.flattener(e)
	reading, err := r.readings.get(flattener.FlatteningID()+t.Instance.Model, func() (minizinc.Reading, error) {
		return p.MiniZinc.Read(ctx, flattener, t.Instance.Model)
	})
	if err != nil || reading.Problem != "" {
		rec.Outcome = record.Outcome{Status: record.Unknown, End: record.Crash, Message: "MiniZinc cannot read the model: " + reading.Problem}
		return "", nil, err
	}
	rec.Goal, rec.Solver.StdLibrary = reading.Goal, reading.StdLibrary
	run := minizinc.Run{Solver: e.MiniZinc.WithSeed(t.Seed), Goal: reading.Goal, Time: p.Limits.Time(), MemoryMiB: p.Limits.MemoryMiB}
	if reading.StdLibrary {
		run.Solver, flattener = run.Solver.WithStdLibrary(), flattener.WithStdLibrary()
	}
	var answer minizinc.Answer
	if p.Cache == "" {
		answer, err = p.MiniZinc.Solve(ctx, run, t.Instance.Files())
	} else {
		answer, err = r.solveFlattened(ctx, t, flattener, run)
	}
	rec.Outcome = answer.Outcome
	claim := minizinc.Claim{
		Files: t.Instance.Files(), Answer: answer, Author: *e.MiniZinc,
		Helpers: p.Helpers, Time: p.CheckTime, MemoryMiB: p.Limits.MemoryMiB,
	}
	return answer.Solution, func() (record.Check, error) { return p.MiniZinc.Check(ctx, claim) }, err
}

// flattener returns the solver whose library flattens models for an entrant.
func (r *Runner) flattener(e Entrant) minizinc.Solver {
	switch same := r.plan.Limits.SameFlatZinc; same {
	case "":
		return *e.MiniZinc
	case stdLibrary:
		return r.plan.Entrants[0].MiniZinc.Plain().WithStdLibrary()
	default:
		e, _ = r.plan.entrant(same)
		return *e.MiniZinc
	}
}

func (r *Runner) solveFlattened(ctx context.Context, t Task, flattener minizinc.Solver, run minizinc.Run) (minizinc.Answer, error) {
	p := r.plan
	f, err := r.flats.get(flattener.FlatteningID()+t.Instance.String(), func() (f flattened, err error) {
		f.flat, f.failure, err = p.MiniZinc.Flatten(ctx, p.Cache, minizinc.Flattening{
			Solver: flattener, Files: t.Instance.Files(), Portable: p.Limits.SameFlatZinc == stdLibrary,
			Time: p.flattenTime(), MemoryMiB: p.Limits.MemoryMiB,
		})
		return f, err
	})
	if err != nil {
		return minizinc.Answer{}, err
	}
	if f.failure != nil {
		answer := minizinc.Failed(*f.failure)
		answer.TimeMS, answer.Message = min(answer.TimeMS, p.Limits.TimeMS), "flattening failed: "+f.failure.Complaint()
		return answer, nil
	}
	var spent time.Duration
	if !p.Limits.UntimedFlattening {
		spent = f.flat.Took
	}
	return p.MiniZinc.SolveFlat(ctx, run, f.flat, spent)
}

// keepWrongSolution saves the evidence, which is too bulky for the record.
func (r *Runner) keepWrongSolution(key record.Key, solution string) error {
	dir := filepath.Join(r.plan.Out, "wrong")
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, key.Digest()+".txt"), fmt.Appendf(nil, "%% %q\n%s", key, solution), 0o666)
}

// A memo computes each value once, however many goroutines ask for it.
type memo[T any] struct {
	mu     sync.Mutex
	values map[string]func() (T, error)
}

func (m *memo[T]) get(key string, compute func() (T, error)) (T, error) {
	m.mu.Lock()
	if m.values == nil {
		m.values = map[string]func() (T, error){}
	}
	if m.values[key] == nil {
		m.values[key] = sync.OnceValues(compute)
	}
	value := m.values[key]
	m.mu.Unlock()
	return value()
}
