package aspsolve_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/aspsolve"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/asptest"
)

var timeLines = regexp.MustCompile(`(?m)^(CPU )?Time .*\n`)

func TestTextOutput(t *testing.T) {
	asptest.Need(t, "clingo")
	quiet := func(c *aspsolve.Config) {
		c.PrintModels, c.PrintCosts, c.Terse = aspsolve.ForLast, aspsolve.ForLast, true
	}
	for _, c := range []struct {
		text string
		set  func(*aspsolve.Config)
		code int
		want string
	}{
		{`a. &dom{2} = x(10). &sum{x(10)-3} = x(1+1). &sum{y} = 2**4/3. &dom{0} = (a,"b").`, func(*aspsolve.Config) {}, 30,
			"solver\nReading from stdin\nSolving...\nAnswer: 1\na\nAssignment:\ny=5 x(2)=-1 x(10)=2 (a,\"b\")=0\n" +
				"SATISFIABLE\n\nModels       : 1\nCalls        : 1\n"},
		{"a. :- a.", func(*aspsolve.Config) {}, 20,
			"solver\nReading from stdin\nSolving...\nUNSATISFIABLE\n\nModels       : 0\nCalls        : 1\n"},
		{"{a;b;c}.", func(c *aspsolve.Config) { c.Models, c.PrintModels = 2, aspsolve.ForNone }, 10,
			"solver\nReading from stdin\nSolving...\nSATISFIABLE\n\nModels       : 2+\nCalls        : 1\n"},
		{"a.", func(c *aspsolve.Config) { c.Models, c.Terse = aspsolve.DefaultModels, true }, 30, "a\nSATISFIABLE\n"},
		{"&dom{1}=x. &dom{2}=f(1). &dom{3}=f(1,1). &dom{4}=y. &show{f/1; y}.", quiet, 30, "\nAssignment:\ny=4 f(1)=2\nSATISFIABLE\n"},
		{"&maximize{x}. &minimize{y@1}. &sum{y} > x. &sum{x} >= -5.", quiet, 30, "\nAssignment:\nx=-5 y=-4\nOptimization: -4 5\nOPTIMUM FOUND\n"},
		{"&sum{x} >= 1073741823.", quiet, 30, "\nAssignment:\nx=1073741823\nSATISFIABLE\n"},
		{"&dom{2**40} = x. &diff{x-y} <= 0. &dom{0..2**40} = y.", quiet, 30, "\nAssignment:\nx=1099511627776 y=1099511627776\nSATISFIABLE\n"},
		{"{b}. c :- b. c :- not b.", func(c *aspsolve.Config) { quiet(c); c.Enumeration, c.PrintCosts = aspsolve.Cautious, aspsolve.ForNone }, 30,
			"c\nSATISFIABLE\n"},
		{"{a}. #minimize{1:a}. #maximize{1@1:a}.", func(c *aspsolve.Config) {
			quiet(c)
			c.Enumeration, c.Optimization = aspsolve.Brave, aspsolve.AllOptima
		}, 30, "a\nConsequences: [1;1]\nOptimization: -1 1\nOPTIMUM FOUND\n"},
		{"{a}. :- not a. #minimize{1:a}.", func(c *aspsolve.Config) { quiet(c); c.Optimization = aspsolve.IgnoreCosts }, 30, "a\nSATISFIABLE\n"},
	} {
		config := asptest.Config(c.text)
		c.set(config)
		stdout, stderr, code := asptest.Run(t, config)
		if got := timeLines.ReplaceAllString(stdout, ""); got != c.want || code != c.code {
			t.Errorf("%s: got code %d and\n%s%s\nwant code %d and\n%s", c.text, code, got, stderr, c.code, c.want)
		}
	}
}

func TestErrorsShowTheirCause(t *testing.T) {
	asptest.Need(t, "clingo")
	for text, want := range map[string]string{
		"&sum{x*y; 1} <= 3.":   "in &sum{x*y; 1} <= 3: x*y is not linear",
		"&dom{1..n} = x.":      "in &dom{1..n} = x: n must be a number",
		"&sum{1..2} = x.":      "the operator .. has no meaning in 1..2",
		"&sum{x} = 1/0.":       "1/0 divides by zero",
		"&sum{x} = 2**63.":     "does not fit in 64 bits",
		"&nsum{x*y*z} = 1.":    "can pass 2^62 in size",
		`&diff{x-y} <= "1.5".`: `"1.5" is no whole number`,
		"#include <incmode>. #const imin=2. {a}. #program step(t). {b(t)}. a :- b(t).": "redefinition of atom a",
		"&disjoint{x}.":                        "x must have the form start@duration",
		"&show{3}.":                            "3 is neither a variable nor",
		"{a}. &sum{x : a} = 1.":                "in &sum{x} = 1: an element has a condition",
		"a.\nb :- c(X), not d(Y).":             "-:2:1-21: error: unsafe variables",
		"var 1..3: x;\nsolve satisfy;\n":       "is FlatZinc or MiniZinc",
		"asp 1 0 0\n1 0 1 1 0 0\n":             "stdin: line 2: the program is cut short",
		"#include <incmode>. #const istop=no.": "istop=no",
	} {
		stdout, stderr, code := asptest.Run(t, asptest.Config(text))
		if code != 65 || !strings.Contains(stderr, want) || strings.Contains(stdout, "SATISFIABLE") {
			t.Errorf("%s: got code %d and %s%s, want %s", text, code, stdout, stderr, want)
		}
	}
}

