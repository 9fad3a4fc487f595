// Package asp runs solvers that have clingo's command line and output, and checks their answer sets.
package asp

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
)

// A Solver is a command line, to which the files are appended.
type Solver struct {
	Command []string // the program's path is absolute
	Version string
}

// Find locates the program of a command line.
func Find(ctx context.Context, command []string) (Solver, error) {
	path, err := exec.LookPath(command[0])
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return Solver{}, fmt.Errorf("solver %q is missing: %w", command[0], err)
	}
	s := Solver{Command: append([]string{path}, command[1:]...)}
	// A subcommand may not know --version, though the program does.
	for _, args := range [][]string{s.Command, {path}} {
		banner, result, err := process.Output(ctx, process.Job{Args: append(slices.Clone(args), "--version"), Time: 5 * time.Second})
		if err != nil || result.OK() {
			s.Version = regexp.MustCompile(`\d+\.\d+\S*`).FindString(banner)
			return s, err
		}
	}
	return s, nil
}

// values returns the values given to a flag, in any of its spellings.
func (s Solver) values(short, long string) []string {
	var found []string
	for i, arg := range s.Command {
		if (arg == short || arg == long) && i+1 < len(s.Command) {
			found = append(found, s.Command[i+1])
		} else if value, ok := strings.CutPrefix(arg, long+"="); ok {
			found = append(found, value)
		} else if value, ok := strings.CutPrefix(arg, short); ok && value != "" {
			found = append(found, value)
		}
	}
	return found
}

// Threads returns the number of threads that the command line asks for.
func (s Solver) Threads() int {
	threads := 1
	for _, value := range s.values("-t", "--parallel-mode") {
		count, _, _ := strings.Cut(value, ",")
		if n, err := strconv.Atoi(count); err == nil {
			threads = max(threads, n)
		}
	}
	return threads
}

// A Run is one solver at work on a program under limits.
type Run struct {
	Solver    Solver
	Files     []string // the encoding first
	Seed      int
	Time      time.Duration
	MemoryMiB int64
}

// Solve runs the solver, with grounding on the clock.
func Solve(ctx context.Context, run Run) (Answer, error) {
	dir, err := os.MkdirTemp("", "clingcon-go-asp-")
	if err != nil {
		return Answer{}, err
	}
	defer os.RemoveAll(dir)
	files, err := withIncmode(run.Files, dir)
	if err != nil {
		return Answer{}, err
	}
	args := slices.Concat(run.Solver.Command, files)
	if run.Seed != 0 {
		args = append(args, "--seed="+strconv.Itoa(run.Seed))
	}
	return run.solve(ctx, args)
}

func (run Run) solve(ctx context.Context, args []string) (Answer, error) {
	var s stream
	result, err := process.Run(ctx, process.Job{Args: args, Time: run.Time, MemoryMiB: run.MemoryMiB, Line: s.line})
	return s.answer(result), err
}

// withIncmode adds `#include <incmode>.` to an encoding that has the parts of an incremental program and nothing
// to drive them, since a solver would ground only its base part and answer at once.
func withIncmode(files []string, scratch string) ([]string, error) {
	text, err := os.ReadFile(files[0])
	if err != nil {
		return nil, err
	}
	if !regexp.MustCompile(`(?m)^\s*#program\s+step\s*\(`).Match(text) ||
		regexp.MustCompile(`(?m)^[^%\n]*(#include\s*<incmode>|#script)`).Match(text) {
		return files, nil
	}
	driver := filepath.Join(scratch, "incmode.lp")
	return append(slices.Clone(files), driver), os.WriteFile(driver, []byte("#include <incmode>.\n"), 0o666)
}
