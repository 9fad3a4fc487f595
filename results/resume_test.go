//go:build unix

package results_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// A stallingRace has three instances, and a solver that logs its calls and stalls on the second until released.
type stallingRace struct {
	args                     []string
	out, calls, pid, release string
}

func newStallingRace(t *testing.T, outName string) stallingRace {
	t.Helper()
	dir := t.TempDir()
	r := stallingRace{
		out: filepath.Join(dir, outName), calls: filepath.Join(dir, "calls"),
		pid: filepath.Join(dir, "pid"), release: filepath.Join(dir, "release"),
	}
	solver := script(t, "stall", `[ "$1" = --version ] && exit
basename "$1" .lp >>`+r.calls+`
case $1 in *b.lp)
	echo $$ >`+r.pid+`.new; mv `+r.pid+`.new `+r.pid+`
	until [ -e `+r.release+` ]; do sleep 0.1; done
esac
echo UNSATISFIABLE; exit 20`)
	suite := folder(t, map[string]string{"c/a.lp": ":-.", "c/b.lp": ":-.", "c/c.lp": ":-."})
	r.args = []string{"run", suite, "-o", r.out, "-t", "5m", "-e", "s=" + solver}
	return r
}

func (r stallingRace) awaitStall(t *testing.T) {
	t.Helper()
	eventually(t, "the second run starts", func() bool { return exists(r.pid) })
}

func (r stallingRace) awaitSolverEnd(t *testing.T) {
	t.Helper()
	pid, err := strconv.Atoi(strings.TrimSpace(read(t, r.pid)))
	if err != nil {
		t.Fatal(err)
	}
	eventually(t, "the solver is gone", func() bool { return syscall.Kill(pid, 0) != nil })
}

func (r stallingRace) expectCalls(t *testing.T, want string) {
	t.Helper()
	const unsat = "unsatisfiable finished"
	expect(t, r.out, map[string]string{"s a": unsat, "s b": unsat, "s c": unsat})
	if got := strings.Join(strings.Fields(read(t, r.calls)), " "); got != want {
		t.Errorf("the solver ran on %s, want %s", got, want)
	}
}

func TestResume(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		t.Run(signal.String(), func(t *testing.T) {
			r := newStallingRace(t, "out")
			harness := startBench(t, r.args...)
			r.awaitStall(t)
			mustFail(t, "in use", r.args...)
			if err := harness.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			if harness.Wait() == nil {
				t.Error("an interrupted race exited with status 0")
			}
			r.awaitSolverEnd(t)

			records := filepath.Join(r.out, "records.jsonl")
			write(t, records, read(t, records)+`{"v":1,"suite":"cut sh`)
			write(t, r.release, "")
			mustBench(t, r.args...)
			mustBench(t, r.args...)
			r.expectCalls(t, "a b b c")

			mustFail(t, "other limits", append(r.args, "-t", "6m")...)
			r.args[len(r.args)-1] += " --other-flag"
			mustFail(t, "another label", r.args...)
		})
	}
}
