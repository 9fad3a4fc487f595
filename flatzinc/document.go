package flatzinc

import (
	"cmp"
	"context"
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// A document is the content of a file, whatever its syntax, with its names
// resolved and its declarations checked.
type document struct {
	store
	pacer
	options Options
	symbols symbolTable
	// line is that of the item being read.
	line int

	variables []variable
	floats    []floatVariable
	// universes has the possible members of each set variable, or 0 as long as
	// they are not known.
	universes []operand
	openSets  []openSet
	// These count what the file has used of its limits.
	implicit, setMembers, setMemberUses uint64
	// unboundedNames has the integers that were declared without a bound.
	unboundedNames map[int32]string
	// contradictory is set when the declarations alone leave no solution.
	contradictory  bool
	anyInt, binary operand

	predicates  []predicate
	predicateOf map[string]int32
	labelledAt  map[labelledPredicate]int32
	constraints []constraintItem
	outputs     []outputItem
	solve       solveItem
}

type constraintItem struct {
	args            operand
	predicate, line int32
}

type outputItem struct {
	name      string
	value     operand
	indexSets []model.Range
	line      int
}

type solveItem struct {
	goal        Goal
	objective   operand
	annotations []annotation
	line        int
}

func newDocument(ctx context.Context, options Options) *document {
	options.MaxSetMembers = min(cmp.Or(options.MaxSetMembers, DefaultMaxSetMembers), maxVariables)
	d := &document{
		pacer:          pacer{ctx: ctx},
		options:        options,
		store:          store{intervals: map[model.Range]operand{}},
		symbols:        symbolTable{others: map[string]operand{"true": trueOperand, "false": falseOperand}},
		unboundedNames: map[int32]string{},
		predicateOf:    map[string]int32{},
		labelledAt:     map[labelledPredicate]int32{},
	}
	d.anyInt, d.binary = d.newInterval(-infinity, infinity), d.newInterval(0, 1)
	return d
}

func (d *document) fail(format string, args ...any) { failAt(d.line, format, args...) }

// A declaredType is the type of a declaration, or of an array's entries.
type declaredType struct {
	base       baseType
	isVariable bool
	// domain, unless absent, has the values of an integer or the possible
	// members of a set.
	domain operand
}

func (d *document) define(name []byte, value operand) {
	if d.symbols.lookup(name) != 0 {
		d.fail("%s is declared twice", name)
	}
	d.symbols.bind(name, value)
}

// newVariable returns the value of a declaration that assigns none.
func (d *document) newVariable(name []byte, t declaredType) operand {
	if !t.isVariable || t.base == stringType {
		d.fail("the parameter %s has no value", name)
	}
	switch t.base {
	case setType:
		return d.newSetVariable(name, t.domain)
	case floatType:
		return d.newFloatVariable(t.domain)
	case floatSetType:
		d.fail("%s is a set of floats, which cannot be a variable", name)
	}
	if len(d.variables) == maxVariables {
		d.fail("there are more variables than the limit of %d", maxVariables)
	}
	index, k, domain := int32(len(d.variables)), intVar, t.domain
	if t.base == boolType {
		k, domain = boolVar, d.binary
	} else if domain == 0 {
		domain = d.anyInt
	}
	if values := d.domain(domain); !fits(values) {
		if clip(values).Empty() {
			d.fail("every value of %s is beyond the limit of 2^62 in size", name)
		}
		d.unboundedNames[index] = string(name)
	}
	d.variables = append(d.variables, variable{alias: model.Var(index).Lit(), domain: int32(domain.payload())})
	return k.with(int64(index))
}

func (d *document) newSetVariable(name []byte, universe operand) operand {
	set := setVar.with(int64(len(d.universes)))
	if universe == 0 {
		d.openSets = append(d.openSets, openSet{set, string(name), d.line})
	} else {
		d.admitUniverse(string(name), universe)
	}
	d.universes = append(d.universes, universe)
	return set
}

// newVariables returns the value of an array that is assigned none.
func (d *document) newVariables(name []byte, t declaredType, length int64) operand {
	if d.implicit += uint64(length); d.implicit > maxImplicit {
		d.fail("%s is too large: the limit is %d in all for the entries of arrays without a value", name, maxImplicit)
	}
	base := len(d.stack)
	for range length {
		d.work(d.line, 1)
		d.push(d.newVariable(name, t))
	}
	return d.popArray(base)
}

// conform checks the type of an assigned value, and holds it to the domain.
func (d *document) conform(name []byte, t declaredType, value operand) {
	restrict := d.restrict
	if t.base == floatType {
		restrict = d.restrictFloat
	}
	switch {
	case t.base == floatSetType && (value.kind() == floatSet || value.kind() == setConst):
	case value.baseType() != t.base && (t.base != floatType || !value.isIntegerConst()):
		d.fail("%s needs %v, not %v", name, t.base, value.kind())
	case value.isVariable() && !t.isVariable:
		d.fail("the parameter %s is assigned a variable", name)
	case t.domain != 0 && !restrict(value, t.domain):
		if !t.isVariable {
			d.fail("the value of %s is outside its type", name)
		}
		d.contradictory = true
	}
}

// restrict keeps a variable within domain, or reports whether a constant is.
func (d *document) restrict(value, domain operand) bool {
	switch value.kind() {
	case intVar:
		d.narrow(d.root(value), domain)
	case setVar:
		if universe := &d.universes[value.payload()]; *universe != 0 {
			*universe = d.intersect(*universe, domain)
		} else {
			d.closeSet(value, domain)
		}
	case setConst:
		return d.domain(value).Intersect(d.domain(domain)).Size() == d.domain(value).Size()
	default:
		return d.domain(domain).Contains(d.integer(value))
	}
	return true
}

func (d *document) intersect(a, b operand) operand {
	if a == b || b == d.anyInt {
		return a
	}
	return d.newSet(d.domain(a).Intersect(d.domain(b)))
}

// constrain takes the arguments from the stack, above base.
func (d *document) constrain(predicate int32, base int) {
	p := &d.predicates[predicate]
	// Under guards only a change of type may merge variables, since that always holds.
	if (d.options.Guard == nil || p.name == "bool2int") && d.unite(p.equality, d.stack[base:]) {
		d.stack = d.stack[:base]
		return
	}
	d.constraints = append(d.constraints, constraintItem{d.popArray(base), predicate, int32(min(d.line, math.MaxInt32))})
}

// indexSets returns the dimensions that an output_array annotation lists.
func (d *document) indexSets(list operand) []model.Range {
	const wanted = "output_array needs a list of ranges"
	if list.kind() != array || len(d.entries(list)) == 0 {
		d.fail(wanted)
	}
	var ranges []model.Range
	for _, set := range d.entries(list) {
		if set.kind() != setConst || len(d.domain(set)) > 1 {
			d.fail(wanted)
		}
		if d.domain(set).Empty() {
			ranges = append(ranges, model.Range{Lo: 1, Hi: 0})
		}
		ranges = append(ranges, d.domain(set)...)
	}
	return ranges
}

func fits(d model.Domain) bool {
	return d.Empty() || -model.MaxValue <= d.Min() && d.Max() <= model.MaxValue
}

// clip returns the values of d that a model can hold.
func clip(d model.Domain) model.Domain {
	if fits(d) {
		return d
	}
	return d.Intersect(model.Interval(-model.MaxValue, model.MaxValue))
}
