package flatzinc

import (
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// A textReader reads declarations and constraints, the bulk of a file,
// straight from the scanner. The other items go through grammar.go.
type textReader struct {
	*scanner
	d *document
	// declared is the name in the current declaration.
	declared []byte
	ranges   []model.Range
	// label is from the latest annotations.
	label label
}

func readText(s *scanner, d *document) {
	r := &textReader{scanner: s, d: d}
	for {
		r.peek()
		d.line = r.line
		switch {
		case r.acceptWord("constraint"):
			r.constraint()
		case r.acceptWord("array"):
			r.arrayDeclaration()
		case r.acceptWord("predicate"):
			r.predicateItem()
		case r.acceptWord("solve"):
			r.solveItem()
			if r.peek(); !r.atEnd() {
				r.unexpected("the end of the file after the solve item")
			}
			return
		case r.atEnd():
			r.fail("the file ends without a solve item; is it truncated?")
		default:
			r.scalarDeclaration()
		}
	}
}

func (r *textReader) constraint() {
	name := r.name()
	if r.atEnd() {
		r.unexpected(`"("`)
	}
	predicate, base := r.d.predicate(name), len(r.d.stack)
	r.expect('(')
	for more := !r.accept(')'); more; more = r.more(')') {
		r.d.push(r.expression())
	}
	r.annotations()
	r.expect(';')
	r.d.constrain(r.d.labelled(predicate, r.label), base)
}

func (r *textReader) scalarDeclaration() {
	t := r.declaredType("a declaration, a constraint or a solve item")
	isOutput, _ := r.nameAndAnnotations()
	var value operand
	if r.accept('=') {
		value = r.scalar()
		r.expect(';')
		r.d.conform(r.declared, t, value)
	} else {
		r.expect(';')
		value = r.d.newVariable(r.declared, t)
	}
	r.define(value, isOutput, nil)
}

func (r *textReader) arrayDeclaration() {
	r.expect('[')
	if !startsNumber(r.peek()) || r.integer() != 1 || !r.acceptPair('.') {
		r.fail("the index set of an array must be a range that starts at 1")
	}
	length := max(r.integer(), 0)
	r.expect(']')
	r.expectWord("of")
	t := r.declaredType("a type")
	isOutput, indexSets := r.nameAndAnnotations()
	if !r.accept('=') {
		r.expect(';')
		r.define(r.d.newVariables(r.declared, t, length), isOutput, indexSets)
		return
	}
	value := r.expression()
	if r.expect(';'); value.kind() != array {
		r.d.fail("%s needs an array, not %v", r.declared, value.kind())
	}
	entries := r.d.entries(value)
	if int64(len(entries)) != length {
		r.d.fail("%s is declared with %d entries but is given %d", r.declared, length, len(entries))
	}
	for _, entry := range entries {
		r.d.conform(r.declared, t, entry)
	}
	r.define(value, isOutput, indexSets)
}

func (r *textReader) define(value operand, isOutput bool, indexSets []model.Range) {
	r.d.define(r.declared, value)
	if isOutput {
		r.d.outputs = append(r.d.outputs, outputItem{string(r.declared), value, indexSets, r.d.line})
	}
}

func (r *textReader) nameAndAnnotations() (isOutput bool, indexSets []model.Range) {
	r.expect(':')
	r.declared = append(r.declared[:0], r.name()...)
	return r.annotations()
}

var floatTypes = map[baseType]baseType{intType: floatType, setType: floatSetType}

func (r *textReader) declaredType(wanted string) declaredType {
	t := declaredType{base: intType, isVariable: r.acceptWord("var")}
	if t.isVariable {
		wanted = "a type"
	}
	if r.acceptWord("set") {
		r.expectWord("of")
		t.base, wanted = setType, "a type"
	}
	switch c := r.peek(); {
	case startsNumber(c) || c == '{':
		switch domain := r.scalar(); domain.kind() {
		case setConst:
			t.domain = domain
		case floatSet:
			t.base, t.domain = floatTypes[t.base], domain
		default:
			r.unexpected(`".."`)
		}
	case t.base == intType && r.acceptWord("bool"):
		t.base = boolType
	case r.acceptWord("int"):
	case r.acceptWord("float"):
		t.base = floatTypes[t.base]
	case t.base == intType && r.acceptWord("string"):
		t.base = stringType
	default:
		r.unexpected(wanted)
	}
	return t
}

// annotations skips all but those that ask for output or make a label.
func (r *textReader) annotations() (isOutput bool, indexSets []model.Range) {
	r.label = label{}
	for r.acceptPair(':') {
		if r.peek() == '"' {
			r.label.name = unescape(r.quoted())
			continue
		}
		switch name := r.name(); string(name) {
		case "mzn_constraint_name", "mzn_expression_name", "mzn_path":
			r.labelArgument(string(name))
		case "defines_var":
			if r.label.defines = r.d.options.Guard != nil; r.accept('(') {
				r.skipGroup(')', 1)
			}
		case "output_var":
			isOutput = true
		case "output_array":
			r.expect('(')
			isOutput, indexSets = true, r.d.indexSets(r.expression())
			r.expect(')')
		default:
			if r.accept('(') {
				r.skipGroup(')', 1)
			}
		}
	}
	return isOutput, indexSets
}

func (r *textReader) labelArgument(annotation string) {
	if !r.accept('(') {
		return
	}
	if r.peek() == '"' {
		r.label.note(annotation, unescape(r.quoted()))
	}
	r.skipGroup(')', 1)
}

// skipGroup skips the arguments of an annotation, up to the closing bracket.
func (r *textReader) skipGroup(closing byte, depth int) {
	r.checkNesting(depth)
	for r.word(); !r.accept(closing); r.word() {
		switch c := r.peek(); {
		case c == '"':
			r.quoted()
		case c == '(' || c == '[' || c == '{':
			r.pos++
			r.skipGroup(closingBrackets[c], depth+1)
		case startsNumber(c) || c == ',' || c == '.' || c == ':':
			r.pos++
		case !wordBytes[c] && c != '\'':
			r.unexpected(strconv.Quote(string(closing)))
		}
	}
}

var closingBrackets = [...]byte{'(': ')', '[': ']', '{': '}'}

func (s *scanner) checkNesting(depth int) {
	if depth > maxNesting {
		s.fail("brackets nest deeper than the limit of %d", maxNesting)
	}
}

func (r *textReader) expression() operand {
	if !r.accept('[') {
		return r.scalar()
	}
	return r.restOfArray()
}

func (r *textReader) restOfArray() operand {
	base := len(r.d.stack)
	for more := !r.accept(']'); more; more = r.more(']') {
		entry := r.scalar()
		if entry.kind() == array {
			r.fail("an array cannot hold another array")
		}
		r.d.push(entry)
	}
	return r.d.popArray(base)
}

// scalar reads anything but an array literal.
func (r *textReader) scalar() operand {
	switch c := r.peek(); {
	case startsNumber(c):
		return r.numberOrRange()
	case c == '{':
		return r.setLiteral()
	case c == '"':
		return r.d.newText(unescape(r.quoted()))
	}
	name := r.word()
	if name == nil {
		r.unexpected("a value")
	}
	value := r.d.symbols.lookup(name)
	if value == 0 && r.atEnd() {
		r.unexpected("the rest of the item")
	} else if value == 0 {
		r.fail("%s is not declared", name)
	}
	return r.subscript(value)
}

// subscript reads the [i] that may follow the name of an array.
func (r *textReader) subscript(value operand) operand {
	if value.kind() != array || !r.accept('[') {
		return value
	}
	entries, i := r.d.entries(value), r.integer()
	if r.expect(']'); i < 1 || i > int64(len(entries)) {
		r.fail("the index %d is outside the array's 1..%d", i, len(entries))
	}
	return entries[i-1]
}

func (r *textReader) numberOrRange() operand {
	lo, loIsFloat := r.number()
	if !r.acceptPair('.') {
		return r.d.newNumber(lo, loIsFloat)
	}
	hi, hiIsFloat := r.number()
	if loIsFloat || hiIsFloat {
		return r.d.newFloatSet(floatRange{asFloat(lo, loIsFloat), asFloat(hi, hiIsFloat)})
	}
	return r.d.newInterval(lo, hi)
}

func (r *textReader) setLiteral() operand {
	r.expect('{')
	r.ranges = r.ranges[:0]
	var points []floatRange
	for more := !r.accept('}'); more; more = r.more('}') {
		value, isFloat := r.number()
		if isFloat {
			points = append(points, floatRange{asFloat(value, true), asFloat(value, true)})
		} else if last := len(r.ranges) - 1; last >= 0 && r.ranges[last].Hi == value-1 {
			r.ranges[last].Hi = value
		} else {
			r.ranges = append(r.ranges, model.Range{Lo: value, Hi: value})
		}
	}
	if points != nil {
		for n := range model.Union(r.ranges...).All() {
			points = append(points, floatRange{float64(n), float64(n)})
		}
		return r.d.newFloatSet(points...)
	}
	return r.d.newSet(model.Union(r.ranges...))
}

// unescape resolves C's escapes, and keeps a backslash that starts none.
func unescape(escaped []byte) string {
	text := make([]byte, 0, len(escaped))
	for rest := string(escaped); rest != ""; {
		if len(text) == 0 && !strings.Contains(rest, `\`) {
			return rest
		}
		if len(rest) > 1 && rest[0] == '\\' {
			if c, isRune, tail, err := strconv.UnquoteChar(rest, rest[1]); err == nil {
				if rest = tail; isRune {
					text = append(text, string(c)...)
				} else {
					text = append(text, byte(c))
				}
				continue
			}
		}
		text, rest = append(text, rest[0]), rest[1:]
	}
	return string(text)
}
