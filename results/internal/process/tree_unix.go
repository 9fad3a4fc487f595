//go:build unix

package process

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// LimitsMemory reports whether this platform can enforce a memory limit.
const LimitsMemory = true

func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// An entry is a row of the system's process table.
type entry struct {
	pid, parent int
	residentKiB int64
}

// A tree is a program and all that it started. MiniZinc puts its solver in a new process group, so a signal to
// the root's group does not reach them all.
type tree struct {
	root    int
	members map[int]bool // as of the last look, which keeps track of orphans where the system cannot
}

func (t *tree) look() []entry {
	table := processTable()
	self := os.Getpid()
	members := map[int]bool{}
	var found []entry
	for grown := true; grown; {
		grown = false
		for _, e := range table {
			if !members[e.pid] && (e.parent == self || members[e.parent] || t.members[e.pid]) {
				members[e.pid], grown = true, true
				found = append(found, e)
			}
		}
	}
	t.members = members
	return found
}

func (t *tree) residentMiB() int64 {
	var kiB int64
	for _, e := range t.look() {
		kiB += e.residentKiB
	}
	return kiB >> 10
}

// signal ignores errors: they mean that a process has just ended.
func (t *tree) signal(sig syscall.Signal) {
	for _, e := range t.look() {
		_ = syscall.Kill(e.pid, sig)
	}
}

func (t *tree) terminate() { t.signal(syscall.SIGTERM) }

func (t *tree) kill() {
	t.signal(syscall.SIGKILL)
	_ = syscall.Kill(-t.root, syscall.SIGKILL)
}

// reap waits for adopted orphans, and kills any that were forked while the others died.
func (t *tree) reap() {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); {
		pid, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil)
		if errors.Is(err, syscall.ECHILD) {
			return
		}
		if pid <= 0 {
			t.signal(syscall.SIGKILL)
			time.Sleep(5 * time.Millisecond)
		}
	}
}

// peakMiB returns the peak of the largest single process, which catches runs too short to be sampled.
func peakMiB(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	peak := int64(usage.Maxrss) //nolint:unconvert // It has 32 bits on some platforms.
	if runtime.GOOS == "darwin" {
		return peak >> 20
	}
	return peak >> 10
}
