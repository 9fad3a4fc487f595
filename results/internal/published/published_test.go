package published_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/reference"
)

// These files are made up, in the shapes of their years.
const (
	rowsOf2010 = `{"results": [
		["MIN", "pack", "p1", "ant_fd", "SOL", "INCOMP", 900, 12],
		["MIN", "pack", "p1", "ant_fd_free", "SOL", "COMP", "31", "10"],
		["MIN", "pack", "p1", "bee_fd", "UNSOL", "INCOMP", 900],
		["MIN", "pack", "p1", "cat_free", "FLATTENING_ERROR"],
		["MIN", "pack", "p1", "cat_par", "INCORRECT", null, null, null],
		["SAT", "grid", 7, "ant_fd", "UNSOL", "COMP", 2]], "loc": {"pack": "pack/pack.mzn"}}`
	tablesOf2011 = `{"results": {"solvers": ["ant-fd", "ant-free", "bee-free"],
		"fd_solvers": [true, false, false], "free_solvers": [false, true, true],
		"problems": ["pack", "grid"], "kind": ["MAX", "SAT"], "instances": [[0], [1]], "benchmarks": ["p1", "7"],
		"results": [["SU", "UC"], ["SC", "UU"], ["E", "ERROR Incorrect"]],
		"times": [[900, 2], [31, " "], [" ", 4]], "objectives": [[8, " "], [10, " "], [" ", " "]]}}`
	tablesOf2012 = `{"results": {"solvers": ["ant-free"], "free_solvers": [true],
		"problems": ["pack"], "kind": ["MIN"], "instances": [[0, 1, 2]], "benchmarks": ["p1", "p2", "p3"],
		"results": [["SC", "S ", "UNKNOWN"]], "times": [[3, " ", " "]], "objectives": [[5, 6, " "]]},
		"locations": {"problems": ["null"], "instances": ["mznc2012_probs/Packing_2D/first.dzn"]}}`
)

func read(t *testing.T, name, text string) (*published.Challenge, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "download", name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return published.Read(path)
}

func TestEarlyYears(t *testing.T) {
	runsOf2011 := "solved 8 900000; optimal 10 31000; unknown crash 0; unsatisfiable 2000; unknown timeout 0; unknown crash 4000"
	for _, c := range []struct{ file, text, suite, runs, free string }{
		{"results.json", rowsOf2010, "2010",
			"solved 12 900000; optimal 10 31000; unknown timeout 900000; unknown crash 0; unknown crash 0; unsatisfiable 2000", "ant_fd_free bee_fd cat_free"},
		{"2011/results.json", tablesOf2011, "2011", runsOf2011, "ant-free bee-free"},
		{"results.json", tablesOf2011, "results", runsOf2011, "ant-free bee-free"},
		{"results.json", tablesOf2012, "2012", "optimal 5 3000; solved 6 900000; unknown timeout 0", "ant-free"},
	} {
		challenge, err := read(t, c.file, c.text)
		if err != nil {
			t.Fatal(err)
		}
		var runs, free []string
		for _, r := range challenge.Records {
			run := fmt.Sprintf("%s %s %s %d", r.Status, r.Objective, strings.TrimPrefix(string(r.End), "finished"), r.TimeMS)
			runs = append(runs, strings.Join(strings.Fields(run), " "))
		}
		members, _ := challenge.In(published.Free)
		for _, r := range members {
			free = append(free, r.Entrant)
		}
		got := []string{challenge.Suite, strings.Join(runs, "; "), strings.Join(slices.Compact(slices.Sorted(slices.Values(free))), " ")}
		if want := []string{c.suite, c.runs, c.free}; !slices.Equal(got, want) || challenge.Limit != 15*time.Minute {
			t.Errorf("got %q with the limit %s, want %q", got, challenge.Limit, want)
		}
	}
}

func TestFindKnowsTheNamesOfFiles(t *testing.T) {
	challenge, err := read(t, "results.json", tablesOf2012)
	if err != nil {
		t.Fatal(err)
	}
	for in, want := range map[record.Instance]string{
		{Suite: "2012", Class: "pack", Name: "p2"}:          "p2",
		{Suite: "2012", Class: "packing-2d", Name: "first"}: "p1",
		{Suite: "mine", Class: "pack", Name: "p1"}:          "p1",
		{Suite: "2013", Class: "pack", Name: "p1"}:          "",
	} {
		if got, _ := challenge.Find(in); got.Name != want {
			t.Errorf("%s: got %q, want %q", in, got.Name, want)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	for want, text := range map[string]string{
		"line 2: invalid character":                     strings.Replace(rowsOf2010, `"MIN"`, `MIN`, 1),
		`it has no "results"`:                           "{}",
		"row 1 lacks":                                   `{"results": [["MIN", "pack"]]}`,
		`ant-fd on results/pack/p1: unknown status "?"`: strings.Replace(tablesOf2011, "SU", "?", 1),
		"-31 is no time":                                strings.Replace(tablesOf2011, "31", "-31", 1),
	} {
		if _, err := read(t, "results.json", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %s", err, want)
		}
	}
}

func TestFindingsMatchTheCorpus(t *testing.T) {
	corpus := os.Getenv("CLINGCON_CORPUS")
	if corpus == "" {
		t.Skip("CLINGCON_CORPUS is unset")
	}
	table, err := reference.Read(filepath.Join(corpus, "challenge", "reference.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, year := range []string{"2015", "2018", "2019", "2020", "2021"} {
		challenge, err := published.Read(filepath.Join(corpus, "challenge", "official", year+".json"))
		if err != nil {
			t.Fatal(err)
		}
		if challenge.Suite != year || (challenge.Remark != "") != (year == "2021") {
			t.Errorf("%s: got the suite %s and the remark %q", year, challenge.Suite, challenge.Remark)
		}
		for in, got := range challenge.Findings() {
			if want, listed := table[in]; listed && fmt.Sprint(got.Reference) != fmt.Sprint(want) {
				t.Errorf("%s: got %v, want %v", in, got, want)
			}
		}
	}
}
