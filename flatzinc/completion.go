package flatzinc

import (
	"slices"
	"strings"
)

// A definer is an item whose defines_var names a variable that MiniZinc introduced.
type definer struct {
	variable operand
	item     int32
}

// introduced returns the variable of that name, if MiniZinc made the name up.
func (d *document) introduced(name []byte) operand {
	if introducedNumber(name) < 0 {
		return 0
	}
	return d.symbols.lookup(name)
}

// noteDefiner records that the latest item defines variable, unless that is absent.
func (d *document) noteDefiner(variable operand) {
	if variable != 0 {
		d.definers = append(d.definers, definer{variable, int32(len(d.constraints) - 1)})
	}
	if variable.kind() == boolVar {
		d.variables[d.root(variable).Var()].definer = int32(len(d.definers))
	}
}

// completeDefinitions makes an equivalence of each half-reified definition that an
// integer or a parity depends on. MiniZinc half-reifies x > y in a[1 + (x > y)] >= z
// before 2.8.4, and in p -> xorall([q, x > y]) in 2.10, which admits wrong solutions.
// Presolve weakens the equivalence again where that is sound.
func (d *document) completeDefinitions() {
	if halves := d.countedHalves(); len(halves) > 0 {
		// The first part of a model's own _reif predicate has defines_var too,
		// but it is not the whole definition: the other parts restrict the Boolean.
		restricted := d.restricted()
		for _, half := range halves {
			if !restricted[d.root(half.variable).Var()] {
				d.complete(half)
			}
		}
	}
	d.counted, d.definers = nil, nil
}

// countedHalves returns the half-reified definitions that d.counted depends on.
func (d *document) countedHalves() (halves []definer) {
	var open []operand
	visited, reach := map[operand]bool{}, func(variable operand) {
		if variable.kind() == boolVar {
			open = append(open, variable)
		}
	}
	for d.visit(d.counted, visited, reach); len(open) > 0; {
		root := &d.variables[d.root(open[len(open)-1]).Var()]
		if open = open[:len(open)-1]; root.definer == 0 {
			continue
		}
		definer := d.definers[root.definer-1]
		if root.definer = 0; d.isHalf(definer) {
			halves = append(halves, definer)
		}
		d.visit(d.entries(d.constraints[definer.item].args), visited, reach)
	}
	return halves
}

func (d *document) isHalf(definer definer) bool {
	item := d.constraints[definer.item]
	p, args := &d.predicates[item.predicate], d.entries(item.args)
	if p.name == "bool_clause" && len(args) == 2 && args[1].kind() == array {
		// MiniZinc half-reifies a clause with negative literals by adding one to them.
		negative := d.entries(args[1])
		return len(negative) > 1 && negative[len(negative)-1] == definer.variable
	}
	_, isGlobal := globals[strings.TrimSuffix(p.name, "_imp")]
	return p.form == halfReified && !isGlobal && len(args) > 0 && args[len(args)-1] == definer.variable
}

// restricted marks the roots that an item, which defines nothing, may keep from being true.
func (d *document) restricted() []bool {
	marks, visited, definers := make([]bool, len(d.variables)), map[operand]bool{}, d.definers
	for i, item := range d.constraints {
		if len(definers) > 0 && int(definers[0].item) == i {
			definers = definers[1:]
			continue
		}
		p, args := &d.predicates[item.predicate], d.entries(item.args)
		switch {
		case len(args) == 0 || strings.Contains(p.name, "_element") || p.name == "array_bool_xor":
			continue
		case p.form != plain || p.name == "bool_clause" || p.name == "array_bool_or" && slices.Contains(args, trueOperand):
			args = args[len(args)-1:]
		}
		d.visit(args, visited, func(variable operand) { marks[d.root(variable).Var()] = true })
	}
	return marks
}

// visit calls each with the Booleans and integers in operands. It enters a long array only once.
func (d *document) visit(operands []operand, visited map[operand]bool, each func(variable operand)) {
	const long = 64
	d.work(d.line, len(operands))
	for _, o := range operands {
		switch {
		case o.kind() == boolVar || o.kind() == intVar:
			each(o)
		case o.kind() == array && !visited[o]:
			if len(d.entries(o)) >= long {
				visited[o] = true
			}
			d.visit(d.entries(o), visited, each)
		}
	}
}

// complete gives a half-reified definition its _reif form.
func (d *document) complete(half definer) {
	item := &d.constraints[half.item]
	p, args := d.predicates[item.predicate], d.entries(item.args)
	if p.form == plain {
		negative := d.entries(args[1])
		d.stack = append(d.stack, negative[:len(negative)-1]...)
		others := d.popArray(0)
		d.stack = append(d.stack, args[0], others, half.variable)
		item.args = d.popArray(0)
	}
	item.predicate = d.labelled(d.predicate([]byte(strings.TrimSuffix(p.name, "_imp")+"_reif")), p.label)
}
