//go:build linux

package process_test

import (
	"context"
	"errors"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

func TestEveryEndLeavesNoProcess(t *testing.T) {
	// Each script first starts a child in a session of its own, out of reach of signals to its group.
	const stray = "setsid sleep 600 & echo $!; "
	for _, c := range []struct {
		name, script string
		limit        time.Duration
		want         record.End
	}{
		{"exit", stray + "exit 3", time.Minute, record.Finished},
		{"signal", stray + "kill -SEGV $$", time.Minute, record.Crash},
		{"timeout", stray + "sleep 600", 3 * time.Second, record.Timeout},
		{"hang", "trap '' TERM; " + stray + "sleep 600", 3 * time.Second, record.Hang},
		{"memory", stray + "(head -c 200000000 /dev/zero; sleep 600) | tail >/dev/null", time.Minute, record.MemoryOut},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			pid := 0
			result, err := process.Run(t.Context(), process.Job{
				Args: []string{"sh", "-c", c.script}, Time: c.limit, MemoryMiB: 100,
				Line: func(text string, _ time.Duration) { pid, _ = strconv.Atoi(text) },
			})
			if err != nil || result.End != c.want || result.OK() || result.PeakMiB == 0 {
				t.Errorf("got %+v and the error %v, want %s", result, err, c.want)
			}
			if pid == 0 || syscall.Kill(pid, 0) == nil {
				t.Errorf("the stray process %d was not ended", pid)
			}
		})
	}
}

func TestOutputAfterTheLimitIsIgnored(t *testing.T) {
	t.Parallel()
	out, _, err := process.Output(t.Context(), process.Job{
		Args: []string{"sh", "-c", "trap 'echo late; exit' TERM; echo early; sleep 600 & wait"}, Time: 3 * time.Second,
	})
	if out != "early\n" || err != nil {
		t.Errorf("got %q and the error %v", out, err)
	}
}

func TestCancellationIsNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := process.Run(ctx, process.Job{
		Args: []string{"sh", "-c", "echo started; sleep 600"}, Time: time.Hour,
		Line: func(string, time.Duration) { cancel() },
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}
