package flatzinc

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// A jsonReader streams FlatZinc-JSON. It sits on the scanner because a decoded
// tree of a large file would take many times the file's size.
type jsonReader struct {
	*scanner
	d *document
	// indexSets has the arrays that carry an output_array annotation.
	indexSets map[string][]model.Range
}

// jsonSections are the parts of a file. Each may use the names that the first
// two declare, so one that comes too early is set aside until they are read.
var jsonSections = []struct {
	key      string
	required bool
	read     func(*jsonReader)
}{
	{"variables", true, (*jsonReader).variables},
	{"arrays", false, (*jsonReader).arrays},
	{"constraints", true, (*jsonReader).constraints},
	{"output", false, (*jsonReader).output},
	{"solve", true, (*jsonReader).solve},
}

const declaringSections = 2

func readJSON(s *scanner, d *document) {
	r := &jsonReader{scanner: s, d: d, indexSets: map[string][]model.Range{}}
	seen, done := make([]bool, len(jsonSections)), make([]bool, len(jsonSections))
	setAside := make([]*scanner, len(jsonSections))
	r.object(func(key []byte) {
		for i, section := range jsonSections {
			if section.key != string(key) {
				continue
			}
			if seen[i] {
				r.fail("%q is given twice", key)
			}
			seen[i] = true
			if done[i] = !slices.Contains(done[:min(i, declaringSections)], false); done[i] {
				section.read(r)
			} else {
				line := r.line
				setAside[i] = newScanner(s.ctx, bytes.NewReader(r.rawValue()), line)
			}
			return
		}
		r.rawValue()
	})
	if s.peek(); !s.atEnd() {
		s.unexpected("the end of the file")
	}
	for i, section := range jsonSections {
		if r.scanner = setAside[i]; r.scanner != nil {
			section.read(r)
		} else if section.required && !seen[i] {
			s.fail("this is not FlatZinc-JSON: it has no %q", section.key)
		}
	}
}

// object calls member with each key, which is valid only until the next object
// member starts, to read the value.
func (r *jsonReader) object(member func(key []byte)) {
	var key []byte
	var room [32]byte
	r.expect('{')
	for more := !r.accept('}'); more; more = r.more('}') {
		key = append(room[:0], r.text()...)
		r.expect(':')
		member(key)
	}
}

func (r *jsonReader) list(entry func()) {
	r.expect('[')
	for more := !r.accept(']'); more; more = r.more(']') {
		entry()
	}
}

func (r *jsonReader) text() []byte {
	text := r.quoted()
	if bytes.IndexByte(text, '\\') < 0 {
		return text
	}
	var plain string
	if err := json.Unmarshal([]byte(`"`+string(text)+`"`), &plain); err != nil {
		r.fail("%w", err)
	}
	return []byte(plain)
}

// rawValue consumes any value and returns its text.
func (r *jsonReader) rawValue() []byte {
	var raw []byte
	for depth, line := 0, r.line; ; {
		c := r.peek()
		for ; line < r.line; line++ {
			raw = append(raw, '\n')
		}
		switch {
		case depth == 0 && (c == ',' || c == '}' || c == ']'):
			if len(bytes.TrimSpace(raw)) == 0 {
				r.unexpected("a value")
			}
			return raw
		case c == '"':
			raw = append(append(append(raw, c), r.quoted()...), c)
			continue
		case c == '{' || c == '[':
			depth++
			r.checkNesting(depth)
		case c == '}' || c == ']':
			depth--
		}
		// A space stays, or "1 2" would turn into a number.
		if raw = append(raw, r.next("a value")); r.buf[r.pos] <= ' ' {
			raw = append(raw, ' ')
		}
	}
}

var jsonTypes = map[string]baseType{"int": intType, "bool": boolType, "set of int": setType, "float": floatType}

// A forwardAlias is a variable whose "rhs" names one that is declared later.
type forwardAlias struct {
	variable operand
	target   string
	line     int
}

