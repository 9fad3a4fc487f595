package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/asptest"
)

// runASP runs the asp command on a program from standard input. A run that
// hangs shows as an interrupted one.
func runASP(t *testing.T, program string, args ...string) (stdout, stderr string, code int) {
	t.Helper()
	asptest.Need(t, "clingo")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var out, messages strings.Builder
	cmd := aspCommand()
	cmd.SilenceErrors, cmd.SilenceUsage = true, true
	cmd.SetArgs(append([]string{}, args...))
	cmd.SetIn(strings.NewReader(program))
	cmd.SetOut(&out)
	cmd.SetErr(&messages)
	err := cmd.ExecuteContext(ctx)
	status, ok := errors.AsType[exitStatus](err)
	if err != nil && !ok {
		return out.String(), err.Error(), 1
	}
	return out.String(), messages.String(), int(status)
}

func sortedLines(text string) string {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	slices.Sort(lines)
	return strings.Join(lines, "|")
}

func TestFlagsWorkAsInClingo(t *testing.T) {
	const cover = "{a;b;c}. :- not a, not b. :- not b, not c."
	const falseFirst = "#heuristic a. [1,false] #heuristic b. [1,false] #heuristic c. [1,false]"
	for _, c := range []struct {
		program, args string
		code          int
		// want has the lines of the output, sorted.
		want, warning string
	}{
		{"a. b.", "--out-atomf=%s. --out-ifs=\\n", 30, "SATISFIABLE|a.|b.", ""},
		{"a. _b.", "--out-atomf=x(%0)%% --out-hide-aux", 30, "SATISFIABLE|x(a)%", ""},
		{"{a}. &dom{2}=x. #minimize{1:not a}.", "--outf=1", 30, "ANSWER|COST 0|OPTIMUM|a. __csp(x,2).", ""},
		{":- not a.", "--outf=1 -W none", 20, "INCONSISTENT", ""},
		{"a(1..2).", "--text", 0, "a(1).|a(2).", ""},
		{"{a}.", "--output=smodels", 0, "0|0|0|0|1|1|2 a|3 1 2 0 0|B+|B-", ""},
		{"a.", "--pre", 0, "0|1 0 1 1 0 0|4 1 a 0|asp 1 0 0", ""},
		{"3 1 2 0 0\n0\n2 a\n0\nB+\n0\nB-\n1\n0\n1\n", "--mode=clasp --model 0", 30, "|SATISFIABLE|a", ""},
		{cover + falseFirst, "0 --heu=Domain --enum-mode=domRec", 30, "SATISFIABLE|a c|b", ""},
		{cover, "0 --dom-mod=5,16 -e domRec", 30, "SATISFIABLE|a c|b", ""},
		{cover + ":- a, b.", "0 --dom-mod=true,show -e domRec", 30, "SATISFIABLE|a c|b c", ""},
		{"{a;b}. c :- a. c :- d. d :- c. :- not a, not b. :- a, b.", "0 --dom-mod=false,scc -e domRec", 30, "SATISFIABLE|b", ""},
		{"{a}.", "0 -e domRec", 30, "|SATISFIABLE|a", "domRec has no effect"},
		{"{a;b;c}. f. #project a/0. #project b/0. :- b.", "-e brave --project --quiet=1", 30, "Consequences: [1;2]|SATISFIABLE|a f", ""},
		{"{a;b}. #project a/0.", "-e brave --project=show --quiet=1", 30, "Consequences: [2;2]|SATISFIABLE|a b", ""},
		{"&sum{x} > 0. &dom{-5..1} = y.", "0 --min-int=1 --max-int 1", 30, "|Assignment:|SATISFIABLE|x=1 y=1", ""},
		{`&diff{0-f(1,2)} <= "-3".`, "--minimize-variable=f(1,2),9 -q1", 30, "|Assignment:|OPTIMUM FOUND|Optimization: 3|f(1,2)=3", ""},
		{"&diff{0-x} <= -3.", "--minimize-variable=x,2", 20, "UNSATISFIABLE", ""},
		{"1{a(1..9)}. #minimize{X:a(X)}.", "--opt-stop=45 -q --opt-strategy=bb,lin", 10, "SATISFIABLE", ""},
		{"a.", "--config=crafty -n -1 --project=auto,3 --keep-facts", 30, "SATISFIABLE|a", "--configuration has no effect here"},
		{"{a;b}. c :- a, b.", "--sign-def=pos", 10, "SATISFIABLE|a b c", ""},
		{"{a;b}. c :- a, b.", "--sign-def=neg", 10, "|SATISFIABLE", ""},
		{pigeons, "--solve-limit=50", 0, "UNKNOWN", ""},
		{pigeons, "--solve-limit=umax,2 0", 0, "UNKNOWN", ""},
		{"{a}. &dom{1..2}=x. :- a, &sum{x}=1.", "0 --rand-freq=1 -q --solve-limit=50", 30, "SATISFIABLE", ""},
		{"a.", "--supp-models", 1, "", "does not support"},
		{"a.", "--opt", 1, "", "ambiguous"},
	} {
		stdout, stderr, code := runASP(t, c.program, append(strings.Fields(c.args), "-V0")...)
		if got := sortedLines(stdout); got != c.want || code != c.code || !strings.Contains(stderr, c.warning) || c.warning == "" && stderr != "" {
			t.Errorf("%s on %s: got code %d and %s%s, want code %d and %s%s", c.args, c.program, code, got, stderr, c.code, c.want, c.warning)
		}
	}
}

