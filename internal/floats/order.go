package floats

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An order tells which floats follow from the integers. A definition, which is a function or an
// equation that always holds, is ready once it has one unknown float left.
type order struct {
	*System
	isKnown []bool
	// waiting has the definitions that each float occurs in: rows, and then functions.
	waiting [][]int32
	// unknowns counts those occurrences for each definition.
	unknowns []int32
	ready    []int32
}

func newOrder(s *System) *order {
	o := &order{System: s, isKnown: make([]bool, len(s.vars)), waiting: make([][]int32, len(s.vars)), unknowns: make([]int32, len(s.rows)+len(s.functions))}
	for x, v := range s.vars {
		o.isKnown[x] = v.unit != nil
	}
	wait := func(definition int, x Var) {
		if !o.isKnown[x] {
			o.waiting[x] = append(o.waiting[x], int32(definition))
			o.unknowns[definition]++
		}
	}
	for i, r := range s.rows {
		for j := 0; j < len(r.Terms) && r.Relation == model.Equal && r.If == model.True; j++ {
			wait(i, r.Terms[j].X)
		}
	}
	for i, f := range s.functions {
		wait(len(s.rows)+i, f.result)
		for _, x := range f.args {
			wait(len(s.rows)+i, x)
		}
	}
	for definition, count := range o.unknowns {
		if count == 1 {
			o.ready = append(o.ready, int32(definition))
		}
	}
	return o
}

// walk offers each definition that gets ready, with its unknown float. That is known if take says so.
func (o *order) walk(take func(definition int, x Var) bool) {
	for ; len(o.ready) > 0; o.ready = o.ready[1:] {
		definition := int(o.ready[0])
		x, ok := o.unknownOf(definition)
		if !ok || !take(definition, x) {
			continue
		}
		o.isKnown[x] = true
		for _, other := range o.waiting[x] {
			if o.unknowns[other]--; o.unknowns[other] == 1 {
				o.ready = append(o.ready, other)
			}
		}
	}
}

func (o *order) unknownOf(definition int) (Var, bool) {
	if definition >= len(o.rows) {
		return o.functions[definition-len(o.rows)].result, true
	}
	terms := o.rows[definition].Terms
	i := slices.IndexFunc(terms, func(t Term) bool { return !o.isKnown[t.X] })
	if i < 0 {
		return 0, false
	}
	return terms[i].X, !o.vars[terms[i].X].computed
}
