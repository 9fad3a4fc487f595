package aspsolve

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"
	"time"
)

// A jsonPrinter writes clingo's --outf=2. It prints each witness as it comes,
// so it writes the brackets itself.
type jsonPrinter struct {
	*Config
	out     *bufio.Writer
	started time.Time
	// closers has the closing bracket of each open value.
	closers []string
	// empty means that the innermost open value has no member yet.
	empty bool
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // Any string can be encoded.
	return string(quoted)
}

func quoteAll(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = quote(text)
	}
	return strings.Join(quoted, ", ")
}

// member writes text into the innermost open value; key is empty in an array.
func (p *jsonPrinter) member(key, text string) {
	if !p.empty {
		fmt.Fprint(p.out, ",")
	}
	if key != "" {
		text = quote(key) + ": " + text
	}
	fmt.Fprint(p.out, "\n", strings.Repeat("  ", len(p.closers)), text)
	p.empty = false
}

func (p *jsonPrinter) open(key, brackets string) {
	p.member(key, brackets[:1])
	p.closers, p.empty = append(p.closers, brackets[1:]), true
}

func (p *jsonPrinter) closeTo(depth int) {
	for last := len(p.closers) - 1; last >= depth; last-- {
		fmt.Fprint(p.out, "\n", strings.Repeat("  ", last), p.closers[last])
		p.closers, p.empty = p.closers[:last], false
	}
}

func (p *jsonPrinter) close() { p.closeTo(len(p.closers) - 1) }

func (p *jsonPrinter) list(key, items string) {
	p.open(key, "[]")
	p.member("", items)
	p.close()
}

// callDepth is how many values are open between a call's members.
const callDepth = 3

func (p *jsonPrinter) start() {
	fmt.Fprint(p.out, "{")
	p.closers, p.empty = []string{"}"}, true
	p.member("Solver", quote(p.Solver))
	p.list("Input", quoteAll(p.inputNames()))
	p.open("Call", "[]")
}

func (p *jsonPrinter) seconds(key string, d time.Duration) {
	p.member(key, fmt.Sprintf("%.3f", d.Seconds()))
}

func (p *jsonPrinter) startCall() {
	p.open("", "{}")
	p.seconds("Start", time.Since(p.started))
}

func (p *jsonPrinter) witness(w witness) {
	if len(p.closers) == callDepth {
		p.open("Witnesses", "[]")
	}
	p.open("", "{}")
	p.seconds("Time", time.Since(p.started))
	if w.withAssignment {
		w.atoms = append(w.atoms, w.assignmentTerms()...)
	}
	if w.withModel {
		p.list("Value", quoteAll(w.atoms))
	}
	if w.consequences != nil {
		p.consequences(*w.consequences)
	}
	if w.costs != nil {
		p.list("Costs", joinCosts(w.costs, ", "))
	}
	p.close()
}

func (p *jsonPrinter) consequences(c consequences) {
	p.open("Consequences", "{}")
	p.member("True", fmt.Sprint(c.least))
	p.member("Open", fmt.Sprint(c.most-c.least))
	p.close()
}

func (p *jsonPrinter) finishCall() {
	p.closeTo(callDepth)
	p.seconds("Stop", time.Since(p.started))
	p.close()
}

func (p *jsonPrinter) finish(s *summary) {
	if s.calls == 0 {
		p.startCall()
		p.finishCall()
	}
	p.closeTo(1)
	p.member("Result", quote(s.last.verdict()))
	if s.interruption != nil {
		p.member(s.interruptionName(), "1")
	}
	p.models(s.models, s.last)
	if s.last.lower != nil && !s.last.provenOptimal() {
		p.open("Bounds", "{}")
		p.list("Lower", joinCosts(s.last.lower, ", "))
		p.list("Upper", joinCosts(s.last.costs, ", "))
		p.close()
	}
	p.member("Calls", fmt.Sprint(max(s.calls, 1)))
	p.open("Time", "{}")
	p.seconds("Total", s.total)
	p.seconds("Solve", s.solveTime)
	p.seconds("Model", s.firstModelTime)
	p.seconds("Unsat", s.unsatTime)
	p.seconds("CPU", s.cpu)
	p.close()
	if p.Engine.Threads > 1 {
		p.member("Threads", fmt.Sprint(p.Engine.Threads))
	}
	if s.statistics != nil {
		p.open("Stats", "{}")
		p.open("Core", "{}")
		for _, counter := range s.statistics {
			p.member(counter.Name, fmt.Sprint(counter.Value))
		}
	}
	p.closeTo(0)
	fmt.Fprintln(p.out)
}

func (p *jsonPrinter) models(count int64, o outcome) {
	p.open("Models", "{}")
	p.member("Number", fmt.Sprint(count))
	p.member("More", quote(yesOr("no", !o.exhausted)))
	if o.consequences != nil {
		p.member(o.consequenceName(), quote(yesOr("unknown", o.exhausted)))
		p.consequences(o.finalConsequences())
	}
	if o.costs != nil {
		if o.provenOptimal() {
			o.optimal = max(o.optimal, 1)
		}
		p.member("Optimum", quote(yesOr("unknown", o.provenOptimal())))
		p.member("Optimal", fmt.Sprint(o.optimal))
		p.list("Costs", joinCosts(o.costs, ", "))
	}
	p.close()
}
