package grounder

import (
	"errors"
	"fmt"
	"strings"
)

// ErrConfined marks the refusal of something that [Source.Confined] forbids.
var ErrConfined = errors.New("a model may not run code or read files")

// confine refuses what could make clingo run code or read a file. To leave no
// room for clingo to read the text otherwise than we do, it also blanks the
// comments, and refuses stray quotes and #theory, in which strings are not tokens.
func (f *file) confine() error {
	l := &lexer{text: f.Text, onComment: func(start, end int) { f.edits = append(f.edits, edit{start, end, ""}) }}
	refuse := func(t token, what string) error {
		return fmt.Errorf("%w: %w", f.errorAt(t, "%s is refused", what), ErrConfined)
	}
	var previous token
	for t := l.next(); t.kind != endToken; previous, t = t, l.next() {
		switch text := l.textOf(t); {
		case strings.HasPrefix(text, "#script"):
			return refuse(t, "#script")
		case strings.HasPrefix(text, "#theory"):
			return refuse(t, "#theory")
		case strings.HasPrefix(text, "#include"):
			name, builtIn, last := readInclude(&lexer{text: l.text, at: l.at})
			if !isGrammar(name, builtIn) || text != "#include" || !l.is(last, ".") {
				return refuse(t, "#include")
			}
		case text == "@" && !l.is(previous, ")") && (previous.kind != wordToken || l.is(previous, "not")):
			return refuse(t, "a call with @")
		case text == `"`:
			return f.errorAt(t, "syntax error: a string is not closed on its line, or has an unknown escape")
		}
	}
	return nil
}

// scanSide refuses the statement that starts at t if it has no place in a side
// program, and drops #show and &show, since the model decides what is printed.
func (f *file) scanSide(l lexer, t token) error {
	ahead := l
	switch text := l.textOf(t); {
	case strings.HasPrefix(text, "#minimi"), strings.HasPrefix(text, "#maximi"), text == ":" && l.sees("~"):
		if text == ":" {
			text = "a weak constraint"
		}
		return f.errorAt(t, "%s has no place in a side program: state the objective in the model's solve item", text)
	case text == "#show", text == "&" && l.is(ahead.next(), "show") && l.is(ahead.next(), "{"):
		if end := l.skipStatement(); l.text[end-1] == '.' {
			f.edits = append(f.edits, edit{t.start, end, ""})
		}
	}
	return nil
}
