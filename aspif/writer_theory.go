package aspif

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// Each of these methods prints a theory statement and returns its number.

func (w *writer) symbol(name string) int {
	if w.symbols[name] == 0 {
		w.terms++
		w.symbols[name] = w.terms
		fmt.Fprintln(w.out, theoryStatement, symbolLine, w.terms, len(name), name)
	}
	return w.symbols[name]
}

// number spells out as arithmetic what does not fit aspif's 32 bits.
func (w *writer) number(n int64) int {
	const base = 1 << 30
	switch {
	case w.numbers[n] != 0:
	case n < math.MinInt32 || n > math.MaxInt32:
		w.numbers[n] = w.apply("+", w.apply("*", w.number(n/base), w.number(base)), w.number(n%base))
	default:
		w.terms++
		w.numbers[n] = w.terms
		w.line(theoryStatement, numberLine, w.terms, int(n))
	}
	return w.numbers[n]
}

func (w *writer) apply(function string, args ...int) int {
	functor := w.symbol(function)
	w.terms++
	w.line(counted(args, theoryStatement, compoundLine, w.terms, functor)...)
	return w.terms
}

// name makes a function of a name such as x(1,2), and a symbol of any other.
func (w *writer) name(name string) int {
	function, indices, isFunction := strings.Cut(strings.TrimSuffix(name, ")"), "(")
	var args []int
	for index := range strings.SplitSeq(indices, ",") {
		n, err := strconv.ParseInt(index, 10, 64)
		if !isFunction || err != nil {
			return w.symbol(name)
		}
		args = append(args, w.number(n))
	}
	return w.apply(function, args...)
}

// variable names one that is not shown x'(N), which FlatZinc cannot spell.
func (w *writer) variable(v model.Var) int {
	if w.termOf[v] == 0 {
		w.termOf[v] = w.apply("x'", w.number(int64(v)))
	}
	return w.termOf[v]
}

func (w *writer) view(x model.View) int {
	if x.Coef == 0 {
		return w.number(x.Offset)
	}
	id := w.variable(x.Var)
	if x.Coef != 1 {
		id = w.apply("*", w.number(x.Coef), id)
	}
	if x.Offset != 0 {
		id = w.apply("+", id, w.number(x.Offset))
	}
	return id
}

func (w *writer) views(views []model.View) []int {
	ids := make([]int, len(views))
	for i, x := range views {
		ids[i] = w.view(x)
	}
	return ids
}

func (w *writer) ranges(d model.Domain) []int {
	ids := make([]int, len(d))
	for i, r := range d {
		ids[i] = w.apply("..", w.number(r.Lo), w.number(r.Hi))
	}
	return ids
}

func (w *writer) constraintAtom(name string, terms []int, guard ...int) int {
	atom := w.newAtom()
	w.theoryAtom(atom, name, terms, guard...)
	return atom
}

// theoryAtom adds its position to each element, so that equal terms count apart.
func (w *writer) theoryAtom(atom int, name string, terms []int, guard ...int) {
	elements := make([]int, len(terms))
	for i, x := range terms {
		tuple := []int{x}
		if name != "dom" && name != "show" {
			tuple = append(tuple, w.number(int64(i)))
		}
		w.elements++
		elements[i] = w.elements
		w.line(append(counted(tuple, theoryStatement, elementLine, w.elements), 0)...)
	}
	kind := atomLine
	if guard != nil {
		kind = guardedAtomLine
	}
	w.line(append(counted(elements, theoryStatement, kind, atom, w.symbol(name)), guard...)...)
}