// fromThirdStep is unsatisfiable in steps 0 and 1, and never ends by itself.
const fromThirdStep = "#include \"incmode.lp\".\n#program check(t). :- query(t), t < 2.\n"

func TestTheLoopStopsAsClingosDoes(t *testing.T) {
	asptest.Need(t, "clingo")
	for constants, want := range map[string]int{
		"": 3, "imax=2": 2, "imax=none": 3, "imin=2+3": 5, `istop="UNSAT"`: 1, `istop="UNKNOWN" imax=6`: 6,
	} {
		direct, grounding := asptest.Config(fromThirdStep), asptest.Config(fromThirdStep)
		direct.Constants, grounding.Constants = strings.Fields(constants), strings.Fields(constants)
		// The same again through a pipe, which the solver closes when it has had enough.
		from, to := io.Pipe()
		grounding.Stage, grounding.Stdout, grounding.Stderr = aspsolve.GroundOnly, to, io.Discard
		ended := make(chan int)
		go func() {
			code := aspsolve.Run(t.Context(), grounding)
			to.Close()
			ended <- code
		}()
		piped := asptest.Config("")
		piped.Stage, piped.Stdin = aspsolve.SolveOnly, from
		if a, b := len(asptest.Solve(t, direct).Call), len(asptest.Solve(t, piped).Call); a != want || b != want {
			t.Errorf("%s: %d and %d steps, want %d", constants, a, b, want)
		}
		from.Close()
		<-ended
	}
}

func TestAStreamIsSolvedToItsEndUnlessItComesFromIncmode(t *testing.T) {
	for _, c := range []struct {
		firstStep string
		constants []string
		want      int
	}{{"", nil, 3}, {"5 1 2\n5 1 1\n", nil, 3}, {"5 1 2\n5 1 1\n", []string{"imin=2"}, 2}, {"", []string{"istop=SAT"}, 1}} {
		config := asptest.Config("asp 1 0 0 incremental\n" + c.firstStep + "0\n0\n0\n")
		config.Constants = c.constants
		if got := len(asptest.Solve(t, config).Call); got != c.want {
			t.Errorf("%+v: %d steps", c, got)
		}
	}
}

// A tripwire calls its function once the output has the given text.
type tripwire struct {
	strings.Builder
	text string
	trip func() error
}

func (w *tripwire) Write(p []byte) (int, error) {
	if w.Builder.Write(p); strings.Contains(string(p), w.text) {
		return len(p), w.trip()
	}
	return len(p), nil
}

// endless has 2^60 models.
func endless() string {
	text := "asp 1 0 0\n"
	for atom := 1; atom <= 60; atom++ {
		text += fmt.Sprintln(1, 1, 1, atom, 0, 0)
	}
	return text + "0\n"
}

func TestInterruptionSumsUp(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	out := &tripwire{text: "Answer: 3", trip: func() error { cancel(); return nil }}
	c := asptest.Config(endless())
	c.Stdout, c.Stderr = out, io.Discard
	if code := aspsolve.Run(ctx, c); code != 11 || !strings.Contains(out.String(), "\nSATISFIABLE\n\nINTERRUPTED  : 1\n") {
		t.Errorf("got code %d and %s", code, out)
	}
}

func TestTimeLimitEndsAWaitForInput(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	silent, writer := io.Pipe()
	defer writer.Close()
	var out strings.Builder
	c := asptest.Config("")
	c.Stdin, c.Stdout, c.Stderr = silent, &out, io.Discard
	if code := aspsolve.Run(ctx, c); code != 1 || !strings.Contains(out.String(), "UNKNOWN\n\nTIME LIMIT   : 1\n") {
		t.Errorf("got code %d and %s", code, &out)
	}
}

func TestAFailedWriteEndsTheRun(t *testing.T) {
	var messages strings.Builder
	c := asptest.Config(endless())
	c.Stdout, c.Stderr = &tripwire{text: "Answer: 3", trip: func() error { return errors.New("disk full") }}, &messages
	if code := aspsolve.Run(t.Context(), c); code != 65 || !strings.Contains(messages.String(), "disk full") {
		t.Errorf("got code %d and %s", code, &messages)
	}
}
