package endtoend

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var solverName = flag.String("solver", "clingcon-go", "the solver that the conformance suites run")

func suite(t *testing.T, name string) string {
	t.Helper()
	corpus := os.Getenv("CLINGCON_CORPUS")
	if corpus == "" {
		t.Skip("CLINGCON_CORPUS is not set")
	}
	return filepath.Join(corpus, "conformance", name)
}

var objectiveLine = regexp.MustCompile(`(?m)^_objective = (-?[\d.]+);$`)

func TestConformance(t *testing.T) {
	for _, name := range []string{"minizinc", "edge-cases"} {
		dir := suite(t, name)
		table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
			cells := strings.Split(row, "\t")
			file, kind, want := cells[0], cells[1], cells[2]
			t.Run(name+"/"+file, func(t *testing.T) {
				t.Parallel()
				out := through(t, *solverName, "-a", "--output-mode", "dzn", "--output-objective", filepath.Join(dir, file))
				got := strconv.Itoa(strings.Count(out, separator))
				if objectives := objectiveLine.FindAllStringSubmatch(out, -1); kind == "optimum" && objectives != nil {
					got = objectives[len(objectives)-1][1]
				}
				finished := strings.HasSuffix(out, complete) || kind == "count" && strings.HasSuffix(out, "=====UNSATISFIABLE=====\n")
				if got != want || !finished {
					t.Errorf("the %s is %s (finished: %t), want %s", kind, got, finished, want)
				}
			})
		}
	}
}

// The group "minizinc" of the inputs that users have reported.
func TestReportedModels(t *testing.T) {
	dir := suite(t, "reported")
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for row := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimSpace(row), "\t")
		if cells[0] != "minizinc" {
			continue
		}
		t.Run(cells[1], func(t *testing.T) {
			out := throughIfNewEnough(t, "-a", "--output-mode", "dzn", "--output-objective", filepath.Join(dir, cells[1]))
			want := map[string]string{"optimum": "_objective = " + cells[4] + ";\n" + separator + complete, "verdict": separator, "shows": cells[4] + "\n" + separator + complete}[cells[3]]
			if want == "" || !strings.Contains(strings.ReplaceAll(out, "\n", " "), strings.ReplaceAll(want, "\n", " ")) {
				t.Errorf("got\n%swant the %s %s", out, cells[3], cells[4])
			}
		})
	}
	if got := explanation(t, filepath.Join(dir, "named_conflict.mzn")).names(); got != "all differ, budget" {
		t.Errorf("the clash is %s", got)
	}
}

// Each of the Challenge's entry tests holds its assertion in its output item.
func TestChallengeEntry(t *testing.T) {
	dir := suite(t, "entry-tests")
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".mzn" {
			return err
		}
		runs := [][]string{{path}}
		if data, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "*.dzn")); data != nil {
			runs = nil
			for _, file := range data {
				runs = append(runs, []string{path, file})
			}
		}
		for _, files := range runs {
			t.Run(strings.TrimPrefix(files[len(files)-1], dir+"/"), func(t *testing.T) {
				t.Parallel()
				if out := through(t, *solverName, files...); !strings.Contains(out, separator) {
					t.Errorf("no solution:\n%s", out)
				}
			})
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
