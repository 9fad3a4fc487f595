package wide

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// Where the conditions and narrow variables have few combinations, and the
// search is getting nowhere, the system has it go through them. It gives up at
// the first that it cannot refute.
type cases struct {
	// failures counts the runs that refuted nothing.
	failures int
	stage    stage
}

type stage uint8

const (
	waiting stage = iota
	splitting
	// judging is while the run on a complete case is due.
	judging
	finished
)

const (
	failuresBeforeCases = 8
	// caseBits is the logarithm of the greatest number of combinations.
	caseBits = 24
)

func (p *System) noteFailure() {
	p.failures++
	switch {
	case p.stage == judging:
		p.stage = finished
	case p.failures == failuresBeforeCases:
		p.stage = finished
		if p.countBits() <= caseBits {
			p.stage = splitting
		}
	}
}

func (p *System) countBits() (bits float64) {
	conditions := map[int]bool{}
	for _, r := range p.Rows {
		conditions[r.If.Index()] = true
	}
	p.eachNarrow(func(x kernel.View) { bits += math.Log2(float64(p.s.RootUpper(x)-p.s.RootLower(x)) + 1) })
	for _, u := range p.unknowns {
		conditions[u.Lit.Index()] = true
	}
	return bits + float64(len(conditions)-1)
}

func (p *System) eachNarrow(visit func(kernel.View)) {
	for _, u := range p.unknowns {
		if x := u.X.View(); !p.isWide(x) {
			visit(x)
		}
	}
	for _, c := range p.Products {
		visit(c.Factor)
	}
}

func (p *System) isWide(x kernel.View) bool {
	bare := x.Var.View()
	return uint64(p.s.RootUpper(bare)-p.s.RootLower(bare)) >= p.Values
}

// Advise returns a decision that narrows down the case, if it is going through them.
func (p *System) Advise() (decision kernel.Fact, ok bool) {
	if p.stage != splitting && p.stage != judging {
		return decision, false
	}
	s := p.s
	s.Spend(int64(len(p.Rows) + len(p.unknowns)))
	p.eachNarrow(func(x kernel.View) {
		if !s.IsFixed(x) {
			decision, ok = s.Leq(x, s.Lower(x)+int64(uint64(s.Upper(x)-s.Lower(x))/2)), true
		}
	})
	consider := func(l kernel.Lit) {
		if s.IsOpen(l) {
			decision, ok = s.FactOf(l), true
		}
	}
	for _, u := range p.unknowns {
		consider(u.Lit)
	}
	for _, r := range p.Rows {
		consider(r.If)
	}
	if p.stage = splitting; !ok {
		p.stage, p.due = judging, 0
	}
	return decision, ok
}
