// Package grounder has clingo ground logic programs with constraint atoms.
package grounder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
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
	// Printed receives what scripts print. By default that goes to Messages.
	Printed io.Writer
	// Serve, unless nil, gets the requests of a main script, one at a time. It
	// must not wait for the solver, lest it hold up a request to cancel.
	Serve func(Request)
}

// A Run is a running grounder. Read the aspif text from it, and close it.
type Run struct {
	clingo   executable
	output   *os.File
	messages *messageFilter
	stop     context.CancelFunc
	// removeCopies is called once clingo prints, so that none outlive a kill. A
	// script may yet load more files.
	removeCopies func()
	scripted     bool
	// opening has the first bytes of the output.
	opening string
	// lifetime ends when clingo has, with exit as the reason.
	lifetime context.Context
	end      context.CancelFunc
	exit     error
	// failure is what Read says at the end of the output.
	failure func() error
}

// Start starts clingo, which ends with ctx at the latest.
func Start(ctx context.Context, job Job) (*Run, error) {
	folder, err := os.MkdirTemp("", "clingcon-go-")
	if err != nil {
		return nil, err
	}
	r := &Run{removeCopies: sync.OnceFunc(func() { _ = os.RemoveAll(folder) })}
	r.lifetime, r.end = context.WithCancel(context.WithoutCancel(ctx))
	ctx, r.stop = context.WithCancel(ctx)
	r.failure = sync.OnceValue(func() error { return r.explainExit(ctx) })
	p := &program{folder: folder, byPath: map[string]*file{}, defined: map[string]bool{}, served: job.Serve != nil}
	if err := r.start(ctx, job, p); err != nil {
		r.stop()
		r.removeCopies()
		return nil, err
	}
	return r, nil
}

// arguments takes in the job's sources, and returns clingo's command line.
func (p *program) arguments(job Job) ([]string, error) {
	var paths []string
	for i, source := range job.Sources {
		p.side = job.Side && i < len(job.Sources)-1
		f, err := p.add(source)
		if err != nil {
			return nil, err
		}
		paths = append(paths, f.copyPath)
	}
	constants := p.constantOptions(job.Constants)
	paths = append(paths, p.addOwn(grammarName, p.grammar()))
	// Whichever way clingo goes through the files, one hook comes before all
	// scripts, and the other after them.
	if hooks := p.newHooks(); hooks != "" {
		paths = slices.Concat([]string{p.addOwn(hookName, hooks)}, paths, []string{p.addOwn(hookName, hooks)})
	}
	return slices.Concat([]string{"--mode=gringo"}, job.Options, constants, paths), p.writeCopies()
}

func (r *Run) start(ctx context.Context, job Job, p *program) error {
	arguments, err := p.arguments(job)
	if err != nil {
		return err
	}
	if r.clingo, err = findClingo(ctx); err != nil {
		return err
	}
	command := r.clingo.command(ctx, arguments...)
	link := &link{program: p, printed: cmp.Or(job.Printed, job.Messages), serve: job.Serve}
	if r.scripted = len(p.languages) > 0 && p.served; r.scripted {
		if link.replies, err = command.StdinPipe(); err != nil {
			return err
		}
	}
	r.messages = &messageFilter{to: job.Messages, link: link}
	command.Stderr, command.WaitDelay = r.messages, time.Second
	return r.launch(command)
}

// launch gives the command a pipe of its own, which unlike that of
// [exec.Cmd.StdoutPipe] can be read after the command has ended.
func (r *Run) launch(command *exec.Cmd) error {
	from, to, err := os.Pipe()
	if err != nil {
		return err
	}
	defer to.Close()
	r.output, command.Stdout = from, to
	if err := command.Start(); err != nil {
		_ = from.Close()
		return fmt.Errorf("starting clingo: %w", err)
	}
	go func() {
		if err := command.Wait(); !errors.Is(err, exec.ErrWaitDelay) {
			r.exit = err
		}
		r.messages.flush()
		r.end()
	}()
	return nil
}

// Read ends with [io.EOF] only if the grounder succeeded.
func (r *Run) Read(p []byte) (int, error) {
	n, err := r.output.Read(p)
	if len(r.opening) < len(aspifOpening) {
		r.opening += string(p[:min(n, len(aspifOpening)-len(r.opening))])
	}
	if !r.scripted {
		r.removeCopies()
	}
	if err == nil {
		return n, nil
	}
	return n, cmp.Or(r.Wait(), io.EOF)
}

const aspifOpening = "asp "

// WroteAspif reports whether what was read starts as aspif does.
func (r *Run) WroteAspif() bool { return r.opening == aspifOpening }

// Ended is closed when the grounder has ended.
func (r *Run) Ended() <-chan struct{} { return r.lifetime.Done() }

// Lifetime ends when the grounder has.
func (r *Run) Lifetime() context.Context { return r.lifetime }

// Wait waits for the grounder to end, and returns why it failed, if it did.
func (r *Run) Wait() error {
	<-r.Ended()
	return r.failure()
}

func (r *Run) explainExit(ctx context.Context) error {
	switch m := r.messages; {
	case r.exit == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case m.blamesProgram && m.failure != "":
		return errors.New(m.failure)
	default:
		return r.Blame(ctx, errors.New(cmp.Or(m.failure, r.exit.Error())))
	}
}

// Blame adds the grounder's name and version to a fault that is not the program's.
func (r *Run) Blame(ctx context.Context, cause error) error {
	return fmt.Errorf("the grounder %s (%s) failed; it should be clingo 5.4 or a later 5.x: %w",
		r.clingo.name, r.clingo.version(ctx), cause)
}

// Close ends the grounder, and waits until it is gone.
func (r *Run) Close() error {
	r.stop()
	<-r.Ended()
	r.removeCopies()
	return r.output.Close()
}
