// Package process runs a program under a time and a memory limit, and leaves none of its processes behind.
//
// Each program runs under a supervisor, which is this same binary started under another name. The supervisor
// stops the program's whole process tree when its standard input closes, so that even `kill -9` of the harness
// ends every solver.
package process

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Job is a program to run.
type Job struct {
	Args      []string
	Stdin     string // a file for standard input, if any
	Time      time.Duration
	MemoryMiB int64 // over the whole process tree; 0 is no limit
	// Line, if set, gets each line of standard output that was written within the time limit, without its line end.
	Line func(text string, at time.Duration)
}

// A Result is how a job went.
type Result struct {
	End      record.End // Finished whenever the program exited by itself, whatever its exit code
	ExitCode int        // -1 if the program did not exit by itself
	Elapsed  time.Duration
	PeakMiB  int64
	Exit     string // such as "exit status 1"
	Stderr   string // its last few kilobytes
}

// OK reports whether the program exited with status 0.
func (r Result) OK() bool { return r.End == record.Finished && r.ExitCode == 0 }

// Complaint says in one line why the program failed.
func (r Result) Complaint() string {
	switch r.End {
	case record.Timeout, record.Hang:
		return "out of time"
	case record.MemoryOut:
		return "out of memory"
	}
	var lines []string
	for line := range strings.Lines(r.Stderr) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "Warning:") {
			lines = append(lines, line)
		}
	}
	// The cause is at the first mention of an error, if there is one, and else near the end.
	const maxLines = 3
	start := max(0, len(lines)-maxLines)
	for i, line := range lines {
		if lower := strings.ToLower(line); strings.Contains(lower, "error") || strings.HasPrefix(lower, "panic") {
			start = i
			break
		}
	}
	if len(lines) == 0 {
		return r.Exit
	}
	return r.Exit + ": " + strings.Join(lines[start:min(start+maxLines, len(lines))], " ")
}

// Run runs a job. It returns an error only if ctx ended or the supervisor failed, never for what the program did.
func Run(ctx context.Context, job Job) (Result, error) {
	self, err := executable()
	if err != nil {
		return Result{}, err
	}
	var report strings.Builder
	cmd := exec.CommandContext(ctx, self)
	cmd.Args = append([]string{supervisorName, job.Time.String(), strconv.FormatInt(job.MemoryMiB, 10), job.Stdin}, job.Args...)
	cmd.Stderr = &report
	cmd.SysProcAttr = ownGroup() // Ctrl-C must reach only the harness, which then discards the run
	lifeline, err := cmd.StdinPipe()
	if err != nil {
		return Result{}, err
	}
	cmd.Cancel = lifeline.Close
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return Result{}, err
	}
	if err := cmd.Start(); err != nil {
		return Result{}, err
	}
	readLines(stdout, job)
	err = cmd.Wait()
	if ctx.Err() != nil {
		return Result{}, ctx.Err()
	}
	var result Result
	if err != nil || json.Unmarshal([]byte(report.String()), &result) != nil {
		return result, errors.Join(fmt.Errorf("supervising %s failed: %s", job.Args[0], &report), err)
	}
	return result, nil
}

func readLines(stdout io.Reader, job Job) {
	const maxLine = 1 << 30
	start := time.Now()
	lines := bufio.NewScanner(stdout)
	lines.Buffer(make([]byte, 64<<10), maxLine)
	for lines.Scan() {
		if at := time.Since(start); job.Line != nil && at <= job.Time {
			job.Line(lines.Text(), at)
		}
	}
	_, _ = io.Copy(io.Discard, stdout) // after an overlong line, don't leave the program blocked on the pipe
}

// Output runs a job, and returns its standard output too.
func Output(ctx context.Context, job Job) (string, Result, error) {
	var out strings.Builder
	job.Line = func(text string, _ time.Duration) {
		out.WriteString(text)
		out.WriteByte('\n')
	}
	result, err := Run(ctx, job)
	return out.String(), result, err
}
