package cp

import (
	"fmt"
	"io"
	"math"
	"time"
)

// A SolveOption changes one call of [Model.Solve].
type SolveOption func(*solving)

// Assume has some Booleans hold for this call only. [Result.Core] names them as their String does.
func Assume(bs ...Bool) SolveOption {
	// Their literals are made now, since a call may run beside that of a copy.
	var o operands
	lits, names := mapped(bs, o.lit), mapped(bs, Bool.String)
	return func(s *solving) {
		s.assuming.adopt(o)
		s.assumed, s.assumedNames = append(s.assumed, lits...), append(s.assumedNames, names...)
	}
}

// OnSolution has f see each better solution as it comes, one at a time. If it returns false, the search ends.
func OnSolution(f func(*Solution) bool) SolveOption { return func(s *solving) { s.onSolution = f } }

// Gap ends the search once the bound is within a share of the objective's size, such as 0.01.
func Gap(share float64) SolveOption { return func(s *solving) { s.options.RelativeGap = share } }

// Log writes a line to w on better solutions and bounds, at most ten a second, and one at the end.
func Log(w io.Writer) SolveOption { return func(s *solving) { s.log = &logger{w: w} } }

// Proof writes a proof of the answer to w, for [Model.Verify], or for the command
// "clingcon-go verify" with the file of [Model.WriteFlatZinc]. The search then starts afresh.
func Proof(w io.Writer) SolveOption { return func(s *solving) { s.proof = w } }

type logger struct {
	w   io.Writer
	due time.Duration
}

func (l *logger) progress(r Result, hasObjective bool, source string) {
	const period = time.Second / 10
	if r.Statistics.Elapsed >= l.due {
		l.due = r.Statistics.Elapsed + period
		l.line(r, hasObjective, source)
	}
}

func (l *logger) line(r Result, hasObjective bool, note string) {
	text := fmt.Sprintf("%7.2fs", r.Statistics.Elapsed.Seconds())
	if hasObjective && r.Solution != nil {
		gap := math.Abs(r.FloatObjective()-r.FloatBound) / max(math.Abs(r.FloatObjective()), 1e-9)
		text += fmt.Sprintf("  objective %.15g  bound %.15g  gap %.2f%%", r.FloatObjective(), r.FloatBound, 100*min(gap, 1))
	} else if hasObjective && r.Status == Unknown {
		text += fmt.Sprintf("  bound %.15g", r.FloatBound)
	}
	_, _ = fmt.Fprintf(l.w, "%s  %s\n", text, note) // a log that fails must not end the search
}
