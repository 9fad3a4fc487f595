package aspsolve

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"syscall"
	"time"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/grounder"
	"github.com/clingcon-go/clingcon-go/model"
)

// clingo's exit codes. The first three add up.
const (
	exitInterrupted = 1
	exitSatisfiable = 10
	exitExhausted   = 20
	exitError       = 65
	// exitClosedPipe is what a shell reports of a program that SIGPIPE has ended.
	exitClosedPipe = 141
)

// A session is one run over all steps of a program.
type session struct {
	*Config
	out      *bufio.Writer
	printer  printer
	model    *model.Model
	reader   *aspif.Reader
	history  history
	steering steering
	// solver is made when it is first needed, and again when its options change.
	solver  *casp.Solver
	started time.Time
	summary summary
	// proofFailure is told after the answer.
	proofFailure error
}

// Run does what c asks for and returns clingo's exit code, having printed any
// error. When ctx ends, it stops and sums up what it has found.
func Run(ctx context.Context, c *Config) int {
	// The grounder and its scripts write too.
	var writing sync.Mutex
	c.Stdout, c.Stderr = lockedWriter{&writing, c.Stdout}, lockedWriter{&writing, c.Stderr}
	s := &session{Config: c, out: bufio.NewWriterSize(c.Stdout, 1<<16), model: model.New(), started: time.Now()}
	var err error
	switch {
	case c.Stage == GroundOnly && c.Proof.IsWanted():
		err = errors.New("there is nothing to prove of a program that is only grounded")
	case c.Stage == GroundOnly:
		err = s.ground(ctx)
	default:
		err = s.solveAndSumUp(ctx)
	}
	if errors.Is(err, syscall.EPIPE) {
		return exitClosedPipe
	}
	if err != nil {
		s.tell("ERROR", err.Error())
		return exitError
	}
	return s.summary.exitCode()
}

type lockedWriter struct {
	*sync.Mutex
	to io.Writer
}

func (w lockedWriter) Write(p []byte) (int, error) {
	w.Lock()
	defer w.Unlock()
	return w.to.Write(p)
}

func (c *Config) tell(kind, message string) {
	fmt.Fprintf(c.Stderr, "*** %-5s: (clingcon-go): %s\n", kind, message)
}

// Warn writes a warning in clingo's form.
func (c *Config) Warn(message string) { c.tell("Warn", message) }

// unlessInterrupted drops an error that only comes from the end of ctx.
func (s *session) unlessInterrupted(ctx context.Context, err error) error {
	if ctx.Err() == nil || err == nil {
		return err
	}
	s.summary.interruption = context.Cause(ctx)
	s.tell("Info", "INTERRUPTED: "+s.summary.interruption.Error())
	return nil
}

func (s *session) ground(ctx context.Context) error {
	var job grounder.Job
	if s.GroundFormat != "" {
		job.Options = []string{"--output=" + s.GroundFormat}
	}
	in, err := unlessDone(ctx, func() (input, error) { return s.open(ctx, job) })
	if err != nil {
		return s.unlessInterrupted(ctx, err)
	}
	defer in.Close()
	if in.run == nil && s.GroundFormat != "" {
		return fmt.Errorf("%s is ground already: only the grounder writes the format %s", in.name, s.GroundFormat)
	}
	_, err = unlessDone(ctx, func() (int64, error) { return io.Copy(s.Stdout, in.Reader) })
	return s.unlessInterrupted(ctx, err)
}

func (s *session) solveAndSumUp(ctx context.Context) error {
	s.printer = newPrinter(s.Config, s.out, s.started)
	s.printer.start()
	if err := s.out.Flush(); err != nil {
		return err
	}
	err := s.solveSteps(ctx)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || errors.As(err, new(readError)) {
		err = s.unlessInterrupted(ctx, err)
	}
	if err != nil || s.summary.interruption != nil && !s.summary.solving {
		// What an earlier step found says nothing about the one that was not solved.
		s.summary.last = outcome{}
	}
	s.summary.total, s.summary.cpu = time.Since(s.started), cpuTime()
	if s.Statistics {
		s.summary.statistics = s.statistics()
	}
	s.printer.finish(&s.summary)
	return cmp.Or(err, s.out.Flush(), s.proofFailure)
}
