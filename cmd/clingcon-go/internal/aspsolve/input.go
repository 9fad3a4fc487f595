package aspsolve

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/grounder"
	"github.com/clingcon-go/clingcon-go/internal/textio"
)

// An input is a ground program, from a file or from the grounder.
type input struct {
	io.Reader
	io.Closer
	// name is that of a ground file, or else run is the grounder.
	name string
	run  *grounder.Run
}

var (
	// No program's text starts with two numbers, as one in smodels format does.
	groundStart = regexp.MustCompile(`^\s*(asp[ \t]|[0-9]+\s)\s*[0-9]`)
	flatZincEnd = regexp.MustCompile(`(?m)^solve\s.*\b(satisfy|minimize|maximize)\b.*;\s*\z`)
)

func (c *Config) inputNames() []string {
	names := slices.Clone(c.Files)
	if len(names) == 0 {
		return []string{"stdin"}
	}
	if i := slices.Index(names, "-"); i >= 0 {
		names[i] = "stdin"
	}
	return names
}

// open completes the job and starts it, unless the input is ground.
func (c *Config) open(ctx context.Context, job grounder.Job) (input, error) {
	files := c.Files
	if len(files) == 0 {
		files = []string{"-"}
	}
	job.Constants, job.Options, job.Messages = c.Constants, slices.Concat(job.Options, c.GrounderOptions), c.Stderr
	for _, name := range files {
		in, ground, err := c.openFile(name)
		if err != nil {
			return input{}, err
		}
		if ground && len(files) == 1 {
			return in, nil
		}
		text, err := io.ReadAll(in)
		_ = in.Close()
		if err == nil {
			err = c.checkSource(in.name, text, ground)
		}
		if err != nil {
			return input{}, err
		}
		job.Sources = append(job.Sources, grounder.Source{Name: name, Text: text})
	}
	run, err := grounder.Start(ctx, job)
	return input{Reader: run, Closer: run, run: run}, err
}

// openFile also reports whether the file is ground. It waits for no more than
// the header, since a stream's later steps may depend on our answers.
func (c *Config) openFile(name string) (in input, ground bool, err error) {
	file := io.NopCloser(c.Stdin)
	if name == "-" {
		name = "stdin"
	} else if file, err = os.Open(name); err != nil {
		return input{}, false, err
	}
	text := bufio.NewReader(textio.NewReader(file))
	head, _ := text.Peek(len("asp 1 0 0\n")) // A failure shows again when it is read.
	return input{Reader: text, Closer: file, name: name}, groundStart.Match(head) || filepath.Ext(name) == ".aspif", nil
}

// checkSource refuses a file that cannot go to the grounder.
func (c *Config) checkSource(name string, text []byte, ground bool) error {
	switch {
	case ground:
		return fmt.Errorf("%s is a ground program, which cannot be combined with other files", name)
	case flatZincEnd.Match(text[max(0, len(text)-1000):]):
		return fmt.Errorf("%s is FlatZinc or MiniZinc, not a logic program: see 'clingcon-go --help'", name)
	case c.Stage == SolveOnly:
		return fmt.Errorf(`%s is neither aspif, which starts with "asp 1 0 0", nor in smodels format: leave out --mode=clasp to have it grounded`, name)
	}
	return nil
}

// unlessDone returns what f does, or gives up on it when ctx ends. Nothing else
// can interrupt a read from a terminal or a pipe.
func unlessDone[T any](ctx context.Context, f func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = f()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		var zero T
		return zero, ctx.Err()
	}
}