func (r *jsonReader) variables() {
	var aliases []forwardAlias
	r.object(func(name []byte) {
		r.d.line = r.line
		t, rhs := r.variable(name)
		if rhs.value != 0 {
			r.d.conform(name, t, rhs.value)
			r.d.define(name, rhs.value)
			return
		}
		variable := r.d.newVariable(name, t)
		if r.d.define(name, variable); rhs.name != "" {
			aliases = append(aliases, forwardAlias{variable, rhs.name, r.d.line})
		}
	})
	for _, a := range aliases {
		r.d.line = a.line
		equal := map[kind]string{intVar: "int_eq", boolVar: "bool_eq", setVar: "set_eq", floatVar: "float_eq"}[a.variable.kind()]
		target := r.d.symbols.lookup([]byte(a.target))
		if target == 0 {
			r.d.fail("%s is not declared", a.target)
		}
		r.d.push(a.variable)
		r.d.push(target)
		r.d.constrain(r.d.predicate([]byte(equal)), 0)
	}
}

func (r *jsonReader) variable(name []byte) (t declaredType, rhs annotation) {
	t.isVariable = true
	r.object(func(key []byte) {
		switch string(key) {
		case "type":
			t.base = jsonTypes[string(r.text())]
		case "domain":
			t.domain = r.ranges(t.base == floatType)
		case "rhs":
			rhs = r.annotation(0)
		default:
			r.rawValue()
		}
	})
	switch {
	case t.base == otherType:
		r.d.fail(`%s needs a "type" of "int", "bool", "float" or "set of int"`, name)
	case t.domain.kind() == floatSet && t.base != floatType:
		r.d.fail(`%s is no float, but its "domain" has floats`, name)
	case t.base == boolType && t.domain != 0:
		r.d.fail(`the Boolean %s cannot have a "domain"`, name)
	case rhs.args != nil:
		r.d.fail(`the "rhs" of %s must be a value or a name`, name)
	}
	return t, rhs
}

func (r *jsonReader) arrays() {
	r.object(func(name []byte) {
		r.d.line = r.line
		var value operand
		r.object(func(key []byte) {
			switch string(key) {
			case "a":
				value = r.array()
			case "ann":
				for _, a := range r.annotations(0) {
					if a.name == "output_array" && len(a.args) == 1 {
						r.indexSets[string(name)] = r.d.indexSets(a.args[0].value)
					}
				}
			default:
				r.rawValue()
			}
		})
		if value == 0 {
			r.d.fail(`the array %s has no "a"`, name)
		}
		r.d.define(name, value)
	})
}

func (r *jsonReader) constraints() {
	r.list(func() {
		r.peek()
		r.d.line = r.line
		predicate, base := int32(-1), len(r.d.stack)
		var l label
		r.object(func(key []byte) {
			switch string(key) {
			case "ann":
				r.label(&l)
			case "defines":
				l.defines = r.d.options.Guard != nil
				r.rawValue()
			case "id":
				predicate = r.d.predicate(r.text())
			case "args":
				r.list(func() { r.d.push(r.argument()) })
			default:
				r.rawValue()
			}
		})
		if predicate < 0 {
			r.d.fail(`a constraint has no "id"`)
		}
		r.d.constrain(r.d.labelled(predicate, l), base)
	})
}

// label reads the annotations of a constraint, and skips all but its label.
func (r *jsonReader) label(l *label) {
	if r.peek() != '[' {
		r.rawValue()
		return
	}
	r.list(func() {
		if r.peek() != '{' {
			r.rawValue()
			return
		}
		var id string
		var args []byte
		r.object(func(key []byte) {
			switch raw := r.rawValue(); string(key) {
			case "id":
				id = string(bytes.Trim(raw, "\" \n"))
			case "args":
				args = raw
			}
		})
		var texts []struct{ String string }
		if strings.HasPrefix(id, "mzn_") && json.Unmarshal(args, &texts) == nil && len(texts) == 1 {
			l.note(id, texts[0].String)
		}
	})
}

