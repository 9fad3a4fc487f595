package aspsolve

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
)

// A textPrinter writes clingo's default format, with clingcon's assignments.
type textPrinter struct {
	*Config
	out *bufio.Writer
}

func (p *textPrinter) start() {
	if p.Terse {
		return
	}
	names, more := p.inputNames(), ""
	if len(names) > 1 {
		more = " ..."
	}
	fmt.Fprintf(p.out, "%s\nReading from %s%s\n", p.Solver, names[0], more)
}

func (p *textPrinter) startCall() {
	if !p.Terse {
		fmt.Fprintln(p.out, "Solving...")
	}
}

func (p *textPrinter) witness(w witness) {
	if w.withModel {
		if !p.Terse {
			fmt.Fprintln(p.out, "Answer:", w.number)
		}
		fmt.Fprintln(p.out, strings.Join(w.atoms, " "))
	}
	if w.withAssignment {
		pairs := make([]string, len(w.variables))
		for i, v := range w.variables {
			pairs[i] = v.Name + "=" + strconv.FormatInt(w.values.Value(v.X), 10)
		}
		fmt.Fprintf(p.out, "Assignment:\n%s\n", strings.Join(pairs, " "))
	}
	if w.consequences != nil {
		fmt.Fprintf(p.out, "Consequences: [%d;%d]\n", w.consequences.least, w.consequences.most)
	}
	if w.costs != nil {
		fmt.Fprintln(p.out, "Optimization:", joinCosts(w.costs, " "))
	}
}

func (*textPrinter) finishCall() {}

func (p *textPrinter) finish(s *summary) {
	if fmt.Fprintln(p.out, s.last.verdict()); p.Terse && !p.Statistics {
		return
	}
	fmt.Fprintln(p.out)
	if s.interruption != nil {
		p.row(s.interruptionName(), "1")
	}
	more := "+"
	if s.last.exhausted {
		more = ""
	}
	p.row("Models", fmt.Sprint(s.models, more))
	p.outcome(s.last)
	p.row("Calls", fmt.Sprint(max(s.calls, 1)))
	p.row("Time", fmt.Sprintf("%.3fs (Solving: %.2fs 1st Model: %.2fs Unsat: %.2fs)",
		s.total.Seconds(), s.solveTime.Seconds(), s.firstModelTime.Seconds(), s.unsatTime.Seconds()))
	p.row("CPU Time", fmt.Sprintf("%.3fs", s.cpu.Seconds()))
	if p.Engine.Threads > 1 {
		p.row("Threads", fmt.Sprint(p.Engine.Threads))
	}
	if s.statistics != nil {
		fmt.Fprintln(p.out)
	}
	for _, counter := range s.statistics {
		p.row(counter.Name, fmt.Sprint(counter.Value))
	}
}

func (p *textPrinter) outcome(o outcome) {
	if o.consequences != nil {
		p.row("  "+o.consequenceName(), yesOr("unknown", o.exhausted))
	}
	if o.costs != nil {
		p.row("  Optimum", yesOr("unknown", o.provenOptimal()))
		if o.optimal > 1 && o.consequences == nil {
			p.row("  Optimal", fmt.Sprint(o.optimal))
		}
		if o.optimizing {
			p.row("Optimization", joinCosts(o.costs, " "))
		}
	}
	if o.consequences != nil {
		if c := o.finalConsequences(); c.least == c.most {
			p.row("Consequences", fmt.Sprint(c.least))
		} else {
			p.row("Consequences", fmt.Sprint(c.least, "+"))
		}
	}
}

func (p *textPrinter) row(name, value string) { fmt.Fprintf(p.out, "%-12s : %s\n", name, value) }