func TestSeedsGiveDifferentFirstModels(t *testing.T) {
	for _, c := range [][2]string{{"{a(1..30)}.", "-V0"}, {"&dom{1..99}=x(I) :- I=1..3.", "-V0"}, {"{a(1..30)}.", "--sign-def=neg --rand-freq=0.5 -V0"}} {
		seen := map[string]bool{}
		for _, seed := range []string{"1", "2", "3", "1"} {
			stdout, _, _ := runASP(t, c[0], append(strings.Fields(c[1]), "--seed", seed)...)
			seen[stdout] = true
		}
		if len(seen) != 3 {
			t.Errorf("%s: three seeds gave %v", c, seen)
		}
	}
}

// corpusTable returns a folder of the corpus, and the rows of a table in it.
func corpusTable(t *testing.T, path ...string) (folder string, rows [][]string) {
	t.Helper()
	corpus := os.Getenv("CLINGCON_CORPUS")
	if corpus == "" {
		t.Skip("CLINGCON_CORPUS is not set")
	}
	name := filepath.Join(append([]string{corpus}, path...)...)
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return filepath.Dir(name), rows
}

func TestReportedPrograms(t *testing.T) {
	folder, rows := corpusTable(t, "conformance", "reported", "expected.tsv")
	patterns := map[string]string{"count": `(?m)^Models +: ([0-9]+)`, "verdict": `(?m)^([A-Z]*SATISFIABLE)$`}
	for _, row := range rows {
		file, flags, kind, want := row[1], strings.TrimPrefix(row[2], "-"), row[3], row[4]
		if extension := filepath.Ext(file); extension != ".lp" && extension != ".aspif" {
			continue
		}
		t.Run(file, func(t *testing.T) {
			stdout, stderr, code := runASP(t, "", append(strings.Fields(flags), "-q", filepath.Join(folder, file))...)
			if got := regexp.MustCompile(patterns[kind]).FindStringSubmatch(stdout); code%10 != 0 || len(got) < 2 || got[1] != want {
				t.Errorf("got code %d and %s%s, want the %s %s", code, stdout, stderr, kind, want)
			}
		})
	}
}

func TestCommandLinesOfClingosUsers(t *testing.T) {
	_, rows := corpusTable(t, "conformance", "clingo-flags.tsv")
	programs := map[string]string{
		"c.lp": "{a;b}.", "o.lp": "{a;b}. #minimize{1:a}.", "h.lp": "{a;b}. #heuristic a. [1,true]", "k.lp": "&dom{1..3}=x.",
		"c.sm": "3 1 2 0 0\n0\n2 a\n0\nB+\n0\nB-\n1\n0\n1\n",
	}
	for _, row := range rows {
		program := ""
		args := slices.DeleteFunc(strings.Fields(row[0]), func(arg string) bool {
			text := programs[strings.TrimPrefix(arg, "<")]
			program += text
			return text != ""
		})
		want := cmp.Or(map[string]int{"exit 0": -1, "exit 10": 10}[row[1]], 30)
		if _, stderr, code := runASP(t, program, args...); code != max(want, 0) && (!strings.HasPrefix(row[1], "an option") || code != 10) {
			t.Errorf("%s: got code %d and %s, want %s", row[0], code, stderr, row[1])
		}
	}
}
