package asp

import (
	"bufio"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// always stands for the empty condition of a shown fact. No aspif literal is 0.
const always = 0

// A pinner copies an aspif program, and adds the integrity constraints that leave only one answer's shown atoms.
type pinner struct {
	out     *bufio.Writer // its Flush reports any error
	answer  AnswerSet
	shown   map[string][]int // a symbol is shown when any of its literals holds
	steps   int
	problem string
}

func (p *pinner) statement(line string) {
	if output, ok := strings.CutPrefix(line, "4 "); ok {
		p.noteOutput(output)
		return
	}
	if line == "0" {
		if p.steps++; p.steps < p.answer.Step {
			fmt.Fprintln(p.out, "6 2 1 -1") // contradictory assumptions end an earlier solve call at once
		} else {
			p.pin()
		}
	}
	fmt.Fprintln(p.out, line)
}

// noteOutput reads "LENGTH SYMBOL COUNT LITERAL...".
func (p *pinner) noteOutput(output string) {
	digits, rest, _ := strings.Cut(output, " ")
	if length, err := strconv.Atoi(digits); err == nil && length <= len(rest) {
		symbol := rest[:length]
		var count, literal int
		_, _ = fmt.Sscan(rest[length:], &count, &literal) // a count of 0 leaves the literal at always
		if count <= 1 {
			p.shown[symbol] = append(p.shown[symbol], literal)
			return
		}
	}
	p.problem = "the ground program has an output statement that the check cannot pin"
}

func (p *pinner) pin() {
	absent := maps.Clone(p.shown)
	for _, symbol := range symbols(p.answer.Atoms) {
		delete(absent, symbol)
		if literals := p.shown[symbol]; !slices.Contains(literals, always) {
			noneHolds := make([]int, len(literals))
			for i, literal := range literals {
				noneHolds[i] = -literal
			}
			p.forbid(noneHolds...)
		}
	}
	for _, symbol := range slices.Sorted(maps.Keys(absent)) {
		for _, literal := range absent[symbol] {
			if literal == always {
				p.forbid()
			} else {
				p.forbid(literal)
			}
		}
	}
}

// forbid writes an integrity constraint.
func (p *pinner) forbid(body ...int) {
	fmt.Fprint(p.out, "1 0 0 0 ", len(body))
	for _, literal := range body {
		fmt.Fprint(p.out, " ", literal)
	}
	fmt.Fprintln(p.out)
}

// symbols splits a line at the spaces outside strings.
func symbols(line string) []string {
	var quoted, escaped bool
	var all []string
	start := 0
	for i, c := range []byte(line + " ") {
		switch {
		case escaped:
			escaped = false
		case c == '\\':
			escaped = true
		case c == '"':
			quoted = !quoted
		case c == ' ' && !quoted:
			if i > start {
				all = append(all, line[start:i])
			}
			start = i + 1
		}
	}
	return all
}
