package process

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

const (
	supervisorName = "clingcon-go-supervisor"
	pollInterval   = 100 * time.Millisecond
	// grace is how long a program gets between the request to stop and the kill.
	grace = 2 * time.Second
)

// Any binary that links this package, a test too, becomes the supervisor when started as
// `clingcon-go-supervisor TIME MEMORY STDIN PROGRAM ARGS...`. It writes a Result to standard error.
func init() {
	if len(os.Args) < 5 || os.Args[0] != supervisorName {
		return
	}
	result, err := supervise(os.Args[1], os.Args[2], os.Args[3], os.Args[4:])
	if err == nil {
		err = json.NewEncoder(os.Stderr).Encode(result)
	}
	if err != nil {
		fmt.Fprint(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

var errInterrupted = errors.New("interrupted")

func supervise(timeArg, memoryArg, stdin string, args []string) (Result, error) {
	limit, errTime := time.ParseDuration(timeArg)
	memoryMiB, errMemory := strconv.ParseInt(memoryArg, 10, 64)
	if err := errors.Join(errTime, errMemory); err != nil {
		return Result{}, err
	}
	interrupt := interruption()
	// A killed MiniZinc leaves its FlatZinc file behind, so temporary files go where they can be removed.
	scratch, err := os.MkdirTemp("", "clingcon-go-run-")
	if err != nil {
		return Result{}, err
	}
	defer os.RemoveAll(scratch)

	var stderr tail
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Env = append(os.Environ(), "TMPDIR="+scratch, "TMP="+scratch)
	cmd.Stdout, cmd.Stderr = os.Stdout, &stderr
	if stdin != "" {
		if cmd.Stdin, err = os.Open(stdin); err != nil {
			return Result{}, err
		}
	}
	cmd.WaitDelay = pollInterval // a stray child may hold standard error open
	cmd.SysProcAttr = ownGroup()
	adoptOrphans()
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return Result{End: record.Crash, ExitCode: -1, Exit: err.Error()}, nil
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait() // the process state says all that matters
		close(exited)
	}()
	processes := &tree{root: cmd.Process.Pid}
	result, err := watch(processes, limit, memoryMiB, exited, interrupt)
	result.Elapsed = min(time.Since(start), limit)
	processes.kill()
	<-exited
	processes.reap()

	result.PeakMiB = max(result.PeakMiB, peakMiB(cmd.ProcessState))
	result.ExitCode, result.Exit, result.Stderr = cmd.ProcessState.ExitCode(), cmd.ProcessState.String(), string(stderr)
	if result.End == record.Finished && result.ExitCode < 0 {
		result.End = record.Crash
	}
	return result, err
}

// interruption returns a channel that is ready once the harness is gone or the supervisor is told to stop.
func interruption() <-chan os.Signal {
	interrupt := make(chan os.Signal, 1)
	signal.Notify(interrupt, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		interrupt <- syscall.SIGHUP
	}()
	return interrupt
}

// watch returns when the program has exited or must be killed.
func watch(processes *tree, limit time.Duration, memoryMiB int64, exited <-chan struct{}, interrupt <-chan os.Signal) (Result, error) {
	result := Result{End: record.Finished}
	deadline := time.After(limit)
	poll := time.Tick(pollInterval)
	for {
		select {
		case <-exited:
			return result, nil
		case <-interrupt:
			return result, errInterrupted
		case <-poll:
			result.PeakMiB = max(result.PeakMiB, processes.residentMiB())
			if memoryMiB > 0 && result.PeakMiB > memoryMiB && result.End == record.Finished {
				result.End = record.MemoryOut
				return result, nil
			}
		case <-deadline:
			if result.End == record.Timeout {
				result.End = record.Hang
				return result, nil
			}
			result.End = record.Timeout
			processes.terminate()
			deadline = time.After(grace)
		}
	}
}

// A tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const size = 16 << 10
	*t = append(*t, p...)
	*t = (*t)[max(0, len(*t)-size):]
	return len(p), nil
}
