package asp

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// Check grounds the program afresh, pins every shown atom to its value in the answer, and asks clingo for an
// answer set that costs no more than claimed. A program with integer variables needs clingcon instead.
func Check(ctx context.Context, run Run, answer Answer) (record.Check, error) {
	dir, err := os.MkdirTemp("", "clingcon-go-check-")
	if err != nil {
		return record.Check{}, err
	}
	defer os.RemoveAll(dir)
	if run.Files, err = withIncmode(run.Files, dir); err != nil {
		return record.Check{}, err
	}
	checker := "clingo"
	if answer.Assignment != "" {
		checker = "clingcon"
		values := filepath.Join(dir, "values.lp")
		if err := os.WriteFile(values, []byte(valueConstraints(answer.Assignment)), 0o666); err != nil {
			return record.Check{}, err
		}
		run.Files = append(slices.Clone(run.Files), values)
	}
	if _, err := exec.LookPath(checker); err != nil {
		return unchecked("it needs " + checker), nil
	}
	ground := filepath.Join(dir, "program.aspif")
	if problem, err := groundPinned(ctx, run, checker, answer.AnswerSet, ground); problem != "" || err != nil {
		return unchecked(problem), err
	}
	args := []string{checker, ground}
	if checker == "clingo" {
		args = append(args, "--mode=clasp")
		if answer.Objective != nil {
			args = append(args, "--opt-mode=enum,"+strings.ReplaceAll(answer.Objective.String(), " ", ","), "1")
		}
	} else if answer.Objective != nil {
		args = append(args, "0")
	}
	found, err := run.solve(ctx, args)
	return verdict(checker, answer, found), err
}

func verdict(checker string, claimed, found Answer) record.Check {
	dearer := record.Minimize.Better(claimed.Objective, found.Objective)
	switch {
	case found.Status.HasSolution() && !dearer:
		return record.Check{Verdict: record.Valid, By: checker}
	case found.Status == record.Unsatisfiable || found.Status == record.Optimal:
		return record.Check{Verdict: record.Invalid, By: checker, Note: "no answer set shows these atoms at this cost"}
	case found.End == record.Crash:
		return unchecked("the check failed: " + found.Message)
	}
	return unchecked("the check ran out of time or memory")
}

func unchecked(why string) record.Check { return record.Check{Verdict: record.Unchecked, Note: why} }

func valueConstraints(assignment string) string {
	var out strings.Builder
	for _, pair := range symbols(assignment) {
		if i := strings.LastIndexByte(pair, '='); i > 0 {
			fmt.Fprintf(&out, "&sum{ %s } = %s.\n", pair[:i], pair[i+1:])
		}
	}
	return out.String()
}

// groundPinned writes the ground program with the answer pinned. problem says why that could not be done.
func groundPinned(ctx context.Context, run Run, grounder string, answer AnswerSet, path string) (problem string, err error) {
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	args := slices.Concat([]string{grounder, "--mode=gringo"}, run.Files)
	for _, constant := range run.Solver.values("-c", "--const") {
		if !strings.HasPrefix(constant, "imax=") {
			args = append(args, "-c", constant)
		}
	}
	args = append(args, "-c", fmt.Sprintf("imax=%d", answer.Step))
	p := pinner{out: bufio.NewWriter(file), answer: answer, shown: map[string][]int{}}
	result, err := process.Run(ctx, process.Job{
		Args: args, Time: run.Time, MemoryMiB: run.MemoryMiB,
		Line: func(text string, _ time.Duration) { p.statement(text) },
	})
	switch {
	case !result.OK():
		problem = "grounding for the check failed: " + result.Complaint()
	case p.problem != "":
		problem = p.problem
	case p.steps != answer.Step:
		problem = "the program's solve calls could not be replayed"
	}
	return problem, errors.Join(err, p.out.Flush())
}
