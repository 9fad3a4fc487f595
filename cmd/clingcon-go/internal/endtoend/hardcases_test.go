package endtoend

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// hardGroups are the groups of the suite "hard-cases" that must hold.
var hardGroups = []string{"claims", "floats", "scripts"}

// A hardCase is a row of that suite's table.
type hardCase struct {
	path       string
	flags      []string
	kind, want string
}

// A finding is what a run claims, in whichever language.
type finding struct {
	solutions int
	// finished tells that the search was said to be complete.
	finished bool
	// objective is that of the last solution.
	objective string
}

func TestHardCases(t *testing.T) {
	dir := suite(t, "hard-cases")
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for row := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimSpace(row), "\t")
		if !slices.Contains(hardGroups, cells[0]) {
			continue
		}
		seen[cells[0]] = true
		c := hardCase{filepath.Join(dir, cells[1]), strings.Fields(strings.TrimSuffix(cells[2], "-")), cells[3], cells[4]}
		t.Run(cells[0]+"/"+strings.Join(append([]string{cells[1]}, c.flags...), " "), func(t *testing.T) {
			if o := c.run(t); !c.holds(t, o) {
				t.Errorf("want %s %q, got ...%s\n%.1000s", c.kind, c.want, o.out[max(0, len(o.out)-400):], o.log)
			}
		})
	}
	if len(seen) != len(hardGroups) {
		t.Errorf("of the groups %v, the table has only %v", hardGroups, seen)
	}
}

// run fails the test if the solver crashes, hangs or needs over 1 GB.
func (c hardCase) run(t *testing.T) outcome {
	t.Helper()
	args, statuses := []string{program}, []int{0}
	switch filepath.Ext(c.path) {
	case ".mzn":
		args = []string{miniZinc(t), "--solver", "clingcon-go", "--output-mode", "dzn", "--output-objective"}
	case ".lp":
		if _, err := exec.LookPath("clingo"); err != nil {
			t.Skip("clingo is not installed")
		}
		args, statuses = []string{program, "asp"}, []int{10, 20, 30}
		if c.kind == "count" {
			args = append(args, "--quiet")
		}
	case ".fzn":
		if c.kind == "never" {
			statuses = append(statuses, 1) // a refusal claims nothing
		}
	}
	// The system's limit, unlike --memory-limit, cannot pass for an honest UNKNOWN.
	limited := []string{"-c", `ulimit -d 1048576 && exec "$@"`, "sh"}
	ctx := patience(t)
	o := finish(t, command(ctx, home, "sh", slices.Concat(limited, args, c.flags, []string{c.path})...))
	if ctx.Err() != nil || !slices.Contains(statuses, o.status) {
		t.Fatalf("status %d, timed out: %t\n%.1000s%.1000s", o.status, ctx.Err() != nil, o.out, o.log)
	}
	return o
}

func (c hardCase) holds(t *testing.T, o outcome) bool {
	t.Helper()
	found := c.read(t, o)
	switch c.kind {
	case "shows":
		return strings.Contains(o.out, c.want)
	case "never":
		return !strings.Contains(o.out+o.log, c.want)
	case "count":
		return found.finished && strconv.Itoa(found.solutions) == c.want
	case "optimum":
		return found.finished && sameObjective(found.objective, c.want)
	case "verdict":
		return c.want == "SATISFIABLE" && found.solutions > 0 || c.want == "UNSATISFIABLE" && found.finished && found.solutions == 0
	}
	t.Fatalf("there is no kind %q", c.kind)
	return false
}

var (
	modelsLine = regexp.MustCompile(`(?m)^Models +: (\d+)`)
	costsLine  = regexp.MustCompile(`(?m)^Optimization +: (.*)$`)
)

func (c hardCase) read(t *testing.T, o outcome) finding {
	t.Helper()
	if filepath.Ext(c.path) != ".lp" {
		finished := strings.HasSuffix(o.out, complete) || strings.HasSuffix(o.out, "=====UNSATISFIABLE=====\n")
		return finding{strings.Count(o.out, separator), finished, lastObjective(t, c.path, o.out)}
	}
	found := finding{finished: o.status == 20 || o.status == 30}
	if models := modelsLine.FindStringSubmatch(o.out); models != nil {
		found.solutions, _ = strconv.Atoi(models[1])
	}
	if costs := costsLine.FindStringSubmatch(o.out); costs != nil {
		found.objective = costs[1]
	}
	return found
}

// sameObjective compares integers exactly, and numbers with a point to 1e-6 of their size.
func sameObjective(got, want string) bool {
	if !strings.Contains(want, ".") {
		return got == want
	}
	x, errGot := strconv.ParseFloat(got, 64)
	y, errWant := strconv.ParseFloat(want, 64)
	return errGot == nil && errWant == nil && math.Abs(x-y) <= 1e-6*math.Abs(y)
}
