// Package endtoend tests the built program, alone and through MiniZinc.
package endtoend

import (
	"context"
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// program is registered with MiniZinc in home, and nowhere else.
var program, home string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "clingcon-go é ")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	program, home = filepath.Join(dir, "clingcon-go"), filepath.Join(dir, "home")
	// Without the profile, the build shares its packages with the tests.
	if out, err := exec.Command("go", "build", "-pgo=off", "-o", program, "../..").CombinedOutput(); err != nil {
		log.Panicf("%v: %s", err, out)
	}
	if out, err := command(context.Background(), home, program, "install").CombinedOutput(); err != nil {
		log.Panicf("%v: %s", err, out)
	}
	m.Run()
}

func command(ctx context.Context, home, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = append(os.Environ(), "HOME="+home, "MZN_SOLVER_PATH=")
	// MiniZinc passes an interrupt on to its solver, but not a kill.
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = 5 * time.Second
	return cmd
}

// patience only turns a hang into a failure; no test measures time.
func patience(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

type outcome struct {
	out, log string
	status   int
}

func finish(t *testing.T, cmd *exec.Cmd) outcome {
	t.Helper()
	var out, log strings.Builder
	if cmd.Stderr = &log; cmd.Stdout == nil {
		cmd.Stdout = &out
	}
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return outcome{out.String(), log.String(), cmd.ProcessState.ExitCode()}
}

// solve gives source to the program on standard input.
func solve(t *testing.T, source string, flags ...string) outcome {
	t.Helper()
	cmd := command(patience(t), home, program, append(flags, "-")...)
	cmd.Stdin = strings.NewReader(source)
	return finish(t, cmd)
}

// miniZinc is the one on the path, unless CLINGCON_MINIZINC names another.
func miniZinc(t *testing.T) string {
	t.Helper()
	if other := os.Getenv("CLINGCON_MINIZINC"); other != "" {
		return other
	}
	if _, err := exec.LookPath("minizinc"); err != nil {
		t.Skip("minizinc is not installed")
	}
	return "minizinc"
}

// through runs MiniZinc, which must succeed, and returns its output.
func through(t *testing.T, solver string, args ...string) string {
	t.Helper()
	o := finish(t, command(patience(t), home, miniZinc(t), append([]string{"--solver", solver}, args...)...))
	if o.status != 0 {
		t.Fatalf("minizinc %v: status %d\n%.2000s%.2000s", args, o.status, o.out, o.log)
	}
	return o.out
}
