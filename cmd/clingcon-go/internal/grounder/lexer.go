package grounder

import (
	"bytes"
	"strings"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	// wordToken is a name, a variable or a number.
	wordToken
	stringToken
	// keywordToken starts with #. That of #script runs to its #end.
	keywordToken
	punctuationToken
)

type token struct {
	kind       tokenKind
	start, end int
}

// A lexer knows just enough of clingo's language to tell code from comments
// and strings. It is a value: copy it to look ahead.
type lexer struct {
	text []byte
	at   int
	// onComment, unless nil, is told where each comment starts and ends.
	onComment func(start, end int)
}

func (l *lexer) textOf(t token) string { return string(l.text[t.start:t.end]) }

func (l *lexer) is(t token, text string) bool { return string(l.text[t.start:t.end]) == text }

func (l *lexer) sees(prefix string) bool { return bytes.HasPrefix(l.text[l.at:], []byte(prefix)) }

func (l *lexer) next() token {
	l.skipSpace()
	t := token{start: l.at}
	switch {
	case l.at == len(l.text):
	case isWordByte(l.text[l.at]):
		t.kind = wordToken
		l.skipWord()
	case l.sees("#script"):
		t.kind = keywordToken
		l.skipPast("#end")
	case l.sees("#"):
		t.kind = keywordToken
		l.at++
		l.skipWord()
	case l.sees(`"`) && l.skipString():
		t.kind = stringToken
	case l.sees(".."):
		t.kind = punctuationToken
		l.at += 2
	default:
		t.kind = punctuationToken
		l.at++
	}
	t.end = l.at
	return t
}

// nextSpaced also returns the token's text, after a blank if anything precedes it.
func (l *lexer) nextSpaced() (token, string) {
	previous := l.at
	t := l.next()
	if t.start > previous {
		return t, " " + l.textOf(t)
	}
	return t, l.textOf(t)
}

func isWordByte(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_' || c == '\''
}

func isVariable(word string) bool {
	word = strings.TrimLeft(word, "_'")
	return word != "" && 'A' <= word[0] && word[0] <= 'Z'
}

func (l *lexer) skipWord() {
	for l.at < len(l.text) && isWordByte(l.text[l.at]) {
		l.at++
	}
}

func (l *lexer) skipPast(end string) {
	_, rest, _ := bytes.Cut(l.text[l.at:], []byte(end))
	l.at = len(l.text) - len(rest)
}

// skipString moves past a string, if a well-formed one starts here.
func (l *lexer) skipString() bool {
	for i := l.at + 1; i < len(l.text) && l.text[i] != '\n'; i++ {
		switch l.text[i] {
		case '"':
			l.at = i + 1
			return true
		case '\\':
			if i++; i == len(l.text) || strings.IndexByte(`"\n`, l.text[i]) < 0 {
				return false
			}
		}
	}
	return false
}

func (l *lexer) skipSpace() {
	for l.at < len(l.text) {
		start := l.at
		switch c := l.text[l.at]; {
		case c == ' ' || c == '\t' || c == '\n' || c == '\r':
			l.at++
			continue
		case c != '%' && c != '#':
			return
		case l.sees("%*"):
			if !l.skipBlockComment() {
				// Its opening is left in place, for clingo to report.
				start += len("%*")
			}
		case l.sees("%") || l.sees("#!"):
			l.skipPast("\n")
		default:
			return
		}
		if l.onComment != nil {
			l.onComment(start, l.at)
		}
	}
}

// skipBlockComment reports whether the comment ends. Block comments nest, and
// a line comment inside one hides the rest of its line.
func (l *lexer) skipBlockComment() bool {
	for depth := 0; l.at < len(l.text); {
		switch {
		case l.sees("%*"):
			depth++
			l.at += 2
		case l.sees("*%"):
			if l.at += 2; depth == 1 {
				return true
			}
			depth--
		case l.sees("%"):
			l.skipPast("\n")
		default:
			l.at++
		}
	}
	return false
}

// skipStatement moves past the next full stop, and returns where that ends.
func (l *lexer) skipStatement() int {
	for {
		if t := l.next(); t.kind == endToken || l.is(t, ".") {
			return l.at
		}
	}
}