func (r *jsonReader) output() {
	r.list(func() {
		name := r.text()
		r.d.outputs = append(r.d.outputs, outputItem{string(name), r.declared(name), r.indexSets[string(name)], r.line})
	})
}

func (r *jsonReader) solve() {
	item, hasGoal := solveItem{line: r.line}, false
	r.object(func(key []byte) {
		switch string(key) {
		case "method":
			item.goal, hasGoal = goals[string(r.text())]
		case "objective":
			item.objective = r.literal()
		case "ann":
			item.annotations = r.annotations(0)
		default:
			r.rawValue()
		}
	})
	if !hasGoal || item.goal != Satisfy && item.objective == 0 {
		r.fail(`"solve" needs the "method" "satisfy", or "minimize" or "maximize" with an "objective"`)
	}
	r.d.solve = item
}

func (r *jsonReader) declared(name []byte) operand {
	value := r.d.symbols.lookup(name)
	if value == 0 {
		r.fail("%.80q is not declared", name)
	}
	return value
}

func (r *jsonReader) argument() operand {
	if r.peek() == '[' {
		return r.array()
	}
	return r.literal()
}

func (r *jsonReader) array() operand {
	base := len(r.d.stack)
	r.list(func() {
		entry := r.literal()
		if entry.kind() == array {
			r.fail("an array cannot hold another array")
		}
		r.d.push(entry)
	})
	return r.d.popArray(base)
}

func (r *jsonReader) literal() operand {
	switch c := r.peek(); {
	case c == '"':
		return r.declared(r.text())
	case startsNumber(c):
		return r.d.newNumber(r.number())
	case r.acceptWord("true"):
		return trueOperand
	case r.acceptWord("false"):
		return falseOperand
	case c != '{':
		r.unexpected("a value")
	}
	value := r.compound(0).value
	if value == 0 {
		r.fail(`an object that stands for a value needs "set" or "string"`)
	}
	return value
}

// ranges reads a set. Its floats may be written as integers.
func (r *jsonReader) ranges(hasFloat bool) operand {
	var ranges []model.Range
	var asFloats []floatRange
	r.list(func() {
		r.expect('[')
		lo, loIsFloat := r.number()
		r.expect(',')
		hi, hiIsFloat := r.number()
		r.expect(']')
		ranges, hasFloat = append(ranges, model.Range{Lo: lo, Hi: hi}), hasFloat || loIsFloat || hiIsFloat
		asFloats = append(asFloats, floatRange{asFloat(lo, loIsFloat), asFloat(hi, hiIsFloat)})
	})
	if hasFloat {
		return r.d.newFloatSet(asFloats...)
	}
	return r.d.newSet(model.Union(ranges...))
}

// compound reads an object: a set, a string, or an annotation with arguments.
func (r *jsonReader) compound(depth int) (a annotation) {
	r.object(func(key []byte) {
		switch string(key) {
		case "set":
			a.value = r.ranges(false)
		case "string":
			a.value = r.d.newText(string(r.text()))
		case "id":
			a.name = string(r.text())
		case "args":
			a.args = r.annotations(depth + 1)
		default:
			r.rawValue()
		}
	})
	return a
}

func (r *jsonReader) annotations(depth int) []annotation {
	r.checkNesting(depth)
	list := []annotation{}
	r.list(func() { list = append(list, r.annotation(depth)) })
	return list
}

func (r *jsonReader) annotation(depth int) annotation {
	switch r.peek() {
	case '{':
		return r.compound(depth)
	case '"':
		name := r.text()
		if value := r.d.symbols.lookup(name); value != 0 {
			return annotation{value: value}
		}
		return annotation{name: string(name)}
	case '[':
		list := r.annotations(depth + 1)
		if slices.ContainsFunc(list, func(a annotation) bool { return a.value == 0 || a.value.kind() == array }) {
			return annotation{args: list}
		}
		base := len(r.d.stack)
		for _, a := range list {
			r.d.push(a.value)
		}
		return annotation{value: r.d.popArray(base)}
	}
	return annotation{value: r.literal()}
}
