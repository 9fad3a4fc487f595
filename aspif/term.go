package aspif

import (
	"fmt"
	"strconv"
	"strings"
)

// Shared subterms let a short file describe a term of any size, even an endless one.
const (
	maxTermDepth = 100_000
	maxTermSize  = 1_000_000
)

type termKind uint8

const (
	numberTerm termKind = iota
	symbolTerm
	compoundTerm
)

// In place of a function's name, a compound term may have one of these.
const (
	listFunctor = iota - 3
	setFunctor
	tupleFunctor
)

// A term is a theory term as the grounder left it, with its operators unevaluated.
type term struct {
	kind      termKind
	functorID int32
	argIDs    []int32

	number int64
	// name is a symbol, or the function or operator of a compound term.
	name string
	args []*term
	// size counts the subterms. It is 0 until name and args are filled in.
	size int
	// variable is the constraint variable that the term was found to name.
	variable *variable
}

func (t *theory) linkedTerm(id int32, depth int) (*term, error) {
	x := t.terms.get(id)
	switch {
	case x == nil:
		return nil, fmt.Errorf("theory term %d is not defined", id)
	case x.size > 0:
		return x, nil
	case depth > maxTermDepth:
		return nil, fmt.Errorf("theory term %d contains itself, or is nested over %d deep", id, maxTermDepth)
	}
	if x.functorID >= 0 {
		functor := t.terms.get(x.functorID)
		if functor == nil || functor.kind != symbolTerm || functor.name == "" {
			return nil, fmt.Errorf("the function of theory term %d is no symbol", id)
		}
		x.name = functor.name
	}
	size := 1
	for _, argID := range x.argIDs {
		arg, err := t.linkedTerm(argID, depth+1)
		if err != nil {
			return nil, err
		}
		if size += arg.size; size > maxTermSize {
			return nil, fmt.Errorf("theory term %d has over %d subterms", id, maxTermSize)
		}
		x.args = append(x.args, arg)
	}
	x.size = size
	return x, nil
}

// is reports whether x applies the operator to that many arguments.
func (x *term) is(operator string, arity int) bool {
	return x.kind == compoundTerm && x.name == operator && len(x.args) == arity
}

func (x *term) isOperation() bool {
	return x.kind == compoundTerm && x.name != "" && strings.IndexByte(`/!<=>+-*\?&@|:;~^.`, x.name[0]) >= 0
}

// String shows x in a message, and so cuts a long term short.
func (x *term) String() string {
	var b strings.Builder
	if x.write(&b); b.Len() > longestShownTerm {
		return strings.ToValidUTF8(b.String()[:longestShownTerm], "") + "..."
	}
	return b.String()
}

const longestShownTerm = 200

func (x *term) write(b *strings.Builder) {
	switch {
	case b.Len() > longestShownTerm:
	case x.kind == numberTerm:
		b.WriteString(strconv.FormatInt(x.number, 10))
	case x.kind == symbolTerm:
		b.WriteString(x.name)
	case x.isOperation() && len(x.args) == 1:
		b.WriteString(x.name)
		x.args[0].writeOperand(b)
	case x.isOperation() && len(x.args) == 2:
		x.args[0].writeOperand(b)
		b.WriteString(x.name)
		x.args[1].writeOperand(b)
	default:
		brackets := [...]string{"[]", "{}", "()"}[min(x.functorID, tupleFunctor)-listFunctor]
		b.WriteString(x.name + brackets[:1])
		for i, arg := range x.args {
			if i > 0 {
				b.WriteByte(',')
			}
			arg.write(b)
		}
		b.WriteString(brackets[1:])
	}
}

func (x *term) writeOperand(b *strings.Builder) {
	if !x.isOperation() && x.number >= 0 {
		x.write(b)
		return
	}
	b.WriteByte('(')
	x.write(b)
	b.WriteByte(')')
}
