// Package minizinc drives the minizinc program: it finds solvers, flattens models, runs solvers and checks
// their solutions.
package minizinc

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Tool is an installed MiniZinc.
type Tool struct {
	Path    string
	Version string
	Stdlib  string
}

// Find locates MiniZinc by a name on the PATH or by a path.
func Find(ctx context.Context, name string) (Tool, error) {
	path, err := exec.LookPath(name)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return Tool{}, fmt.Errorf("MiniZinc is needed to run models: install it, or name it with --minizinc: %w", err)
	}
	t := Tool{Path: path}
	banner, err := t.ask(ctx, "--version")
	if err != nil {
		return t, fmt.Errorf("%s --version: %w", name, err)
	}
	t.Version = regexp.MustCompile(`\d+\.\d+\.\d+`).FindString(banner)
	var dirs struct{ MznStdlibDir string }
	if err := t.askJSON(ctx, &dirs, "--config-dirs"); err != nil {
		return t, fmt.Errorf("%s --config-dirs: %w", name, err)
	}
	t.Stdlib = dirs.MznStdlibDir
	return t, nil
}

// A refusal is MiniZinc's own complaint, as opposed to a failure to run it.
type refusal string

func (r refusal) Error() string { return string(r) }

// ask runs MiniZinc for a quick answer.
func (t Tool) ask(ctx context.Context, args ...string) (string, error) {
	out, result, err := process.Output(ctx, process.Job{Args: append([]string{t.Path}, args...), Time: 10 * time.Minute})
	if err == nil && !result.OK() {
		err = refusal(result.Complaint())
	}
	return out, err
}

func (t Tool) askJSON(ctx context.Context, answer any, args ...string) error {
	out, err := t.ask(ctx, args...)
	if err != nil {
		return err
	}
	return json.NewDecoder(strings.NewReader(out)).Decode(answer)
}

// A Solver is a solver configuration with an entrant's flags.
type Solver struct {
	Selector   string // the value for --solver
	ID         string
	Name       string
	Version    string
	Library    string // the folder of its redefinitions; empty for the standard library
	Executable string // empty if only MiniZinc knows how to start it
	InputType  string
	StdFlags   []string
	Flags      []string
}

// configuration is the output of `minizinc --solver-json`.
type configuration struct {
	ID, Name, Version, InputType                       string
	StdFlags                                           []string
	Executable                                         json.RawMessage
	ExtraInfo                                          struct{ Mznlib, Executable string }
	NeedsMznExecutable, NeedsStdlibDir, NeedsPathsFile bool
}

// Solver resolves a solver's id, tag or .msc file.
func (t Tool) Solver(ctx context.Context, name string, flags []string) (Solver, error) {
	selector := name
	if strings.HasSuffix(name, ".msc") {
		var err error
		if selector, err = filepath.Abs(name); err == nil {
			_, err = os.Stat(selector)
		}
		if err != nil {
			return Solver{}, fmt.Errorf("solver %s: %w", name, err)
		}
	}
	var c configuration
	if err := t.askJSON(ctx, &c, "--solver-json", selector); err != nil {
		return Solver{}, fmt.Errorf("solver %q is not one that `minizinc --solvers` lists: %w", name, err)
	}
	s := Solver{Selector: selector, ID: c.ID, Name: c.Name, Version: c.Version, InputType: c.InputType, StdFlags: c.StdFlags, Flags: flags}
	s.Library = c.ExtraInfo.Mznlib
	if inStdlib, ok := strings.CutPrefix(s.Library, "-G"); ok {
		s.Library = filepath.Join(t.Stdlib, inStdlib)
	}
	var command string
	if json.Unmarshal(c.Executable, &command) != nil || command == "" { // built into MiniZinc, or a list of words
		return s, nil
	}
	if _, err := exec.LookPath(c.ExtraInfo.Executable); err != nil {
		return s, fmt.Errorf("solver %q is registered, but its program %s is missing or cannot be run", name, command)
	}
	if !c.NeedsMznExecutable && !c.NeedsStdlibDir && !c.NeedsPathsFile {
		s.Executable = c.ExtraInfo.Executable
	}
	return s, nil
}

// TryFlags compiles a trivial model, so that a mistyped flag stops the race before it starts.
func (t Tool) TryFlags(ctx context.Context, s Solver) error {
	dir, err := os.MkdirTemp("", "clingcon-go-flags-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	model := filepath.Join(dir, "model.mzn")
	if err := os.WriteFile(model, []byte("solve satisfy;\n"), 0o666); err != nil {
		return err
	}
	_, err = t.ask(ctx, append(s.selection(), "--model-check-only", model)...)
	return err
}

// selection returns the arguments that select the solver with its flags.
func (s Solver) selection() []string { return append([]string{"--solver", s.Selector}, s.Flags...) }

// A Reading is what MiniZinc makes of a model under one solver's library.
type Reading struct {
	Goal       record.Goal
	StdLibrary bool   // only the standard library reads it
	Problem    string // why no library reads it
}

// Read finds a model's goal. Some packaged libraries, such as Debian's for Gecode, fail on globals.mzn, so it
// falls back on the standard library.
func (t Tool) Read(ctx context.Context, s Solver, model string) (Reading, error) {
	var problem refusal
	for _, std := range []bool{false, true} {
		if std {
			s = s.WithStdLibrary()
		}
		var answer struct{ Method string }
		err := t.askJSON(ctx, &answer, append(s.flatteningSelection(), "--model-interface-only", model)...)
		if !errors.As(err, &problem) {
			goals := map[string]record.Goal{"sat": record.Satisfy, "min": record.Minimize, "max": record.Maximize}
			return Reading{Goal: goals[answer.Method], StdLibrary: std}, err
		}
	}
	return Reading{Problem: string(problem)}, nil
}
