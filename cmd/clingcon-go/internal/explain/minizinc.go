package explain

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/mznguard"
	"github.com/clingcon-go/clingcon-go/mznlib"
)

// A Failure is MiniZinc's own finding, while it flattens a model.
type Failure struct {
	// Inconsistent means that it found no solution possible. Else it met an error.
	Inconsistent bool   `json:"inconsistent"`
	Message      string `json:"message"`
	File         string `json:"file,omitempty"`
	Line         int    `json:"line,omitempty"`
	// Indices has the values of the loop variables there.
	Indices []Index `json:"indices,omitempty"`
}

// A flattener runs MiniZinc with this program's library, in a folder of its own.
type flattener struct {
	*Job
	dir   string
	model *mznguard.Model
	// rest is what MiniZinc is told besides the files of the model.
	rest []string
}

func newFlattener(job *Job, dir string, models, data []string) (*flattener, error) {
	if _, err := exec.LookPath(job.MiniZinc); err != nil {
		return nil, fmt.Errorf("a MiniZinc model needs the program minizinc, or --minizinc: %w", err)
	}
	// MiniZinc wants the solver to exist, though it is not going to run it.
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	if err := mznlib.Install(dir, mznlib.Config{Executable: program, Version: "0"}); err != nil {
		return nil, err
	}
	f := &flattener{Job: job, dir: dir, rest: absolute(data)}
	for _, assignment := range job.Data {
		f.rest = append(f.rest, "-D", assignment)
	}
	for _, folder := range absolute(job.Includes) {
		f.rest = append(f.rest, "-I", folder)
	}
	f.model, err = mznguard.Read(models, job.Includes)
	return f, err
}

var errFiles = errors.New("expected a model (.mzn) with any data (.dzn, .json), or one FlatZinc file without data")

// split returns those of the files that are MiniZinc's.
func (job *Job) split() (models, data []string) {
	for _, name := range job.Files {
		switch lower := strings.ToLower(name); {
		case strings.HasSuffix(lower, ".mzn"):
			models = append(models, name)
		case strings.HasSuffix(lower, ".dzn") || strings.HasSuffix(lower, ".json") && len(job.Files) > 1:
			data = append(data, name)
		}
	}
	return models, data
}

// Flatten writes into dir the FlatZinc that MiniZinc gives the solver for a job's model, and returns its path.
func Flatten(ctx context.Context, job *Job, dir string) (string, error) {
	models, data := job.split()
	if len(models) == 0 || len(models)+len(data) < len(job.Files) {
		return "", errFiles
	}
	f, err := newFlattener(job, dir, models, data)
	if err != nil {
		return "", err
	}
	path, failure, err := f.flatten(ctx, "written", absolute(models)...)
	if failure != nil && !failure.Inconsistent {
		return "", fmt.Errorf("%s:%d: %s", cmp.Or(failure.File, models[0]), failure.Line, failure.Message)
	}
	return path, err
}

// absolute also keeps a name from being taken for a flag.
func absolute(names []string) (paths []string) {
	for _, name := range names {
		if path, err := filepath.Abs(name); err == nil {
			name = path
		}
		paths = append(paths, name)
	}
	return paths
}

// flatten writes FlatZinc to the returned path, unless it fails with an error.
func (f *flattener) flatten(ctx context.Context, name string, args ...string) (string, *Failure, error) {
	path := filepath.Join(f.dir, name+".fzn")
	cmd := exec.CommandContext(ctx, f.MiniZinc, "--solver", filepath.Join(f.dir, "solvers", "clingcon-go.msc"),
		"--compile", "--json-stream", "--no-output-ozn", "--fzn", path)
	var messages, complaints bytes.Buffer
	cmd.Args, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = append(append(cmd.Args, args...), f.rest...), &messages, &complaints, time.Second
	err := cmd.Run()
	if ctx.Err() != nil || err != nil && !errors.As(err, new(*exec.ExitError)) {
		return "", nil, cmp.Or(ctx.Err(), err)
	}
	failure := f.failureIn(messages.Bytes(), err != nil)
	if err != nil && failure == nil {
		failure = &Failure{Message: cmp.Or(strings.TrimSpace(complaints.String()), err.Error())}
	}
	return path, failure, nil
}

// A message is a line of "minizinc --json-stream".
type message struct {
	Type, What, Message string
	Location            location
	Stack               []struct {
		Location    location
		IsCompIter  bool
		Description string
	}
}

type location struct {
	Filename  string
	FirstLine int
}

// failureIn returns the first error if MiniZinc failed, and else the first inconsistency.
func (f *flattener) failureIn(output []byte, failed bool) *Failure {
	for line := range bytes.Lines(output) {
		var m message
		if json.Unmarshal(line, &m) != nil || failed && m.Type != "error" || !failed && !strings.Contains(m.Message, "model inconsistency") {
			continue
		}
		failure := &Failure{Inconsistent: !failed, Message: strings.TrimSpace(m.Message)}
		if m.What != "" && !strings.HasPrefix(failure.Message, m.What) {
			failure.Message = m.What + ": " + failure.Message
		}
		place, placed := m.Location, false
		for _, frame := range m.Stack {
			if _, own := f.model.NameOf(frame.Location.Filename); own && frame.IsCompIter {
				failure.Indices = append(failure.Indices, indexOf(frame.Description))
			} else if own && !placed {
				place, placed = frame.Location, true
			}
		}
		failure.File, _ = f.model.NameOf(place.Filename)
		failure.Line = place.FirstLine
		return failure
	}
	return nil
}
