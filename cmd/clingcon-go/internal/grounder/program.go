package grounder

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A program is the sources of a job and all that they include. clingo reads
// copies of them, in a folder of their own, edited so that programs for either
// generation of clingcon fit one grammar.
type program struct {
	folder string
	// side is [Job.Side].
	side   bool
	files  []*file
	byPath map[string]*file
	// defined has the theory atoms that the program's own #theory defines.
	defined map[string]bool
	// ownGrammar marks a program for clingcon 3, which had to include its
	// grammar, and in which equal elements count once.
	ownGrammar bool
	// loop marks a program that includes incmode.
	loop, definesStop bool
	// languages are those of the scripts, and served is whether we answer their calls of solve.
	languages []string
	served    bool
	// epochLanguage, unless empty, is that of a script which may remove the objective.
	epochLanguage string
	// written counts the files that have a copy, and hooked the languages that have a hook.
	written, hooked int
}

type file struct {
	Source
	copyPath string
	// tags and stops are edits that only some programs get.
	edits, tags, stops []edit
	// tupleEnds are those of the objective.
	tupleEnds []int
}

// add takes in a source and what it includes, unless that was done before.
func (p *program) add(s Source) (*file, error) {
	if f := p.byPath[identity(s.Name)]; f != nil && !s.Confined && slices.Equal(f.Text, s.Text) {
		return f, nil
	}
	f := p.addFile(s)
	p.byPath[identity(s.Name)] = f
	if s.Confined {
		if err := f.confine(); err != nil {
			return nil, err
		}
	}
	return f, p.scan(f)
}

func (p *program) scan(f *file) error {
	l := &lexer{text: f.Text}
	var previous token
	for t := l.next(); t.kind != endToken; previous, t = t, l.next() {
		switch {
		case l.is(t, stopName):
			p.noteStop(f, l.textOf(previous), t)
		case l.is(t, "#include"):
			if err := p.include(f, *l, t); err != nil {
				return err
			}
		case l.is(t, "#theory"):
			p.noteDefinitions(l)
		case l.is(t, "&"):
			if ahead := *l; slices.Contains(multisetAtoms, ahead.textOf(ahead.next())) && ahead.is(ahead.next(), "{") {
				if err := f.tagElements(&ahead); err != nil {
					return err
				}
			}
		case t.kind == keywordToken:
			p.noteScript(l.textOf(t))
		}
		if len(p.epochLanguage) > 0 || p.served && p.written == 0 {
			f.noteTuples(*l, t)
		}
		if p.side {
			if err := f.scanSide(*l, t); err != nil {
				return err
			}
		}
	}
	return nil
}

// include handles the directive that starts with keyword. It leaves one that
// is ill-formed, or names no file, for clingo to report.
func (p *program) include(f *file, l lexer, keyword token) error {
	name, builtIn, last := readInclude(&l)
	replace := func(text string) { f.edits = append(f.edits, edit{keyword.start, last.end, text}) }
	if !l.is(last, ".") {
		return nil
	}
	path := ""
	if !builtIn && !f.Confined {
		path = f.findInclude(name)
	}
	loop := builtIn && name == "incmode" || !builtIn && filepath.Base(name) == "incmode.lp"
	switch p.loop = p.loop || loop; {
	case loop && p.side:
		return f.errorAt(keyword, "a side program is solved in one step, so it cannot include %s", name)
	case path != "":
		source, err := ReadFile(path)
		if err != nil {
			return f.errorAt(keyword, "%v", err)
		}
		included, err := p.add(source)
		if err != nil {
			return err
		}
		replace(`#include "` + escape(included.copyPath) + `".`)
	case isGrammar(name, builtIn):
		p.ownGrammar = true
		replace("")
	case loop:
		replace("#include <incmode>.")
	}
	return nil
}

// readInclude reads what follows #include. last is its full stop if all is well.
func readInclude(l *lexer) (name string, builtIn bool, last token) {
	t := l.next()
	if t.kind == stringToken {
		return unescape(string(l.text[t.start+1 : t.end-1])), false, l.next()
	}
	if word := l.next(); l.is(t, "<") && l.is(l.next(), ">") {
		return l.textOf(word), true, l.next()
	}
	return "", false, token{}
}

func isGrammar(name string, builtIn bool) bool {
	return builtIn && name == "csp" || !builtIn && name == "csp.lp"
}

// noteDefinitions reads a #theory directive. Inside its braces, ".." is an operator.
func (p *program) noteDefinitions(l *lexer) {
	for t := l.next(); t.kind != endToken && !l.is(t, "."); t = l.next() {
		if ahead := *l; l.is(t, "&") {
			if name := ahead.textOf(ahead.next()); ahead.is(ahead.next(), "/") && ahead.is(ahead.next(), "0") {
				p.defined[name] = true
				p.ownGrammar = p.ownGrammar || name == "sum"
			}
		}
	}
}

// text returns what clingo is to read of f.
func (p *program) text(f *file) []byte {
	edits := append(p.epochEdits(f), f.edits...)
	if !p.ownGrammar {
		edits = slices.Concat(f.tags, edits)
	}
	if p.hidesStop() {
		edits = slices.Concat(edits, f.stops)
	}
	return f.edited(edits)
}

// writeCopies makes the copies that are still missing.
func (p *program) writeCopies() error {
	for ; p.written < len(p.files); p.written++ {
		f := p.files[p.written]
		if err := os.WriteFile(f.copyPath, p.text(f), 0o600); err != nil {
			return err
		}
	}
	return nil
}

// addOwn adds a text of ours, which needs no edits, and returns the path of its copy.
func (p *program) addOwn(name, text string) string {
	return p.addFile(Source{Name: name, Text: []byte(text)}).copyPath
}

func (p *program) addFile(s Source) *file {
	f := &file{Source: s, copyPath: filepath.Join(p.folder, fmt.Sprintf("source-%d.copy", len(p.files)))}
	p.files = append(p.files, f)
	return f
}

// uncopy puts the names of the sources in place of those of their copies.
func (p *program) uncopy(message string) string {
	for _, f := range p.files {
		message = strings.ReplaceAll(message, f.copyPath, f.Name)
	}
	return message
}
