package grounder

import (
	"slices"
	"strconv"
	"strings"
)

// multisetAtoms are the atoms in which clingcon 5 counts equal elements apart:
// &sum{x; x} is 2*x, and &sum{D : job(J,D)} has a term for each job.
var multisetAtoms = []string{"sum", "nsum", "diff", "distinct", "disjoint", "minimize", "maximize"}

// maxUnpooled is how many elements the pools of one condition may stand for.
const maxUnpooled = 100_000

// tagElements keeps the grounder from merging the elements of the theory atom
// that l is about to read. It writes out the pools of each condition, and adds to
// each tuple its position and the variables of its condition.
func (f *file) tagElements(l *lexer) error {
	for position, last := 0, false; !last; {
		e := readElement(l)
		if last = !l.is(e.closer, ";"); e.term == "" || e.isTuple {
			continue
		}
		if len(e.conditions) > maxUnpooled {
			return f.errorAt(e.closer, "the pools of a condition stand for over %d elements: give their values as facts", maxUnpooled)
		}
		if len(e.conditions) == 1 {
			f.tags = append(f.tags, edit{e.termEnd, e.termEnd, e.tag(e.conditions[0], position, position > 0 || !last)})
			position++
			continue
		}
		texts := make([]string, len(e.conditions))
		for i, condition := range e.conditions {
			texts[i] = e.tag(condition, position, true) + ":" + condition
			position++
		}
		f.tags = append(f.tags, edit{e.termEnd, e.closer.start, strings.Join(texts, ";"+e.term)})
	}
	return nil
}

// An element has its texts on one line, without comments.
type element struct {
	term    string
	termEnd int
	// isTuple means that the user has said what keeps it apart from others.
	isTuple bool
	// conditions has one for each choice from the pools.
	conditions []string
	closer     token
}

func readElement(l *lexer) element {
	e := element{conditions: []string{""}}
	var term strings.Builder
	for depth := 0; ; {
		t, spaced := l.nextSpaced()
		switch text := l.textOf(t); {
		case depth == 0 && text == ":":
			e.conditions, t = unpool(l)
			fallthrough
		case t.kind == endToken || text == "." || depth == 0 && (text == "}" || text == ";"):
			e.term, e.closer = term.String(), t
			return e
		case depth == 0 && text == ",":
			e.isTuple = true
		case text == "(" || text == "[" || text == "{":
			depth++
		case text == ")" || text == "]" || text == "}":
			depth--
		}
		term.WriteString(spaced)
		e.termEnd = t.end
	}
}

// tag returns what to append to the term under one of its conditions.
func (e element) tag(condition string, position int, numbered bool) string {
	var tag strings.Builder
	if numbered {
		tag.WriteString("," + strconv.Itoa(position))
	}
	seen := variablesOf(e.term)
	for _, name := range variablesOf(condition) {
		if !slices.Contains(seen, name) {
			tag.WriteString("," + name)
		}
	}
	return tag.String()
}

func variablesOf(text string) (names []string) {
	l := &lexer{text: []byte(text)}
	for t := l.next(); t.kind != endToken; t = l.next() {
		if name := l.textOf(t); t.kind == wordToken && isVariable(name) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// unpool reads up to the token that ends a condition or one alternative of a
// pool, and returns a text for each choice from the pools on the way. It stops
// making texts once there are more than maxUnpooled.
func unpool(l *lexer) (texts []string, closer token) {
	texts = []string{""}
	for afterTerm := false; ; {
		t, spaced := l.nextSpaced()
		pieces := []string{spaced}
		switch text := l.textOf(t); {
		case t.kind == endToken, text == ".", text == ";", text == "}", text == ")", text == "|" && afterTerm:
			return texts, t
		case text == "(" || text == "|":
			pieces, afterTerm = unpoolGroup(l, spaced), true
		default:
			afterTerm = t.kind != punctuationToken && text != "not"
		}
		longer := make([]string, 0, len(texts))
		for i := range min(int64(len(texts))*int64(len(pieces)), maxUnpooled+1) {
			longer = append(longer, texts[i/int64(len(pieces))]+pieces[i%int64(len(pieces))])
		}
		texts = longer
	}
}

// unpoolGroup reads what follows an opening parenthesis or bar.
func unpoolGroup(l *lexer, opening string) (texts []string) {
	for {
		alternatives, closer := unpool(l)
		if texts = append(texts, alternatives...); l.is(closer, ";") {
			continue
		}
		for i := range texts {
			texts[i] = opening + texts[i] + l.textOf(closer)
		}
		return texts
	}
}
