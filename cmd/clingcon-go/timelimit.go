package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"time"

	"golang.org/x/term"
)

// A timeLimitValue takes a time with a unit, or a bare number of milliseconds, which is what MiniZinc passes.
type timeLimitValue struct{ *settings }

func (v timeLimitValue) String() string     { return strconv.FormatInt(v.milliseconds, 10) }
func (timeLimitValue) Type() string         { return "TIME" }
func (timeLimitValue) miniZincType() string { return "int" }

func (v timeLimitValue) Set(text string) error {
	n, err := strconv.ParseInt(text, 10, 64)
	if v.bareTime = err == nil; !v.bareTime {
		limit, err := time.ParseDuration(text)
		if err != nil {
			return errors.New("expected a time such as 500ms, 30s or 20m, or a whole number of milliseconds")
		}
		if n = limit.Milliseconds(); n == 0 && limit != 0 { // 0 would mean never
			n = -1
		}
	}
	v.milliseconds = n
	return nil
}

// explainBareTime tells a person how a time limit without a unit was read. It is silent toward a program, since MiniZinc
// would show the line on every run.
func (s *settings) explainBareTime(log io.Writer) {
	if file, ok := log.(*os.File); s.bareTime && s.milliseconds > 0 && (s.verbose || ok && term.IsTerminal(int(file.Fd()))) {
		fmt.Fprintf(log, "%% --time-limit %d has no unit, so it is read as %[1]d milliseconds; write %[1]ds for seconds\n", s.milliseconds)
	}
}
