package flatzinc

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of predicate and solve items, from after their keywords. A Value
// token is a whole literal, declared name or array of those, so that the long
// arrays in search annotations stay on the scanner's fast path.

type predicateSyntax struct {
	Name       string            `parser:"@(Name | Value)"`
	Parameters []parameterSyntax `parser:"'(' (@@ (',' @@?)*)? ')' ';'"`
}

type parameterSyntax struct {
	IndexSets   []string           `parser:"('array' (@Value | '[' @'int' (',' @'int')* ']') 'of')?"`
	Type        []string           `parser:"@('var' | 'opt' | 'set' | 'of')* @('int' | 'bool' | 'float' | 'string' | Value)"`
	Name        string             `parser:"':' @(Name | Value)"`
	Annotations []annotationSyntax `parser:"('::' @@)*"`
}

type solveSyntax struct {
	Annotations []annotationSyntax `parser:"('::' @@)*"`
	Goal        string             `parser:"( @'satisfy' | @('minimize' | 'maximize')"`
	Objective   lexer.Token        `parser:"  @(Value | Name) ) ';'"`
}

type annotationSyntax struct {
	Value lexer.Token        `parser:"  @Value"`
	Name  string             `parser:"| @Name"`
	Args  []annotationSyntax `parser:"  ('(' (@@ (',' @@?)*)? ')')?"`
	List  []annotationSyntax `parser:"| '[' @@ (',' @@?)* ']'"`
}

var (
	predicateParser = sync.OnceValue(buildParser[predicateSyntax])
	solveParser     = sync.OnceValue(buildParser[solveSyntax])
)

func buildParser[T predicateSyntax | solveSyntax]() *participle.Parser[T] {
	return participle.MustBuild[T](participle.Lexer(tokenTypes{}), participle.UseLookahead(0))
}

const (
	nameToken lexer.TokenType = iota + 1
	valueToken
	punctuationToken
)

// tokenTypes tells participle of the tokens, which an [itemLexer] makes.
type tokenTypes struct{}

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Name": nameToken, "Value": valueToken}
}

func (tokenTypes) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// An itemLexer yields the tokens of one item. The offset of a Value token is
// its position in values.
type itemLexer struct {
	*textReader
	values []operand
	depth  int
	done   bool
}

func (l *itemLexer) Next() (lexer.Token, error) {
	if l.done {
		return lexer.EOFToken(lexer.Position{Line: l.line}), nil
	}
	c := l.peek()
	token := lexer.Token{Type: valueToken, Pos: lexer.Position{Line: l.line, Offset: len(l.values)}}
	var value operand
	switch name := l.word(); {
	case name != nil:
		token.Value = string(name)
		if value = l.d.symbols.lookup(name); value == 0 || l.peek() == '(' {
			token.Type = nameToken
			return token, nil
		}
		value = l.subscript(value)
	case startsNumber(c) || c == '{' || c == '"':
		value = l.scalar()
		token.Value = value.kind().String()
	case l.acceptPair(':'):
		token.Type, token.Value = punctuationToken, "::"
		return token, nil
	case l.atEnd():
		l.unexpected("the rest of the item")
	default:
		token.Value = string(l.buf[l.pos : l.pos+1])
		if l.pos++; c != '[' || !l.startsPlainArray() {
			l.punctuate(c)
			token.Type = punctuationToken
			return token, nil
		}
		value = l.restOfArray()
	}
	l.values = append(l.values, value)
	return token, nil
}

func (l *itemLexer) punctuate(c byte) {
	switch c {
	case '(', '[':
		l.depth++
		l.checkNesting(l.depth)
	case ')', ']':
		l.depth--
	case ';':
		l.done = true
	}
}

// startsPlainArray tells an array of values from one of annotations, by its
// first entry, which it leaves unread.
func (l *itemLexer) startsPlainArray() bool {
	if c := l.peek(); c == ']' || c == '{' || startsNumber(c) {
		return true
	}
	name := l.word()
	isCall := l.buf[l.pos] == '('
	l.pos -= len(name)
	value := l.d.symbols.lookup(name)
	return value != 0 && !isCall && (value.kind() != array || l.buf[l.pos+len(name)] == '[')
}

func parseItem[T predicateSyntax | solveSyntax](r *textReader, parser *participle.Parser[T], item string) (*T, []operand) {
	l := &itemLexer{textReader: r}
	tokens, err := lexer.Upgrade(l)
	if err != nil {
		r.fail("%w", err)
	}
	syntax, err := parser.ParseFromLexer(tokens)
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		failAt(unexpected.Position().Line, "unexpected %.80q in the %s item", unexpected.Unexpected.Value, item)
	} else if err != nil {
		r.d.fail("the %s item is malformed", item)
	}
	return syntax, l.values
}

// predicateItem only checks the syntax: a predicate matters once it is called.
func (r *textReader) predicateItem() { parseItem(r, predicateParser(), "predicate") }

func (r *textReader) solveItem() {
	syntax, values := parseItem(r, solveParser(), "solve")
	r.d.solve = solveItem{goal: goals[syntax.Goal], annotations: resolve(syntax.Annotations, values), line: r.d.line}
	switch objective := syntax.Objective; objective.Type {
	case nameToken:
		failAt(objective.Pos.Line, "%s is not declared", objective.Value)
	case valueToken:
		r.d.solve.objective = values[objective.Pos.Offset]
	}
}

var goals = map[string]Goal{"satisfy": Satisfy, "minimize": Minimize, "maximize": Maximize}

func resolve(syntax []annotationSyntax, values []operand) []annotation {
	annotations := make([]annotation, len(syntax))
	for i, s := range syntax {
		if s.Value.Type == valueToken {
			annotations[i].value = values[s.Value.Pos.Offset]
		} else {
			annotations[i] = annotation{name: s.Name, args: resolve(append(s.Args, s.List...), values)}
		}
	}
	return annotations
}
