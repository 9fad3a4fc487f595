package verify

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A parser reads the words of one line. After an error it has no more, and gives harmless values.
type parser struct {
	*domains
	// numbers has the variable for each number of the proof, which leaves out the indicators.
	numbers []model.Var
	rest    []byte
	err     error
}

func (p *parser) fail(format string, args ...any) {
	if p.rest = nil; p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
}

func (p *parser) expected(what string) { p.fail("expected %s at %.20q", what, p.rest) }

// more moves to the next word, and reports whether the present section of the line has one.
func (p *parser) more() bool {
	for p.at(' ') {
		p.rest = p.rest[1:]
	}
	return len(p.rest) > 0 && p.rest[0] != '|'
}

// section moves to the next section, if there is one.
func (p *parser) section() bool { return !p.more() && p.skip("|") }

func (p *parser) at(c byte) bool { return len(p.rest) > 0 && p.rest[0] == c }

func (p *parser) skip(prefix string) bool {
	if len(p.rest) < len(prefix) || string(p.rest[:len(prefix)]) != prefix {
		return false
	}
	p.rest = p.rest[len(prefix):]
	return true
}

func (p *parser) need(prefix string) {
	if !p.skip(prefix) {
		p.expected(strconv.Quote(prefix))
	}
}

func (p *parser) keyword() (word []byte) {
	word, p.rest, _ = bytes.Cut(p.rest, []byte(" "))
	return word
}

func (p *parser) number() int64 {
	const mostDigits = 19
	p.more()
	isNegative, n, digits := p.skip("-"), uint64(0), 0
	for ; digits < len(p.rest) && p.rest[digits]-'0' <= 9; digits++ {
		n = 10*n + uint64(p.rest[digits]-'0')
	}
	if digits == 0 || digits > mostDigits || n > proof.Infinity {
		p.expected("a number below 2^63")
		return 0
	}
	if p.rest = p.rest[digits:]; isNegative {
		return -int64(n)
	}
	return int64(n)
}

func (p *parser) variable() model.Var {
	p.more()
	p.need("x")
	n := p.number()
	if n < 0 || n >= int64(len(p.numbers)) {
		p.fail("there is no variable x%d", n)
		return 0
	}
	return p.numbers[n]
}

func (p *parser) fact() proof.Fact {
	if p.more(); p.skip("!") {
		return proof.AtMost(p.variable(), 0)
	}
	f := proof.AtLeast(p.variable(), 1)
	switch {
	case len(p.rest) == 0 || p.rest[0] == ' ' || p.rest[0] == ':':
	case p.skip(">="):
		f.Lo = p.number()
	case p.skip("<="):
		f = proof.AtMost(f.Var, p.number())
	case p.at('=') || p.at('!'):
		f.Out = p.skip("!")
		p.need("=")
		f.Lo = p.number()
		if f.Hi = f.Lo; p.skip("..") {
			f.Hi = p.number()
		}
	}
	return f
}

func (p *parser) term() model.View {
	coef := p.number()
	if p.need("*"); !p.skip("[") {
		return p.variable().Times(coef)
	}
	f := p.fact()
	p.need("]")
	return p.indicator(f).Times(coef)
}

func (p *parser) view() model.View {
	x := p.term()
	return p.View(x.Plus(p.number()))
}

func (p *parser) line() proof.ID {
	const most = 1<<31 - 8
	switch p.more(); {
	case p.at('c') && p.skip("cutoff"):
		return proof.Cutoff
	case p.at('l') && p.skip("loops"):
		return proof.Loops
	}
	isConstraint, n := p.skip("c"), p.number()
	switch {
	case n < 0 || n > most:
		p.fail("there is no line or constraint %d", n)
		return proof.None
	case isConstraint:
		return proof.Constraint(int(n))
	}
	return proof.ID(n)
}

// boxes reads the rest of the line, a section for each.
func (p *parser) boxes() (boxes []box) {
	for p.section() {
		b := box{present: p.fact()}
		for p.more() {
			b.origin, b.size = append(b.origin, p.view()), append(b.size, p.view())
		}
		boxes = append(boxes, b)
	}
	return boxes
}
