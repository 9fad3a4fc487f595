// Package mznguard rewrites a MiniZinc model so that its constraints can be told
// apart in the FlatZinc, and turned off one by one.
//
// MiniZinc uses each constraint to simplify the others: it narrows domains, merges
// variables and drops what has become true. So each constraint c becomes
// "guard -> c", with a guard that MiniZinc knows nothing about. A global that has no
// reified form stays as it is, and so may still shape the others.
// Each part of a constraint gets lines of its own, by which a path leads back to it.
package mznguard

import (
	"cmp"
	_ "embed"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/mznpath"
)

// GuardPredicate is the FlatZinc constraint that makes a guard true.
const GuardPredicate = "clingcon_part"

//go:embed guard.mzn
var prelude []byte

const (
	guardCall = "clingcon_guard()"
	// copySuffix marks the guarded copy of a predicate.
	copySuffix = "_clingcon_guarded"
)

// A Reach tells which constraints get guards.
type Reach uint8

const (
	// AllReifiable leaves alone the globals that are known to have no reified form.
	AllReifiable Reach = iota
	// AllButGlobals leaves alone all globals.
	AllButGlobals
)

// A Model is the files of a model.
type Model struct {
	files  []*file
	byPath map[string]*file
	// predicates has the bodies of those that the files define, by name, and others
	// the names of their functions and tests.
	predicates map[string][]tokens
	others     map[string]bool
}

type file struct {
	// name is how the user knows it.
	name   string
	source string
	items  []tokens
	// includes has the file behind each include item that names one of the model's own.
	includes map[int]*file
	given    bool
}

// Read reads some files, and those that they include from their own folders or from searched ones.
func Read(names, searched []string) (*Model, error) {
	m := &Model{byPath: map[string]*file{}, predicates: map[string][]tokens{}, others: map[string]bool{}}
	for _, name := range names {
		f, err := m.read(name, searched)
		if err != nil {
			return nil, err
		}
		f.given = true
	}
	return m, nil
}

func (m *Model) read(name string, searched []string) (*file, error) {
	path, err := filepath.Abs(name)
	if f := m.byPath[path]; f != nil || err != nil {
		return f, err
	}
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	f := &file{name: name, source: strings.TrimPrefix(string(source), "\ufeff"), includes: map[int]*file{}}
	m.files, m.byPath[path] = append(m.files, f), f
	ts := lex(f.source)
	f.items = slices.DeleteFunc(ts.split(ts.find(";")), func(item tokens) bool { return len(item) < 2 })
	for i, item := range f.items {
		switch name, body := definition(item); {
		case item[0].text == "include":
			if included := locate(strings.Trim(item[1].text, `"`), filepath.Dir(f.name), searched); included != "" {
				if f.includes[i], err = m.read(included, searched); err != nil {
					return nil, err
				}
			}
		case item[0].text == "predicate" && body != nil:
			m.predicates[name] = append(m.predicates[name], body)
		case name != "":
			m.others[name] = true
		}
	}
	return f, nil
}

// definition returns the name and any body of an item that declares a predicate, a test or a function.
func definition(item tokens) (name string, body tokens) {
	at := 1
	if colons := item.find(":"); item[0].text == "function" && len(colons) > 0 {
		at = colons[0] + 1
	} else if item[0].text != "predicate" && item[0].text != "test" {
		return "", nil
	}
	if signs := item.find("="); len(signs) > 0 {
		body = item[signs[0]+1:]
	}
	return item[min(at, len(item)-1)].text, body
}

