package proof

import (
	"strconv"

	"github.com/clingcon-go/clingcon-go/model"
)

// A text is a line in the making. Each method adds words, with a space before each.
type text []byte

func (t text) word(w string) text { return append(append(t, ' '), w...) }

func (t text) digits(n int64) text { return strconv.AppendInt(t, n, 10) }

func (t text) number(n int64) text { return append(t, ' ').digits(n) }

func (t text) name(x model.Var) text { return append(t, 'x').digits(int64(x)) }

func (t text) fact(f Fact) text { return append(t, ' ').bareFact(f) }

func (t text) bareFact(f Fact) text {
	switch {
	case f == AtLeast(f.Var, 1):
		return t.name(f.Var)
	case f == AtMost(f.Var, 0):
		return append(t, '!').name(f.Var)
	case f == AtLeast(f.Var, f.Lo):
		return append(t.name(f.Var), ">="...).digits(f.Lo)
	case f == AtMost(f.Var, f.Hi):
		return append(t.name(f.Var), "<="...).digits(f.Hi)
	}
	if t = t.name(f.Var); f.Out {
		t = append(t, '!')
	}
	if t = append(t, '=').digits(f.Lo); f.Hi != f.Lo {
		t = append(t, ".."...).digits(f.Hi)
	}
	return t
}

func (t text) facts(facts []Fact) text {
	for _, f := range facts {
		t = t.fact(f)
	}
	return t
}

func (t text) term(x Term) text {
	if t = append(t.number(x.Coef), '*'); x.IsIndicator {
		return append(append(t, '[').bareFact(x.Fact), ']')
	}
	return t.name(x.Var)
}

func (t text) terms(terms []Term) text {
	for _, x := range terms {
		t = t.term(x)
	}
	return t
}

func (t text) view(x View) text { return t.term(x.Term).number(x.Offset) }

func (t text) boxes(boxes []Box) text {
	for _, b := range boxes {
		t = t.word("|").fact(b.Present)
		for axis, x := range b.Origin {
			t = t.view(x).view(b.Size[axis])
		}
	}
	return t
}

func (t text) line(id ID) text { return append(t, ' ').bareLine(id) }

func (t text) bareLine(id ID) text {
	switch index, isConstraint := id.Index(); {
	case isConstraint:
		return append(t, 'c').digits(int64(index))
	case id == Cutoff:
		return append(t, "cutoff"...)
	case id == Loops:
		return append(t, "loops"...)
	}
	return t.digits(int64(id))
}

func (t text) multiples(multiples []Multiple) text {
	for _, m := range multiples {
		t = t.number(m.Factor).line(m.Line)
	}
	return t
}

func (t text) hints(hints []Hint) text {
	t = t.word("|")
	for i := range hints {
		h, separator := &hints[i], byte(' ')
		if h.HasFact {
			t, separator = append(t.fact(h.Fact), ':'), 0
		}
		for _, lines := range [...][]ID{h.Lines[:], h.More} {
			for _, id := range lines {
				if id == None {
					continue
				}
				if separator != 0 {
					t = append(t, separator)
				}
				if t = t.bareLine(id); h.HasFact {
					separator = ','
				}
			}
		}
	}
	return t
}
