package results_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/results"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// TestMain lets the test binary stand in for clingcon-go, for the tests that kill it or submit it to Slurm.
func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != "bench" {
		os.Exit(m.Run())
	}
	if root().Execute() != nil {
		os.Exit(1)
	}
}

func root() *cobra.Command {
	cmd := &cobra.Command{Use: "clingcon-go"}
	cmd.AddCommand(results.Command())
	return cmd
}

func bench(args ...string) (string, error) {
	var out bytes.Buffer
	cmd := root()
	cmd.SetArgs(append([]string{"bench"}, args...))
	cmd.SetOut(&out)
	cmd.SetErr(io.Discard)
	err := cmd.Execute()
	return out.String(), err
}

func mustBench(t *testing.T, args ...string) string {
	t.Helper()
	out, err := bench(args...)
	if err != nil {
		t.Fatalf("bench %q: %v", args, err)
	}
	return out
}

func mustFail(t *testing.T, want string, args ...string) {
	t.Helper()
	if _, err := bench(args...); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("bench %q: got the error %v, want one with %q", args, err, want)
	}
}

// startBench runs bench as a process of its own.
func startBench(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.Command(os.Args[0], append([]string{"bench"}, args...)...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Process.Kill() })
	return cmd
}

func need(t *testing.T, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
}

// folder makes a temporary folder of files.
func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		write(t, filepath.Join(dir, name), text)
	}
	return dir
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// script makes a shell script, and returns its path.
func script(t *testing.T, name, body string) string {
	t.Helper()
	need(t, "sh")
	path := filepath.Join(t.TempDir(), name)
	write(t, path, "#!/bin/sh\n"+body+"\n")
	return path
}

// fakeSolver makes a FlatZinc solver of a shell script, and returns its configuration file.
func fakeSolver(t *testing.T, name, body string) string {
	t.Helper()
	program := script(t, name, body)
	quoted, _ := json.Marshal(program)
	write(t, program+".msc", fmt.Sprintf(
		`{"id": "test.%s", "name": "%[1]s", "version": "1.0", "executable": %s, "stdFlags": ["-a", "-f", "-r", "-t"]}`, name, quoted))
	return program + ".msc"
}

// stored returns a run folder's records by "ENTRANT INSTANCE".
func stored(t *testing.T, dir string) map[string]record.Record {
	t.Helper()
	records, err := record.ReadFolder(dir, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]record.Record{}
	for _, r := range records {
		name := r.Entrant + " " + r.Name
		if r.Seed != 0 {
			name += fmt.Sprint(" ", r.Seed)
		}
		if _, twice := byName[name]; twice {
			t.Errorf("%s is recorded twice", name)
		}
		byName[name] = r
	}
	return byName
}

// expect compares records with "STATUS END OBJECTIVE VERDICT", where missing parts are left out.
func expect(t *testing.T, dir string, want map[string]string) map[string]record.Record {
	t.Helper()
	records := stored(t, dir)
	if len(records) != len(want) {
		t.Errorf("got %d records, want %d", len(records), len(want))
	}
	for name, outcome := range want {
		r := records[name]
		got := strings.Join(strings.Fields(fmt.Sprintf("%s %s %s %s", r.Status, r.End, r.Objective, r.Check.Verdict)), " ")
		if got != outcome {
			t.Errorf("%s: got %q, want %q (%s%s)", name, got, outcome, r.Message, r.Check.Note)
		}
	}
	return records
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !condition(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