func locate(name, folder string, searched []string) string {
	for _, dir := range append([]string{folder}, searched...) {
		path := name
		if !filepath.IsAbs(name) {
			path = filepath.Join(dir, name)
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
	}
	return ""
}

// NameOf returns how the user knows the file at an absolute path, if it is one of the model's.
func (m *Model) NameOf(path string) (string, bool) {
	if f := m.byPath[filepath.Clean(path)]; f != nil {
		return f.name, true
	}
	return path, false
}

// A Part is a constraint item, or a conjunct or the body of a loop in one.
type Part struct {
	File string
	// Line is that of the item, and TextLine that of the part.
	Line, TextLine int
	// Name is the item's, if that is a plain string.
	Name, Text string
	// Guarded tells that it holds only while its guards are true. Else all its
	// FlatZinc constraints count, but for those that define a variable.
	Guarded bool

	// first and last are its lines in the rewritten file.
	first, last int
}

// Rewritten is a model with guards.
type Rewritten struct {
	// Files are for MiniZinc, in place of those that were given.
	Files []string
	files map[string]*rewrittenFile
}

type rewrittenFile struct {
	*file
	// parts are sorted by their first lines, so that one within another comes later.
	parts []*Part
	// lines has the original number of each line.
	lines []int
}

// Rewrite writes the model with guards into the folder dir, which must be absolute.
func (m *Model) Rewrite(dir string, reach Reach) (*Rewritten, error) {
	r := &Rewritten{Files: []string{filepath.Join(dir, "guard.mzn")}, files: map[string]*rewrittenFile{}}
	if err := os.WriteFile(r.Files[0], prelude, 0o600); err != nil {
		return nil, err
	}
	// The copies lie side by side, so their names alone serve to include them. Each path repeats one, so they are short.
	copyName := func(f *file) string { return fmt.Sprintf("cg_%d.mzn", slices.Index(m.files, f)) }
	for _, f := range m.files {
		w := &rewriter{Model: m, file: f, reach: reach, rooted: map[string]bool{}}
		for i, item := range f.items {
			if included := f.includes[i]; included != nil {
				w.replace(item[1:2], strconv.Quote(copyName(included)))
			} else {
				w.item(item)
			}
		}
		text, out := w.finish()
		path := filepath.Join(dir, copyName(f))
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return nil, err
		}
		if r.files[copyName(f)] = out; f.given {
			r.Files = append(r.Files, path)
		}
	}
	return r, nil
}

// Unguarded returns the first part that has no guard, or nil.
func (r *Rewritten) Unguarded() *Part {
	for _, name := range slices.Sorted(maps.Keys(r.files)) {
		for _, p := range r.files[name].parts {
			if !p.Guarded && !strings.Contains(p.Text, "asp_") && !strings.HasPrefix(p.Text, "assume") {
				return p
			}
		}
	}
	return nil
}

// Trace returns the innermost part that a path goes through, or nil, and the
// values of the loop variables of its item.
func (r *Rewritten) Trace(path string) (part *Part, bindings []string) {
	var outer *rewrittenFile
	var item *Part
	for frame := range mznpath.Frames(path) {
		f := r.files[filepath.Base(frame.File)]
		if item == nil && f != nil {
			if outer, item = f, f.partAround(frame.Span, false); item == nil {
				break
			}
		}
		if f == nil || f != outer || int(frame.Line) < item.first || int(frame.LastLine) > item.last {
			continue
		}
		if inner := f.partAround(frame.Span, true); part == nil || inner.first >= part.first {
			part = inner
		}
		if frame.IsBinding() {
			bindings = append(bindings, frame.What)
		}
	}
	return part, bindings
}

// partAround returns the innermost or the outermost part that has all of span, or nil.
func (f *rewrittenFile) partAround(span mznpath.Span, innermost bool) (around *Part) {
	after, _ := slices.BinarySearchFunc(f.parts, int(span.Line)+1, func(p *Part, line int) int { return cmp.Compare(p.first, line) })
	for _, p := range slices.Backward(f.parts[:after]) {
		if int(span.LastLine) <= p.last {
			if around = p; innermost {
				break
			}
		} else if p.Line != f.parts[after-1].Line {
			break
		}
	}
	return around
}

// Declaration returns the item, other than a constraint, that a path starts in.
func (r *Rewritten) Declaration(path string) (*Part, bool) {
	frame, _ := mznpath.First(path)
	f := r.files[filepath.Base(frame.File)]
	if f == nil || int(frame.Line) > len(f.lines) {
		return nil, false
	}
	line := f.lines[frame.Line-1]
	return &Part{File: f.name, Line: line, TextLine: line, Text: strings.TrimSpace(strings.Split(f.source, "\n")[line-1])}, true
}

// Names returns those of the constraint items that have one.
func (r *Rewritten) Names() (names []string) {
	for _, f := range r.files {
		for _, part := range f.parts {
			if part.Name != "" {
				names = append(names, part.Name)
			}
		}
	}
	return names
}
