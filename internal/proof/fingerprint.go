package proof

import (
	"encoding/binary"
	"fmt"
	"hash/crc64"

	"github.com/clingcon-go/clingcon-go/model"
)

// Fingerprint tells a model from most others. It only makes for a clear message:
// each step is checked against the model whatever its fingerprint.
func Fingerprint(m *model.Model) string {
	table, sum := crc64.MakeTable(crc64.ECMA), uint64(0)
	var pending []byte
	add := func(numbers ...int64) {
		for _, n := range numbers {
			pending = binary.AppendVarint(pending, n)
		}
		if len(pending) > 1<<16 {
			sum, pending = crc64.Update(sum, table, pending), pending[:0]
		}
	}
	addView := func(x model.View) { add(int64(x.Var), x.Coef, x.Offset) }
	for _, d := range m.Domains {
		for _, r := range d {
			add(r.Lo, r.Hi)
		}
	}
	for _, p := range m.Constraints {
		add(int64(p.If))
		model.Scope(p.Constraint, addView)
		if c, ok := p.Constraint.(model.Linear); ok {
			add(int64(c.Relation), c.Bound)
		}
	}
	for _, r := range m.Rules {
		for _, l := range r.Body {
			add(int64(l))
		}
		for _, atom := range r.Head {
			add(int64(atom))
		}
	}
	for _, o := range m.Objectives {
		for _, x := range o.Terms {
			addView(x)
		}
	}
	return fmt.Sprintf("%016x", crc64.Update(sum, table, pending))
}
