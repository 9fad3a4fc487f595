package endtoend

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These inputs are of kinds that stall a solver which goes value by value, has no relaxation, or cannot repair a route.
func TestReportedStalls(t *testing.T) {
	dir := suite(t, "reported")
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		group, file, flags, kind, want := cells[0], cells[1], cells[2], cells[3], cells[4]
		if !slices.Contains([]string{"stall", "relaxation", "search"}, group) || !slices.Contains([]string{".mzn", ".fzn"}, filepath.Ext(file)) {
			continue
		}
		t.Run(file, func(t *testing.T) {
			args := append(strings.Fields(strings.TrimSuffix(flags, "-")), "--output-mode", "dzn", "--output-objective", filepath.Join(dir, file))
			out := through(t, "clingcon-go", args...)
			holds := strings.Contains(out, separator)
			switch kind {
			case "count":
				holds = want == "0" && out == "=====UNSATISFIABLE=====\n"
			case "optimum":
				holds = strings.HasSuffix(out, complete) && lastObjective(t, filepath.Join(dir, file), out) == want
			}
			if !holds {
				t.Errorf("want the %s %s, got ...%s", kind, want, out[max(0, len(out)-200):])
			}
		})
	}
}

// lastObjective reads the objective in FlatZinc's output under its own name.
func lastObjective(t *testing.T, path, out string) string {
	t.Helper()
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	name := "_objective"
	if goal := regexp.MustCompile(`imize (\w+);`).FindSubmatch(source); goal != nil && filepath.Ext(path) == ".fzn" {
		name = string(goal[1])
	}
	values := regexp.MustCompile(`(?m)^`+name+` = (\S+);$`).FindAllStringSubmatch(out, -1)
	if values == nil {
		return ""
	}
	return values[len(values)-1][1]
}
