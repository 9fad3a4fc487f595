// Package asptest lets tests run logic programs through clingcon-go and through clingo.
package asptest

import (
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/aspsolve"
)

// Need skips the test unless the programs are on the PATH.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
}

// Config returns the configuration that finds all models of the files, or of
// text if there are none.
func Config(text string, files ...string) *aspsolve.Config {
	return &aspsolve.Config{Files: files, Engine: casp.DefaultOptions(), Solver: "solver", Stdin: strings.NewReader(text)}
}

// Run returns what a run prints, and its exit code.
func Run(t testing.TB, c *aspsolve.Config) (stdout, stderr string, code int) {
	var out, messages strings.Builder
	c.Stdout, c.Stderr = &out, &messages
	code = aspsolve.Run(t.Context(), c)
	return out.String(), messages.String(), code
}

// A Report is the JSON output of a run.
type Report struct {
	Result string
	Call   []struct{ Witnesses []Witness }
	Models struct {
		Number int
		Costs  []int64
	}
}

// A Witness is one printed model.
type Witness struct {
	Value []string
	Costs []int64
}

// String returns the model's terms in sorted order.
func (w Witness) String() string {
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(w.Value))), " ")
}

// Answers returns the sorted models of one step.
func (r Report) Answers(step int) []string {
	var answers []string
	for _, w := range r.Call[step].Witnesses {
		answers = append(answers, w.String())
	}
	slices.Sort(answers)
	return answers
}

// Solve runs c, which must succeed.
func Solve(t testing.TB, c *aspsolve.Config) Report {
	t.Helper()
	c.Format = aspsolve.JSON
	stdout, stderr, code := Run(t, c)
	if code != 10 && code != 20 && code != 30 {
		t.Fatalf("exit code %d: %s", code, stderr)
	}
	return parse(t, []byte(stdout))
}

// Clingo has clingo solve a program without constraint atoms.
func Clingo(t testing.TB, text string, args ...string) Report {
	t.Helper()
	command := exec.CommandContext(t.Context(), "clingo", append(args, "--outf=2")...)
	command.Stdin = strings.NewReader(text)
	output, _ := command.Output() // Its exit code tells the result.
	return parse(t, output)
}

func parse(t testing.TB, output []byte) Report {
	t.Helper()
	var r Report
	if err := json.Unmarshal(output, &r); err != nil {
		t.Fatalf("%v in:\n%s", err, output)
	}
	return r
}
