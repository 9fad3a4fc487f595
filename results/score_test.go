package results_test

import (
	"encoding/json"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// version1 is frozen: every later release must read all of it.
const version1 = "testdata/version1.jsonl"

func TestVersion1OpensWhole(t *testing.T) {
	records, err := record.ReadFile(version1, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var again strings.Builder
	for _, r := range records {
		if err := json.NewEncoder(&again).Encode(r); err != nil {
			t.Fatal(err)
		}
	}
	if again.String() != read(t, version1) {
		t.Errorf("the records changed in a round trip:\n%s", &again)
	}
}

func TestScoreFormats(t *testing.T) {
	for flags, want := range map[string]string{
		"--format csv":                   "solver,score\nswift,1.875000\nsteady,1.125000\nshaky,0.000000\n",
		"--format csv --time-unit ms":    "swift,1.788889\n",
		"--format csv --rule incomplete": "steady,1.500000\nswift,1.500000\n",
		"--format csv --rule paper":      "swift,2.000000\nsteady,1.000000\n",
		"--format csv -e swift -e shaky": "solver,score\nswift,1.000000\nshaky,0.000000\n",
		"--format csv --by class":        "demo,route,swift,1.875000\n",
		"--format csv --by instance":     "demo,route,small,3,swift,optimal,finished,9007199254740993,1900,valid,,1.875000\n",
		"--format json":                  `"share": 0.875,`,
		"--format json --by instance":    `"check": "unchecked",`,
		"--by instance":                  "*OPT 9007199254740993 1.90s  OPT? 9007199254740993 7.10s  crash\n",
	} {
		if got := mustBench(t, append([]string{"score", version1}, strings.Fields(flags)...)...); !strings.Contains(got, want) {
			t.Errorf("%s: got\n%s\nwant it to hold\n%s", flags, got, want)
		}
	}
}

func TestScoreSeveralInputs(t *testing.T) {
	text := read(t, version1)
	dir := folder(t, map[string]string{
		"old/records.jsonl": text, "new/records.jsonl": "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"long/records.jsonl": strings.ReplaceAll(text, "20000", "60000"),
	})
	got := mustBench(t, "score", filepath.Join(dir, "old"), filepath.Join(dir, "new"), "--format", "csv")
	if want := "new:swift,4.250000\nold:swift,4.250000\n"; !strings.Contains(got, want) {
		t.Errorf("got\n%swant it to hold\n%s", got, want)
	}
	mixed := []string{"score", filepath.Join(dir, "old"), filepath.Join(dir, "long")}
	mustFail(t, "different limits", mixed...)
	mustBench(t, append(mixed, "--mix-limits")...)
}

func TestDamagedInputIsNamed(t *testing.T) {
	text := read(t, version1)
	for want, damaged := range map[string]string{
		"records.jsonl:2: damaged record":     strings.Replace(text, `"steady"`, `steady`, 1),
		`records.jsonl:3: damaged record: "g`: strings.Replace(text, `"unknown"`, `"great"`, 1),
		"records.jsonl:1: damaged record: it": "{}\n",
		"format version 2":                    strings.Replace(text, `"v":1`, `"v":2`, 1),
		"is there twice":                      text + text,
		"holds no runs":                       "",
	} {
		mustFail(t, want, "score", folder(t, map[string]string{"records.jsonl": damaged}))
	}
	short := `{"results": {"solvers": ["a"], "problems": ["p"], "kind": ["MIN"], "instances": [[0]], "benchmarks": ["i"], "results": [[]]}}`
	mustFail(t, `"results" lacks an entry`, "score", filepath.Join(folder(t, map[string]string{"r.json": short}), "r.json"))
	mustFail(t, "is no run folder", "score", t.TempDir())
}
