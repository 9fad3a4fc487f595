// Package grounder has clingo ground logic programs with constraint atoms.
package grounder

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"
)

// A Job is a program to ground.
type Job struct {
	Sources []Source
	// Constants each have the form name=value.
	Constants []string
	// Options go to clingo as they are.
	Options []string
	// Side marks the side program of a model, which has one step, no objective
	// and no say in what is shown. The last source alone may have #show.
	Side bool
	// Messages receives clingo's messages, with the names of the sources.
	Messages io.Writer
}

// A Run is a running grounder. Read the aspif text from it, and close it.
type Run struct {
	command  *exec.Cmd
	output   io.Reader
	messages *messageFilter
	stop     context.CancelFunc
	// removeCopies is called once clingo prints, so that none outlive a kill.
	removeCopies func()
	wait         func() error
}

var errMissing = errors.New("grounding needs the program clingo on the PATH: install it with " +
	"'apt install gringo' (Debian, Ubuntu), 'brew install clingo' or 'conda install -c potassco clingo'")

// Start starts clingo, which ends with ctx at the latest.
func Start(ctx context.Context, job Job) (*Run, error) {
	folder, err := os.MkdirTemp("", "clingcon-go-")
	if err != nil {
		return nil, err
	}
	r := &Run{removeCopies: sync.OnceFunc(func() { _ = os.RemoveAll(folder) })}
	ctx, r.stop = context.WithCancel(ctx)
	if err := r.start(ctx, job, folder); err != nil {
		r.stop()
		r.removeCopies()
		return nil, err
	}
	return r, nil
}

func (r *Run) start(ctx context.Context, job Job, folder string) error {
	p := &program{folder: folder, byPath: map[string]*file{}, defined: map[string]bool{}}
	arguments := append([]string{"--mode=gringo"}, job.Options...)
	for i, source := range job.Sources {
		p.side = job.Side && i < len(job.Sources)-1
		f, err := p.add(source)
		if err != nil {
			return err
		}
		arguments = append(arguments, f.copyPath)
	}
	arguments = append(arguments, p.constantOptions(job.Constants)...)
	grammar, err := p.write()
	if err != nil {
		return err
	}
	names := []string{grammar, "<constraint grammar>"}
	for _, f := range p.files {
		names = append(names, f.copyPath, f.Name)
	}
	r.messages = &messageFilter{to: job.Messages, names: strings.NewReplacer(names...)}
	r.command = exec.CommandContext(ctx, "clingo", append(arguments, grammar)...)
	r.command.Stderr, r.command.WaitDelay = r.messages, time.Second
	if r.output, err = r.command.StdoutPipe(); err != nil {
		return err
	}
	r.wait = sync.OnceValue(r.command.Wait)
	if err := r.command.Start(); errors.Is(err, exec.ErrNotFound) {
		return errMissing
	} else if err != nil {
		return fmt.Errorf("starting clingo: %w", err)
	}
	return nil
}

// Read ends with [io.EOF] only if the grounder succeeded.
func (r *Run) Read(p []byte) (int, error) {
	n, err := r.output.Read(p)
	r.removeCopies()
	if err == nil {
		return n, nil
	}
	if err := r.wait(); err != nil {
		return n, errors.New(cmp.Or(r.messages.failure, "the grounder clingo failed: "+err.Error()))
	}
	return n, io.EOF
}

// Close ends the grounder, and waits until it is gone.
func (r *Run) Close() error {
	r.stop()
	_ = r.wait() // Read has reported any failure that matters.
	r.removeCopies()
	return nil
}

// A messageFilter passes on clingo's messages about the program, under the
// user's file names, and keeps back those about clingo's own run.
type messageFilter struct {
	to      io.Writer
	names   *strings.Replacer
	pending []byte
	failure string
}

func (f *messageFilter) Write(p []byte) (int, error) {
	f.pending = append(f.pending, p...)
	for {
		line, rest, complete := bytes.Cut(f.pending, []byte("\n"))
		if !complete {
			return len(p), nil
		}
		text := f.names.Replace(string(line))
		if cause, failed := strings.CutPrefix(text, "*** ERROR: (clingo): "); failed {
			f.failure = cause
		} else if !strings.HasPrefix(text, "*** Info") {
			_, _ = fmt.Fprintln(f.to, text) // A closed standard error must not stop the grounder.
		}
		f.pending = rest
	}
}
