package minizinc

import (
	"context"
	_ "embed" // for the definitions
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

const (
	rulesLibrary = "clingcon.mzn"
	rulesSolver  = "io.github.clingcon-go.clingcon-go" // the one solver that reads it
)

//go:embed rules.mzn
var rulesDefinitions []byte

// checkWithRules checks a solution of a model that has a logic program beside it. Where it can, it hands the constraints
// to another solver and the rules to clingo. What they cannot settle goes to a fresh run of the solver that reads both.
func (t Tool) checkWithRules(ctx context.Context, c Claim, dir string) (record.Check, error) {
	check, err := t.checkApart(ctx, c, dir)
	if err != nil || check.Verdict != record.Unchecked {
		return check, err
	}
	solver, missing := t.Solver(ctx, rulesSolver, nil)
	if missing != nil {
		if solver = c.Author; solver.ID != rulesSolver {
			return check, ctx.Err()
		}
	}
	solver.Flags = []string{"-D", ignoreSymmetryBreaking}
	for _, file := range c.Author.ruleFiles() {
		solver.Flags = append(solver.Flags, "--lp", file)
	}
	if slices.Contains(c.Author.Flags, "--allow-scripts") {
		solver.Flags = append(solver.Flags, "--allow-scripts")
	}
	return t.checkWith(ctx, c, solver)
}

// ruleFiles returns the logic programs that the solver's flags add to a model's.
func (s Solver) ruleFiles() []string {
	var files []string
	_, flags := s.splitFlags()
	for i, flag := range flags {
		if file, ok := strings.CutPrefix(flag, "--lp="); ok {
			files = append(files, file)
		} else if flag == "--lp" && i+1 < len(flags) {
			files = append(files, flags[i+1])
		}
	}
	return files
}

func unchecked(why string) record.Check { return record.Check{Verdict: record.Unchecked, Note: why} }

func (t Tool) checkApart(ctx context.Context, c Claim, dir string) (record.Check, error) {
	beyond := unchecked("its rules need clingcon-go, or clingo and a second solver")
	others := c.others()
	if _, err := exec.LookPath("clingo"); err != nil || len(others) == 0 {
		return beyond, nil
	}
	model := filepath.Join(dir, "apart.mzn")
	if result, err := t.separateRules(ctx, c, model); err != nil || !result.OK() {
		return undecided(Failed(result)), err
	}
	// A second solution shows that the printed variables leave some others open.
	args := slices.Concat([]string{t.Path}, others[0].WithStdLibrary().selection(), []string{"-n", "2", "--non-unique", model})
	out, result, err := process.Output(ctx, process.Job{Args: args, Time: c.Time, MemoryMiB: c.MemoryMiB})
	first, rest, solved := strings.Cut(out, solutionEnd+"\n")
	if slices.Contains(strings.Split(first, "\n"), unsatisfiable) {
		return record.Check{Verdict: record.Invalid, By: others[0].ID, Note: violation}, err
	}
	program, plain := c.program(first)
	if err != nil || !result.OK() || !solved || !plain {
		return beyond, err
	}
	check, err := checkStability(ctx, c, program, dir)
	switch {
	case check.Verdict == record.Valid:
		check.By = others[0].ID + " and " + check.By
	case check.Verdict == record.Invalid && !strings.HasPrefix(rest, searchEnd):
		check = beyond
	}
	return check, err
}

// separateRules flattens a claim into a model that any solver reads: in place of the calls of clingcon.mzn, it has output
// items that print the logic program.
func (t Tool) separateRules(ctx context.Context, c Claim, model string) (process.Result, error) {
	// A folder of its own offers the one file without the solver's global constraints.
	library, fzn := model+".library", model+".fzn"
	if err := os.Mkdir(library, 0o777); err != nil {
		return process.Result{}, err
	}
	include := fmt.Appendf(nil, "include %q;\n", filepath.ToSlash(filepath.Join(c.Author.Library, rulesLibrary)))
	if err := os.WriteFile(filepath.Join(library, rulesLibrary), include, 0o666); err != nil {
		return process.Result{}, err
	}
	result, err := process.Run(ctx, t.compilation(c, fzn, "-I", library))
	if err != nil || !result.OK() {
		return result, err
	}
	flat, err := os.ReadFile(fzn)
	if err != nil {
		return result, err
	}
	flat = regexp.MustCompile(`(?m)^(predicate clingcon_asp_|solve ).*$`).ReplaceAll(flat, nil)
	flat = regexp.MustCompile(`(?m)^constraint clingcon_asp_(.*);\r?$`).ReplaceAll(flat, []byte("output [print_$1];"))
	return result, os.WriteFile(model, slices.Concat(flat, rulesDefinitions, []byte("solve satisfy;\n")), 0o666)
}

// program joins the printed rules and those of the author's flags. It reports whether they are fit for clingo, which has no
// constraint atoms, and must not run a model's scripts or read files for it.
func (c Claim) program(printed string) (text string, plain bool) {
	var parts []string
	for line := range strings.Lines(printed) {
		if quoted, ok := strings.CutPrefix(line, "rules "); ok {
			var part string
			if json.Unmarshal([]byte(quoted), &part) != nil {
				return "", false
			}
			parts = append(parts, part)
		}
	}
	for _, file := range c.Author.ruleFiles() {
		part, err := os.ReadFile(file)
		if err != nil {
			return "", false
		}
		parts = append(parts, string(part))
	}
	text = strings.Join(parts, "\n#program base.\n")
	return text, text != "" && !regexp.MustCompile(`&|@|#\s*(script|include|theory)`).MatchString(text)
}

func checkStability(ctx context.Context, c Claim, program, dir string) (record.Check, error) {
	file := filepath.Join(dir, "rules.lp")
	if err := os.WriteFile(file, []byte(program), 0o666); err != nil {
		return record.Check{}, err
	}
	out, result, err := process.Output(ctx, process.Job{Args: []string{"clingo", "--quiet", file}, Time: c.Time, MemoryMiB: c.MemoryMiB})
	switch lines := strings.Split(out, "\n"); {
	case slices.Contains(lines, "SATISFIABLE"):
		return record.Check{Verdict: record.Valid, By: "clingo"}, err
	case slices.Contains(lines, "UNSATISFIABLE"):
		return record.Check{Verdict: record.Invalid, By: "clingo", Note: "no stable model of the rules agrees with the solution"}, err
	}
	return undecided(Failed(result)), err
}
