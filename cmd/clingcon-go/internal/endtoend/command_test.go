package endtoend

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

const (
	// Only x is printed, so the values of y must not repeat a solution.
	satisfaction = `var 1..3: x :: output_var; var 1..3: y; constraint int_le(x, y);
		solve :: int_search([x], input_order, indomain_min, complete) satisfy;`
	optimisation = `var 1..3: x :: output_var; solve :: int_search([x], input_order, indomain_min, complete) maximize x;`
	endless      = `array [1..60] of var bool: a :: output_array([1..60]); solve satisfy;`

	separator = "----------\n"
	complete  = "==========\n"
	unknown   = "=====UNKNOWN=====\n"
)

func solutions(values ...int) (text string) {
	for _, x := range values {
		text += fmt.Sprintf("x = %d;\n%s", x, separator)
	}
	return text
}

// marketSplit has many solutions, and an optimum that is far too hard to prove:
// x is the most that any of several random knapsacks is left short.
func marketSplit() string {
	const items, knapsacks = 70, 8
	random := rand.New(rand.NewPCG(1, 1))
	source := "var 0..9999999: x :: output_var;\n"
	var names string
	for i := range items {
		source += fmt.Sprintf("var 0..1: b%d;\n", i)
		names += fmt.Sprintf("b%d,", i)
	}
	for range knapsacks {
		var weights, negated string
		half := 0
		for range items {
			weight := random.IntN(100_000)
			weights, negated, half = weights+fmt.Sprint(weight, ","), negated+fmt.Sprint(-weight, ","), half+weight/2
		}
		source += fmt.Sprintf("constraint int_lin_le([%s], [%s], %d);\n", weights, names, half)
		source += fmt.Sprintf("constraint int_lin_le([%s-1], [%sx], %d);\n", negated, names, -half)
	}
	return source + "solve :: int_search([" + names + "x], input_order, indomain_min, complete) minimize x;"
}

func TestFlagsChooseWhatIsPrinted(t *testing.T) {
	for _, c := range []struct{ source, flags, want string }{
		{satisfaction, "", solutions(1)},
		{satisfaction, "-a", solutions(1, 2, 3) + complete},
		{satisfaction, "-n 2", solutions(1, 2)},
		{satisfaction, "-n 9 -r -1", solutions(1, 2, 3) + complete},
		{satisfaction, "-i", solutions(1)},
		{"var 1..3: x; solve satisfy;", "-a", separator + complete},
		{optimisation, "", solutions(3) + complete},
		{optimisation, "-f -p 2 -t 100000", solutions(3) + complete},
		{optimisation, "--opt-strategy=core", solutions(3) + complete},
		{optimisation, "-a --opt-strategy bb", solutions(1, 2, 3) + complete},
		// Only a solution between the first and the last can be skipped for a slow reader.
		{strings.Replace(optimisation, "1..3", "1..2", 1), "-i --opt-strategy bb", solutions(1, 2) + complete},
		{"var 1..0: x; solve satisfy;", "", "=====UNSATISFIABLE=====\n"},
	} {
		if got := solve(t, c.source, strings.Fields(c.flags)...); got != (outcome{out: c.want}) {
			t.Errorf("%s on %s\n got %+v\nwant %s", c.flags, c.source, got, c.want)
		}
	}
}

func TestStatisticsAndProgress(t *testing.T) {
	got := solve(t, optimisation, "-s", "-v")
	block := regexp.MustCompile(`^%%%mzn-stat: objective=3\n%%%mzn-stat: objectiveBound=3\n(%%%mzn-stat: \w+=[\d.]+\n)+%%%mzn-stat-end\n$`)
	if !block.MatchString(strings.TrimPrefix(got.out, solutions(3)+complete)) {
		t.Errorf("the output is\n%s", got.out)
	}
	if !regexp.MustCompile(`(?s)objective +bound +gap +found by\n.* s +3 .*search complete`).MatchString(got.log) {
		t.Errorf("the log is\n%s", got.log)
	}
}

