package mznguard

import (
	"slices"
	"strings"
)

// A token is a word, a string, an operator or a bracket.
type token struct {
	text   string
	offset int
	line   int
	// span counts the tokens of the group that it opens, with both ends, or is 1.
	span int
}

// tokens are a stretch of source.
type tokens []token

// operators has those of several characters that matter here, the longest first,
// and the symbols that MiniZinc allows in their place.
var operators = []struct{ written, text string }{
	{"<->", "<->"}, {"->", "->"}, {"<-", "<-"}, {`/\`, `/\`}, {`\/`, `\/`}, {"::", "::"},
	{"↔", "<->"}, {"⟷", "<->"}, {"→", "->"}, {"←", "<-"}, {"∧", `/\`}, {"∨", `\/`}, {"⊻", "xor"},
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}", "if": "endif"}

// lex cuts source into tokens. It judges nothing, since MiniZinc reads the text too.
func lex(source string) tokens {
	var ts tokens
	var open []int
	for at, line := 0, 1; at < len(source); {
		text, length := next(source[at:])
		if text != "" {
			ts = append(ts, token{text, at, line, 1})
			if last := len(open) - 1; last >= 0 && closers[ts[open[last]].text] == text {
				ts[open[last]].span, open = len(ts)-open[last], open[:last]
			} else if closers[text] != "" {
				open = append(open, len(ts)-1)
			}
		}
		at, line = at+length, line+strings.Count(source[at:at+length], "\n")
	}
	return ts
}

// next returns the token that rest starts with, which is empty for space or a comment.
func next(rest string) (text string, length int) {
	through := func(start int, end string) int {
		if i := strings.Index(rest[start:], end); i >= 0 {
			return start + i + len(end)
		}
		return len(rest)
	}
	for _, operator := range operators {
		if strings.HasPrefix(rest, operator.written) {
			return operator.text, len(operator.written)
		}
	}
	switch c := rest[0]; {
	case c <= ' ':
		return "", 1
	case c == '%':
		return "", through(1, "\n")
	case strings.HasPrefix(rest, "/*"):
		return "", through(2, "*/")
	case c == '"':
		length = stringLength(rest)
	case c == '\'':
		length = through(1, "'")
	default:
		for length = 1; isWordByte(c) && length < len(rest) && isWordByte(rest[length]); {
			length++
		}
	}
	return rest[:length], length
}

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// stringLength measures a string, with the expressions inside it.
func stringLength(rest string) int {
	at := 1
	for at < len(rest) && rest[at] != '"' {
		if rest[at] != '\\' || at+1 == len(rest) {
			at++
			continue
		}
		at += 2
		for depth := strings.Count(rest[at-1:at], "("); depth > 0 && at < len(rest); {
			text, length := next(rest[at:])
			at, depth = at+length, depth+map[string]int{"(": 1, ")": -1}[text]
		}
	}
	return min(at+1, len(rest))
}

// find returns the positions of some texts outside all groups.
func (ts tokens) find(texts ...string) (positions []int) {
	for i := 0; i < len(ts); i += ts[i].span {
		if slices.Contains(texts, ts[i].text) {
			positions = append(positions, i)
		}
	}
	return positions
}

// split returns what stands between the given positions.
func (ts tokens) split(positions []int) (pieces []tokens) {
	start := 0
	for _, i := range positions {
		pieces, start = append(pieces, ts[start:i]), i+1
	}
	return append(pieces, ts[start:])
}

// isGroup reports whether ts is one group that opens with opener.
func (ts tokens) isGroup(opener string) bool {
	return len(ts) > 1 && ts[0].text == opener && ts[0].span == len(ts)
}

func (ts tokens) inside() tokens { return ts[1 : len(ts)-1] }

func (ts tokens) has(texts ...string) bool {
	return slices.ContainsFunc(ts, func(t token) bool { return slices.Contains(texts, t.text) })
}

// call returns the arguments of name(a) or name(a)(b), or nil if ts is neither.
func (ts tokens) call() (groups []tokens) {
	if len(ts) < 3 || !isWordByte(ts[0].text[0]) || ts[0].text == "not" || ts[0].text == "if" {
		return nil
	}
	for i := 1; i < len(ts); i += ts[i].span {
		if ts[i].text != "(" || ts[i].span == 1 {
			return nil
		}
		groups = append(groups, ts[i:i+ts[i].span].inside())
	}
	return groups
}

// afterAnnotation returns what follows the "::" and the annotation that ts starts with.
func (ts tokens) afterAnnotation() tokens {
	switch {
	case len(ts) < 2:
		return nil
	case len(ts) > 2 && isWordByte(ts[1].text[0]) && ts[2].text == "(":
		return ts[2+ts[2].span:]
	}
	return ts[1+ts[1].span:]
}

// bare returns ts without annotations, if it is a group or a call that has only those after it.
func (ts tokens) bare() tokens {
	marks := ts.find("::")
	if len(marks) == 0 || !ts[:marks[0]].isGroup("(") && !ts[:marks[0]].isGroup("if") && ts[:marks[0]].call() == nil {
		return ts
	}
	for rest := ts[marks[0]:]; len(rest) > 0; rest = rest.afterAnnotation() {
		if rest[0].text != "::" {
			return ts
		}
	}
	return ts[:marks[0]]
}

// end returns the offset after ts in source.
func (ts tokens) end(source string) int {
	last := ts[len(ts)-1].offset
	_, length := next(source[last:])
	return last + length
}
