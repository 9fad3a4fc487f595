package minizinc

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Claim is a solution to check.
type Claim struct {
	Files  []string // the model and its data
	Answer Answer
	Author Solver
	// Helpers may settle what flattening leaves open, such as auxiliary variables.
	Helpers   []Solver
	Time      time.Duration // for each attempt
	MemoryMiB int64
}

// Check hands a solution back to MiniZinc as constraints. As data it would change the model wherever a domain is
// computed from a variable's bounds.
func (t Tool) Check(ctx context.Context, c Claim) (record.Check, error) {
	dir, err := os.MkdirTemp("", "clingcon-go-check-")
	if err != nil {
		return record.Check{}, err
	}
	defer os.RemoveAll(dir)
	model := readSource(c.Files[0])
	fixed := filepath.Join(dir, "solution.mzn")
	if err := os.WriteFile(fixed, []byte(constraints(c.Answer, model.outputOnly)), 0o666); err != nil {
		return record.Check{}, err
	}
	check := t.checkConstraints
	if slices.Contains(model.libraries, rulesLibrary) {
		check = t.checkWithRules
	}
	// With the solution first, the model's constraints meet fixed variables and mostly evaluate to true or false.
	files := c.Files
	c.Files = append([]string{fixed}, files...)
	if result, err := check(ctx, c, dir); err != nil || result.Verdict != record.Invalid || !model.reflects {
		return result, err
	}
	// Fixed variables may have made it another model than the one that was solved.
	c.Files = append(slices.Clip(files), fixed)
	return check(ctx, c, dir)
}

// checkConstraints tries another solver with its own library first, since decomposing a large global constraint is
// slow. But only the standard library can convict.
func (t Tool) checkConstraints(ctx context.Context, c Claim, dir string) (check record.Check, err error) {
	others := c.others()
	for _, helper := range others {
		check, err := t.checkWith(ctx, c, helper)
		if err != nil || check.Verdict == record.Valid {
			return check, err
		}
		if check.Verdict == record.Invalid {
			break
		}
	}
	if len(others) > 0 {
		check, err = t.checkWith(ctx, c, lenient(others[0]))
	} else {
		check, err = t.checkByFlattening(ctx, c, filepath.Join(dir, "rest.fzn"))
	}
	if check.Verdict == record.Invalid && regexp.MustCompile(`\d\.\d`).MatchString(c.Answer.Solution) {
		check = record.Check{Verdict: record.Unchecked, Note: "its floats, as printed, do not satisfy the model exactly"}
	}
	return check, err
}

const ignoreSymmetryBreaking = "mzn_ignore_symmetry_breaking_constraints=true;"

// others returns the helpers that did not give the answer.
func (c Claim) others() []Solver {
	return slices.DeleteFunc(slices.Clone(c.Helpers), func(s Solver) bool { return s.Name == c.Author.Name })
}

// lenient returns the solver with the standard library, and without the symmetry-breaking constraints, which
// MiniZinc lets a solver ignore.
func lenient(s Solver) Solver {
	s.Flags = []string{"-D", ignoreSymmetryBreaking}
	return s.WithStdLibrary()
}

func (t Tool) checkWith(ctx context.Context, c Claim, helper Solver) (record.Check, error) {
	answer, err := t.Solve(ctx, Run{Solver: helper, Goal: record.Satisfy, Time: c.Time, MemoryMiB: c.MemoryMiB}, c.Files)
	switch {
	case answer.Status.HasSolution():
		return record.Check{Verdict: record.Valid, By: helper.ID}, err
	case answer.Status == record.Unsatisfiable:
		return record.Check{Verdict: record.Invalid, By: helper.ID, Note: violation}, err
	}
	return undecided(answer), err
}

const violation = "the solution violates the model, or has another objective"

func undecided(a Answer) record.Check {
	note := "the check ran out of time"
	switch a.End {
	case record.Crash:
		note = "the check failed: " + a.Message
	case record.MemoryOut:
		note = "the check ran out of memory"
	}
	return record.Check{Verdict: record.Unchecked, Note: note}
}

func (t Tool) compilation(c Claim, fzn string, flags ...string) process.Job {
	args := slices.Concat([]string{t.Path}, lenient(c.Author).selection(), outputFlags(),
		[]string{"--compile", "--fzn", fzn, "--no-output-ozn"}, flags, c.Files)
	return process.Job{Args: args, Time: c.Time, MemoryMiB: c.MemoryMiB}
}

// checkByFlattening needs no solver: it decides when flattening leaves no constraint, or a false one.
func (t Tool) checkByFlattening(ctx context.Context, c Claim, fzn string) (record.Check, error) {
	result, err := process.Run(ctx, t.compilation(c, fzn))
	if err != nil || !result.OK() {
		return undecided(Failed(result)), err
	}
	rest, err := os.ReadFile(fzn)
	switch text := "\n" + string(rest); {
	case strings.Contains(text, "\nconstraint bool_eq(false,true)"):
		return record.Check{Verdict: record.Invalid, By: "minizinc", Note: violation}, err
	case strings.Contains(text, "\nsolve ") && !strings.Contains(text, "\nconstraint "):
		return record.Check{Verdict: record.Valid, By: "minizinc"}, err
	}
	return record.Check{Verdict: record.Unchecked, Note: "it needs a second solver, such as Gecode or Chuffed"}, err
}

// constraints rewrites each assignment of a solution as a constraint, and pins the claimed objective.
func constraints(a Answer, outputOnly []string) string {
	var out strings.Builder
	for _, assignment := range statements(a.Solution) {
		// An empty array fixes nothing, and its literal has the wrong type for any but one dimension.
		if strings.HasPrefix(assignment, objectiveName+" ") || strings.HasSuffix(assignment, "= []") {
			continue
		}
		name, value := cutOutsideQuotes(assignment, '=')
		if slices.Contains(outputOnly, strings.Trim(name, "' ")) {
			continue
		}
		// The parentheses keep a value such as `1..2 union 5..6` on one side of the equation.
		out.WriteString("constraint " + name + "= (" + value + ");\n")
	}
	if a.Objective != nil {
		out.WriteString("constraint " + objectiveName + " = " + a.Objective.String() + ";\n")
	}
	return out.String()
}

func statements(text string) []string {
	var all []string
	for text != "" {
		var statement string
		statement, text = cutOutsideQuotes(text, ';')
		if statement = strings.TrimSpace(statement); statement != "" {
			all = append(all, statement)
		}
	}
	return all
}

// cutOutsideQuotes cuts at the first separator that is not part of a string or a quoted identifier.
func cutOutsideQuotes(text string, separator byte) (before, after string) {
	var quote byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote == '"' && c == '\\':
			i++
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == separator:
			return text[:i], text[i+1:]
		}
	}
	return text, ""
}
