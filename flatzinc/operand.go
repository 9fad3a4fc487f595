package flatzinc

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// infinity stands for a missing bound, and its negation for a missing lower one.
const infinity int64 = math.MaxInt64

// An operand is any FlatZinc value in one word: a kind, and above it a payload
// that is the value itself or a position in a [store].
type operand int64

type kind uint8

const (
	absent kind = iota
	smallInt
	wideInt
	boolConst
	setConst
	floatConst
	floatSet
	stringConst
	intVar
	boolVar
	floatVar
	setVar
	array

	kindBits = 4
)

var kindNames = [...]string{
	absent: "an annotation", smallInt: "an integer", wideInt: "an integer", boolConst: "a Boolean",
	setConst: "a set", floatConst: "a float", floatSet: "a set of floats", stringConst: "a string",
	intVar: "an integer variable", boolVar: "a Boolean variable", floatVar: "a float variable",
	setVar: "a set variable", array: "an array",
}

func (k kind) String() string          { return kindNames[k] }
func (k kind) with(n int64) operand    { return operand(n<<kindBits | int64(k)) }
func (o operand) kind() kind           { return kind(o & (1<<kindBits - 1)) }
func (o operand) payload() int64       { return int64(o >> kindBits) }
func (o operand) isVariable() bool     { return intVar <= o.kind() && o.kind() <= setVar }
func (o operand) isIntegerConst() bool { return o.kind() == smallInt || o.kind() == wideInt }

// A boolConst has its literal as payload.
const (
	trueOperand  = operand(model.True)<<kindBits | operand(boolConst)
	falseOperand = operand(model.False)<<kindBits | operand(boolConst)
)

// A baseType is the type of an operand, whether it is a variable or not.
type baseType uint8

const (
	otherType baseType = iota
	intType
	boolType
	setType
	floatType
	stringType
	floatSetType
)

var baseTypes = [1 << kindBits]baseType{
	smallInt: intType, wideInt: intType, intVar: intType, boolConst: boolType, boolVar: boolType,
	setConst: setType, setVar: setType, floatConst: floatType, floatSet: floatSetType, floatVar: floatType, stringConst: stringType,
}

func (o operand) baseType() baseType { return baseTypes[o.kind()] }

func (t baseType) String() string {
	return [...]string{"a single value", "an integer", "a Boolean", "a set", "a float", "a string", "a set of floats"}[t]
}

// A store holds what does not fit in an operand.
type store struct {
	// chunks has the arrays, each as its length and then its entries.
	chunks    [][]operand
	wide      []int64
	texts     []string
	domains   []model.Domain
	floatSets [][]floatRange
	intervals map[model.Range]operand
	// stack collects the entries of the arrays that are being read.
	stack []operand
}

const chunkSize = 1 << 13

func (s *store) push(entry operand) { s.stack = append(s.stack, entry) }

// popArray makes an array of the entries on the stack above base.
func (s *store) popArray(base int) operand {
	entries := s.stack[base:]
	s.stack = s.stack[:base]
	last := len(s.chunks) - 1
	if last < 0 || cap(s.chunks[last])-len(s.chunks[last]) <= len(entries) {
		s.chunks = append(s.chunks, make([]operand, 0, max(chunkSize, len(entries)+1)))
		last++
	}
	start := len(s.chunks[last])
	s.chunks[last] = append(append(s.chunks[last], operand(len(entries))), entries...)
	return array.with(int64(last)*chunkSize + int64(start))
}

func (s *store) entries(o operand) []operand {
	chunk := s.chunks[o.payload()/chunkSize][o.payload()%chunkSize:]
	return chunk[1 : 1+chunk[0]]
}

func (s *store) newNumber(value int64, isFloat bool) operand {
	if o := smallInt.with(value); !isFloat && o.payload() == value {
		return o
	}
	s.wide = append(s.wide, value)
	if isFloat {
		return floatConst.with(int64(len(s.wide) - 1))
	}
	return wideInt.with(int64(len(s.wide) - 1))
}

func (s *store) integer(o operand) int64 {
	if o.kind() == smallInt {
		return o.payload()
	}
	return s.wide[o.payload()]
}

func (s *store) newText(text string) operand {
	s.texts = append(s.texts, text)
	return stringConst.with(int64(len(s.texts) - 1))
}

// newInterval returns one operand for all equal intervals.
func (s *store) newInterval(lo, hi int64) operand {
	o, ok := s.intervals[model.Range{Lo: lo, Hi: hi}]
	if !ok {
		o = s.keep(model.Interval(lo, hi))
		s.intervals[model.Range{Lo: lo, Hi: hi}] = o
	}
	return o
}

// newSet shares intervals, and the runs of equal domains that arrays give.
func (s *store) newSet(d model.Domain) operand {
	if len(d) == 1 {
		return s.newInterval(d.Min(), d.Max())
	}
	if last := len(s.domains) - 1; last >= 0 && slices.Equal(d, s.domains[last]) {
		return setConst.with(int64(last))
	}
	return s.keep(d)
}

func (s *store) keep(d model.Domain) operand {
	s.domains = append(s.domains, d)
	return setConst.with(int64(len(s.domains) - 1))
}

func (s *store) domain(o operand) model.Domain { return s.domains[o.payload()] }
