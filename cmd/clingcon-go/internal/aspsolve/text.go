package aspsolve

import (
	"bufio"
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// A textPrinter writes clingo's default format, with clingcon's assignments, or
// that of the ASP Competition.
type textPrinter struct {
	*Config
	out *bufio.Writer
	// comment starts each line that is no answer, and costs each line of costs.
	comment, costs string
	affixes        [2]string
	separator      string
}

func newTextPrinter(c *Config, out *bufio.Writer) *textPrinter {
	p := &textPrinter{Config: c, out: out, costs: "Optimization: ", separator: cmp.Or(c.Separator, " ")}
	if c.Format == Competition {
		p.comment, p.costs, p.affixes = "% ", "COST ", [2]string{"", "."}
	}
	if c.AtomFormat != nil {
		p.affixes = *c.AtomFormat
	}
	return p
}

func (p *textPrinter) line(texts ...string) {
	for _, text := range texts {
		_, _ = p.out.WriteString(text)
	}
	_ = p.out.WriteByte('\n')
}

func (p *textPrinter) remark(text string) {
	if !p.Terse {
		p.line(p.comment, text)
	}
}

func (p *textPrinter) start() {
	names, more := p.inputNames(), ""
	if len(names) > 1 {
		more = " ..."
	}
	p.remark(p.Solver)
	p.remark("Reading from " + names[0] + more)
}

func (p *textPrinter) startCall() { p.remark("Solving...") }

func (p *textPrinter) witness(w witness) {
	if w.withModel {
		p.model(w)
	}
	if w.consequences != nil {
		fmt.Fprintf(p.out, "%sConsequences: [%d;%d]\n", p.comment, w.consequences.least, w.consequences.most)
	}
	if w.costs != nil {
		p.line(p.costs, joinCosts(w.costs, strings.ReplaceAll(p.separator, "\n", "\n"+p.costs)))
	}
}

func (p *textPrinter) model(w witness) {
	p.remark("Answer: " + strconv.FormatInt(w.number, 10))
	if p.Format == Competition {
		if p.line("ANSWER"); w.withAssignment {
			w.atoms, w.withAssignment = append(w.atoms, w.assignmentTerms()...), false
		}
	}
	if before, after := p.affixes[0], p.affixes[1]; len(w.atoms) > 0 {
		p.line(before, strings.Join(w.atoms, after+p.separator+before), after)
	} else {
		p.line()
	}
	if w.withAssignment {
		pairs := make([]string, len(w.variables))
		for i, v := range w.variables {
			pairs[i] = v.Name + "=" + strconv.FormatInt(w.values.Value(v.X), 10)
		}
		p.line("Assignment:\n", strings.Join(pairs, p.separator))
	}
}

// competitionVerdicts has the competition's word for each of clingo's. Where
// there is an answer, that says all.
var competitionVerdicts = map[string]string{"UNKNOWN": "UNKNOWN", "UNSATISFIABLE": "INCONSISTENT", "OPTIMUM FOUND": "OPTIMUM"}

func (*textPrinter) finishCall() {}

func (p *textPrinter) finish(s *summary) {
	verdict := s.last.verdict()
	if p.Format == Competition {
		verdict = competitionVerdicts[verdict]
	}
	if verdict != "" {
		p.line(verdict)
	}
	if p.Terse && !p.Statistics {
		return
	}
	p.line(p.comment)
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
		p.line(p.comment)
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

func (p *textPrinter) row(name, value string) {
	fmt.Fprintf(p.out, "%s%-*s : %s\n", p.comment, 12+len(p.comment), name, value)
}