func TestAnAssumedRangeLeavesNoVerdict(t *testing.T) {
	got := solve(t, "var int: x; constraint int_lt(4611686018427387904, x); solve satisfy;")
	if got.out != "=====UNKNOWN=====\n" || !strings.Contains(got.log, "warning: there is no verdict, since it may depend on the range") {
		t.Errorf("got %+v", got)
	}
}

func TestErrorsAreOneLineAndNoAnswer(t *testing.T) {
	for args, want := range map[string]string{
		"-":              "<stdin>:1: the file ends without a solve item; is it truncated?",
		"m.mzn d.dzn":    "m.mzn is MiniZinc, not FlatZinc; run: minizinc --solver clingcon-go m.mzn",
		"it's.lp":        `it's.lp is a logic program, not FlatZinc; run: clingcon-go asp it\'s.lp`,
		"missing.fzn":    "open missing.fzn: no such file or directory",
		"":               `expected one FlatZinc or MPS file; see "clingcon-go --help"`,
		"-p 0 model.fzn": `invalid argument "0" for "-p, --parallel" flag: expected a whole number from 1 to 1024`,
	} {
		got := finish(t, command(patience(t), home, program, strings.Fields(args)...))
		if got != (outcome{log: "clingcon-go: " + want + "\n", status: 1}) {
			t.Errorf("%s: got %+v, want %s", args, got, want)
		}
	}
}

func TestTimeLimitHoldsWhileReading(t *testing.T) {
	silent, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	defer writer.Close()
	cmd := command(patience(t), home, program, "-t", "50", "-")
	cmd.Stdin = silent
	if got := finish(t, cmd); got != (outcome{out: unknown}) {
		t.Errorf("got %+v", got)
	}
}

func TestSignalPrintsTheBestSolution(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		var out strings.Builder
		cmd := command(patience(t), home, program, "-v", "-")
		cmd.Stdin, cmd.Stdout = strings.NewReader(marketSplit()), &out
		log, err := cmd.StderrPipe()
		if err == nil {
			err = cmd.Start()
		}
		if err != nil {
			t.Fatal(err)
		}
		// By the second better objective in the log, a solution is on hand.
		objectives, row := map[string]bool{}, regexp.MustCompile(` s +(\d+) `)
		for lines := bufio.NewScanner(log); len(objectives) < 2 && lines.Scan(); {
			if match := row.FindStringSubmatch(lines.Text()); match != nil {
				objectives[match[1]] = true
			}
		}
		if err := cmd.Process.Signal(signal); err != nil {
			t.Error(err)
		}
		_, _ = io.Copy(io.Discard, log)
		if err := cmd.Wait(); err != nil || !regexp.MustCompile(`^x = \d+;\n-{10}\n$`).MatchString(out.String()) {
			t.Errorf("%v: got %q, %v", signal, out.String(), err)
		}
	}
}

func TestMemoryLimitEndsTheRun(t *testing.T) {
	got := solve(t, "array [1..4000000] of var bool: a; solve satisfy;", "--memory-limit", "30")
	if got != (outcome{out: unknown, log: "clingcon-go: warning: stopped at the memory limit of 30 MB\n"}) {
		t.Errorf("got %+v", got)
	}
}

func TestFailingOutputIsAnErrorButAClosedPipeIsQuiet(t *testing.T) {
	reader, closedPipe, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	outputs := map[outcome]*os.File{{status: 141}: closedPipe}
	if full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0); err == nil {
		outputs[outcome{log: "clingcon-go: write /dev/stdout: no space left on device\n", status: 1}] = full
	}
	for want, output := range outputs {
		cmd := command(patience(t), home, program, "-a", "-")
		cmd.Stdin, cmd.Stdout = strings.NewReader(endless), output
		if got := finish(t, cmd); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
		output.Close()
	}
}
