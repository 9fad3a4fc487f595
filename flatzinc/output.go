package flatzinc

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/floats"
	"github.com/clingcon-go/clingcon-go/model"
)

// An Output is a variable or an array that each solution prints. Its values
// are in one of Ints, Bools and Sets, unless they are floats.
type Output struct {
	Name    string
	IsArray bool
	// IndexSets are those of the array's output_array annotation, if any.
	IndexSets []model.Range
	Ints      []model.View
	Bools     []model.Lit
	Sets      []Set

	floats []floats.Var
}

func (c *Call) output(item outputItem) Output {
	c.name, c.line = "the output "+item.name, item.line
	o := Output{Name: item.name, IsArray: item.value.kind() == array, IndexSets: item.indexSets}
	values := []operand{item.value}
	if o.IsArray {
		values = c.d.entries(item.value)
	}
	size := int64(1)
	for _, r := range o.IndexSets {
		size = exact.SaturatingMul(size, exact.SaturatingAdd(exact.SaturatingAdd(r.Hi, -r.Lo), 1))
	}
	if o.IndexSets != nil && size != int64(len(values)) {
		c.fail("its index sets are for %d entries, but it has %d", size, len(values))
	}
	base := otherType
	if slices.ContainsFunc(values, func(o operand) bool { return o.baseType() == floatType }) {
		base = floatType
	}
	for _, value := range values {
		switch cmp.Or(base, values[0].baseType()) {
		case floatType:
			o.floats = append(o.floats, c.float(noPosition, value))
		case boolType:
			o.Bools = append(o.Bools, c.lit(noPosition, value))
		case setType:
			o.Sets = append(o.Sets, c.set(noPosition, value))
		default:
			o.Ints = append(o.Ints, c.view(noPosition, value))
		}
	}
	return o
}

// OutputVars returns the variables that tell printed solutions apart. It is
// never nil, so that it can serve as a projection.
func (p *Problem) OutputVars() []model.Var {
	vars := []model.Var{}
	for _, o := range p.Outputs {
		for _, x := range o.Ints {
			vars = append(vars, x.Var)
		}
		for _, x := range o.floats {
			vars = append(vars, p.Floats.Steps(x).Var)
		}
		for _, l := range o.Bools {
			vars = append(vars, l.Var())
		}
		for _, s := range o.Sets {
			for _, l := range s.Optional.Has {
				vars = append(vars, l.Var())
			}
		}
	}
	slices.Sort(vars)
	return slices.DeleteFunc(slices.Compact(vars), func(v model.Var) bool { return v == model.True.Var() })
}

// The lines that end a solution and a search.
const (
	EndOfSolution = "----------\n"
	Complete      = "==========\n"
	Unsatisfiable = "=====UNSATISFIABLE=====\n"
	Unbounded     = "=====UNBOUNDED=====\n"
	Unknown       = "=====UNKNOWN=====\n"
)

// HasFreeOutputs reports whether a solution prints floats that its integers may not settle.
func (p *Problem) HasFreeOutputs() bool {
	return slices.ContainsFunc(p.Outputs, func(o Output) bool { return len(o.floats) > 0 && slices.ContainsFunc(o.floats, p.Floats.IsFree) })
}

// AppendSolution appends the outputs of a solution, and [EndOfSolution]. It needs a value for each float of the model.
func (p *Problem) AppendSolution(text []byte, a model.Assignment, modelFloats ...float64) []byte {
	if len(modelFloats) < len(p.Model.Floats) {
		panic("flatzinc: the model has floats: give AppendSolution those of the solution")
	}
	values := func(x floats.Var) float64 { return p.Floats.At(x, a, modelFloats) }
	for _, o := range p.Outputs {
		text = append(append(text, o.Name...), " = "...)
		switch {
		case !o.IsArray:
			text = o.appendValues(text, a, values)
		case o.IndexSets == nil:
			text = append(o.appendValues(append(text, '['), a, values), ']')
		default:
			text = fmt.Appendf(text, "array%dd(", len(o.IndexSets))
			for _, r := range o.IndexSets {
				text = append(appendRange(text, r), ", "...)
			}
			text = append(o.appendValues(append(text, '['), a, values), "])"...)
		}
		text = append(text, ";\n"...)
	}
	return append(text, EndOfSolution...)
}

func (o *Output) appendValues(text []byte, a model.Assignment, values func(floats.Var) float64) []byte {
	for i := range len(o.Ints) + len(o.Bools) + len(o.Sets) + len(o.floats) {
		if i > 0 {
			text = append(text, ", "...)
		}
		switch {
		case len(o.Ints) > 0:
			text = strconv.AppendInt(text, a.Value(o.Ints[i]), 10)
		case len(o.floats) > 0:
			text = appendFloat(text, values(o.floats[i]))
		case len(o.Bools) > 0:
			text = strconv.AppendBool(text, a.IsTrue(o.Bools[i]))
		default:
			text = appendSet(text, o.Sets[i].Value(a))
		}
	}
	return text
}

// appendFloat writes the fewest digits that read back as x, and as a float.
func appendFloat(text []byte, x float64) []byte {
	format, start := byte('f'), len(text)
	if size := max(x, -x); size >= 1e21 || 0 < size && size < 1e-9 {
		format = 'e'
	}
	// Adding 0 drops the sign of a negative zero.
	if text = strconv.AppendFloat(text, x+0, format, -1, 64); !bytes.ContainsAny(text[start:], ".e") {
		text = append(text, ".0"...)
	}
	return text
}

// Value returns the members of s under a.
func (s Set) Value(a model.Assignment) model.Domain {
	ranges := slices.Clone(s.Fixed)
	for i, v := range s.Optional.Values {
		if a.IsTrue(s.Optional.Has[i]) {
			ranges = append(ranges, model.Range{Lo: v, Hi: v})
		}
	}
	return model.Union(ranges...)
}

func appendSet(text []byte, set model.Domain) []byte {
	if len(set) == 1 {
		return appendRange(text, set[0])
	}
	text = append(text, '{')
	for v := range set.All() {
		if v != set.Min() {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, v, 10)
	}
	return append(text, '}')
}

func appendRange(text []byte, r model.Range) []byte {
	return strconv.AppendInt(append(strconv.AppendInt(text, r.Lo, 10), ".."...), r.Hi, 10)
}

// A Statistic is a name and its value, written as MiniZinc data.
type Statistic struct{ Name, Value string }

// AppendStatistics appends one block of statistics.
func AppendStatistics(text []byte, block []Statistic) []byte {
	for _, s := range block {
		text = fmt.Appendf(text, "%%%%%%mzn-stat: %s=%s\n", s.Name, s.Value)
	}
	return append(text, "%%%mzn-stat-end\n"...)
}
